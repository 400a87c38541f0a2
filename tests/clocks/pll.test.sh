#!/usr/bin/env bash
# A design that a PLL clocks and resets: the PLL stays single, is listed as not covered, and all else is proved.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >design.v <<'END'
module clocking(input reference, stop, output clk, lock);
  SB_PLL40_CORE #(.FEEDBACK_PATH("SIMPLE"), .DIVF(7'b1000010), .DIVQ(3'b100), .FILTER_RANGE(3'b001))
    pll(.REFERENCECLK(reference), .PLLOUTCORE(clk), .LOCK(lock), .RESETB(!stop), .BYPASS(1'b0));
endmodule
module top(input crystal, stop, en, output reg [3:0] q, output running);
  wire clk, lock;
  clocking u(crystal, stop, clk, lock);
  reg [1:0] released;
  always @(posedge clk or negedge lock) if (!lock) released <= 0; else released <= {released[0], 1'b1};
  always @(posedge clk) if (!released[1]) q <= 0; else if (en) q <= q + 1;
  assign running = !stop;
endmodule
END
reset=(--reset u.pll:LOCK=0)
synthesise() { yosys -q -p "read_verilog -DFTX_NO_STUBS $1; synth_ice40 -top top; write_json $2"; }
proves() {
    expect 0 "$FTX" check --tmr "$@" --cert design.cert
    says 'not covered: the clock, u.pll and what feeds only that'
    expect 0 "$FTX" verify design.cert --tmr "$@" --expect masked
    says 'u.pll and what feeds only that'
}

expect 0 "$FTX" transform --tmr design.v "${reset[@]}" -o hardened.v
warns "'u.pll' gives a clock or a reset, so it stays single"
grep -qF '.REFERENCECLK(crystal)' hardened.v || complain 'the reference does not go straight to the PLL'
proves design.v hardened.v "${reset[@]}" --exact --strike-inputs
synthesise hardened.v hardened.json
proves design.v hardened.json "${reset[@]}" --exact

synthesise design.v plain.json
for format in json v; do
    expect 0 "$FTX" transform --tmr --keep-cells plain.json -o "kept.$format"
    proves plain.json "kept.$format"
done
[ "$(grep -c ') SB_PLL40_CORE ' kept.v)" -eq 1 ] || complain 'the PLL is not single'
proves plain.json kept.json "${reset[@]}" --strike-inputs
proves plain.json kept.json "${reset[@]}" --reset-once --start-zero

# What the PLL gets must still be right, and a gate behind its lock is a site like any other.
sed 's/.REFERENCECLK(crystal)/.REFERENCECLK(en_r0)/' hardened.v >wrong.v
expect 1 "$FTX" check --tmr design.v wrong.v "${reset[@]}"
says 'output u.pll:REFERENCECLK'
sed -E 's/\.LOCK\(([A-Za-z_]+)\)(.*)$/.LOCK(early)\2 buf shared(\1, early);/' hardened.v >shared.v
expect 1 "$FTX" check --tmr design.v shared.v "${reset[@]}"
expect 0 "$FTX" check --tmr design.v shared.v "${reset[@]}" --exclude '*LOCK'

# Nothing says that a PLL of another name, such as one of three copies, ticks with the source's.
sed 's/ pll(/ pll_r0(/' design.v >renamed.v
expect 2 "$FTX" check design.v renamed.v
warns 'a black box that gives a clock must stay single and keep its name'
