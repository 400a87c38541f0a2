#!/usr/bin/env bash
# A glitch at a flip-flop's output is seen even while an asynchronous reset holds the flip-flop.
source "$FTX_SOURCE/tests/support/expect.sh"

# `copies LEVEL EVENT` writes a source, and three copies of which the last waits for EVENT too.
copies() {
    local edge=negedge active='!rst'
    [ "$1" = 0 ] || edge=posedge active=rst
    cat >source.v <<END
module top(input clk, rst, d, spare, output reg y);
  always @(posedge clk or $edge rst) if ($active) y <= $1; else y <= d;
endmodule
END
    cat >copies.v <<END
module top(input clk, rst, d, output reg y_r0, y_r1, y_r2);
  always @(posedge clk or $edge rst) if ($active) {y_r0, y_r1} <= {2{1'b$1}}; else {y_r0, y_r1} <= {d, d};
  always @(posedge clk $2) if ($active) y_r2 <= $1; else y_r2 <= d;
endmodule
END
}

copies 0 'or negedge rst'
expect 0 "$FTX" check --tmr source.v copies.v --reset rst=0 --exact --cert c.cert
says "the source input 'spare' is no port of the hardened circuit"
expect 0 "$FTX" verify c.cert source.v copies.v --reset rst=0 --exact --expect masked

# The synchronous copy is wrong in the first cycle of a reset, so neither of the others may glitch then.
for level in 0 1; do
    copies $level ''
    expect 1 "$FTX" check --tmr source.v copies.v --reset rst=$level --cert c.cert
    says 'a glitch at y_r'
done

# A lone file, whose flip-flop is seen only during a reset.
cat >lone.v <<'END'
module top(input clk, rst, d, output y);
  reg q;
  always @(posedge clk or posedge rst) if (rst) q <= 0; else q <= d;
  assign y = q & rst;
endmodule
END
expect 1 "$FTX" check lone.v --reset rst=1 --exclude y --cert c.cert
says 'a glitch at q'
expect 0 "$FTX" verify c.cert lone.v --reset rst=1
