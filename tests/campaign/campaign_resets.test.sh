#!/usr/bin/env bash
# Campaigns with a power-up, later resets and a source's unknown values.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
has_row() { grep -q -- "^$2" "$1" || complain "$1 lacks the row $2"; }

cat >door.v <<'END'
module door(input clk, input rst_n, input service_n, input push, output reg ajar);
  wire keep = rst_n & service_n;
  always @(posedge clk) if (!keep) ajar <= 0; else if (push) ajar <= 1;
endmodule
END
door=(door.v --reset rst_n=0 --tie service_n=1)
expect 0 "$FTX" campaign "${door[@]}" --model stuck --csv later.csv --show keep:stuck1 --vcd keep.vcd --trace keep.cert
has_row later.csv keep,stuck1,dangerous
says 'may come again'
expect 0 "$FTX" campaign "${door[@]}" --model stuck --reset-once --csv once.csv
has_row once.csv keep,stuck1,safe
expect 0 "$FTX" campaign "${door[@]}" --model stuck --reset-once --start-zero --csv narrow.csv
has_row narrow.csv keep,stuck1,safe

# Vectors begin after the power-up, and may assert the reset.
printf 'push rst_n\n1 1\n0 0\n0 1\n' >with.txt
printf 'push\n1\n0\n0\n' >without.txt
expect 0 "$FTX" campaign "${door[@]}" --model stuck1 --only keep --vectors with.txt
says 'the vectors alone catch 1 fault '
expect 0 "$FTX" campaign "${door[@]}" --model stuck1 --only keep --vectors without.txt
says 'the vectors alone catch 0 faults'
expect 2 "$FTX" campaign "${door[@]}" --reset-once --vectors with.txt
warns 'vector 2 asserts a reset'

# The spare matters only if `broken`, which nothing sets, powers up at 1.
cat >spare.v <<'END'
module spare(input clk, input rst, input a, input b, output reg y);
  reg broken;
  wire other = a & b;
  always @(posedge clk) begin broken <= broken; y <= rst ? 0 : broken ? other : a; end
endmodule
END
expect 0 "$FTX" campaign spare.v --reset rst=1 --only other --model stuck0 --exact --csv any.csv
has_row any.csv other,stuck0,dangerous
expect 0 "$FTX" campaign spare.v --reset rst=1 --only other --model stuck0 --start-zero --csv zero.csv
has_row zero.csv other,stuck0,latent
expect 3 "$FTX" campaign spare.v --exact --journal inexact.journal
says '--exact allows no such choice'
expect 3 "$FTX" merge inexact.journal
expect 0 "$FTX" campaign --tmr spare.v --cert inexact.cert
expect 0 "$FTX" verify inexact.cert --tmr spare.v --expect masked
expect 1 "$FTX" verify inexact.cert --tmr spare.v --expect masked --exact
says '--exact allows no such choice'

# Each copy powers up in its own way, and the source has an x.
cat >store.v <<'END'
module store(input clk, input rst, input we, input [1:0] d, output reg valid, output reg word, output y);
  always @(posedge clk) begin valid <= !rst && (valid || we); if (we) word <= d[0]; end
  assign y = d[1] ? word : 1'bx;
endmodule
END
expect 0 "$FTX" campaign --tmr store.v --reset rst=1 --strict --cert tmr.cert
expect 0 "$FTX" verify tmr.cert store.v --tmr --reset rst=1 --expect masked
expect 1 "$FTX" verify tmr.cert store.v --tmr --reset rst=1 --reset-once --expect masked
sed "s/1'bx/word/" store.v >plain.v
expect 0 "$FTX" campaign store.v plain.v --reset rst=1 --model stuck --cert pair.cert --csv pair.csv
has_row pair.csv word,stuck0,dangerous
expect 0 "$FTX" verify pair.cert store.v plain.v --reset rst=1 --model stuck

# Under time redundancy a later reset shows lasting faults, and does not cut the repair of a transient short.
for scheme in --ttr --dtr; do
    expect 0 "$FTX" campaign $scheme "${door[@]}" --model set --strict --cert timed.cert
    expect 0 "$FTX" verify timed.cert $scheme "${door[@]}" --model set --expect masked
    expect 0 "$FTX" campaign $scheme "${door[@]}" --model stuck1,seu --strike-inputs --only rst_n --csv timed.csv
    has_row timed.csv rst_n,stuck1,dangerous
done

# A reset may clear the alarm before it is seen, and then excuses the loss; an alarm in the power-up excuses nothing.
cat >pair.v <<'END'
module pair(input clk, input rst, input d, output y, output z, output reg err);
  reg a, b, c;
  always @(posedge clk) begin a <= !rst & d; b <= !rst & d; c <= !rst & !d; err <= !rst & (a ^ b); end
  assign y = a, z = c;
endmodule
END
expect 0 "$FTX" campaign pair.v --reset rst=1 --alarm err --within 1 --model seu --csv pair.csv --cert pair.cert
[ ! -s err ] || complain "there are warnings"
has_row pair.csv a,seu,detected
has_row pair.csv c,seu,dangerous
expect 0 "$FTX" verify pair.cert pair.v --reset rst=1 --alarm err --within 1 --model seu
