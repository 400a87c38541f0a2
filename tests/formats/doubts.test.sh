#!/usr/bin/env bash
# Verilog that simulation and synthesis may read differently is listed, unknown or refused; its harmless kin is not.
# shellcheck disable=SC2016
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

# `reads STATUS BODY [OPTION]...`; the body begins on line 2.
reads() {
    printf 'module top(input clk, a, b, input [1:0] s, output reg q = 0, output reg r, output y);\n%s\nendmodule\n' "$2" >t.v
    echo 'module sub(input clk, d); reg h = 0; always @(posedge clk) h <= d; wire w; endmodule' >>t.v
    expect "$1" "$FTX" stats t.v --top top --json "${@:3}"
    tr -d ' \n' <out | sed 's/.*"made_up"://' >made_up
}
plain() {
    reads 0 "$@"
    if grep -q '^\[\]' made_up && ! grep -q 'may differ' err; then return; fi
    complain "something is made up"
}
listed() {
    reads 0 "$1" "${@:3}"
    warns "may differ; assuming that $2"
    grep -qF -- "${2// /}" made_up || complain "'$2' is not listed as made up"
}
refused() {
    reads 2 "$1"
    warns "$2"
}
# `unknown BODY`: an x reaches the body's logic, and nothing is made up.
unknown() {
    plain "$@"
    says "t.v:2)"
}

refused 'sub u(clk, a); assign y = u.h;' "t.v:2:27: error: 'u.h' is a hierarchical name"
refused 'sub u(clk, a); assign u.w = a & b;' "'u.w' is a hierarchical name"
refused 'sub u(clk, a); assign u.w = 1;' "'u.w' is a hierarchical name"
refused 'sub u(clk, a); assign y = u.h[1];' "'u.h' is a hierarchical name"
listed 'sub u(clk, a); endmodule module outside; defparam top.u.P = 1;' "a defparam outside the design is ignored"
refused 'wire w = other.a; assign y = w;' "'other.a' is a hierarchical name"
plain 'sub u(clk, a); always @* assert(u.h); if (1) begin : g wire w = a; end assign y = g.w;'
plain 'not (\u.w , a); assign y = \u.w ;'
refused 'always @(posedge clk) force q = a;' "t.v:2: error"

listed 'always @(a) r = a & b;' "logic follows 'b', which its sensitivity list lacks"
warns "t.v:2: warning"
listed 'always @(s[0]) r = s[1];' "logic follows 's'"
listed 'reg m[0:3]; initial {m[0], m[1], m[2], m[3]} = 0; always @(posedge clk) m[s] <= a; always @(s) r = m[s];' "logic follows 'm'"
listed 'function f(input x); f = x & b; endfunction assign y = f(a);' "logic follows 'b'"
listed 'reg t; always @* begin r = t; t = a; end' "'t', read before its block assigns it"
listed 'reg t; always @* if (a) begin t = b; r = t; end else begin r = t; t = s[0]; end' "'t', read before"
plain 'localparam P = 1; reg t; integer i; always @(a, s[1:0]) begin for (i = 0; i < 2; i++) if (i == 0) t = a; else t = t ^ s[i]; r = t & P & s[0]; end'
plain 'function f(input x); f = x & b; endfunction always_comb r = f(a); assign y = f(b);'

listed 'reg t = 0; always @(posedge clk) t = a; wire w = !t; always @(posedge clk) q <= w;' "other blocks sample 't' before"
listed 'always @(posedge clk) q = a; sub u(clk, q);' "other blocks sample 'q'"
listed 'always @(posedge clk) begin q <= a; q = b; end' "this = overrides an earlier <= to 'q'"
plain 'always @(posedge clk) if (s[0]) q <= a; else q = b;'
plain 'reg t; always @(posedge clk) begin t = a & b; q = t; end'

listed 'always @(posedge clk or posedge a) if (a) q <= s[0]; else q <= b;' "an asynchronous load follows"
listed 'always @(posedge clk, posedge a, posedge b) if (a) q <= 0; else if (b) q <= 1; else q <= s[0];' "the set or the reset of 'q'" \
    --reset a=1 --reset b=1
plain 'always @(posedge clk, posedge a, posedge b) if (a) q <= 0; else if (b) q <= 0; else q <= s[0];' --reset a=1 --reset b=1

listed 'initial begin r = 0; #5 r = 1; end always @(posedge clk) r <= a;' "a delay in an initial block is ignored"
listed 'always @(posedge clk) #1 q <= a;' "a delay after a clock edge is ignored"
plain 'always @(posedge clk) q <= #1 a; assign #2 y = a; initial #5 $display("late");'

listed $'always @(posedge clk) begin q <= a; // synopsys translate_off\n if (b) q <= 0; // synopsys translate_on\n end' "code under translate_off is left out"
listed 'assign y = a /* synthesis translate_off */ & b /* synthesis translate_on */;' "code under translate_off"
listed $'// pragma translate_off\n assign y = a;\n // pragma translate_on' "code that is marked as not for synthesis is read"
plain $'// synopsys translate_off\n`timescale 1ns/1ps\ninteger n; always @(posedge clk) if (a <= b) begin n = n + 1; $display("%d", n); end\n// synopsys translate_on'
branches=$'`ifdef SYNTHESIS\nassign y = a;\n`else\nassign y = b;\n`endif'
listed "$branches" 'the `ifdef is read with SYNTHESIS'
plain "$branches" -D SYNTHESIS
plain $'`ifdef NEVER\n'"$branches"$'\n`endif'
listed $'`ifndef SYNTHESIS\n`define FAST\n`endif\n`ifdef FAST\nassign y = a;\n`endif' 'the `ifdef'
plain $'`ifndef SYNTHESIS\n`define D #1\nalways @(posedge clk) if (a) $fatal;\n`else\n`define D\n`endif\nalways @(posedge clk) q <= `D a;'
plain 'endmodule module unused(input a, b, output reg r); always @(a) r = b;'

array='integer i; initial for (i = 0; i < 4; i++) m[i] = 0; always @(posedge clk) m[s] <= a;'
listed "reg m[4]; $array assign y = m[a + b];" "an index that is too narrow for its array wraps round"
listed "typedef reg row[0:3]; row m; $array assign y = m[{s, b}];" "an array's index in 'top' stays within its bounds"
listed "(* nomem2reg *) reg m[0:3]; always @(posedge clk) m[s] <= a; assign y = m[s];" "the index of 'm' stays within its bounds"
listed 'struct packed {logic u; logic [2:0] v;} z; assign z = {a, b, s}, y = z.v[s];' "the index of 'z.v'"
refused "reg m[-2:3]; $array assign y = m[s];" "negative bound"
plain "reg k, m[4]; $array assign y = m[s];"
never_says "t.v:2)"

unknown "assign y = a === 1'bx;"
unknown "always @(posedge clk or posedge a) if (a) q <= 1'bx; else q <= b;"
unknown "always @* unique case (1'b1) a: r = s[0]; b: r = s[1]; default: r = 0; endcase"
unknown "always @(posedge clk) priority case (s) 0: q <= a; 1: q <= b; endcase"
plain "always @(posedge clk) unique case (s) 0: q <= a; 1: q <= b; 2, 3: q <= 0; endcase"
never_says "t.v:2)"
unknown "SB_LUT4 #(.LUT_INIT(16'b0x10)) l(.I0(a), .I1(b), .O(y));"
plain "SB_LUT4 #(.LUT_INIT(16'bxx10)) l(.I0(a), .I1(1'b0), .O(y));"
never_says "t.v:2)"
unknown "TABLE #(.INIT(4'b0x10)) l(.I(s), .O(y));" --cells "$FTX_SOURCE/tests/formats/designs/cells.v"

# Word-level JSON is amended as Verilog is.
echo 'module top(input [1:0] a, b, output [1:0] y); assign y = a % b; endmodule' >t.v
yosys -q -p 'read_verilog t.v; prep; write_json t.json'
expect 0 "$FTX" stats t.json --json
says "an x in y"
