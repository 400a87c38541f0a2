#!/usr/bin/env bash
source "$FTX_SOURCE/tests/support/expect.sh"
source "$FTX_SOURCE/tests/support/circuits.sh"
cp "$FTX_SOURCE"/examples/{parity,counter}.lddl .

expect 0 "$FTX" check --ttr counter.lddl
says_first masked
says "not covered: the clock"
says "validated:   no"
says "makes of counter.lddl, not that file itself"

expect 1 "$FTX" check counter.lddl --model seu --engine enumerate --vcd run.vcd
says_first "not masked"
says "latched wrongly:"
says "output wrap of source cycle 1 should be 0, but wrap is 1 in cycle 1"
for run in fault_free struck; do grep -q "scope module $run" run.vcd || complain "the VCD lacks the $run run"; done

for row in "tmr 2" "ttr 4" "dtr 9"; do
    expect 0 "$FTX" check "--${row% *}" parity.lddl --least-k --cert least.cert
    says "least k:     ${row#* }"
    expect 0 "$FTX" verify least.cert --expect masked -k "${row#* }"
done
expect 1 "$FTX" check parity.lddl --least-k
says "needs no second fault"

# Three registers with an enable and no voters: an upset waits for the next one.
{
    echo 'INPUT(d)'
    echo 'INPUT(load)'
    for j in A B C; do
        printf 'OUTPUT(q@)\nq@ = DFF(n@)\nh@ = NOT(load)\na@ = AND(h@, q@)\nb@ = AND(load, d)\nn@ = OR(a@, b@)\n' | tr @ $j
    done
} >held.bench
expect 1 "$FTX" check held.bench --replicas A,B,C --least-k --max-k 200 --cert held.cert
says "none up to 200"
says "never repaired"
expect 1 "$FTX" check held.bench --replicas A,B,C --model seu --all
says "qA, qB, qC"
sed 's/^bC = AND/bC = OR/' held.bench >unlike.bench
expect 2 "$FTX" check unlike.bench --replicas A,B,C
warns "'qA', 'qB' and 'qC' are no replicas"

# An upset that stays for ever, but is voted away each time it is read.
printf 'INPUT(x)\nOUTPUT(y)\nq = DFF(q)\nnq = NOT(q)\nt = OR(q, nq)\ny = AND(x, t)\n' >idle.bench
expect 0 "$FTX" check idle.bench --model seu --cert idle.cert
says "may never be repaired"

expect 0 "$FTX" transform --tmr counter.lddl -o tmr.blif
expect 0 "$FTX" check --tmr counter.lddl - --from blif <tmr.blif
never_says "not that file itself"
expect 2 "$FTX" check --tmr - - <counter.lddl
warns "only one file can come from standard input"
expect 0 "$FTX" check counter.lddl --exclude '*'
warns "no site is struck"
expect 0 "$FTX" transform --tmr parity.lddl -o parity.blif
expect 2 "$FTX" check parity.blif
warns "'x_r0', 'x_r1' and 'x_r2' are taken as independent"
sed 's/^\(.latch .*\) 0$/\1 3/' tmr.blif >unknown.blif
sed 's/low = 0/low = 1/' counter.lddl >from-one.lddl
expect 1 "$FTX" check --tmr from-one.lddl unknown.blif
says "differ without any fault"
says "made up"

expect 0 "$FTX" transform --tmr counter.lddl --error-output -o alarmed.blif
expect 0 "$FTX" check --tmr counter.lddl alarmed.blif
says "ignored:     tmr_error[0], tmr_error[1], tmr_error[2]"

expect 2 "$FTX" check --tmr counter.lddl --exclude nothing
warns "matches no site"
printf 'INPUT(x)\nOUTPUT(y)\nq = DFF(x)\ny = BUFF(q)\n' >alias.bench
expect 2 "$FTX" check alias.bench --exclude y
warns "'y' is another name of the site 'q'"
printf '.inputs x clkA clkB\n.outputs a b\n.latch x a re clkA 0\n.latch x b re clkB 0\n.end\n' >clocks.blif
expect 1 "$FTX" check clocks.blif
says "clkB.rise: 1 cell"
expect 2 "$FTX" check --tmr counter.lddl parity.lddl
warns "'wrap' has no match"
expect 2 "$FTX" check --tmr counter.lddl --cert counter.lddl
expect 2 "$FTX" check --tmr counter.lddl -k 0

# Limits: this has too many states for enumeration ever to end.
accumulator 20 >wide.bench
mkdir quiet
endless=("$FTX" check --tmr wide.bench --model seu --engine enumerate --cert quiet/c --vcd quiet/v)
expect 3 "${endless[@]}" --timeout 0.3
says_first "undecided: out of time"
expect 3 "${endless[@]}" --memory 20M --json
says '"verdict": "undecided"'
expect 3 timeout --preserve-status --signal INT 1 "${endless[@]}"
says_first "undecided: interrupted"
# shellcheck disable=SC2016
expect 3 bash -c '"$@" & sleep 0.5; kill -TERM $!; kill -INT $!; kill -TERM $!; wait $!' twice "${endless[@]}"
[ -z "$(ls -A quiet)" ] || complain "a file was left behind"

# ABC decides the exported problem as ftx does.
for row in "proved --tmr" "asserted --tmr -k 1" "proved --tmr --model flip" "asserted --ttr -k 3" "asserted --dtr --strike-inputs"; do
    read -r -a words <<<"$row"
    expect 0 "$FTX" miter parity.lddl "${words[@]:1}" -o miter.aig
    expect 0 berkeley-abc -c "read miter.aig; pdr"
    says "${words[0]}"
done
