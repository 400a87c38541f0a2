#!/usr/bin/env bash
# Runs once. Icarus simulates each design as it was written, and what ftx reads from it, before and after synthesis.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
designs=$FTX_SOURCE/tests/formats/designs
cp "$designs"/* .

simulate() {
    iverilog -g2012 -o simulation bench.v "$1"
    vvp -n simulation
}

behaves() {
    expect 0 "$FTX" convert "$@" -o read.v
    simulate read.v | cmp -s - wanted || complain "ftx misreads $* of $design"
}

# Runs the script on the design, and tries each form of the result.
survives() {
    local script=$1 form
    shift
    yosys -q -p "read_verilog -sv $design; $script; write_json net.json; write_verilog net.v
                 write_blif -param -cname net.blif" >/dev/null 2>&1
    for form in "${forms[@]}"; do behaves "net.$form" "$@"; done
}

for design in arithmetic.v control.v structure.v falling.v typed.sv; do
    simulate "$design" >wanted
    if grep -q '[xXzZ]' wanted || [ "$(sort -u wanted | wc -l)" -lt 50 ]; then complain "$design is a poor test"; fi
    behaves "$design"
    ! grep -q 'constant' err || complain "an x that cannot matter is reported in $design"
    forms=(json v)
    survives 'synth -flatten -top top'
    forms=(json)
    survives 'prep -top top'
    forms=(json v blif)
    case $design in
    control.v | falling.v | arithmetic.v) survives 'synth_ice40 -top top' ;;
    structure.v) forms=(json) && survives 'synth -top top -lut 5' && survives 'synth -top top -noabc; abc -sop -I 8 -P 8' ;;
    typed.sv)
        survives 'synth -top top'
        survives 'synth -top top; dfflibmap -liberty cells.lib; abc -liberty cells.lib; opt_clean' --liberty cells.lib
        for form in "${forms[@]}"; do behaves "net.$form" --cells cells.v; done
        ;;
    esac
done
