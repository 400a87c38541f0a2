#!/usr/bin/env bash
# Random circuits with both edges of two clocks, gates, dividers, latches and resets made by logic. Icarus must agree
# with ftx's simulator and with the hardened Verilog, which must be masked until it is sabotaged.
# Runs once: its time goes to Yosys and Icarus.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

icarus() {
    iverilog -o simulation bench.v "$1"
    vvp -n simulation | sed -n 's/^y //p'
}

# The outputs of each row, the last one first, as Verilog prints a vector.
ftx_outputs() {
    expect 0 "$FTX" sim "$1" run.vcd
    awk -F '|' 'NR > 1 { row = ""; count = split($3, bits, " "); while (count) row = row bits[count--]; print row }' out
}

agrees() { cmp -s expected - || complain "seed $seed: $1 differs from Icarus's run of the source"; }

# Only the second copy is changed.
is_refuted_after() {
    sed "/ u_r1 (/,/;/$1" hardened.v >sabotaged.v
    ! cmp -s hardened.v sabotaged.v || complain "seed $seed: '$1' changes nothing"
    expect 1 "$FTX" check --tmr design.v sabotaged.v --cert c.cert
}

sabotages=('s/\.a(a)/.a(b)/' 's/\.b(b)/.b(~b)/' 's/(r4_vote1)/(r4_vote0)/')
for seed in $(seq "${SEEDS:-8}"); do
    lone=$((seed % 4 == 0))
    awk -v seed="$seed" -v lone=$lone -f "$FTX_SOURCE/tests/clocks/random_clocks.awk"
    icarus design.v >expected
    [ "$(sort -u expected | wc -l)" -gt 20 ] || complain "seed $seed: the circuit hardly moves"
    ftx_outputs design.v | agrees "ftx's run"

    expect 0 "$FTX" transform --tmr --shared-inputs --vote-outputs design.v -o drop_in.v
    icarus drop_in.v | agrees "Icarus's run of the hardened circuit"

    expect 0 "$FTX" transform --tmr design.v -o hardened.v
    expect 0 "$FTX" check --tmr design.v hardened.v --cert c.cert
    if [ $lone = 1 ]; then never_says 'domains:'; else says 'b.fall: '; fi
    is_refuted_after "${sabotages[lone ? 2 : seed % 3]}"

    if ((seed <= 4)); then
        expect 0 "$FTX" transform --tmr --triple-clock design.v -o tripled.v
        expect 0 "$FTX" check --tmr design.v tripled.v --strike-inputs --cert c.cert
        says 'at one of a_r0, a_r1, a_r2'
    fi
done
