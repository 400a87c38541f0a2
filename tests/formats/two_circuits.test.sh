#!/usr/bin/env bash
# Reading options when a source and its hardened form differ, and what the import must keep for the verdict to be right.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >source.v <<'EOF'
module toggle #(parameter START = 0) (input clk, rst_n, test, t, output reg y);
  always @(posedge clk or negedge rst_n) if (!rst_n) y <= START; else y <= y ^ t ^ test;
endmodule
module unrelated(input a, output y); assign y = a; endmodule
EOF
cat >by_hand.v <<'EOF'
module toggle(input clk, rst, test, t, input [2:0] all, output reg q, output y);
  assign y = all[0] & all[1] | all[0] & all[2] | all[1] & all[2];
  always @(posedge clk or posedge rst) if (rst) q <= 1; else q <= y ^ t ^ test;
endmodule
module triple(input clkA, clkB, clkC, rst_nA, rst_nB, rst_nC, testA, testB, testC, t, output yA, yB, yC);
  wire [2:0] q;
`ifdef SHARED
  wire inverted = !rst_nA;
  wire [2:0] rst = {3{inverted}};
`else
  wire [2:0] rst = ~{rst_nC, rst_nB, rst_nA};
`endif
  toggle copy[2:0] ({clkC, clkB, clkA}, rst, {testC, testB, testA}, t, q, q, {yC, yB, yA});
endmodule
EOF
both=(--tmr source.v by_hand.v --replicas 'A,B,C' --top toggle --reset rst_n=0)

expect 0 "$FTX" check "${both[@]}" --tie test=0 --param START=1
says_first masked
says "testC is tied to 0"
says "clkA and clkB are the same clock"
expect 1 "$FTX" check "${both[@]}" --tie test=0
expect 1 "$FTX" check "${both[@]}" --tie test=0 --param START=1 -DSHARED
says "a glitch at inverted"
expect 2 "$FTX" check "${both[@]}" --tie absent=0
warns "neither circuit has a data input named 'absent'"
expect 2 "$FTX" check "${both[@]}" --param ABSENT=0
warns "neither circuit has a VHDL generic or top-level Verilog parameter 'ABSENT'"
expect 2 "$FTX" check "${both[@]}" --hardened-top absent
warns "by_hand.v: error: there is no module 'absent'"

# Three memories share no decoder: one fault alone loses nothing, but it is never repaired.
cat >memories.v <<'EOF'
module top(input clk, we, d, wa, ra, output [2:0] y);
  reg a[0:1], b[0:1], c[0:1];
  always @(posedge clk) if (we) a[wa] <= d;
  always @(posedge clk) if (we) b[wa] <= d;
  always @(posedge clk) if (we) c[wa] <= d;
  wire p = a[ra], q = b[ra], r = c[ra];
  for (genvar i = 0; i < 3; i = i + 1) assign y[i] = p & q | p & r | q & r;
endmodule
EOF
expect 1 "$FTX" check memories.v --replicas '[0],[1],[2]' --engine enumerate -k 5
[ "$(grep -c ' fault: ' out)" -eq 2 ] || complain "it must take two faults"
