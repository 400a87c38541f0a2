# shellcheck shell=bash source=tests/support/expect.sh
# Runs once: the HTML report, used and printed in headless Chromium.
source "$FTX_SOURCE/tests/support/expect.sh"
here=$FTX_SOURCE/tests/campaign
{ awk -v n=12 -f "$here/chain.awk" && awk -f "$here/page_design.awk"; } >chain.bench
expect 0 "$FTX" convert chain.bench -o plain.blif
odd="=</script><img/src=x>&\"'\$x*"
sed "s|\<m12\>|${odd/&/\\&}|g; s|\<m11\>|${odd/&/\\&}y|g" plain.blif >"the chain's.blif"
printf 'site,model,FIT\n*,permanent,0.00001234\n*,transient,0.0004321\n' >rates.csv
echo 'tiny.q,stuck,read back <b>twice</b>' >waivers.csv
campaign=("$FTX" campaign "the chain's.blif" --alarm err --model 'stuck,seu,mcu' --words 'copy.in.*' --branches
    --mechanism 'check.*' --rates rates.csv --lifetime 15y --test-interval 1h --safe-state 'e0 & !x')
expect 0 "${campaign[@]}" --pairs-of 'check.d3:stuck0' --waivers waivers.csv --html page.html --csv rows.csv \
    --fmeda fmeda.csv --show deep.s0:seu --journal kept.journal
mv out summary
grep -qF "\"'${odd/\"/\"\"}\",stuck1," rows.csv || complain 'the CSV does not keep a formula as text'
count() { tail -n +2 rows.csv | awk -F, "$1" | wc -l; }

# No name resolves and there is no bus, so the browser reaches nothing but these files.
export HOME=$PWD DBUS_SYSTEM_BUS_ADDRESS=disabled: DBUS_SESSION_BUS_ADDRESS=disabled:
browser=(timeout 120 chromium --headless --disable-gpu --disable-background-networking --disable-quic --no-first-run
    --log-level=3 --disable-sync --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND'
    --user-data-dir="$PWD/profile")
[ "$(id -u)" -ne 0 ] || browser+=(--no-sandbox)

cp "$here/page_probe.js" .
echo '<!DOCTYPE html><iframe height="900"></iframe><script src="page_probe.js"></script>' >probe.html
echo '<!DOCTYPE html><p>elsewhere' >elsewhere.html
expect 0 "${browser[@]}" --allow-file-access-from-files --virtual-time-budget=60000 --dump-dom "file://$PWD/probe.html"
sed -n '/<xmp>$/,/^<\/xmp>/p' out | tee seen >out.new && mv out.new out
never_says 'failed:'
says 'at 1280: fits true, legible true, scrolls []'
says 'at 375: fits true, legible true, scrolls [fmeda,waveform]'
says "first page: 1 to 50 of $(count 1)"
says "second page: 51 to 100 of $(count 1)"
# shellcheck disable=SC2016
{
    says "filtered: dangerous, $(count '$3 == "dangerous"')"
    says "module (top): (top), $(count '$5 == ""')"
    says "module copy: copy, $(count '$5 == "copy"')"
    tiny="tiny, dangerous; tiny, $(count '$5 == "tiny" && $3 == "dangerous"')"
}
says 'ascending: copy.q1,copy.q10,copy.q11'
says 'descending: copy.q12,copy.q11,copy.q10'
says 'waived: tiny.q, dangerous'
says 'odd name is text: true'
says 'rows that lead to no run: 0'
says 'the drawn fault links to: #run'
says 'from strike to loss: 59'
says 'both are drawn: true'
says 'a safety output is lost: z is '
says 'unexplained: 0'
says "SPFM: $(awk '$1 == "SPFM" { print $2; exit }' summary)"
says 'models: stuck0,stuck1,seu,mcu,all'
says 'latent faults with a dangerous pair: 1'
says 'first bars: deep,(top),tiny'
says 'folded: true'
says 'still folded: 0'
says "bars: $(tail -n +2 rows.csv | cut -d, -f 5 | sort -u | wc -l)"
says "after the bar: $tiny"
says "after Back: $tiny"
says "after Back from elsewhere: $tiny"
says 'requests: 0'

# The commands, pasted into a shell.
paste_in() { expect 0 env PATH="$(dirname "$FTX"):$PATH" bash -c "$1 --journal kept.journal"; }
paste_in "$(sed -n 's/^command: //p' seen)"
grep -qxF "run written: stuck1 at $odd" out || complain 'the command of a row gives another run'
paste_in "$(sed -n 's/^repeated by: //p' seen)"
cmp out summary
paste_in "ftx campaign \"the chain's.blif\" $(sed -n 's/^options: //p' summary)"
cmp out summary

expect 0 "${browser[@]}" --no-pdf-header-footer --print-to-pdf=page.pdf "file://$PWD/page.html?module=deep&class=dangerous"
expect 0 pdfinfo page.pdf
says '(A4)'
pdftotext -raw page.pdf - | tr -s ' \n\f' ' ' >out
on_paper() {
    mapfile -t lines
    [ "${#lines[@]}" -gt 5 ] || complain 'too little is looked for on the paper'
    for line in "${lines[@]}"; do says "$line"; done
}
grep -E '^(SPFM|LFM|PMHF|all|stuck.) +[0-9]' summary | tr -s ' ' | on_paper
tail -n +2 fmeda.csv | tr -d '"' | awk -F, '{ printf "%s %d %.4g\n", $2, $3, $4 }' | on_paper
awk -F, '$5 == "deep" && $3 == "dangerous" { print $1, $2, $3; print "cycles", $17, "index", $18 }' rows.csv | on_paper
says "$(tail -n 1 fmeda.csv | cut -d, -f 13-16 | tr , ' ')"
says 'o13, o14, z'
says 'idle35'
says 'read back <b>twice</b>'

# A --show that names no dangerous fault is an error. If that is clear only at the end, the page is still written.
expect 2 "${campaign[@]}" --show nothing --html none.html
warns "--show 'nothing' matches no dangerous fault"
[ ! -e none.html ] || complain 'a page is written'
expect 2 "${campaign[@]}" --show idle1.a:seu --html none.html --journal kept.journal
warns "seu at 'idle1.a' is safe"
grep -q 'named no dangerous fault. But .* has [1-9]' none.html || complain 'the page denies the dangerous faults'
