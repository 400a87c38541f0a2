#!/usr/bin/env bash
# Every cell that a netlist instantiates is one site, or is accounted for; and it stays a site in every format.
# shellcheck disable=SC2016
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >cells.lib <<'EOF'
library(l) {
  cell(BUF) { pin(A) { direction: input; } pin(Y) { direction: output; function: "A"; } }
  cell(TIE) { pin(Y) { direction: output; function: "1"; } }
}
EOF
echo 'module PASS(input A, output Y); assign Y = A; endmodule' >models.v
libraries=(--liberty cells.lib --cells models.v)

# `counts FILE SITES [OPTION]...`
counts() {
    expect 0 "$FTX" stats "$1" "${@:3}"
    grep -qx "fault sites *$2" out || complain "$1 does not have $2 sites"
}

cat >net.v <<'EOF'
module top(input clk, a, b, output [7:0] y);
  wire c, w, unread, other = a;
  SB_GB tree(.USER_SIGNAL_TO_GLOBAL_BUFFER(clk), .GLOBAL_BUFFER_OUTPUT(c));
  SB_GB data(.USER_SIGNAL_TO_GLOBAL_BUFFER(other), .GLOBAL_BUFFER_OUTPUT(w));
  \$_BUF_ own(.A(w), .Y(y[0]));
  BUF used(.A(w), .Y(y[1])), idle(.A(w), .Y(unread));
  PASS modelled(.A(b), .Y(y[2]));
  TIE tie(.Y(y[3]));
  FILL fill();
  SB_LUT4 #(.LUT_INIT(16'haaaa)) through(.I0(w), .I1(b), .O(y[4]));
  SB_LUT4 #(.LUT_INIT(16'h0000)) zero(.O(y[5]));
  SB_DFF state(.C(c), .D(w), .Q(y[6]));
  assign y[7] = b;
endmodule
EOF
yosys -q -p 'read_verilog net.v; write_json net.json; write_blif -param -cname net.blif'
sed -i 's/\\\$_BUF_/$_BUF_/' net.blif
counts net.v 8 "${libraries[@]}"
says "1 in the clock tree"
says "1 driving nothing"
says "1 with no output connected"
for form in json blif; do
    counts net.$form 9 "${libraries[@]}"
    says "1 in the clock tree"
    says "1 with no output connected"
done
expect 0 "$FTX" stats net.json "${libraries[@]}" --json
says '"reason": "in the clock tree"'

expect 0 "$FTX" transform --tmr net.v "${libraries[@]}" -o tmr.lddl
expect 0 "$FTX" stats tmr.lddl
hardened=$(sed -n 's/^fault sites *//p' out)
[ "$hardened" -ge 24 ] || complain "the copies have lost sites"
for form in lddl bench blif aag aig json v; do
    expect 0 "$FTX" convert net.v "${libraries[@]}" -o again.$form
    counts again.$form 8
    expect 0 "$FTX" transform --tmr net.v "${libraries[@]}" -o tmr.$form
    counts tmr.$form "$hardened"
done

echo 'module top(input a, output y); empty e(a); assign y = !a; endmodule module empty(input a); endmodule' >empty.v
counts empty.v 1

# A primitive is the same one site as the gate of a .bench, whose BUFF is a wire.
cat >gates.v <<'EOF'
module top(input a, b, c, d, e, f, g, output [8:0] y, output z);
  nand #(1, 2) (y[0], a, b), wide(y[1], a, b, c, d, e, f, g);
  xnor (y[2], a, b, c, d, e, f, g);
  nor row[1:0] (y[4:3], {a, b}, c);
  not two(y[5], y[6], a);
  if (1) begin or (y[7], implicit, b);
    and (implicit, a, 1'b1); end
  buf (y[8], z, a);
endmodule
EOF
counts gates.v 9
printf 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NAND(a, b)\ny = BUFF(n)\n' >gates.bench
counts gates.bench 1

echo 'module top(input clk, d, output reg y = 0); always @(posedge clk) y <= d; endmodule' >flop.v
cat >shared.v <<'EOF'
module top(input clk, d, output reg y_r0 = 0, output reg y_r1 = 0, output reg y_r2 = 0);
  buf (w, d);
  always @(posedge clk) {y_r0, y_r1, y_r2} <= {3{w}};
endmodule
EOF
expect 1 "$FTX" check --tmr flop.v shared.v
sed -i 's/buf (w, d)/wire w = d/' shared.v
expect 0 "$FTX" check --tmr flop.v shared.v

# An item of a case is compared once, however many signals it assigns; two cases share nothing.
choice() { echo "always @* case (s) 3: {$1, $2} = d; default: {$1, $2} = ~d; endcase"; }
echo "module top(input [1:0] s, d, output reg a, b); $(choice a b) endmodule" >case.v
counts case.v 8
echo "module top(input [1:0] s, d, output reg a, b, c, e); $(choice a b) $(choice c e) endmodule" >case.v
counts case.v 16
