#!/usr/bin/env bash
# File lists as simulators take them.
# shellcheck disable=SC2016
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

mkdir -p rtl/include 'ip dir'
echo '`define OP ^' >rtl/include/op.vh
printf '`include "op.vh"\nmodule gate(input a, b, output y); assign y = a `OP b `OP `BIAS; endmodule\n' >'ip dir/gate.v'
printf 'module top #(N = 0) (input a, b, output y);\n`ifdef USED\ngate g(a, b & N, y);\n`endif\nendmodule\n' >rtl/top.v
echo 'module top(input a, b, output y); assign y = a == b; endmodule' >wanted.v
printf '%s\r\n' '// the IP' '"${IP}/gate.v" # with a blank' '/* +define+BIAS=0' '*/ +define+USED+BIAS=1' >rtl/ip.f
printf '%s\n' '-sv -timescale=1ns/1ps' '+incdir+include' '-F ip.f' '-- relative to the list' 'top.v' '-GN=1' >rtl/all.f
export IP="$PWD/ip dir"
expect 0 "$FTX" check wanted.v rtl/all.f --exclude '*'
expect 0 "$FTX" check rtl/top.v wanted.v -f rtl/ip.f -I rtl/include --param N=1 --exclude '*'
expect 0 "$FTX" stats -f rtl/all.f
says top
expect 2 "$FTX" convert -f rtl/all.f -o rtl/top.v
grep -q USED rtl/top.v || complain "a listed file is overwritten"

# A library folder gives the modules that no file defines, and those that they need. The first folder wins.
mkdir first second
echo 'module same(input a, b, output y); differ #(1) d(a, b, n); flip f(n, y); endmodule' >second/same.vl
echo 'module differ #(N = 0) (input a, b, output y); assign y = a ^ b & N; endmodule' >first/differ.v
echo 'broken' | tee second/differ.v first/flip.v >first/unused.v
echo 'module flip(input a, output y); assign y = !a; endmodule module top(input a, b, output y); same s(a, b, y); endmodule' >user.v
echo '-y first -y second +libext+.v+.vl' >libraries.f
echo 'user.v -f libraries.f' >user.f
expect 0 "$FTX" check wanted.v user.f --exclude '*'
expect 0 "$FTX" check wanted.v user.v -f libraries.f --exclude '*'
expect 2 "$FTX" convert user.f -o first/differ.v
grep -q 'N = 0' first/differ.v || complain "a library's file is overwritten"

refused() {
    printf '%s\n' "$1" >bad.f
    expect 2 "$FTX" stats bad.f
    warns "$2"
}
refused '  $NO_SUCH_VARIABLE/a.v' 'bad.f:1:3: error: the environment variable NO_SUCH_VARIABLE is not set'
refused $'\nabsent.v' "bad.f:2:1: error: there is no file 'absent.v'"
refused '-f bad.f' 'includes itself'
refused '+unheard+of' "does not know the option '+unheard+of'"
refused '-f' '-f needs a value'
refused '// nothing' 'names no file'
refused 'wanted.v -gABSENT=1' "no generic or parameter 'ABSENT'"
