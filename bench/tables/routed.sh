# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# PicoRV32 with a RAM and a port of 8 bits, placed and routed for an iCE40 HX8K. Each port of the TMR is threefold.

# Voters tie the three copies together, and at nextpnr's usual density the router finds no room for their wires.
spread=(--placer-heap-beta 0.72 --no-tmdriv)

# `route NAME` prints the logic cells and the clock rate.
route() {
    nextpnr-ice40 --hx8k --package ct256 --seed 1 "${spread[@]}" --json "$1.json" --write "$1_routed.json" --timing-allow-fail >"$1_routed.log" 2>&1
    sed -n 's/.*ICESTORM_LC: *\([0-9]*\)\/.*/\1/p' "$1_routed.log" | tail -n 1
    sed -n 's/.*Max frequency .*: \([0-9.]*\) MHz.*/\1/p' "$1_routed.log" | tail -n 1
}

routed() {
    local figures
    core=board top=board files+=("$root/bench/board.v")
    map_to_ice40
    mapfile -t figures < <(route board_plain)
    row plain "${figures[@]}" '' ''
    "$ftx" transform --tmr --keep-cells --voters loops board_plain.json -o board_tmr.json >/dev/null 2>&1
    mapfile -t figures < <(route board_tmr)
    measure board_check "$ftx" check --tmr board_plain.json board_tmr_routed.json --max-faults 1 --exclude '$PACKER_*' \
        --cert board.cert
    row '--keep-cells --voters loops' "${figures[@]}" "$seconds" "$(verdict board_check)"
}

heading PicoRV32 'logic cells' MHz 'check s' verdict
each_core routed picorv32
