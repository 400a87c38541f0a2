#!/usr/bin/env bash
# Runs once: --keep-cells on RTL. Icarus judges what the result does, and synthesis whether it still finds the same cells.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >source.v <<'END'
module source (input clk, a, b_n, input [2:0] x, output [7:0] y);
  reg [7:0] u, v, count, kept, word, table_of[0:255];
  reg [15:0] product;
  wire signed [4:0] few = u[4:0];
  wire signed [11:0] mixed = few * $signed(v[6:0]) - $signed(kept) + 3;
  wire [8:0] wide = u + v + x[0];
  assign y = product[15:8] ^ product[7:0] ^ word ^ mixed[11:4] ^ wide[8:1] ^ {few < $signed(v), u >= v, few > v};
  always @(posedge clk) begin
    product <= u * v;
    if (x[2]) table_of[count[2:0] * 32] <= u;
    else word <= table_of[{v[2:0], 5'd0}];
    if (a) {u, v, count, kept} <= 0;
    else begin
      {u, v} <= {u[4:0], v, x};
      count <= count + 1;
      if (x[1]) kept <= u - v;
    end
  end
endmodule
END
for voters in all loops least; do
    expect 0 "$FTX" transform --tmr --keep-cells --voters $voters --shared-inputs --vote-outputs --name hardened source.v -o hardened.v
    expect 0 iverilog -DPERIOD=1 -DOUTPUTS='.y(y0)' -DFIRST=1 -o simulation "$FTX_SOURCE/tests/transforms/reset_bench.v" source.v hardened.v
    expect 0 vvp -n simulation
    says 'all agree'
done

cat >small.v <<'END'
module little (input clk, en, input [7:0] a, b, output reg [15:0] p = 0, output reg [7:0] count = 0, output reg [7:0] kept = 0);
  always @(posedge clk) begin
    p <= a * b;
    count <= count + 1;
    if (en) kept <= a - b;
  end
endmodule
END

# `cells NETLIST TYPE`
cells() { yosys -p "read_json $1; hierarchy -top little; setattr -mod -unset keep_hierarchy; flatten; select -count little/t:$2" | sed -n 's/ objects.$//p'; }

# The counter's loop runs through its adder, and keeps its voters.
expect 0 "$FTX" transform --tmr --keep-cells --voters loops small.v -o tmr.v
says 'behind 8 of 32 flip-flops'
yosys -q -p 'read_verilog small.v; synth_ice40 -dsp; write_json plain.json'
yosys -q -p 'read_verilog tmr.v; synth_ice40 -dsp -top little; write_json tmr.json'
for type in SB_CARRY SB_MAC16 SB_DFFE; do
    plain=$(cells plain.json $type)
    [[ $plain -gt 0 && $(cells tmr.json $type) -eq $((3 * plain)) ]] || complain "there is not three times each $type"
done
expect 0 "$FTX" check --tmr small.v tmr.v --max-faults 1 --cert tmr.cert
