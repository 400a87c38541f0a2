#!/usr/bin/env bash
# A clock and a reset for each copy, and faults on them.
# Runs once: most of its time is Yosys's.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >design.v <<'END'
module top(input clk, rst_n, input [3:0] d, output [7:0] y);
  reg [3:0] sum, history;
  reg released;
  always @(posedge clk or negedge rst_n) if (!rst_n) released <= 0; else released <= 1;
  always @(posedge clk or negedge released) if (!released) history <= 5; else if (d[0]) history <= {history, d[1]};
  always @(posedge clk) if (!rst_n) sum <= 0; else sum <= sum + d;
  assign y = {history, sum};
endmodule
END
reset=(--reset rst_n=0)
triple=(transform --tmr --triple-clock --triple-reset "${reset[@]}")
certifies() {
    expect 0 "$FTX" check --tmr "$@" --cert claim.cert
    grep 'not covered' out >checked
    expect 0 "$FTX" verify claim.cert --tmr "$@" --expect masked
    says "$(cat checked)"
}

# Real edges and pulses. Each kind does harm if it strikes two copies.
expect 0 "$FTX" "${triple[@]}" design.v --name hardened -o hardened.v
iverilog -o bench "$FTX_SOURCE/tests/clocks/triple_bench.v" design.v hardened.v
expect 0 vvp -n bench
says 'all outputs agree'
for kind in 0 1 2; do
    expect 0 vvp -n bench "+both=$kind"
    says 'outputs were lost'
done

yosys -q -p 'read_verilog design.v; proc; write_json design.json'
certifies design.json hardened.v "${reset[@]}" --strike-inputs
says 'at one of clk_r0, clk_r1, clk_r2'
says 'not covered: a fault common to the replicas of a clock, configuration memory, two faults'
expect 0 "$FTX" "${triple[@]}" design.json --shared-inputs -o shared.json
certifies design.json shared.json "${reset[@]}" --strike-clocks --strike-resets
says 'faults on the excluded input ports'
expect 1 "$FTX" check --tmr design.json shared.json "${reset[@]}" --strike-inputs
expect 0 "$FTX" check shared.json "${reset[@]}" --strike-clocks --strike-resets

# A certificate with the clocks answers the weaker question too, but not the other way round.
expect 0 "$FTX" verify claim.cert design.json shared.json "${reset[@]}" --expect masked
certifies design.json shared.json "${reset[@]}"
says 'not covered: the clock,'
expect 1 "$FTX" verify claim.cert design.json shared.json "${reset[@]}" --strike-clocks --expect masked
says 'it strikes no clock'

# No gate stands before `released`, so only a fault on its clock or reset needs its voters.
for port in clock reset; do
    expect 0 "$FTX" transform --tmr "--triple-$port" --voters least design.json "${reset[@]}" -o least.json
    expect 0 "$FTX" check --tmr design.json least.json "${reset[@]}" "--strike-${port}s"
done

# Two copies on one port.
for port in clk rst_n; do
    sed "/input wire/! s/\b${port}_r2\b/${port}_r1/g" hardened.v >two.v
    expect 0 "$FTX" check --tmr design.json two.v "${reset[@]}"
    expect 1 "$FTX" check --tmr design.json two.v "${reset[@]}" --strike-inputs --cert refuted.cert
    says "a glitch at ${port}_r1"
    expect 0 "$FTX" verify refuted.cert design.json two.v "${reset[@]}" --strike-inputs
done
expect 1 "$FTX" check --tmr design.json "${reset[@]}" --strike-clocks
says 'a glitch at clk:edge'

# Mapped cells, with a clock buffer for each copy.
sed 's/posedge clk/posedge fast/; s/^  reg released;/& wire fast; SB_GB tree(clk, fast);/' design.v >buffered.v
yosys -q -p 'read_verilog buffered.v; synth_ice40 -top top; write_json plain.json'
expect 0 "$FTX" "${triple[@]}" plain.json --keep-cells -o kept.v
[ "$(grep -c ') SB_GB ' kept.v)" -eq 3 ] || complain 'the clock buffer is not threefold'
certifies plain.json kept.v "${reset[@]}" --strike-inputs
says 'at one of clk_r0, clk_r1, clk_r2'

# Another's names, and two clocks, of which one is single. A spurious edge needs no tick of its own clock.
echo 'module top(input a, b, d, output reg y = 0, output reg z = 0); always @(posedge a) y <= d; always @(negedge b) z <= y; endmodule' >two.v
cat >theirs.v <<'END'
module top(input aA, aB, aC, b, d, output reg yA, yB, yC, zA, zB, zC);
  initial {yA, yB, yC, zA, zB, zC} = 0;
  always @(posedge aA) yA <= d;
  always @(posedge aB) yB <= d;
  always @(posedge aC) yC <= d;
  always @(negedge b) {zA, zB, zC} <= {yA, yB, yC};
endmodule
END
theirs=(two.v theirs.v --replicas 'A,B,C' -k 3)
certifies "${theirs[@]}" --max-faults 1 --strike-inputs --exclude d
says 'not covered: the clock b, a fault common'
expect 1 "$FTX" verify claim.cert "${theirs[@]}" --max-faults 1 --strike-clocks --expect masked
expect 1 "$FTX" check --tmr "${theirs[@]}" --strike-clocks
says 'a glitch at b:edge'
expect 0 "$FTX" transform --tmr --triple-clock two.v -o two.json
certifies two.v two.json --strike-clocks
says 'at one of a_r0, a_r1, a_r2, b_r0, b_r1, b_r2'

# A macro's clock is struck with its copy's flip-flops.
cat >box.v <<'END'
(* blackbox *) module box(input clk, d, output q); endmodule
module top(input clk, d, output reg y = 0); wire q; box u(clk, d, q); always @(posedge clk) y <= q; endmodule
END
expect 0 "$FTX" transform --tmr --triple-clock box.v -o box_tmr.v
certifies box.v box_tmr.v --strike-inputs --max-faults 1
sed 's/\.clk(clk_r2), \.d/.clk(clk_r1), .d/' box_tmr.v >two.v
expect 0 "$FTX" check --tmr box.v two.v --max-faults 1
expect 1 "$FTX" check --tmr box.v two.v --max-faults 1 --strike-clocks

expect 2 "$FTX" check --tmr design.json --strike-clocks --model flip
warns 'needs --model set'
expect 2 "$FTX" check --tmr design.json --strike-resets
warns 'give --reset'
expect 2 "$FTX" transform --tmr --triple-reset design.json -o x.v
warns 'name it with --reset'
expect 2 "$FTX" transform --tmr --triple-clock design.json -o x.blif
warns 'write .v or .json'
