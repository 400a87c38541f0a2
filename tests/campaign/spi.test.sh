# shellcheck shell=bash source=tests/support/expect.sh
# Runs once: the two experiments of Traskov et al., on the SPI master with three clock generators and a voter.
source "$FTX_SOURCE/tests/support/expect.sh"
spi=("$FTX" campaign "$FTX_SOURCE/examples/spi/spi_master.v" -D TRIPLE_CLOCK --reset rst_n=0 --model 'stuck0,stuck1,set,seu'
    --mechanism clock.voter --json)
holds() { jq -e "$1" out >/dev/null || complain "this does not hold: $1"; }

expect 0 "${spi[@]}" --only 'clock.copy*' --cert clock.cert
holds '.population > 500 and .classes.dangerous == 0'
holds '.mechanism["all sites"] | .cannot_reach_outputs == .faults and .cannot_reach_inputs < .faults / 10'

"${spi[@]}" >out || [ $? -eq 3 ]
holds '.classes.unknown * 200 < .population'
holds '.mechanism["all sites"] | .cannot_reach_outputs < .faults and .cannot_reach_outputs > .cannot_reach_inputs'
holds '[.faults[] | select(.class == "dangerous") | .module] | unique == ["", "clock.voter", "rx", "tx"]'
holds 'all(.faults[] | select(.class == "dangerous"); (.failure == "residual") == (.module == "clock.voter"))'
# Only a run that fills the receive queue shows this one.
holds 'any(.faults[]; .site == "overrun" and .model == "stuck0" and .class == "dangerous")'

# With words this wide, nearly any write to the divider stalls the bus for good, and no word is ever received.
expect 0 "${spi[@]}" --param WIDTH=30 --param DEPTH=4 --only 'rx.words[3][7]' --effort 0
holds '.classes.dangerous == 4'

# Lockstep, with an alarm that comes a cycle late.
cat >lockstep.v <<'END'
`include "spi_clock.v"
module lockstep(input clk, rst_n, run, input [11:0] divider, output [2:0] y, output reg alarm);
  wire [2:0] z;
  spi_clock #(12) main (clk, rst_n, run, divider, y[0], y[1], y[2]);
  spi_clock #(12) shadow (clk, rst_n, run, divider, z[0], z[1], z[2]);
  always @(posedge clk) alarm <= rst_n && y != z;
endmodule
END
lockstep=("$FTX" campaign lockstep.v -I "$FTX_SOURCE/examples/spi" --reset rst_n=0 --alarm alarm --model stuck --effort 0 --json)
expect 0 "${lockstep[@]}" --within 1 --cert lockstep.cert
holds '.classes.dangerous == 0 and .classes.detected > 100 and all(.faults[] | select(.detection == "on-loss"); .module == "main")'
expect 0 "${lockstep[@]}" --within 0 --only 'main.high'
holds '.classes.dangerous == 2'
