#!/usr/bin/env bash
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >store.v <<'END'
module copy (input clk, load, input [3:0] d, output reg [3:0] q);
    always @(posedge clk) if (load) q <= d;
endmodule

module store (input clk, rst, load, input [3:0] data, output [3:0] out, output seen, both);
    wire [3:0] q0, q1, q2;
    copy c0 (clk, load, data, q0), c1 (clk, load, data, q1), c2 (clk, load, data, q2);
    assign out = q0 & q1 | q1 & q2 | q0 & q2;

    wire [0:3] rising = data;
    wire signed [3:0] level = data;
    wire [7:4] offset = data;
    wire left = load, right = load, one = 1;
    assign seen = left;
    assign both = seen & right & one;

    reg [1:0] count, words [0:3];
    always @(posedge clk or posedge rst) if (rst) count <= 2; else count <= count + 1;
    always @(posedge clk) if (load) words[count] <= data[1:0];
endmodule
END

cat >good.ftp <<'END'
var [3:0] x;
var [1:0] i;
let stored = load and data == x;
assert corrects: stored ==> next out == x where $cycle == 1 triggers c1.q[i] = ~c1.q[i];
assert numbering: stored ==> rising == x and rising[0] == x[3] and rising[1:2] == x[2:1] and offset[5 +: 2] == x[2:1]
    and rising[i] == x[3 - i] and (level < 0) == x[3];
assert memory: stored and not rst and count == i ==> next words[i] == x[1:0];
assert resets: rst ==> count == 2;

// A fault reaches what reads that very name, and nothing else.
assert port_only: stored ==> next (q0 == 0 and q1 == x) where true triggers c0.d = 0;
assert branch: load ==> right and not seen and not both where true triggers left = 0;
assert output_read_inside: load ==> left and not both where true triggers seen = 0;
assert unread: stored ==> next out == x where true triggers offset = 0;
assert constant: load ==> not both where true triggers one = 0;
END
expect 0 "$FTX" assert store.v good.ftp --cert good.cert
says_first 'proved: 9 assertions'
says 'covers 9 of 9'
never_says 'starts at'
expect 0 "$FTX" verify good.cert

cat >reset.ftp <<'END'
assert counts from reset: true ==> count == 2 and next count == 3;
END
expect 0 "$FTX" assert store.v reset.ftp --reset rst=1 --reset-once --start-zero
says 'assumes: rst is 1'
says 'c0.q[0] starts at 0'

"$FTX" convert store.v -o store.blif 2>/dev/null
cat >bad.ftp <<'END'
var [3:0] x;
var [1:0] i, j;
assert twice: load and data == x ==> next out == x
    where $cycle == 1 triggers q0[i] = ~q0[i], $cycle == 1 triggers q1[j] = ~q1[j];
assert unloaded: not load ==> next out[0] == 0;
assert idle: load ==> seen where not load triggers seen = 0;
END
expect 1 "$FTX" assert store.blif bad.ftp --count --vcd bad.vcd --cert bad.cert
says_first 'refuted: 3 assertions, 1 false, 1 failing for some values of its unknowns, 1 proved'
says 'bad.ftp:3:47: in cycle 1, out is'
says 'fault 2 (line 4) acts in cycle 1'
says '64 of 256 assignments fail (64 false, 0 unknown): coverage 75.0000%'
says 'at the start is 1'
warns "bad.ftp:6:43: warning: this fault never acts in 'idle'"
for wave in 'x[3]' fault2 'out[0]'; do grep -qF " $wave " bad.vcd || complain "the waveform lacks $wave"; done
says 'covers 3 of 3'
expect 0 "$FTX" verify bad.cert
expect 1 "$FTX" verify bad.cert --expect masked

expect 1 "$FTX" assert store.blif bad.ftp --json --count --only 'tw*' --engine symbolic
says '"verdict": "refuted"'
says '"failing": "64"'
never_says unloaded

# As an editor on Windows saves it.
{ printf '\xef\xbb\xbf' && sed 's/$/\r/; s/assert/ASSERT/; s/    /\t/' bad.ftp | head -c -2; } >windows.ftp
expect 1 "$FTX" assert store.blif windows.ftp
says_first 'refuted: 3 assertions, 1 false, 1 failing for some values of its unknowns, 1 proved'

echo 'assert never: load and not seen ==> false;' >vacuous.ftp
expect 2 "$FTX" assert store.blif vacuous.ftp --cert vacuous.cert
warns "vacuous.ftp:1:8: error: the antecedent of 'never' cannot hold"
[ ! -e vacuous.cert ] || complain "a certificate was written"

echo 'assert widths: true ==> out == load;' >widths.ftp
expect 2 "$FTX" assert store.blif widths.ftp
warns "widths.ftp:1:29: error: '==' has 4 bits on its left and 1 on its right"

echo 'var [40:0] v; assert wide: true ==> v + (v >> 1) - (v >> 1) == v;' >wide.ftp
expect 3 "$FTX" assert store.blif wide.ftp --engine sweep
expect 0 "$FTX" assert store.blif wide.ftp

expect 2 "$FTX" assert store.blif bad.ftp --only nothing
warns 'matches no assertion'
expect 2 "$FTX" assert bad.ftp store.blif
warns 'the design comes first'
expect 2 "$FTX" assert store.blif bad.ftp --vcd bad.ftp

# No engine can prove that 2^89 - 1 is a prime, so only the limit ends the run, however fast the machine is.
echo "var [47:0] u, v; assert prime: true ==> zext(u, 96) * zext(v, 96) != 96'h1$(printf 'f%.0s' {1..22});" >endless.ftp
for seconds in 1e-9 0.3; do
    expect 3 "$FTX" assert store.blif endless.ftp --timeout $seconds --cert endless.cert
    grep -q 'out of time' out err || complain "the limit is not named"
    [ ! -e endless.cert ] || complain "a certificate was written"
done
