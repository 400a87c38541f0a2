#!/usr/bin/env bash
# The symbolic engine must prove circuits far beyond enumeration, from their structure alone.
source "$FTX_SOURCE/tests/support/expect.sh"
source "$FTX_SOURCE/tests/support/circuits.sh"

proved() {
    expect 0 "$FTX" check "$@" --engine symbolic --cert proof.cert --timeout 300
    says "engine:      symbolic"
}

accumulator 16 >zeros.bench
expect 0 "$FTX" convert zeros.bench -o zeros.blif
awk -v starts=1 -v seed=1 -f "$FTX_SOURCE/bench/scramble.awk" zeros.blif >source.blif
resynthesised source.blif optimised.blif
for row in "tmr 2" "ttr 4" "dtr 10"; do
    read -r scheme repair <<<"$row"
    expect 0 "$FTX" transform "--$scheme" optimised.blif -o named.blif
    scrambled 7 <named.blif >"$scheme.blif"
    proved "--$scheme" source.blif "$scheme.blif"
    says "repaired at most $repair cycles"
    proved "--$scheme" source.blif "$scheme.blif" --model flip
    proved "--$scheme" source.blif "$scheme.blif" --model seu
done
proved --tmr source.blif tmr.blif --strike-inputs
proved --ttr source.blif ttr.blif --strike-inputs
expect 1 "$FTX" check --dtr source.blif dtr.blif --strike-inputs
expect 0 "$FTX" check --dtr source.blif dtr.blif --jobs 1 --cert one.cert
expect 0 "$FTX" check --dtr source.blif dtr.blif --jobs 3 --cert three.cert
cmp one.cert three.cert || complain "the proof depends on the number of threads"

# Cells that toggle, stay constant or equal each other must not be taken for the controller, nor their adder for a voter.
{
    accumulator 6
    printf 'OUTPUT(z)\nt = DFF(nt)\nnt = NOT(t)\nk = DFF(kk)\nkk = AND(k, x0)\n'
    printf 'e1 = DFF(x1)\ne2 = DFF(x1)\ne3 = DFF(x1)\n'
    printf 'm1 = NAND(e1, e2)\nm2 = NAND(e2, e3)\nm3 = NAND(e1, e3)\nm = NAND(m1, m2, m3)\nz = XOR(m, m1, t, k, q5)\n'
} >odd.bench
for scheme in tmr ttr dtr; do proved --$scheme odd.bench; done
proved --tmr odd.bench
says "and 3 strikes"

# One weak spot among many sites is found, and named alone.
expect 0 "$FTX" transform --tmr source.blif -o whole.blif
redefined q9.vote1 '.names q9.vote0 q9.vote1\n1 1' <whole.blif >shared.blif
expect 1 "$FTX" check --tmr source.blif shared.blif --all --json
grep -o '"[^"]*vote[^"]*"' out | sort -u >named
grep -qx '"q9.vote0"' named || complain "the shared voter is not named: $(cat named)"
! grep -qv '"q9\.vote[01]' named || complain "more than the shared voter is named: $(cat named)"
says '"unprotected_complete": true'
proved --tmr source.blif shared.blif --exclude 'q9.vote0*'

# A voter of XOR and a multiplexer is right, but has a hazard.
hazardous() {
    redefined "q3.vote$1" "$(tr @ "$1" <<<'.names r0.q3 r1.q3 differ@\n10 1\n01 1\n.names differ@ r2.q3 third@\n11 1')$(
        tr @ "$1" <<<'\n.names differ@ r0.q3 first@\n01 1\n.names third@ first@ q3.vote@\n00 0')"
}
hazardous 0 <whole.blif | hazardous 1 | hazardous 2 >hazard.blif
proved --tmr source.blif hazard.blif --model flip
expect 1 "$FTX" check --tmr source.blif hazard.blif --cert hazard.cert

# A state machine that synthesis has recoded: its cells equal gates of the source, not cells.
cat >machine.v <<'V'
module machine(input clk, input rst, input go, input [11:0] d, output reg [11:0] sum, output done);
  reg [2:0] state;
  assign done = state == 4;
  always @(posedge clk)
    if (rst) begin state <= 0; sum <= 0; end
    else case (state)
      0: if (go) state <= 1;
      1: begin sum <= sum + d; state <= 2; end
      2: begin sum <= sum ^ (d << 1); state <= go ? 1 : 3; end
      3: begin sum <= sum - d; state <= 4; end
      4: if (!go) state <= 0;
    endcase
endmodule
V
yosys -p 'read_verilog machine.v; synth -flatten; write_json machine.json' >yosys.log
grep -q 'mapping auto encoding to .one-hot' yosys.log || complain "Yosys did not recode the machine"
expect 0 "$FTX" convert machine.v --reset rst=1 -o machine.blif
expect 0 "$FTX" convert machine.json --reset rst=1 -o recoded.blif
for scheme in tmr ttr dtr; do
    expect 0 "$FTX" transform --$scheme recoded.blif -o "recoded.$scheme.blif"
    proved --$scheme machine.blif "recoded.$scheme.blif"
    grep -q '^hypothesis' proof.cert || complain "the proof did not need to relate cells to gates"
done
awk '/^hypothesis/ && !done++ { $3 += $3 % 2 ? -1 : 1 } 1' proof.cert >forged.cert
expect 1 "$FTX" verify forged.cert

# The reset takes 100 cycles to reach the end of this chain, and the induction begins long before.
cat >chain.v <<'END'
module chain(input clk, rst, d, output y);
  reg [99:0] q;
  always @(posedge clk) q <= {q, d & !rst};
  assign y = q[99];
endmodule
END
proved --tmr chain.v --reset rst=1 --exact
says "for 101 cycles"
grep -qx 'timing 1 2 0' proof.cert || complain "the base run goes through the whole power-up"

# Random inputs never set `hit`, but the power-up may, and `parity` remembers that. The netlist has lost its names.
cat >rare.v <<'END'
module rare(input clk, rst, input [39:0] key, output reg parity);
  reg ready, hit;
  always @(posedge clk) begin
    ready <= !rst;
    hit <= ready && key == 40'h9e3779b97f;
    parity <= parity ^ hit;
  end
endmodule
END
expect 0 "$FTX" transform --tmr rare.v --reset rst=1 -o named.blif
scrambled 3 <named.blif | sed '/^\.latch/s/0$/3/' >nameless.blif
proved --tmr rare.v nameless.blif --reset rst=1 --exact
