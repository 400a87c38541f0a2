# shellcheck shell=bash source=tests/support/expect.sh
# Runs once: the HTML report, used in headless Chromium.
source "$FTX_SOURCE/tests/support/expect.sh"
awk -v n=12 -f "$FTX_SOURCE/tests/campaign/chain.awk" >chain.bench
expect 0 "$FTX" convert chain.bench -o plain.blif
sed 's|\<m12\>|=</script><img/src=x>\&"|g' plain.blif >chain.blif
expect 0 "$FTX" campaign chain.blif --alarm err --model stuck,set,seu --html page.html --csv rows.csv --show '=*:set'
spfm=$(awk '$1 == "SPFM" { print $2 }' out)
faults=$(($(wc -l <rows.csv) - 1))
grep -qF "\"'=</script><img/src=x>&\"\"\",set," rows.csv || complain 'the CSV does not keep a formula as text'

{ cat page.html && echo '<script>' && cat "$FTX_SOURCE/tests/campaign/page_probe.js" && echo '</script>'; } >probed.html
# No name resolves and there is no bus, so the browser reaches nothing but the file.
export HOME=$PWD DBUS_SYSTEM_BUS_ADDRESS=disabled: DBUS_SESSION_BUS_ADDRESS=disabled:
as_root=()
[ "$(id -u)" -ne 0 ] || as_root=(--no-sandbox)
expect 0 timeout 120 chromium --headless "${as_root[@]}" --disable-gpu --disable-background-networking --disable-quic \
    --no-first-run --disable-sync --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' \
    --user-data-dir="$PWD/profile" --window-size=700,900 --dump-dom "file://$PWD/probed.html"
sed -i -n '/<pre>$/,/^<\/pre>/p' out
says "first page: 1 to 50 of $faults"
says "second page: 51 to 100 of $faults"
says "filtered: dangerous, $(grep -c ,dangerous, rows.csv)"
says 'ascending: copy.q1,copy.q10,copy.q11'
says 'descending: copy.q12,copy.q11,copy.q10'
says 'odd name is text: true'
says "SPFM: $spfm"
says "visible bars: $(tail -n +2 rows.csv | cut -d, -f 5 | sort -u | wc -l)"
says 'waveform drawn: true'
says 'fits the window: true'
says 'requests: 0'
