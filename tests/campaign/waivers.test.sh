# shellcheck shell=bash source=tests/support/expect.sh
# Waivers: which faults each one takes, the forms of their file, and that they change nothing that is proved.
source "$FTX_SOURCE/tests/support/expect.sh"
# Of the stuck-at faults, the 2 of y and the 4 of dbg are dangerous, the 2 of idle safe, and spare.q at 0 is latent.
cat >chip.bench <<'END'
INPUT(x)
OUTPUT(y)
OUTPUT(trace)
OUTPUT(err)
y = DFF(x)
dbg.a = DFF(x)
dbg.b = DFF(dbg.a)
trace = BUFF(dbg.b)
idle = DFF(x)
spare.q = DFF(spare.q)
err = BUFF(spare.q)
END
printf 'site,model\ny,stuck\ndbg.*,stuck\nidle,stuck\nspare.q,stuck0\n' >faults.csv
chip=("$FTX" campaign chip.bench --alarm err --faults faults.csv)
expect 0 "${chip[@]}" --csv plain.csv --json
mv out plain.json

cat >waivers.csv <<'END'
site,model,counts as,reason,approved by,status
dbg.*,,,"debug only; not in the mission",AK,approved
dbg.b,SA1,detected,=read back,,approved
spare.*,,detected,tested at start-up,,approved
gone*,,,removed in rev. B,,approved
idle,,,unused,,approved
dbg.a*,stuck0,,twice,,approved
y,,,under review,,open
END
expect 0 "${chip[@]}" --waivers waivers.csv --csv rows.csv --fmeda fmeda.csv
says_first 'done: 9 faults of chip, 6 dangerous'
says 'waived by waivers.csv, not proved: 4 dangerous, 1 latent'
says 'without a waiver: 2 dangerous'
says 'line 2, dbg.*: 3 dangerous, as safe: debug only; not in the mission (approved by: AK)'
says "the waiver of 'gone*' in line 5 matches no fault"
says "the waiver of 'idle' in line 6 matches no dangerous, unknown or latent fault"
says "the waiver of 'dbg.a*:stuck0' in line 7 matches only faults that have another waiver"
says "the waiver of 'y' in line 8 is not applied, since it has 'status: open'"
warns "waivers.csv:5:1: warning: the waiver of 'gone*' matches no fault"
[ "$(awk '$1 == "SPFM" && $2 ~ /%/ { printf "%s ", $2 }' out)" = '33.33% 77.77% ' ] || complain 'SPFM, proved and waived'
grep -q "^dbg.b,stuck1,dangerous,.*,detected,\"'=read back\",$" rows.csv || complain 'an exact name does not come first'
grep -q '^dbg,stuck0,.*,2,0,' fmeda.csv || complain 'the FMEDA lacks the waived rate'
[ "$(cat rows.csv fmeda.csv | grep -c 'line 5 matches no fault')" -eq 2 ] || complain 'a CSV file lacks the idle waiver'
cmp <(cut -d, -f 1-20 rows.csv) <(cut -d, -f 1-20 plain.csv)
expect 0 "${chip[@]}" --waivers waivers.csv --json
[ "$(jq -c 'del(.waivers)' out)" = "$(jq -c 'del(.waivers)' plain.json)" ] || complain 'waivers change what is proved'
[ "$(jq -c '.waivers | [.metrics_if_they_hold.permanent.spfm.exact, (.list[] | .faults | length)]' out)" = \
    '["7/9",3,1,1,0,0,0,0]' ] || complain 'the JSON has other waivers'
expect 0 "$FTX" merge plain.json --waivers waivers.csv --csv merged.csv
cmp rows.csv merged.csv
expect 2 "${chip[@]}" --waivers waivers.csv --shard 1/2
warns "give --waivers to 'ftx merge'"
expect 2 "${chip[@]}" --waivers waivers.csv --csv waivers.csv
expect 0 "$FTX" campaign chip.bench --alarm err --faults rows.csv

echo '*,accepted by the customer' >all.csv
expect 1 "${chip[@]}" --waivers all.csv --strict
expect 0 "${chip[@]}" --waivers all.csv --strict-unwaived
expect 1 "${chip[@]}" --waivers waivers.csv --strict-unwaived

# waives FILE FAULTS REASON
waives() {
    printf '%b' "$1" >form.csv
    expect 0 "${chip[@]}" --waivers form.csv --json
    [ "$(jq -r '.waivers.list | "\([.[].faults[]] | length) \(.[0].reason)"' out)" = "$2 $3" ] || complain "'$1' is misread"
}
waives 'dbg.*,debug only\n' 4 'debug only'
waives 'dbg.*, stuck-at-1, off; see 4.2, 4.3\n' 2 'off; see 4.2, 4.3'
waives 'site,reason\ndbg.a,off; see 4.2\n' 2 'off; see 4.2'
waives '"site","reason"\n"dbg.a","off"\n' 2 off
waives 'site   reason\ndbg.a  off, and so unused\n' 2 'off, and so unused'
waives '\xef\xbb\xbfWaivers, rev. 3;;\r\n;;\r\nWaiver ID;Justification;Signal name\r\nW1;"a ""b""\nc";dbg.a\r\n' 2 $'a "b"\nc'
waives 'Module\tFailure mode\tReason\n(top)\tstuck0\tpr\xfcfen\n' 1 'prüfen'
waives 'module,site,reason\ndbg,*,off\n' 4 off
waives "$(sed '1s/$/,reason/; /^dbg.a,stuck1/s/$/,by hand/' plain.csv)" 1 'by hand'
waives "$(<rows.csv)" 5 'debug only; not in the mission'

refuses() {
    printf '%b' "$1" >form.csv
    expect 2 "${chip[@]}" --waivers form.csv
    warns "$2"
}
refuses 'site,reason\ndbg.a,off\ny,\n' 'form.csv:3:2: error: this waiver gives no reason'
refuses 'y,stuck0\n' 'gives no reason'
refuses 'site,model\ny,stuck0\n' "add a column with the heading 'reason'"
refuses 'y,stuk0,off\n' "form.csv:1:3: error: 'stuk0' is no fault model"
refuses 'y stuck0 off\n' 'with a comma, a semicolon or a tab between them'
refuses 'site,reason\n,off\ny,off\n' 'names no site and no module'
refuses 'site,reason,model\ny,off, or so,stuck0\n' 'more columns than the header'
refuses 'site,reason,counts as\ny,off,latent\n' "not as 'latent'"
refuses 'site,reason,coverage\ny,self-test,90%\n' 'may bear on the figures'

# An upset of several cells needs a waiver that fits them all.
printf 'dbg.a,dbg.b\ndbg.a,y\n' >near.csv
echo 'dbg.*,debug only' >debug.csv
expect 0 "$FTX" campaign chip.bench --alarm err --model mcu --neighbours near.csv --waivers debug.csv --csv -
[ "$(grep 'debug only' out | cut -d, -f 1)" = dbg.a+dbg.b ] || complain 'a waiver reaches beyond its sites'
