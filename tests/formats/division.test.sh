#!/usr/bin/env bash
# ftx's dividers give what Icarus does, for all operands of mixed widths and signs.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >divide.v <<'EOF'
module divide(input [4:0] a, input [3:0] b, output [51:0] y);
    wire signed [4:0] sa = a;
    wire signed [3:0] sb = b;
    wire [4:0] quotient = a / b, rest = a % b, signed_rest = sa % sb, mixed = sa / b;
    wire [6:0] wide = sa / sb;
    wire [3:0] by_wider = b / {a, 1'b1}, signed_by_wider = sb % $signed({a, 1'b1});
    wire [1:0] narrow = a / b;
    wire [4:0] by_constant = a / 3, by_negative = sa / -3, of_constant = 29 % b;
    assign y = {quotient, rest, signed_rest, mixed, wide, by_wider, signed_by_wider, narrow, by_constant, by_negative, of_constant};
endmodule
EOF
cat >bench.v <<'EOF'
module bench;
    reg [9:0] both;
    wire [51:0] y;
    divide dut(both[4:0], both[8:5], y);
    initial for (both = 32; both < 512; both = both + 1) #1 $display("%b %b %b", both[4:0], both[8:5], y);
endmodule
EOF
expect 0 iverilog -o bench bench.v divide.v
vvp -n bench >simulated
{ echo 'a b'; cut -d ' ' -f 1,2 simulated; } >rows
expect 0 "$FTX" sim divide.v --inputs rows
awk -F '|' 'NR > 1 { gsub(/ /, ""); print $3 }' out | rev >computed
[[ $(wc -l <computed) == 480 ]] || complain "not all operands are simulated"
cut -d ' ' -f 3 simulated | cmp -s - computed || complain "a quotient or a remainder differs from Icarus's"
