#!/usr/bin/env bash
# The meaning of timed Verilog, with Icarus Verilog as the oracle where a design has one run; and what is refused.
# shellcheck source=tests/support/expect.sh disable=SC2016
source "$FTX_SOURCE/tests/support/expect.sh"

# decides STATUS BODY STATEMENTS [OPTION...]: a module with the inputs i and j.
decides() {
    printf 'module m(input i, j);\n%s\n/* tesla: %s */\nendmodule\n' "$2" "$3" >m.v
    expect "$1" "$FTX" timed m.v "${@:4}"
}
refuses() {
    decides 2 "$1" 'assert 1;'
    warns "m.v:2:"
    warns "$2"
}

# Expressions and statements: whatever Icarus prints at the end, every run must end with.
cat >words.v <<'END'
`define SEED 8'hb5
module adder #(parameter W = 2, parameter [3:0] K = 1) (a, b, sum);
  input [W-1:0] a, b; output [W:0] sum;
  wire [W:0] carry;
  assign carry[0] = K[0], carry[W:1] = {W{carry[0]}};
  assign sum = a + b + carry[W];
endmodule
module words;
  reg [7:0] a = `SEED, r0, r1, r2, r3, r4, r5, r6, r7, r8, r9, x = 1, y = 2;
  reg signed [7:0] s = -77;
  reg [0:3] up = 4'b0011;
  reg [3:0] n = 3, hi, lo;
  reg [11:0] w0, w1, w2, w3, w4;
  reg done = 0, clock = 0;
  integer k, total = 0;
  event go;
  wire [4:0] sum;
  wire g;
  adder #(.W(4), .K(3)) add (a[3:0], n, sum);
  nand (g, a[0], a[2], s[0]);
  always @(posedge clock) x <= y;
  always @(posedge clock) begin y <= x; y[7] <= 1; end
  always @go total = total + 100;
  initial begin
    #1 r0 = ~a >> 2; r1 = s >>> n; r2 = s >> n; r3 = a << n ^ a << 2'sb11 >> 1; r4 = (a + a) >> 1; r5 = s / 5; r6 = s % 5;
    r7 = {^a, ~&a, |n, s < 0, s < n, up[2], a[n], -n == 13};
    r8 = {a[n+:3], up[1:2], a[7-:3]}; r9 = n ** 3 - $clog2(33) * (s > -100 ? 2 : 3);
    w0 = s; w1 = s + n; w2 = $signed(a) * s; w3 = {3{up}} ^~ 12'd77; w4 = (a + a) >> 1;
    {hi, lo} = a - 1; {hi, lo} = {lo, hi}; lo[n] = ~lo[n];
    for (k = 0; k < 8; k = k + 1) total = total + a[k];
    repeat (3) begin #1 clock = 1; #1 clock = 0; end
    casez (a) 8'b0???_????: total = -1; 8'b10?1_01?1, 0: total = total * 3; default: total = -2; endcase
    case (n) 1, 2: k = 1; default: k = 9; 3: k = 3; endcase
    begin : search
      forever begin k = k + 2; if (k > 10) disable search; end
    end
    -> go; hi = #2 lo; #1 done = 1;
`ifdef SHOW
    $display("assert done => r0 == %0d && r1 == %0d && r2 == %0d && r3 == %0d && r4 == %0d && r5 == %0d", r0, r1, r2, r3, r4, r5,
      " && r6 == %0d && r7 == %0d && r8 == %0d && r9 == %0d && w0 == %0d && w1 == %0d && w2 == %0d", r6, r7, r8, r9, w0, w1, w2,
      " && w3 == %0d && w4 == %0d && hi == %0d && lo == %0d && total == %0d && k == %0d", w3, w4, hi, lo, total, k,
      " && x == %0d && y == %0d && sum == %0d && g == %0d;\nassert eventually done;", x, y, sum, g);
`endif
  end
endmodule
END
iverilog -DSHOW -o words words.v
vvp -n words >words.tesla
expect 0 "$FTX" timed words.v words.tesla -D SHOW
says "[0, 10] is tightest"
expect 1 "$FTX" timed words.v --never 'done && add.sum == 9'

# Blocks that are due at one instant run in any order, but before the nonblocking assignments.
decides 1 'reg a = 0, b = 0; initial #2 a = 1; initial #2 b = !a;' 'assert !b;'
decides 1 'reg a = 0, b = 1; initial #2 a = 1; initial #2 b = !a;' 'assert b;'
decides 0 'reg a = 0, b = 1; always #2 a <= b; always #2 b <= a;' 'assert a != b;'
decides 0 'reg a = 0, b = 0, c = 0; initial #1 begin a = 1; #0 c = !b; end always @(a) b = 1;' 'assert !c;'
# Code between two waits is atomic, and a block is not woken by what it did itself.
decides 0 'reg a = 0, b = 0; always #1 begin a = 1; a = 0; end always @(a) b = 1;' 'assert !a && !b;'
decides 0 'reg a = 0, b = 0; initial begin #1 a = 1; @(a) b = 1; end' 'assert !b;'
decides 0 'event e; reg b = 0; initial begin #1 -> e; @e b = 1; end' 'assert !b;'
# An event rises whenever it is triggered, though no step lies between.
decides 0 'event e; always #2 -> e;' 'assert eventually $rose(e) [0, 2]; assert $changed(e) == e && $stable(e) == !e;'
decides 1 'event e; always #2 -> e;' 'assert eventually $rose(e) [0, 1.9];'
# Delays are closed intervals.
decides 0 'reg a = 0; always @(posedge i) begin #(1:2:3.5) a = 1; #1 a = 0; end' 'assert $rose(i) && !a => eventually a;'
says "[0, 7/2] is tightest"
decides 0 'reg a = 0; always @(posedge i) disable t; always begin : t #5 a = 1; end' \
    'restrict 1 => eventually $rose(i) [0, 4]; assert !a;'
decides 1 'reg a = 0; always @(posedge i) disable t; always begin : t #5 a = 1; end' \
    'restrict 1 => eventually $rose(i) [0, 5]; assert !a;'
# A delayed continuous assignment is inertial.
decides 0 'wire #3 o = i;' 'restrict $rose(i) => eventually !i [0, 2]; assert !o;'
decides 1 'wire #3 o = i;' 'restrict $rose(i) => eventually !i [0, 3]; assert !o;'
decides 0 'wire o; not #(1:2) (o, o);' 'assert $rose(o) => eventually !o [1, 2];'
# Logic is settled in every step; a variable with no start value has any.
decides 0 'reg o; always @* if (i) o = j; else o = 0;' 'assert o == (i && j);'
decides 0 'reg o; always @(i or j) o = i & j & !i;' 'assert !o;'
decides 1 'reg a;' 'assert !a;'
decides 1 'reg a;' 'assert a;'
decides 0 'reg a, b = 0; initial begin b = 0; a = 1; end' 'assert a;'
# Loops within loops.
decides 1 'reg [7:0] n = 0; integer a, b; always for (a = 0; a < 3; a = a + 1) for (b = 40; b; b = b - 1) if (b == 1) #1 n = a;' \
    'assert n != 2;'
decides 0 'reg [7:0] n = 0; integer a; initial repeat (3) repeat (2) for (a = 0; a < 40; a = a + 1) n = n + 1;' \
    'assert eventually n == 240;'
# Fairness, and what makes a property vacuous.
decides 1 '' 'assert i => eventually j;'
says "for ever"
decides 0 '' 'assert i => eventually j;' --fair j
says "has no upper bound"
decides 2 '' 'assert i => eventually j;' --fair 'j and not j'
says_first vacuous
decides 2 'reg a = 0; always #0 a = !a;' 'assert i => eventually j [0, 1];'
decides 0 '' 'assert i && !i => j;'
warns "the trigger never fires"
# A run that fails, but then cannot keep a restriction, does not count.
decides 0 'reg a = 0; initial @(posedge i) #5 a = 1;' 'restrict i => eventually a [0, 3]; assert !i;'

refuses 'reg a; always @(i) a <= #2 i;' "a delay that does not block"
refuses 'initial fork join' "'fork' is outside the subset"
refuses 'function f; endfunction' "'function' is outside the subset"
refuses 'reg [1:0] memory [0:3];' "an array is outside"
refuses "reg a = 1'bx;" "x is outside"
refuses 'reg a = 0; always #1 a = $random;' "'\$random' is outside"
refuses 'initial $finish;' "'\$finish' is outside"
refuses 'reg a = 0; always #(i) a = 1;' "a delay must be constant"
refuses 'reg a = 0; always #(3:2) a = 1;' "0 <= min <= max"
refuses 'reg a = 0; always a = 1;' "never waits"
refuses 'reg a = 0; always wait (i) a = !a;' "without waiting"
refuses 'wire a = b, b = !a;' "loop of continuous assignments"
refuses 'wire a = i; assign a = j;' "two drivers"
refuses 'wire a, b = a;' "'a' is read before it has a value"
refuses 'integer n; always #1 n = n + 1;' "'n' is read before it has a value"
refuses 'wire [1:0] q = 2 / i;' "divides by 0"
refuses 'reg [2:0] v = 0; wire q = v[{i, j}];' "outside v[2:0]"
refuses 'always #1 i = 0;' "which is an input"
refuses 'other u (i);' "'other' is not defined"
refuses '`include "a.v"' "\`include"
decides 0 'wire [1:0] q = i ? 2 / i : 0;' 'assert q != 1;'
decides 2 '' 'assert 1;' --param N=1
warns "has no parameter 'N'"
decides 2 '' 'assert i => eventually k;'
warns "m.v:3:34: error: the model has no signal 'k'"
decides 2 '' 'assert i => eventually j [3, 2];'
decides 2 '' 'assert i => eventually (j until i);'
warns "makes a sequence"

# A statement may go on over several comments, and holds for each instance.
cat >two.v <<'END'
module pulse #(parameter W = 1) (output reg q = 0);
  always begin #5 q = 1; #W q = 0; end
  // tesla: assert $rose(q) =>
  //          eventually !q [0, 2];
  //        assert !q;
  // An ordinary comment.
endmodule
module top; pulse a (); pulse #(3) b (); endmodule
END
expect 1 "$FTX" timed two.v
says_first "fails: 3 of 4"
says "holds     a: assert"
says "fails     b: assert"

# The paper's example of a sequence; and SystemVerilog's keywords as names.
decides 0 'reg trig = 0, b = 0, c = 0, d = 0; initial begin #1 trig = 1; #(4:6) {trig, b, c} = 3; #(6:14) d = 1; end' \
    'assert $rose(trig) => (eventually b [4,10] then c then eventually d[6,15]) [3, 20];'
says "[10, 20] is tightest"
decides 0 'reg bit = 0, final; initial final = 1; always #1 bit = !bit;' 'assert m.final;'
