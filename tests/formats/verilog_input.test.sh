#!/usr/bin/env bash
# Files, options and refusals of the Verilog reader.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
designs=$FTX_SOURCE/tests/formats/designs

reads() { expect 0 "$FTX" convert --to bench "$@"; }
quiet() { [ ! -s err ] || complain "there are warnings"; }

# `refuses BODY MESSAGE [OPTION]...`
refuses() {
    printf 'module top(input clk, clk2, rst, a, b, output reg q, r, output y);\n%s\nendmodule\n' "$1" >t.v
    expect 2 "$FTX" stats t.v "${@:3}"
    warns "$2"
}

refuses 'wire g = clk & a; always @(posedge g) q <= b;' "t.v:2:19: error: the clock 'g' of 'q' is made by logic"
reads t.v --tie a=1
refuses 'always @(posedge clk) q <= a;' "the clock of 'q' never ticks" --tie clk=0
refuses 'wire c = q & a; always @(posedge clk or posedge c) if (c) q <= 0; else q <= b;' "reset 'c' is made by logic"
refuses "wire t = a ? b : 1'bz; assign y = !t;" "tristate"
warns "'t'"
refuses "always @(posedge clk) q <= a ? b : 1'bz;" "tristate"
# Yosys prints z as x, so the two must be told apart where a module has both.
unknown="always @* q = a ? b : 1'bx;"
for floating in "assign y = a ? b : 1'bz;" "always @* if (a) r = b; else r = 1'bz;" 'bufif1 (y, a, b);' \
    "wire [1:0] v = a ? {a, b} : {a, 1'bz}; assign y = v[0];" "localparam Z = 1'bz; assign y = a ? b : Z;" \
    "if (1) begin : g wire v = 1'bz; assign y = v; end"; do
    printf 'module top(input a, b, output reg q, r, output y);\n%s\n%s\nendmodule\n' "$unknown" "$floating" >t.v
    expect 0 "$FTX" convert t.v --to bench
    [[ $(grep -c '^OUTPUT(oe\$[ry])' out) == 1 ]] || complain "one output is a pad"
    never_says "oe\$q"
done
printf 'module top(input a, b, output reg q);\n%s\n%s\nendmodule\n' "$unknown" "wire unread = a ? b : 1'bz;" >t.v
reads t.v
refuses 'wire w = a & y; assign y = !w;' "combinational loop"
warns "'w'"
refuses 'assign y = a & b; assign y = a | b;' "'y' is driven twice"
refuses 'assign y = a; assign y = b;' "driven twice"
refuses 'assign y = a & b; assign y = 0;' "driven twice"
refuses 'always @(posedge clk) q <= a; always @(posedge clk) q <= b;' "'q' is driven twice"
refuses 'ACME u(.A(a), .Y(y));' "t.v:2:6: error: unknown cell 'ACME'; supply a model with --cells"
refuses 'assign y = a +;' "t.v:2: error: syntax error"
refuses '/* open' "t.v:2: error: this comment never ends"
refuses '`include "t.v"' "'t.v' includes itself"
refuses '`include "absent.vh"' "absent.vh"
refuses 'top again(.a(a), .y(y));' "contains itself"
refuses 'assign y = a;' "the circuit has no data input named 'nope'" --reset nope=1
refuses 'assign y = a;' "parameter 'N'" --param N=1
refuses 'assign y = a;' "there is no module 'other'; the top may be top" --top other
refuses 'INV u(.Z(a), .Y(y));' "'INV' has no port 'Z'" --liberty "$designs/cells.lib"
refuses 'NAND2 u(.A(a), .Y(y));' "nothing drives B of the NAND2 'u'" --liberty "$designs/cells.lib"
: >t.v
expect 2 "$FTX" stats t.v
warns "holds no module"
PATH=/nonexistent expect 2 "$FTX" stats t.v
warns "needs Yosys"

cat >t.sv <<'EOF'
interface bus; logic a, y; modport slave(input a, output y); endinterface
module inner(bus.slave b); assign b.y = !b.a; endmodule
module top(input i, output o); bus w(); assign w.a = i, o = w.y; inner u(.b(w)); endmodule
EOF
reads t.sv
quiet
says "u.b.y = NOT(u.b.a)"
sed -i 's/u(.b(w))/u(w)/' t.sv
expect 2 "$FTX" stats t.sv
warns "connect the ports of 'inner' by name"

# Nothing is merged, sites have their source's names, and only an x that can matter is reported.
cat >t.v <<'EOF'
module inner(input clk, a, b, output o, spare);
  reg q = 1, unread = 0;
  (* keep *) reg kept = 0;
  always @(posedge clk) {q, unread, kept} <= {a & b, a, b};
  assign o = q, spare = !unread;
endmodule
module top(input clk, a, b, input [0:1] up, input [5:4] high, output [1:0] y, output x, open);
  inner u(clk, a, b, y[0], ), v(clk, a, b, y[1], );
  assign x = up[0] ? high[5] : 1'bx;
endmodule
EOF
reads t.v --tie up=1
says "u.q = DFF1(u.t.v:4)"
says "u.t.v:4 = AND(u.a, u.b)"
says "v.t.v:4 = AND(v.a, v.b)"
says "u.o = BUFF(u.q)"
says "u.kept = DFF"
never_says "unread"
says "INPUT(high[4])"
says "up[1] = BUFF(const1)"
says "up[0] = BUFF(const0)"
reads t.v --json
says "an x in x is unknown (t.v:9)"
says "an x in open is unknown"
reads t.v --tie "up=2'b10" --json
never_says "an x in x"

# Several files, includes, macros and parameters, under names that a Yosys script could not hold.
folder='my designs; "v2" [é]#'
mkdir -p "$folder/inc dir" "$folder/tmp"
# shellcheck disable=SC2016
printf '\xef\xbb\xbf`ifndef W\r\n`define W 3\r\n`endif' >"$folder/inc dir/width.vh"
printf '1\n0\n' >"$folder/rom.hex"
cat >"$folder/top *.v" <<'EOF'
// `include "top *.v"
`include "width.vh"
module top #(parameter N = 1, parameter signed S = 0, parameter MODE = "a") (input [`W*N-1:0] bit, output y, z, m);
  reg rom[0:1];
  initial $readmemh("rom.hex", rom);
  part p(bit[0], y);
  assign z = rom[bit[1]], m = S < 0 && MODE == "b c";
endmodule
EOF
echo 'module part(input logic a, output logic y); assign y = !a; endmodule module spare(input a); wire w = a; endmodule' |
    iconv -t UTF-16 >"$folder/part.sv"
design=("$folder/top *.v" --with "$folder/part.sv" -I "$folder/inc dir")
reads "${design[@]}"
quiet
says "INPUT(bit[2])"
never_says "bit[3]"
says "p.y = NOT(p.a)"
says "m = BUFF(const0)"
TMPDIR=$PWD/$folder/tmp reads "${design[@]}" -DW=2 --param N=4 --param S=-1 --param 'MODE=b c'
quiet
says "INPUT(bit[7])"
never_says "bit[8]"
says "m = BUFF(const1)"
[ -z "$(ls "$folder/tmp")" ] || complain "scratch files are left"
expect 2 "$FTX" stats "$folder/top *.v" -I "$folder/inc dir"
warns "$folder/top *.v:6:8: error: unknown cell 'part'"
expect 2 "$FTX" convert "${design[@]}" --to v -o "$folder/inc dir/width.vh"
grep -q define "$folder/inc dir/width.vh" || complain "an included file was overwritten"
expect 2 "$FTX" stats "$folder/part.sv"
warns "the top module may be part, spare; choose with --top"
reads --from sv - --top part <"$folder/part.sv"
says "y = NOT(a)"

# A library cell is one table, and its parameters count.
cat >t.v <<'EOF'
module top(input clk, a, b, s, input [7:0] w, output m, t, u, wide, qn);
  MUX2 mux(.A(a), .B(b), .S(s), .Y(m));
  TABLE #(.INIT(4'b0010)) plain(.I({b, a}), .O(t));
  TABLE #(4'b0010, "inverted") inverted(u, {b, a});
  WIDE big(.A(w), .Y(wide), .VDD());
  DFF ff(.CK(clk), .D(a), .QN(qn));
endmodule
EOF
expect 0 "$FTX" stats t.v --cells "$designs/cells.v" --json
says '"sites": 6'
reads t.v --cells "$designs/cells.v"
says "ff.Q = DFF(a)"
says "qn = NOT(ff.Q)"
says "t = LUT 0x2 (a, b)"
says "u = LUT 0xd (a, b)"

# A crash of Yosys is not blamed on the design.
mkdir crashing
printf '#!/bin/sh\nkill -SEGV $$\n' >crashing/yosys
chmod +x crashing/yosys
echo 'module top(input a, output y); assign y = a; endmodule' >t.v
expect 2 env PATH="$PWD/crashing:$PATH" "$FTX" stats t.v
warns 't.v: error: Yosys crashed: Segmentation fault'
