#!/usr/bin/env bash
# Several clocks, latches, resets made by logic and undriven signals, through each command.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >two.v <<'END'
module top(input a, b, rst_n, d, output reg [1:0] q);
  reg [1:0] m, s;
  always @(posedge a) m <= {m[0], d};
  always @(negedge b or negedge rst_n) if (!rst_n) s <= 0; else s <= {s[0], 1'b1};
  always @(negedge b or negedge s[1]) if (!s[1]) q <= 0; else q <= m;
endmodule
END
reset=(--reset rst_n=0)
expect 0 "$FTX" check --tmr two.v "${reset[@]}" --exact --cert c.cert
says 'a.rise: 6 cells'
says 'b.fall: 12 cells'
says 'crossings:   a.rise -> b.fall, at q (2 bits)'
says 'sample a crossing alike'
expect 0 "$FTX" verify c.cert --tmr two.v "${reset[@]}" --expect masked
expect 0 "$FTX" verify c.cert --tmr --expect masked
sed 's/posedge a/negedge a/' two.v >other_edge.v
expect 1 "$FTX" verify c.cert --tmr other_edge.v "${reset[@]}" --expect masked
expect 0 "$FTX" stats two.v --json
tr -d ' \n' <out | grep -qF '"crossings":[{"from":"a.rise","to":"b.fall","cells":["q[0]","q[1]"]}]' ||
    complain 'the crossings are wrong'

# Each copy keeps its clock, its edge and an asynchronous pin of its own through synthesis.
expect 0 "$FTX" transform --tmr two.v "${reset[@]}" -o hardened.v
expect 0 yosys -q -p 'read_verilog hardened.v; synth -flatten -top top; write_json netlist.json;
    setattr -mod -unset keep_hierarchy; flatten; select -assert-count 12 t:*_DFF_NN0_; select -assert-count 6 t:*_DFF_P_'
expect 0 "$FTX" check --tmr two.v netlist.json "${reset[@]}" --exact --cert c.cert
expect 0 "$FTX" transform --tmr two.v "${reset[@]}" -o hardened.json --cert c.cert
expect 0 "$FTX" verify c.cert two.v hardened.json "${reset[@]}" --expect masked

# A reset that waits for the clock is not the source's, and neither is one clock for two.
sed 's/ or negedge s\[1\]//' two.v >synchronous.v
expect 1 "$FTX" check two.v synchronous.v "${reset[@]}" --exclude '*'
sed 's/posedge a/negedge b/' two.v >lone.v
expect 1 "$FTX" check two.v lone.v "${reset[@]}" --exclude '*' --cert c.cert
expect 1 "$FTX" check lone.v two.v "${reset[@]}" --exclude '*' --cert c.cert
expect 0 "$FTX" verify c.cert lone.v two.v "${reset[@]}"

expect 2 "$FTX" transform --ttr two.v -o out.v
warns '--ttr needs one clock and one edge, since'
expect 0 "$FTX" stats --compare two.v
says tmr
never_says ttr
expect 2 "$FTX" check --dtr two.v two.v
warns '--dtr needs one clock'
expect 2 "$FTX" convert two.v -o out.blif
warns "the format 'blif' cannot say several clocks"
expect 2 "$FTX" sim two.v --fault a.rise@1
warns 'is a clock'

# Ports with a clock for each copy are one clock, and no fault strikes a tick.
echo 'module top(input a, b, d, output reg y = 0); reg m = 0; always @(posedge a) m <= d; always @(posedge b) y <= m; endmodule' >plain.v
expect 0 "$FTX" transform --tmr plain.v -o hardened.v
sed -e '/^module top (/,/;/s/input wire a,/input wire a_r0, a_r1, a_r2,/' \
    -e '/ u_r0 (/,/;/s/\.a(a)/.a(a_r0)/' -e '/ u_r1 (/,/;/s/\.a(a)/.a(a_r1)/' -e '/ u_r2 (/,/;/s/\.a(a)/.a(a_r2)/' \
    hardened.v >replicas.v
expect 0 "$FTX" check --tmr plain.v replicas.v --strike-inputs --cert c.cert
says 'a_r0 and a_r2 are the same clock'
expect 0 "$FTX" verify c.cert plain.v replicas.v --strike-inputs --expect masked

expect 0 "$FTX" campaign plain.v --model seu
says '2 faults of top, 2 dangerous'
expect 0 "$FTX" campaign --tmr plain.v --model seu,stuck --cert c.cert
says ' 0 dangerous, 0 unknown'
grep -Eq '^seu +6 +0 +0 +0 +6 ' out || complain 'a tick corrects each upset'
expect 2 "$FTX" campaign plain.v --safe-state y --within 2
warns '--within needs one clock'
cat >ticks.ftp <<'END'
assert passes: d and a.rise and next b.rise ==> next next y;
assert holds: y and not b.rise ==> next y;
END
expect 0 "$FTX" assert plain.v ticks.ftp --cert c.cert
echo 'assert needs_a_tick: d and next b.rise ==> next next y;' >ticks.ftp
expect 1 "$FTX" assert plain.v ticks.ftp

# A clock that is an output too stays one port.
echo 'module top(input clk, d, output reg q = 0, output y); always @(posedge clk) q <= d; assign y = !clk; endmodule' >t.v
for format in v json; do
    expect 0 "$FTX" transform --tmr t.v -o hardened.$format
    expect 0 "$FTX" check --tmr t.v hardened.$format --cert c.cert
    says 'clk -> clk'
done

printf '.model top\n.inputs e d\n.outputs y\n.latch d y ah e 0\n.end\n' >latch.blif
printf 'e d\n0 1\n1 1\n0 0\n1 0\n0 1\n' >vectors.txt
expect 0 "$FTX" sim latch.blif vectors.txt
[ "$(awk 'NR > 1 { printf "%s", $NF }' out)" = 01100 ] || complain 'the latch does not follow and hold'
expect 2 "$FTX" transform --tmr latch.blif -o out.v
warns "cannot harden the latch 'y'"
echo 'module top(input e, output reg y); always @* if (e) y = !y; endmodule' >t.v
expect 2 "$FTX" stats t.v
warns "the latch 'y' closes a loop"

# The source allows any value of an undriven signal, but the copies must agree on one.
echo 'module top(input clk, d, output reg y = 0); wire w; always @(posedge clk) y <= d ^ w; endmodule' >t.v
expect 0 "$FTX" check --tmr t.v --cert c.cert
warns "nothing drives 'w'; its value is unknown"
says 'w, which nothing drives, is unknown'
