#!/usr/bin/env bash
# Clock gates and dividers: each is an enable, copies that share one are not masked, and one that can glitch is refused.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
library=(--liberty "$FTX_SOURCE/tests/clocks/gates.lib")

echo 'module top(input clk, e, t, d, output reg y = 0); always @(posedge clk) if (e | t) y <= d; endmodule' >enable.v
for gate in BY_LATCH BY_TABLE BY_PAIRS; do
    echo "module top(input clk, e, t, d, output y); wire g; $gate gate(.CK(clk), .E(e), .SE(t), .G(g));
          DFF state(.CK(g), .D(d), .Q(y)); endmodule" >gated.v
    expect 0 "$FTX" check enable.v gated.v "${library[@]}" --exclude '*'
    says 'the clock tree is balanced'
    never_says 'read as data'
done
sed -i 's/.SE(t)/.SE(1'"'"'b0)/' gated.v
expect 1 "$FTX" check enable.v gated.v "${library[@]}" --exclude '*'

# `copies PARTS CLOCK_OF_COPY_1`. Each copy loads new data at every pulse, and the pulse comes in every cycle.
copies() {
    cat >copies.v <<END
module top(input clk, d, output reg y_r0 = 0, output reg y_r1 = 0, output reg y_r2 = 0);
  $1
  always @(posedge g0) y_r0 <= d;
  always @(posedge $2) y_r1 <= d;
  always @(posedge g2) y_r2 <= d;
endmodule
END
}
echo 'module top(input clk, d, output reg y = 0); always @(posedge clk) y <= d; endmodule' >source.v
gates=$(for j in 0 1 2; do echo "wire g$j; BY_TABLE gate$j(.CK(clk), .E(1'b1), .SE(1'b0), .G(g$j));"; done)
copies "$gates" g1
expect 0 "$FTX" check --tmr source.v copies.v "${library[@]}" --cert c.cert
says 'at any of 6 sites'
copies "$gates" g0
expect 1 "$FTX" check --tmr source.v copies.v "${library[@]}" --cert c.cert
says 'gate0.M'
expect 1 "$FTX" check --tmr source.v copies.v "${library[@]}" --model flip
expect 2 "$FTX" check --tmr source.v copies.v "${library[@]}" --model seu
warns 'use --model set'

# Three gates with one enable, which is always 1 without faults.
gates=$(for j in 0 1 2; do echo "reg l$j; always @* if (!clk) l$j = e; wire g$j = clk & l$j;"; done)
copies "wire e; or (e, d, ~d); $gates" g1
expect 1 "$FTX" check --tmr source.v copies.v --cert c.cert

# A divider that never ticks without faults is harmless only if the copies do not share it.
echo 'module top(input clk, d, output reg y = 0); always @(posedge clk) y <= y; endmodule' >source.v
dividers=$(for j in 0 1 2; do echo "reg g$j = 0; always @(posedge clk) g$j <= 0;"; done)
copies "$dividers" g1
expect 0 "$FTX" check --tmr source.v copies.v --max-faults 1 --cert c.cert
copies "$dividers" g0
expect 1 "$FTX" check --tmr source.v copies.v --max-faults 1 --cert c.cert
expect 2 "$FTX" check --tmr source.v copies.v --max-faults 1 --model flip
warns 'an upset of a divider'

# `refuses BODY MESSAGE`, in which q is clocked by g.
refuses() {
    echo "module top(input clk, other, rst, e, d, output reg q, output y); reg r, s; wire g; $1
          always @(posedge g) q <= d; endmodule" >t.v
    expect 2 "$FTX" stats t.v
    warns "$2"
}
refuses 'assign g = clk & e;' "is made by logic of the ports 'clk' and 'e', and can glitch"
refuses 'assign g = e ? clk : other;' 'choose one clock with --tie'
expect 0 "$FTX" stats t.v --tie e=0
says 'other'
refuses 'always @(posedge clk) r <= e; assign g = clk & r;' "'r' may change while 'clk' is 1"
refuses 'always @(negedge clk) r <= e; assign g = clk | r;' "'r' may change while 'clk' is 0"
refuses 'always @(negedge other) r <= e; assign g = clk & r;' "'r' may change while 'clk' is 1"
refuses 'always @* if (clk) r = e; assign g = clk & r;' "'r' may change while 'clk' is 1"
refuses 'always @(negedge clk) r <= e; assign g = clk ^ r;' 'made by logic that can glitch'
refuses 'always @(posedge clk) {r, s} <= {r, s} + 1; assign g = r & s;' 'made by logic that can glitch'
refuses 'always @* if (e) r = d; assign g = r;' 'comes from a latch'
refuses 'assign g = q;' 'made by that very flip-flop'
refuses 'always @* if (!clk) r = e; assign g = clk & r, y = r;' 'read as data too'
refuses 'always @(posedge clk or posedge rst) if (rst) r <= 1; else r <= !r; assign g = r;' "when 'rst' resets its divider"
refuses 'always @(posedge other or posedge g) if (g) r <= 0; else r <= d; assign g = clk, y = r;' 'a clock drives the asynchronous'
refuses 'always @(posedge clk) r <= e; BUFGCE #(.CE_TYPE("ASYNC")) b (.I(clk), .CE(r), .O(g));' "'r' may change while 'clk' is 1"
refuses 'BUFGCE #(.CE_TYPE("HARDSYNC")) b (.I(clk), .CE(e), .O(g));' 'must be SYNC or ASYNC'

# The levels of a macro's clock do not tell that its gate cuts a pulse short.
cat >runt.v <<'END'
module box(input clk, d, output q); endmodule
module top(input clk, e, d, output q);
  reg r = 0;
  always @(posedge clk) r <= e;
  box u(clk & r, d, q);
endmodule
END
expect 0 "$FTX" check --tmr runt.v --max-faults 1
says 'logic that gates the clock of a macro, as that of u:clk, does not glitch by itself'
sed 's/clk & r, d/~clk, d \& r/' runt.v >inverted.v
expect 0 "$FTX" check --tmr inverted.v --max-faults 1
never_says 'gates the clock'
