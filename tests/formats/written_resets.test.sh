#!/usr/bin/env bash
# What each format keeps of resets, asynchronous pins and unknown start values.
# shellcheck disable=SC2016 # Yosys's cell types begin with $
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >source.v <<'END'
module top (input clk, rst_n, set, d, output reg q, kept, loaded);
  always @(posedge clk or negedge rst_n) if (!rst_n) q <= 1; else q <= d;
  always @(posedge clk) if (d) kept <= q;
  always @(posedge clk or posedge set) if (set) loaded <= d; else loaded <= q;
endmodule
END
printf 'rst_n set d\n1 0 0\n1 0 1\n1 1 1\n1 0 0\n0 1 0\n1 0 1\n1 1 0\n1 0 0\n' >inputs.txt
outputs() { "$FTX" sim "$@" inputs.txt 2>/dev/null | cut -d '|' -f 3; }
outputs source.v --reset rst_n=0 >wanted
writes() { expect 0 "$FTX" convert source.v --reset rst_n=0 -o "$1"; }

writes out.v
[ "$(grep -c 'always @(posedge clk or' out.v)" -eq 2 ] || complain 'a pin is lost'
! grep -q 'reg .* =' out.v || complain 'an initial value is made up'
outputs out.v --reset rst_n=0 | cmp - wanted

# These start in the reset state even if they are read without --reset.
writes out.json
warns 'cannot say the asynchronous pins of 1 flip-flop'
grep -qF '$_DFF_PN1_' out.json
writes out.blif
warns 'asynchronous pins of 2 flip-flops'
writes out.aag
for file in out.json out.blif out.aag; do
    outputs $file | cmp - wanted
    expect 0 "$FTX" stats $file --json
    says 'kept starts at 0 (unknown'
    never_says '"q starts at'
done

outputs source.v --reset rst_n=0 --reset-once >wanted
for file in out.lddl out.bench; do
    writes $file
    warns "has no resets: the circuit starts in the reset state, and 'rst_n' stays 1"
    warns "the start value of 'kept' is unknown"
    outputs $file | cmp - wanted
done

# JSON keeps a set and a clear on one flip-flop.
printf '.inputs c r s d\n.outputs q\n.subckt $_DFFSR_PPN_ C=c S=s R=r D=d Q=q\n.end\n' >both.blif
expect 0 "$FTX" convert both.blif -o both.json
grep -qF '$_DFFSR_PPN_' both.json
cmp <("$FTX" sim both.blif --cycles 40) <("$FTX" sim both.json --cycles 40)

# In Verilog the clear has priority, which is a gate before the set pin. That is no reset made by logic.
for resets in '' '--reset r=0'; do
    read -ra options <<<"$resets"
    expect 0 "$FTX" convert both.json -o both.v "${options[@]}"
    cmp <("$FTX" sim both.json --cycles 40 --tie d=1 "${options[@]}") \
        <("$FTX" sim both.v --cycles 40 --tie d=1 "${options[@]}")
    expect 0 "$FTX" transform --tmr both.json -o hardened.v "${options[@]}"
    expect 0 "$FTX" check --tmr both.json hardened.v "${options[@]}"
done
cat >gated.v <<'END'
module gated(input c, r, s, d, output reg q);
  wire g = s & d;
  always @(posedge c or posedge r or posedge g) if (r) q <= 0; else if (g) q <= 1; else q <= d;
endmodule
END
expect 0 "$FTX" stats gated.v --json
says 'logic that drives an asynchronous reset'
