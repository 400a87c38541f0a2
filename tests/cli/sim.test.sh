#!/usr/bin/env bash
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE/examples/parity.lddl" .
printf 'x\n1\n0\n1\n1\n' >inputs.txt

expect 0 "$FTX" sim parity.lddl --inputs inputs.txt --json
says '"y": "1101"'
printf 'cycle\302\240x\n0\302\2401\n1 0\302\240\n2 1\n3 1\n' >no_break_spaces.txt
expect 0 "$FTX" sim parity.lddl --inputs no_break_spaces.txt --json
says '"y": "1101"'
expect 0 "$FTX" sim parity.lddl --inputs inputs.txt --fault q@1 --show q --json
says '"y": "1x10"'
says '"q": "0x01"'
expect 0 "$FTX" sim parity.lddl --inputs inputs.txt --fault q@1 --latch right --json
says '"y": "1x01"'
expect 0 "$FTX" sim parity.lddl inputs.txt --fault q@1 --model flip --json
says '"y": "1010"'

# What it writes, as a table or as VCD, it reads again; and one column feeds three replicas.
expect 0 "$FTX" sim parity.lddl --cycles 9 --seed 5 --vcd run.vcd
mv out table.txt
for again in table.txt run.vcd; do
    expect 0 "$FTX" sim parity.lddl --inputs $again
    cmp out table.txt || complain "$again gives another run"
done
expect 0 "$FTX" transform --tmr parity.lddl -o tmr.lddl
expect 0 "$FTX" sim tmr.lddl --inputs inputs.txt --fault r1.q@2 --json
says '"y_r1": "1101"'

expect 2 "$FTX" sim parity.lddl --fault nowhere@1
warns "no site 'nowhere'"
expect 2 "$FTX" sim parity.lddl --inputs inputs.txt --fault q@4
warns "ends with cycle 3"
expect 2 "$FTX" sim parity.lddl --inputs inputs.txt --vcd inputs.txt

# A reset is inactive unless the vectors have it. `kept` has no reset, and no initial value.
printf '.inputs r d\n.outputs q kept\n.names r d t\n1- 1\n-1 1\n.latch t q 3\n.latch d kept 3\n.end\n' >reset.blif
printf 'd\n0\n0\n0\n' >plain.txt
printf 'r d\n0 0\n1 0\n0 0\n' >again.txt
expect 0 "$FTX" sim reset.blif --reset r=1 plain.txt --json
says '"q": "100"'
warns "the start value of 'kept' is unknown even after the reset"
expect 0 "$FTX" sim reset.blif --reset r=1 again.txt --json
says '"q": "101"'
says '"r": "010"'
expect 0 "$FTX" sim reset.blif --reset r=1 again.txt --reset-once --json
says '"q": "100"'
