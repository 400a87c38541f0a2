# shellcheck shell=bash source=tests/support/expect.sh
# Threads, shards and resumed runs all give the report of one plain run, byte for byte.
source "$FTX_SOURCE/tests/support/expect.sh"
awk -v n=24 -f "$FTX_SOURCE/tests/campaign/chain.awk" >chain.bench
printf 'pattern;FIT\n*;0,5\nq*;2\n' >rates.csv
run=("$FTX" campaign chain.bench --alarm err --model 'stuck,set,seu' --mechanism 'check.*' --rates rates.csv --lifetime 15y
    --test-interval 1h)
same() { cmp -s "$1" "$2" || complain "$1 and $2 differ"; }

expect 0 "${run[@]}" --jobs 1 --json --csv whole.csv --html whole.html --journal whole.journal
mv out whole.json
jq -e '[.classes[]] | map(select(. > 0)) | length >= 4' whole.json >/dev/null || complain 'too few classes occur'
expect 0 "${run[@]}" --jobs 3
mv out whole.txt

for shard in 1 2 3; do
    expect 0 "${run[@]}" --shard "$shard/3" --journal "$shard.journal" --json
    jq -e '(.faults | length) * 5 > .population' out >/dev/null || complain "shard $shard has too few faults"
    mv out "$shard.json"
done
expect 0 "$FTX" merge 3.journal 1.json 2.journal --json --csv merged.csv --html merged.html
same out whole.json
same merged.csv whole.csv
same merged.html whole.html
expect 0 "$FTX" merge ./?.journal
same out whole.txt

refused() {
    local message=$1
    shift
    expect 2 "$FTX" merge "$@" --csv refused.csv
    warns "$message"
    [ ! -e refused.csv ] || complain 'a refused merge wrote a file'
}
refused '1 shard is missing: 2/3' 1.journal 3.journal
refused 'shard 1/3 is repeated' 1.journal 2.journal 3.journal 1.json
refused 'foreign: it is one of 1' 1.journal whole.journal
expect 0 "${run[@]}" --within 1 --shard 2/3 --journal other.journal
refused 'foreign: its circuits or options' 1.journal other.journal 3.journal
jq '.effort = 5' 2.json >harder.json
refused 'it had --effort 5' 1.journal harder.json 3.journal
jq 'del(.faults[-1])' 2.json >short.json
refused 'has been altered' 1.journal short.json 3.journal
head -n 3 2.journal >unfinished.journal
refused 'has not finished' 1.journal unfinished.journal 3.journal
refused 'neither a journal nor a JSON report' whole.csv
cp 1.journal kept.journal
expect 2 "${run[@]}" --shard 2/3 --journal 1.journal
warns 'belongs to another campaign or shard'
same 1.journal kept.journal
expect 2 flock 1.journal "${run[@]}" --shard 1/3 --journal 1.journal
warns 'another run is writing'

# Cut anywhere, as a kill would, a journal resumes; and what it holds is not done again.
for bytes in 5 "$(($(head -n 9 whole.journal | wc -c) - 7))" "$(($(wc -c <whole.journal) - 1))"; do
    head -c "$bytes" whole.journal >cut.journal
    expect 0 "${run[@]}" --jobs 1 --json --journal cut.journal
    same out whole.json
    same cut.journal whole.journal
done
sed '3s/ 0 / 1 /' whole.journal >damaged.journal
expect 0 "${run[@]}" --json --journal damaged.journal
warns 'damaged.journal:3: warning: this line is damaged'
same out whole.json

# A real kill, as soon as the journal has results.
: >killed.journal
"${run[@]}" --jobs 1 --journal killed.journal >/dev/null &
victim=$!
while [ "$(wc -l <killed.journal)" -lt 3 ] && kill -0 "$victim" 2>/dev/null; do :; done
kill -KILL "$victim" 2>/dev/null || true
wait "$victim" 2>/dev/null || true
expect 0 "${run[@]}" --json --journal killed.journal
same out whole.json

# A full disk ends the run with an error, and costs no result.
expect 2 bash -c 'ulimit -f 2 && exec "$@"' limited "${run[@]}" --journal full.journal
warns 'cannot write the journal'
expect 0 "${run[@]}" --json --journal full.journal
same out whole.json
