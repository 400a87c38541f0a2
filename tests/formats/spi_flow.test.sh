#!/usr/bin/env bash
# Runs once. The tutorial, with shorter queues.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
spi=$FTX_SOURCE/examples/spi
design=("$spi/spi_master.v" --reset rst_n=0 --param DEPTH=2)

iverilog -I "$spi" -o loopback "$spi/loopback.v" "$spi/spi_master.v"
expect 0 vvp -n loopback
says_first "0 errors"

expect 0 "$spi/flow.sh" --param DEPTH=2
[ "$(grep -c ': masked$' out)" -eq 6 ] || complain "not all six netlists are proved"
expect 0 "$FTX" verify tmr.ice40.cert "${design[@]}" tmr.ice40.json --expect masked --tmr

sed '/keep_hierarchy/d' tmr.v >bare.v
yosys -q -p "read_verilog bare.v; synth -flatten -top spi_master; write_json bare.json"
expect 1 "$FTX" check --tmr "${design[@]}" bare.json
says_first "not masked"
grep -q 'the same signal: .*r1.*r2' out || complain "the merged copies are not named"
