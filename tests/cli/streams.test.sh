# shellcheck shell=bash source=tests/support/expect.sh
# Standard streams that are closed or full, and --json when a limit is reached.
source "$FTX_SOURCE/tests/support/expect.sh"
source "$FTX_SOURCE/tests/support/circuits.sh"
accumulator 2 >sum.bench
printf 'site,FIT,comment\n*,1,gives a warning\n' >rates.csv
campaign=("$FTX" campaign sum.bench --rates rates.csv --jobs 1 --journal)
expect 0 "${campaign[@]}" open.journal

closed() {
    rm -f closed.journal
    expect "$1" bash -c "\"\$@\" $2" - "${campaign[@]}" closed.journal
    cmp -s open.journal closed.journal || complain "with $2, the journal is another"
}
closed 2 '>&-'
warns 'ftx: error: cannot write to standard output'
closed 0 '2>&-'
closed 0 '<&-'
closed 2 '<&- >&- 2>&-'
expect 2 bash -c '"$@" <&-' - "$FTX" stats --from bench -
warns '<stdin>: error: cannot read'
expect 2 bash -c '"$@" >/dev/full' - "$FTX" convert sum.bench --to blif
warns 'cannot write to standard output: No space left'

expect 1 "$FTX" check sum.bench --cert sum.cert
echo 'assert same: q0 == q0' >sum.ftp
for command in 'verify sum.cert' 'check sum.bench' 'campaign sum.bench' 'sim sum.bench' 'stats sum.bench' \
    'convert sum.bench -o sum.blif' 'transform --tmr sum.bench -o tmr.blif' 'assert sum.bench sum.ftp'; do
    read -ra words <<<"$command"
    expect 3 "$FTX" "${words[@]}" --json --timeout 1e-9
    jq -se 'length == 1 and .[0].verdict == "undecided" and (.[0].reason | length > 0)' out >/dev/null ||
        complain "$command prints no JSON at its time limit"
done
