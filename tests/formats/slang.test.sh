#!/usr/bin/env bash
# SystemVerilog that only read_slang takes has the guards of other Verilog. Under a Yosys without it, the error says so.
# shellcheck disable=SC2016
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >types.sv <<'EOF'
package types; typedef struct packed {logic [1:0] high; logic low;} pair; endpackage
module stage #(parameter type T = logic) (input logic clk, rst_n, input T d, output T q);
  always_ff @(posedge clk or negedge rst_n) if (!rst_n) q <= '1; else q <= d;
endmodule
EOF
cat >pipe.sv <<'EOF'
module pipe #(int unsigned Mask = 0, parameter Mode = "pass") (input logic rst_n, clk, input types::pair d,
    output types::pair q);
  types::pair turned;
  assign turned = Mode == "turn" ? '{high: {d.low, d.high[1]}, low: d.high[0]} : d ^ 3'(Mask ^ `FLIP);
  stage #(types::pair) u(.clk, .rst_n, .d(turned), .q);
endmodule
EOF
design=(--with types.sv --reset rst_n=0 -D FLIP=1)
if ! yosys -q -p slang_version >/dev/null 2>&1; then
    expect 2 "$FTX" stats pipe.sv "${design[@]}"
    warns 'types.sv:2: error: syntax error'
    warns 'one with read_slang'
    echo 'this Yosys has no read_slang: current_yosys.sh runs the rest'
    exit 0
fi

# `equals STATUS NEXT [OPTION]...` holds the design against a register of NEXT.
equals() {
    echo "module pipe(input rst_n, clk, input [2:0] d, output reg [2:0] q);
        always @(posedge clk or negedge rst_n) if (!rst_n) q <= 7; else q <= $2; endmodule" >plain.v
    expect 0 "$FTX" convert plain.v --reset rst_n=0 -o plain.json
    expect "$1" "$FTX" check pipe.sv plain.json "${design[@]}" --exclude '*' --exact "${@:3}"
}
equals 0 'd ^ 1'
equals 1 'd ^ 2'
equals 0 'd ^ 2' --param "Mask=3'h3"
equals 0 '{d[0], d[2:1]}' --param Mode=turn
expect 2 "$FTX" stats pipe.sv "${design[@]}" --param turned=1
warns "parameter 'turned'"
expect 0 "$FTX" transform --tmr pipe.sv "${design[@]}" -o tmr.v
expect 0 "$FTX" check --tmr pipe.sv tmr.v "${design[@]}" --exact --cert tmr.cert
expect 1 "$FTX" check pipe.sv "${design[@]}" --model seu
says 'a flip at u.q['

# `reads STATUS BODY`; the body begins on line 2.
reads() {
    printf 'module top #(type T = logic) (input T clk, a, b, input [1:0] s, output T q = 0, output T r, y);\n%s\nendmodule\n' "$2" >t.sv
    expect "$1" "$FTX" stats t.sv --json
}
plain() {
    reads 0 "$1"
    says '"made_up": []'
}
listed() {
    reads 0 "$1"
    warns "may differ; assuming that $2"
    never_says '"made_up": []'
}

reads 2 'assign y = a & typo;'
warns "t.sv:2: error: use of undeclared identifier 'typo'"
reads 2 'always @(posedge clk) begin q <= a; @(posedge clk) q <= b; end'
reads 2 'always @(posedge clk) begin q <= a; q = b; end'
reads 2 'always @(posedge clk) force q = a;'
listed 'always @(a) r = a & b;' "logic follows 'b', which its sensitivity list lacks"
listed 'always @(s[0]) r = s[1];' "logic follows 's'"
listed 'function f(input x); f = x & b; endfunction assign y = f(a);' "logic follows 'b'"
plain 'function f(input x); f = x & b; endfunction always_comb r = f(a);'
plain 'always @(a, s[1:0]) begin r = a; for (int i = 0; i < 2; i++) r ^= s[i]; end'
listed 'struct packed {T u, v;} t; always_comb begin r = t.u; t = s; end' "'t', read before its block assigns it"
listed 'T t = 0; always @(posedge clk) t = a; wire w = !t; always @(posedge clk) q <= w;' "other blocks sample 't' before"
plain 'T t; always @(posedge clk) begin t = a & b; q <= t; end'
listed 'always @(posedge clk or posedge a) if (a) q <= s[0]; else q <= b;' 'an asynchronous load follows'
listed 'always @(posedge clk) #1 q <= a;' 'a delay after a clock edge is ignored'
listed 'T t; initial #5 t = 1; always @(posedge clk) t <= a; assign y = t;' 'a delay in an initial block is ignored'
plain 'always @(posedge clk) q <= #1 a; initial #5 $display("late"); assert property (@(posedge clk) a |=> q);'
listed $'always_comb case (s) // synopsys full_case\n 0: r = a; default: r = b; endcase' 'full_case and parallel_case'
listed 'always_comb unique if (a) r = s[0]; else if (b) r = s[1]; else r = 0;' 'a `unique if`'
listed 'buf (y, a);' 'a gate primitive'
listed $'// pragma translate_off\n assign y = a;\n // pragma translate_on' 'code under translate_off is left out'
listed $'`ifdef SYNTHESIS\nassign y = a;\n`else\nassign y = b;\n`endif' 'the `ifdef is read with SYNTHESIS'
for body in 'always_comb begin r = 0; priority case (s) 0: r = a; 1: r = b; endcase end' \
    "always_comb unique case (1'b1) a: r = s[0]; b: r = s[1]; default: r = 0; endcase"; do
    plain "$body assign y = a;"
    says 'an x in'
done
plain 'always_comb unique case (s) 0: r = a; 1: r = b; 2, 3: r = 0; endcase assign y = a;'
never_says 'an x in'
