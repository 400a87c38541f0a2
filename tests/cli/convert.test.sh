#!/usr/bin/env bash
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >adder.bench <<'END'
INPUT(a)
INPUT(b)
OUTPUT(sum)
carry = DFF(next)
sum = XOR(a, b, carry)
next = LUT 0xe8 (a, b, carry)
END
cat >reference.blif <<'END'
.model reference
.inputs a b
.outputs sum
.latch next carry 0
.names a b carry sum
100 1
010 1
001 1
111 1
.names a b carry next
00- 0
0-0 0
-00 0
.end
END

# Through every format and back, by ABC's judgement.
expect 0 "$FTX" convert adder.bench -o adder.lddl
says "wrote adder.lddl: 2 inputs, 1 output, 1 cell, 2 gates"
expect 0 "$FTX" convert adder.lddl -o again.BENCH
expect 0 "$FTX" convert - --from bench -o adder.txt --to blif <again.BENCH
cp adder.txt adder.blif
expect 0 berkeley-abc -c "cec reference.blif adder.blif"
says "Networks are equivalent"

expect 0 "$FTX" convert adder.bench -o adder.dot
grep -qF 'label="carry\nstarts at 0"' adder.dot
expect 0 "$FTX" convert adder.bench --to blif --json
says '"text": ".model adder'

expect 0 "$FTX" stats adder.bench --json
says '"gates": 2'
says '"sites": 3'
expect 0 "$FTX" stats --compare adder.bench
grep -Eq '^tmr +6 +3 +21 +3 +4 +0 +1$' out
grep -Eq '^dtr .* 3 +1/2$' out

for scheme in tmr ttr dtr; do
    "$FTX" transform --$scheme adder.lddl >hardened.lddl
    expect 0 "$FTX" convert hardened.lddl
    cmp out hardened.lddl
done
expect 0 "$FTX" transform --tmr adder.bench --name safe --to blif
says_first ".model safe"

# Mistakes cost nothing.
cp adder.bench before.bench
expect 2 "$FTX" convert adder.bench -o ./adder.bench
cmp adder.bench before.bench
expect 2 "$FTX" convert adder.bench -o adder.xyz
warns "give --to"
expect 2 "$FTX" convert adder.txt
warns "give --from"
expect 2 "$FTX" transform adder.bench
warns "choose a scheme"
expect 2 "$FTX" transform --dtr --vote-outputs adder.bench
warns "needs --tmr"
expect 2 "$FTX" transform --tmr --except 'borrow*' adder.bench -o never.blif
warns "matches no cell"
echo 'circuit c a -> y = AND' >bad.lddl
expect 2 "$FTX" convert bad.lddl -o never.blif
warns "bad.lddl:1:20: error: type error"
[ ! -e never.blif ]
expect 2 "$FTX" transform --tmr adder.bench -o twice.blif --cert "../${PWD##*/}/twice.blif"
warns "both name"
[ ! -e twice.blif ]

# A vector of which there is one bit keeps its index.
printf 'INPUT(x[0])\nOUTPUT(y[5])\ny[5] = DFF(x[0])\n' >lone.bench
for format in v json; do
    expect 0 "$FTX" transform --tmr lone.bench -o lone.$format --timeout 60
    expect 0 "$FTX" check --tmr lone.bench lone.$format
    says "x[0] -> x_r0[0]"
done

# A memory's image is an input too.
mkdir rom
echo '1 0' >rom/image.hex
cat >rom/rom.v <<'VERILOG'
module rom #(parameter IMAGE = "image.hex") (input a, output y);
  reg bits[0:1];
  initial $readmemh(IMAGE, bits);
  assign y = bits[a];
endmodule
VERILOG
expect 0 "$FTX" convert rom/rom.v
expect 2 "$FTX" convert rom/rom.v --to blif -o rom/image.hex
warns "also an input"
