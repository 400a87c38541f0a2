#!/usr/bin/env bash
# Runs once: Icarus simulates the hardened Verilog beside its source, with upsets forced on it.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >total.v <<'END'
module total (input clk, input rst_n, input [4:1] x, output [0:3] y);
  reg [3:0] sum;
  always @(posedge clk or negedge rst_n)
    if (!rst_n) sum <= 4'd5;
    else sum <= sum + x;
  assign y = sum ^ x;
endmodule
END

# Garbage goes in before the reset, which must clear it. Then the cell VICTIM is inverted every 11 cycles.
cat >bench.v <<'END'
module bench;
  reg clk = 0, slow = 0, rst_n = 1, upset;
  reg [4:1] x = 9;
  wire [0:3] wanted, a, b, c;
  reg [0:3] history [0:99];
  reg [0:3] before1, before2;
  integer t, lost = 0;
  total source (.clk(slow), .rst_n(rst_n), .x(x), .y(wanted));
  hardened dut (.clk(clk), .rst_n(rst_n), `PORTS);
  function [0:3] vote(input [0:3] p, input [0:3] q, input [0:3] r);
    vote = p & q | q & r | p & r;
  endfunction
  initial begin
    repeat (10) #1 clk = !clk;
    #1 rst_n = 0;
    repeat (2) #1 clk = !clk;
    #1 rst_n = 1;
    for (t = 0; t < 100; t = t + 1) begin
      if (t % `PERIOD == 0) x = $random;
      if (t % 11 == 3) begin
        upset = !dut.`VICTIM;
        force dut.`VICTIM = upset;
        #1 release dut.`VICTIM;
      end
      #1 history[t / `PERIOD] = wanted;
      if (`PERIOD == 1 && vote(a, b, c) !== wanted) lost = lost + 1;
      if (`PERIOD == 3 && t % 3 == 2 && vote(a, before1, before2) !== wanted) lost = lost + 1;
      if (`PERIOD == 2 && t % 2 == 1 && t >= 3 && vote(a, b, c) !== history[(t - 3) / 2]) lost = lost + 1;
      before2 = before1;
      before1 = a;
      clk = 1;
      slow = t % `PERIOD == `PERIOD - 1;
      #1 clk = 0;
      slow = 0;
    end
    if (lost) $display("outputs lost"); else $display("all delivered");
  end
endmodule
END

simulate() {
    local period=$1 victim=$2 ports=$3
    shift 3
    expect 0 "$FTX" transform "$@" --reset rst_n=0 --name hardened total.v -o hardened.v
    expect 0 verilator --lint-only -Wno-LITENDIAN hardened.v
    expect 0 iverilog -DPERIOD="$period" -DVICTIM="$victim" -DPORTS="$ports" -o simulation bench.v total.v hardened.v
    expect 0 vvp -n simulation
}

flip_flops_after_synthesis() {
    yosys -q -p "read_verilog $1; synth -flatten -top hardened; setattr -mod -unset keep_hierarchy; flatten;
                 tee -q -o count select -count hardened/t:*DFF*"
    cut -d ' ' -f 1 count
}

three_outputs='.y_r0(a),.y_r1(b),.y_r2(c)'
simulate 1 u_r1.sum_2 ".x_r0(x),.x_r1(x),.x_r2(x),$three_outputs" --tmr
says "all delivered"
grep -qF 'output wire [0:3] y_r1' hardened.v
simulate 3 u_sum_2_d1.q '.x(x),.y(a)' --ttr
says "all delivered"
simulate 2 u_sum_2_d1.q ".x(x),$three_outputs" --dtr
says "all delivered"

# The bench can fail: an upset in a cell that was left single is lost.
simulate 1 sum_2 ".x(x),$three_outputs" --tmr --shared-inputs --except 'sum[2]'
says "outputs lost"

# Synthesis keeps the copies, and it is the attribute that makes it.
expect 0 "$FTX" transform --tmr --shared-inputs --reset rst_n=0 --name hardened total.v -o hardened.v
[ "$(flip_flops_after_synthesis hardened.v)" -eq 12 ]
sed /keep_hierarchy/d hardened.v >stripped.v
[ "$(flip_flops_after_synthesis stripped.v)" -eq 4 ]

# Names stay text, and ports keep their shapes.
cat >odd.lddl <<'END'
circuit "module" {"wire", "a b", "`define", "v[0]", "v[2]", "w[0]", "w[1]", clk} -> {"wire", "/*", "y);//"} =
  cell "always" = 1 logic ({a, b, c, d, e, f, g, h}, q) -> ({"end", q, a}, "9") { "end" = AND(a, b, c) "9" = OR(d, e, f, g, h) }
END
for scheme in tmr dtr; do
    expect 0 "$FTX" transform --$scheme odd.lddl -o odd.v
    expect 0 iverilog -o simulation odd.v
    expect 0 verilator --lint-only -Wno-SYMRSVDWORD odd.v
    expect 0 yosys -q -p 'read_verilog odd.v; hierarchy -check -auto-top; proc; check -assert'
done
grep -qF 'input wire [1:0] w,' odd.v

echo 'circuit c (a, b) -> y = cell 0 (LSH -o- [ID, AND] -o- OR -o- FORK)' >small.lddl
expect 0 "$FTX" stats --mapped small.lddl --json
says '"luts": 1,'
says '"flip_flops": 1,'
