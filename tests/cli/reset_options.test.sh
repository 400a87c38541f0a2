#!/usr/bin/env bash
# --reset and --exact together with `miter`, initial values and --least-k.
source "$FTX_SOURCE/tests/support/expect.sh"
echo 'module top(input clk, rst, d, output reg q); always @(posedge clk) q <= !rst && q != d; endmodule' >t.v
expect 0 "$FTX" convert t.v -o t.json

expect 2 "$FTX" miter --tmr t.json --exact -o miter.aag
warns 'starts at 0'
expect 0 "$FTX" miter --tmr t.json --exact --reset rst=1 -o miter.aag

# A register that the source leaves unset may have any initial value in the hardened circuit.
register() { echo "module top(input clk, rst, en, input [1:0] d, output [1:0] y); reg [1:0] $1 $2;
  always @(posedge clk) if (en) $1 <= d; assign y = $1; endmodule"; }
register q '' >unset.v
for start in 'q =1' 'q =2' 'other =3'; do
    read -ra words <<<"$start"
    register "${words[@]}" >set.v
    expect 0 "$FTX" transform --tmr set.v --reset rst=1 -o hardened.json
    expect 0 "$FTX" check --tmr unset.v hardened.json --reset rst=1 --exact
done
expect 0 "$FTX" miter --tmr unset.v hardened.json --reset rst=1 -o miter.aig
expect 0 berkeley-abc -c 'read miter.aig; pdr'
says 'Property proved'

# The reset gives q an x, which Yosys makes whatever the memory holds.
cat >read.v <<'END'
module top(input clk, rst, write, ask, d, input [1:0] a, b, output reg q, valid);
  reg words[0:3];
  always @(posedge clk) begin
    if (write) words[a] <= d;
    q <= valid ? words[b] : 1'bx;
    valid <= !rst && ask;
  end
endmodule
END
yosys -q -p 'read_verilog read.v; synth; write_json read.json'
expect 0 "$FTX" check read.v read.json --reset rst=1 --exclude '*' --exact

# What narrows the claim is not lost behind a long list of start values.
echo 'module top(input clk, input [29:0] d, output reg [29:0] q); always @(posedge clk) q <= d; endmodule' >wide.v
sed 's/clk,/clk, rst,/; s/<= d/<= rst ? 0 : d/' wide.v >cleared.v
expect 0 "$FTX" check wide.v cleared.v --reset rst=1 --exclude '*'
says "the hardened circuit's comes only once"

# Both claims of the certificate must hold for the k that was found, whatever -k was.
expect 0 "$FTX" check --dtr t.json --reset rst=1 --start-zero --least-k --json --cert least.cert
k=$(sed -n 's/.*"least_k": *\([0-9]*\).*/\1/p' out)
[ "$k" -lt 10 ] || complain "the least k is $k, so the default would do"
expect 0 "$FTX" verify least.cert t.json --dtr --reset rst=1 --start-zero -k "$k" --expect masked
