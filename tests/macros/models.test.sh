#!/usr/bin/env bash
# Runs once: the built-in models against Icarus. It runs the vendor's model where Yosys ships one, and else the RTL of
# which Yosys has made the block.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
here=$FTX_SOURCE/tests/macros
share=$(dirname "$(command -v yosys)")/../share/yosys
seed=0

# `agrees FILE`: with the run in the file `run`, wherever that is known, which must be often.
agrees() {
    cut -d ' ' -f 1-4 run >inputs
    expect 0 "$FTX" sim "$@" --inputs inputs --json
    jq -r '[.outputs[] | explode] | reverse | transpose[] | implode' out >got
    : >out
    tail -n +2 run | cut -d ' ' -f 5 | paste - got | awk '
        { wanted = $1; gsub(/[xz]/, ".", wanted); if ($2 !~ "^" wanted "$") { print NR - 1 ": " $0; exit 1 }; seen[$1] }
        END { for (value in seen) count++; if (count < 2) exit 1 }' || complain "$* differs from Icarus, seed $seed"
}

simulate() {
    expect 0 iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -DNO_INCLUDES -DSEED=$((++seed)) -s bench -o compiled \
        "$here/bench.v" "$here/blocks.v" "$@"
    vvp -n compiled | grep -v WARNING >run
}

# `instantiated FAMILY DEFINE...`
instantiated() {
    simulate "$share/$1/cells_sim.v" "${@:2}"
    agrees "$here/blocks.v" "${@:2}"
}

# `inferred SYNTHESIS TYPE DEFINE...`
inferred() {
    simulate "${@:3}"
    yosys -q -p "read_verilog ${*:3} $here/blocks.v; $1 -run :map_ffram; opt -full; hierarchy -purge_lib -top block; write_json mapped.json" >out 2>err
    jq -e --arg type "$2" 'any(.modules.block.cells[]; .type == $type)' mapped.json >out || complain "no $2 for ${*:3}"
    agrees mapped.json
}

awk 'BEGIN { for (i = 0; i < 512; i++) printf "%04x%04x\n", i * 40503 % 65536, i * 31421 % 65536 }' >contents
for modes in 00 11 23 32; do instantiated ice40 -DICE40_RAM "-DW=${modes:0:1}" "-DR=${modes:1}"; done
instantiated ice40 -DICE40_SINGLE_PORT

xilinx='synth_xilinx -noiopad -noclkbuf'
inferred 'synth_ice40 -dsp' SB_MAC16 -DPRODUCT -DW=16
inferred synth_ecp5 MULT18X18D -DPRODUCT -DW=20
inferred synth_ecp5 DP16KD -DSIMPLE -DW=36 -DR=9
inferred synth_ecp5 DP16KD -DWRITE_FIRST -DW=9 -DR=11
inferred "$xilinx" DSP48E1 -DPRODUCT -DW=17
inferred "$xilinx" RAMB18E1 -DSIMPLE -DW=36 -DR=9
inferred "$xilinx" RAMB36E1 -DREAD_FIRST -DW=18 -DR=11
