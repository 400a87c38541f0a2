#!/usr/bin/env bash
# Multipliers that SAT cannot compare, right and wrong. Each verdict is validated.
source "$FTX_SOURCE/tests/support/expect.sh"

# Rows of partial products, added one by one. With FLAW, one of them takes a wrong bit.
cat >rows.v <<'END'
module multiply #(parameter FLAW = 0) (input clk, input [13:0] a, b, output reg [27:0] p = 0);
  reg [27:0] sum, row;
  integer i;
  always @* begin
    sum = 0;
    for (i = 0; i < 14; i = i + 1) begin
      row = a & {14{b[i]}};
      if (i == 9 && FLAW) row[4] = a[5] & b[i];
      sum = sum + (row << i);
    end
  end
  always @(posedge clk) p <= sum;
endmodule
END
cat >operator.v <<'END'
module multiply (input clk, input [13:0] a, b, output reg [27:0] p = 0);
  always @(posedge clk) p <= b * a;
endmodule
END

compare() { expect "$1" "$FTX" check operator.v "$2" --exclude '*' --cert c.cert && says "validated:   yes"; }
synthesise() { yosys -q -p "read_verilog rows.v; chparam -set FLAW $1 multiply; synth -flatten; write_json flaw$1.json"; }

for flaw in 0 1; do synthesise $flaw; done
compare 0 flaw0.json
grep -qx algebra c.cert || complain "the proof is not by algebra"
compare 1 flaw1.json

# Three copies of the operator, each rebuilt by synthesis.
expect 0 "$FTX" transform --tmr operator.v -o tmr.v
yosys -q -p "read_verilog tmr.v; synth -flatten -top multiply; write_json tmr.json"
expect 0 "$FTX" check --tmr rows.v tmr.json --cert c.cert
expect 0 "$FTX" check --tmr operator.v tmr.json --cert c.cert
! grep -qx algebra c.cert || complain "the same adders need no algebra"

cp "$FTX_SOURCE"/examples/mac/mac.* .
expect 0 "$FTX" assert mac.v mac.ftp --cert mac.cert
says 'covers 10 of 10'
for flaw in '(a[3] \& b[2]) << 5' '(a == 41333 \&\& b == 20917) << 5'; do
    sed "s/wide_a \\* wide_b;/wide_a * wide_b - ($flaw);/" mac.v >wrong.v
    expect 1 "$FTX" assert wrong.v mac.ftp --param WIDTH=32 --only fault_free --cert mac.cert
    says 'covers 1 of 1'
done
