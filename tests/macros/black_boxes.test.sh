#!/usr/bin/env bash
# Runs once: black boxes are cut out, written back, and matched between two circuits.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
one=(--max-faults 1)

cat >box.v <<'END'
module box #(parameter W = 2, MODE = "fast") (input clk, we, input [W-1:0] d, output [W-1:0] q);
endmodule
END
cat box.v - >source.v <<'END'
module top (input clk, rst, we, input [2:0] d, output reg [2:0] y);
  wire [2:0] p, q;
  wire [1:0] r;
  box #(.W(3)) u (clk, we, d, p);
  box #(.W(3)) v (.clk(clk), .we(we), .d(p ^ y), .q(q));
  box #(.MODE("slow")) w (.clk(clk), .we(y[0]), .d(q[1:0]), .q(r));
  always @(posedge clk) y <= rst ? 0 : q ^ r;
endmodule
END
for format in v json; do
    expect 0 "$FTX" transform --tmr source.v -o "tmr.$format"
    expect 0 "$FTX" check --tmr source.v "tmr.$format" "${one[@]}"
    says "(box): a black box, matched with the source's v; the inputs of two of three copies must be right"
done
grep -qF '.W(3)' tmr.v || complain 'an integer parameter is not written as one'
expect 0 iverilog -o compiled tmr.v
expect 0 iverilog -o compiled -DFTX_NO_STUBS tmr.v box.v
expect 1 "$FTX" check --tmr source.v tmr.json
expect 0 "$FTX" check --tmr source.v "${one[@]}" --reset rst=1 --cert c.cert
says 'in the state of the source'
expect 0 "$FTX" verify c.cert source.v --tmr --expect masked "${one[@]}" --reset rst=1
says 'r2.w (box)'
sed 's/"slow"/"slower"/' source.v >other.v
expect 1 "$FTX" verify c.cert other.v --tmr --expect masked "${one[@]}" --reset rst=1
expect 2 "$FTX" transform --tmr source.v -o tmr.v --cert t.cert
warns 'no theorem covers a circuit with macros'

# Names play no part.
yosys -q -p 'read_verilog tmr.v; synth -top top; setattr -mod -unset keep_hierarchy; flatten; rename -hide top/c:*;
    rename -enumerate; write_json renamed.json'
expect 0 "$FTX" check --tmr source.v renamed.json "${one[@]}"

yosys -q -p 'read_verilog source.v; synth -top top; write_json mapped.json'
for format in v json; do
    expect 0 "$FTX" transform --tmr --keep-cells mapped.json -o "cells.$format"
    expect 0 "$FTX" check --tmr source.v "cells.$format" "${one[@]}"
done

# By hand, with an error for each macro that is defined.
cat box.v - >single.v <<'END'
module top (input clk, a, b, input [1:0] d, output [1:0] y);
  box u (clk, a & b, d, y);
endmodule
END
cat box.v - >triple.v <<'END'
module top (input clk, a, b, input [1:0] d, output [1:0] y_r0, y_r1, y_r2);
  wire we0 = a & b, we1 = a & b, we2 = a & b;
`ifdef SHARED
  box i (clk, we0, d, y_r0), j (clk, we0, d, y_r1), k (clk, we2, d, y_r2);
`elsif SWAPPED
  box i (clk, we0, {d[0], d[1]}, y_r0), j (clk, we1, {d[0], d[1]}, y_r1), k (clk, we2, {d[0], d[1]}, y_r2);
`elsif ONE_SWAPPED
  box i (clk, we0, d, y_r0), j (clk, we1, d, y_r1), k (we2, clk, d, y_r2);
`elsif CROSSED
  box i (clk, we0, d, {y_r0[0], y_r0[1]}), j (clk, we1, d, {y_r1[0], y_r1[1]}), k (clk, we2, d, y_r2);
`elsif PARAMETER
  box #(.MODE("slow")) i (clk, we0, d, y_r0), j (clk, we1, d, y_r1), k (clk, we2, d, y_r2);
`elsif TWO
  box i (clk, we0, d, y_r0), j (clk, we1, d, y_r1);
  assign y_r2 = y_r1;
`else
  box #(.W(2)) i (clk, we0, d, y_r0), j (clk, we1, d, y_r1), k (clk, we2, d, y_r2);
`endif
endmodule
END
expect 0 "$FTX" check --tmr single.v triple.v "${one[@]}" --cert c.cert
expect 0 "$FTX" verify c.cert single.v triple.v --expect masked "${one[@]}"
expect 0 "$FTX" check triple.v "${one[@]}" --cert c.cert
expect 0 "$FTX" verify c.cert triple.v --expect masked "${one[@]}"
expect 1 "$FTX" check triple.v --max-faults 2
for error in SHARED SWAPPED ONE_SWAPPED CROSSED PARAMETER TWO; do
    expect 1 "$FTX" check --tmr single.v triple.v "${one[@]}" -D $error
done
expect 1 "$FTX" check triple.v "${one[@]}" -D SHARED
expect 0 "$FTX" check --tmr single.v triple.v --exclude '*' -D SHARED

# One fault reaches the first copy's output through its input, and the second's directly.
cat box.v - >through.v <<'END'
module top (input clk, a, b, input [1:0] d, output [1:0] y_r0, y_r1, y_r2);
  wire we0 = a & b, we1 = a & b, we2 = a & b;
  wire [1:0] q;
  box i (clk, we0, d, y_r0), j (clk, we1, d, q), k (clk, we2, d, y_r2);
  assign y_r1 = q ^ {2{we0 ^ we2}};
endmodule
END
expect 1 "$FTX" check --tmr single.v through.v "${one[@]}"

cat box.v - >loop.v <<'END'
module top (input clk, we, output [1:0] y);
  box u (clk, we, y + 2'd1, y);
endmodule
END
expect 0 "$FTX" check --tmr loop.v "${one[@]}"
says "the inputs of u that depend on its outputs reach no output before the clock's edge"
expect 3 "$FTX" check --tmr loop.v "${one[@]}" --exact

# A module with a body, whose depth then costs nothing.
cat >memory.v <<'END'
module memory #(parameter A = 2) (input clk, we, input [23:0] a, input d, output reg q);
  reg words[0:(1<<A)-1];
  always @(posedge clk) if (we) words[a] <= d; else q <= words[a];
endmodule
module top #(parameter A = 2) (input clk, we, input [23:0] a, input d, output reg y);
  wire q;
  memory #(A) u (clk, we, a, d, q);
  always @(posedge clk) y <= q;
endmodule
END
for depth in 2 20; do
    expect 0 "$FTX" miter --tmr memory.v --param A=$depth --black-box 'mem*' "${one[@]}" -o "$depth.aag"
done
[ "$(head -n 1 2.aag)" = "$(head -n 1 20.aag)" ] || complain 'the problem grows with the depth'
expect 0 "$FTX" transform --tmr --shared-inputs --vote-outputs memory.v --param A=3 --black-box u -o tmr.v
expect 0 "$FTX" check memory.v tmr.v --param A=3 --black-box u --exclude '*'
expect 1 "$FTX" check memory.v tmr.v --param A=4 --black-box u --exclude '*'
expect 2 "$FTX" check --tmr memory.v --black-box rom
warns "--black-box 'rom' matches no instance"

expect 2 "$FTX" transform --ttr single.v
warns "which the black box 'u' cannot do"
expect 0 "$FTX" sim single.v --cycles 2
says 'u:q'
expect 0 "$FTX" convert single.v -o ports.blif
warns 'their pins are written as ports'

yosys -q -p 'read_verilog single.v; synth -top top; write_blif -blackbox single.blif'
expect 0 "$FTX" transform --tmr single.blif -o tmr.v
expect 0 "$FTX" check --tmr single.blif tmr.v "${one[@]}"
expect 0 iverilog -o compiled -DFTX_NO_STUBS tmr.v box.v

# A macro that gives a clock stays single.
cat >clocked.v <<'END'
module pll (input reference, output fast, locked);
endmodule
module top (input reference, d, output reg y = 0);
  wire fast, locked;
  pll u (reference, fast, locked);
  always @(posedge fast) y <= locked & (y ^ d);
endmodule
END
for format in v json; do
    expect 0 "$FTX" transform --tmr clocked.v -o "tmr.$format"
    warns "'u' gives a clock or a reset, so it stays single"
    expect 0 "$FTX" check --tmr clocked.v "tmr.$format" --exclude 'u.*'
done
expect 0 "$FTX" check --tmr clocked.v tmr.json
says 'u and what feeds only that'

# One whose outputs nothing reads is owed its inputs all the same.
sed 's/d, y);/d, ); assign y = d;/' single.v >unread.v
expect 1 "$FTX" check unread.v
says 'output u:we'
