#!/usr/bin/env bash
# Hardens the SPI master with each scheme, synthesises it in two ways, and proves each netlist against the source.
# It writes in the current folder. Arguments go to ftx, as in: flow.sh --param DEPTH=2
set -euo pipefail
ftx=${FTX:-ftx}
design=("$(dirname "$0")/spi_master.v" --reset rst_n=0 "$@")

for scheme in tmr ttr dtr; do
    "$ftx" transform "--$scheme" "${design[@]}" -o "$scheme.v" >/dev/null
    yosys -q -p "read_verilog $scheme.v; synth -flatten -top spi_master; write_json $scheme.gates.json"
    yosys -q -p "read_verilog $scheme.v; synth_ice40 -top spi_master; write_json $scheme.ice40.json"
    for netlist in "$scheme.gates" "$scheme.ice40"; do
        "$ftx" check "--$scheme" "${design[@]}" "$netlist.json" --exact --cert "$netlist.cert" >"$netlist.txt" || true
        echo "$netlist.json: $(head -n 1 "$netlist.txt")"
        [ "$(head -n 1 "$netlist.txt")" = masked ]
    done
done
