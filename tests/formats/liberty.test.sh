#!/usr/bin/env bash
# Icarus compares each cell of a library with its model; then the library as files really come, and in netlists.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/tests/formats/designs/kit.{lib,v} .

expect 0 "$FTX_SOURCE/bench/liberty" kit.lib kit.v
says 'total: agrees 16, latch 1, outputless 2, refused 3, unmodelled 1'
says "refused MACRO kit.lib:$(grep -n 'cell (MACRO)' kit.lib | cut -d : -f 1):"
says 'agrees TBUF'
says "the cell 'BROKEN' is malformed"

# The comparison notices a wrong function, and a wrong winner between clear and preset.
sed -n '/^library/p; /cell (ADDER)/,/^  }/p; /cell (BOTH_HL)/,/^  }/p; $p' kit.lib | sed 's/P ^ CI/P + CI/; s/var1 : H/var1 : L/' >wrong.lib
expect 1 "$FTX_SOURCE/bench/liberty" wrong.lib kit.v
says 'total: differs 2'

cat >net.v <<'END'
module top(input clk, r, input [3:0] a, inout vdd, vss, output [3:0] y, output [1:0] q, output z);
  wire one;
  TIE t(.HI(one), .VDD(vdd), .VSS(vss));
  TBUF d(.A(a[0]), .E(one), .Y(z));
  VECTOR v(.A(a), .B(q), .S(z), .Y(y));
  BUSSED f(.CK(clk), .R({r, r}), .D(a[1:0]), .Q(q));
  FILL fill();
endmodule
END
expect 0 "$FTX" convert net.v --liberty kit.lib -o plain.lddl
reads_alike() {
    expect 0 "$FTX" convert net.v "$@" -o variant.lddl
    cmp -s plain.lddl variant.lddl || complain "$* is read differently"
}
{ printf '\xef\xbb\xbf/* 25 °C, Latin-1 \xb5m */' && sed 's/$/\r/' kit.lib; } >windows.lib
reads_alike --liberty windows.lib
{ head -n 30 kit.lib | gzip && tail -n +31 kit.lib | gzip; } >kit.lib.gz
reads_alike --liberty kit.lib.gz --liberty kit.lib
! grep -q 'defines it' err || complain 'two equal definitions are reported'
head -c 500 kit.lib.gz >cut.lib.gz
expect 2 "$FTX" stats net.v --liberty cut.lib.gz
warns 'this gzip file is damaged'

mkdir parts
sed '1,2d; $d' kit.lib >parts/cells.inc
echo 'library (none) { } library (split) { include_file (cells.inc) ; }' >parts/main.lib
reads_alike --liberty parts/main.lib
expect 2 "$FTX" convert net.v --liberty parts/main.lib --to lddl -o parts/cells.inc
warns 'this output is also an input'
echo 'include_file (circle.lib);' >circle.lib
expect 2 "$FTX" stats net.v --liberty circle.lib
warns 'include_file is nested more than'

# A Verilog model stands in for a cell that Liberty cannot give, and may itself be made of Liberty cells.
echo 'module MACRO(input A, output Y); wire hi; TIE t(.HI(hi)); ADDER u(.A(A), .B(hi), .CI(1'\''b0), .S(Y)); endmodule' >macro.v
echo 'module top(input a, output y); MACRO m(.A(a), .Y(y)); endmodule' >user.v
expect 0 "$FTX" convert user.v --liberty kit.lib --cells macro.v -o user.blif
grep -A 1 -x '.names a y' user.blif | grep -qx '0 1' || complain 'MACRO is no inverter'

echo 'module top(input a, output y); BUF b(a, y); endmodule' >user.v
expect 0 "$FTX" check user.v --liberty kit.lib --exclude '*'
warns 'the pins of BUF, connected by position, are in alphabetical order'
expect 3 "$FTX" check user.v --liberty kit.lib --exclude '*' --exact
echo 'library (l) { cell (BUT) { pg_pin (AVDD) { pg_type : primary_power; } pin (Y) { direction : output; function : "B !A"; }
      pin (B) { direction : input; } pin (A) { direction : input; } } }' >but.lib
echo 'module top(input a, b, output y); BUT g(a, b, y); endmodule' >user.v
expect 0 "$FTX" convert user.v --liberty but.lib -o user.blif
printf '%s\n' '.model top' '.inputs a b' '.outputs y' '.names a b y' '01 1' '.end' >but.blif
expect 0 "$FTX" check but.blif user.blif --exclude '*'
