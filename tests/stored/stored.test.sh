#!/usr/bin/env bash
# Files that ftx 0.1.0 wrote still open whole. They are never written again; unfinished.journal is finished.journal as a
# kill after its first task would have left it.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
stored=$FTX_SOURCE/tests/stored
cp -r "$stored"/* .
campaign=("$FTX" campaign guarded.bench --alarm err --observe y --model 'stuck,set,seu')

expect 0 "$FTX" merge finished.journal --csv merged.csv
# That release called an upset corrected although it loses an output.
sed -i 's/^a,seu,corrected/a,seu,detected/' faults.csv
cmp <(cut -d, -f1-18 merged.csv) faults.csv

# It did not prove that these raise the alarm.
sed -i -E 's/^(b,stuck.|err,stuck1),latent/\1,detected/' faults.csv
for journal in finished.journal unfinished.journal; do
    expect 0 "${campaign[@]}" --journal $journal --csv resumed.csv
    [ ! -s err ] || complain "there are warnings"
    cmp <(cut -d, -f1-4 resumed.csv) <(cut -d, -f1-4 faults.csv)
    # A task that was not taken from the journal would now be in it twice.
    cmp <(head -n 2 $journal) "$stored/unfinished.journal"
    [ -z "$(grep -v '{' $journal | cut -d' ' -f2,3 | sort | uniq -d)" ] || complain "$journal repeats a task"
done

# That release held the reset inactive, and so called a stuck reset line safe.
latch=("$FTX" campaign latch.bench --reset rst=1 --model stuck)
expect 0 "$FTX" merge latch.journal --csv merged.csv
warns 'leaves out later resets'
says 'leaves out later resets'
sed -i '$d' latch.journal
expect 0 "${latch[@]}" --journal latch.journal --csv resumed.csv
warns 'leaves out later resets'
says 'leaves out later resets'
cmp <(cut -d, -f1-18 resumed.csv) <(cut -d, -f1-18 merged.csv)
grep -q '^running,stuck1,safe' resumed.csv
expect 3 "${latch[@]}" --journal latch.journal --exact
expect 0 "${latch[@]}" --csv today.csv
grep -q '^running,stuck1,dangerous' today.csv

expect 0 "$FTX" verify campaign.cert --expect masked
[ "$(grep -c '^  claim: *masked' out)" -eq "$(grep -c '^ftx-certificate' campaign.cert)" ]
says 'not dangerous:'

expect 0 "$FTX" verify assertions.cert
says 'the assertion agree (1 of 2'
says 'the assertion inverts (2 of 2'
expect 1 "$FTX" verify assertions.cert --expect masked
expect 1 "$FTX" assert guarded.bench guarded.ftp --all
says_first 'refuted: 2 assertions, 1 false, 1 proved'

expect 0 "$FTX" verify tmr.cert guarded.bench --tmr --expect masked
expect 0 "$FTX" verify ttr.cert guarded.bench ttr.lddl --ttr --expect masked
