#!/usr/bin/env bash
# Runs once. ABC proves that every format keeps the circuit, and that other tools read what ftx writes as ftx does.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

equivalent() {
    expect 0 berkeley-abc -c "dsec -r $1 $2"
    says "Networks are equivalent"
}

# The reference has no clock port, like AIGER; a .bench file gives it that.
without_clock() {
    expect 0 "$FTX" convert "$1" -o clockless.bench
    expect 0 "$FTX" convert clockless.bench -o "$2"
}

expect 0 "$FTX" convert "$FTX_SOURCE/examples/spi/spi_master.v" --reset rst_n=0 --param DEPTH=2 -o spi.lddl
without_clock spi.lddl spi.blif
for format in lddl bench blif aag aig json v sv; do
    expect 0 "$FTX" convert spi.blif -o "once.$format"
    without_clock "once.$format" back.blif
    equivalent spi.blif back.blif
done

equivalent spi.blif once.aig
expect 0 berkeley-abc -c "read spi.blif; strash; dc2; write_aiger -s abc.aig"
expect 0 "$FTX" convert abc.aig -o back.blif
equivalent spi.blif back.blif

expect 0 yosys -q -p "read_json once.json; techmap; delete -port w:clk; write_blif yosys.blif"
sed -i 's/ re clk / /' yosys.blif
equivalent spi.blif yosys.blif

# The comparison can fail.
sed -i '0,/^11 1$/s//10 1/' back.blif
expect 0 berkeley-abc -c "dsec -r spi.blif back.blif"
never_says "Networks are equivalent"
