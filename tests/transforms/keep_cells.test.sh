#!/usr/bin/env bash
# Runs once: TMR of mapped netlists. Icarus judges what the result does, with the vendors' own models of the cells.
# shellcheck disable=SC2016 # Yosys's cell types begin with $
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
here=$FTX_SOURCE/tests/transforms
share=$(dirname "$(command -v yosys)")/../share/yosys
library=$FTX_SOURCE/tests/formats/designs/cells.lib
resets=(--reset a=1 --reset b_n=0)

count() { jq --arg type "$2" '[.modules[] | select(.attributes.top) | .cells[] | select(.type == $type)] | length' "$1"; }

# `hardens SEED SYNTHESIS MODELS OPTION...`
hardens() {
    local options=("${resets[@]}" "${@:4}")
    awk -v seed="$1" -f "$here/random_design.awk" | sed 's/^\(  reg q.\) = .;/\1;/' >source.v
    yosys -q -p "read_verilog source.v; $2; write_json mapped.json; write_verilog -noattr mapped.v"
    for format in json v; do
        expect 0 "$FTX" transform --tmr --keep-cells mapped.json "${options[@]}" -o "tmr.$format"
        expect 0 "$FTX" check --tmr mapped.json "tmr.$format" "${options[@]}" --cert tmr.cert
    done
    expect 0 "$FTX" transform --tmr --keep-cells --shared-inputs --vote-outputs --name hardened mapped.json \
        "${options[@]}" -o hardened.v
    expect 0 iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -DNO_INCLUDES -DPERIOD=1 -DOUTPUTS='.y(y0)' -DFIRST=1 -s bench \
        -o simulation "$here/reset_bench.v" mapped.v hardened.v "$3"
    expect 0 vvp -n simulation
    says 'all agree'
}

yosys -q -p "read_liberty -ignore_miss_func $library; write_verilog -noattr library.v"
hardens 1 synth_ice40 "$share/ice40/cells_sim.v"
hardens 2 'synth_xilinx -noiopad -noclkbuf' "$share/xilinx/cells_sim.v" --cells "$share/xilinx/cells_sim.v"
hardens 3 synth "$share/simcells.v"
hardens 4 "synth; dfflibmap -liberty $library; abc -liberty $library; opt_clean" library.v --liberty "$library"

# Carry cells survive, and a flip-flop that holds its value is repaired all the same.
cat >sum.v <<'END'
module sum (input clk, en, input [7:0] d, output reg [7:0] q);
  always @(posedge clk) if (en) q <= q + d;
endmodule
END
yosys -q -p 'read_verilog sum.v; synth_ice40; write_json sum.json'
expect 0 "$FTX" transform --tmr --keep-cells sum.json -o tmr.json
says 'with 24 voters'
[ "$(count tmr.json SB_CARRY)" -eq 21 ] || complain 'the carry chain is not there three times'
expect 0 "$FTX" check --tmr sum.v tmr.json
says 'repaired at most 2 cycles after a fault'

expect 0 "$FTX" transform --tmr --keep-cells sum.json --except 'q[3]' -o tmr.json
[ "$(count tmr.json SB_DFFE)" -eq 22 ] || complain 'one flip-flop should stay single'
expect 1 "$FTX" check --tmr sum.v tmr.json
expect 0 "$FTX" check --tmr sum.v tmr.json --exclude '*'

# No constant of a flip-flop, a pad or an output is left to the one LUT that nextpnr has for it.
cat >ties.v <<'END'
module ties (input clk, rst, output reg early, output reg late, output zero, one, pad);
  always @(posedge clk or posedge rst) if (rst) {early, late} <= 2; else {early, late} <= 1;
  assign {zero, one} = 1;
  SB_IO #(.PIN_TYPE(6'b011001)) io (.PACKAGE_PIN(pad), .D_OUT_0(1'b0));
endmodule
END
yosys -q -p 'read_verilog ties.v; synth_ice40; write_json ties.json'
expect 0 "$FTX" transform --tmr --keep-cells ties.json --reset rst=1 -o tmr.json
expect 0 jq -e '.modules.ties | .netnames.clk.bits == .ports.clk.bits and .netnames.clk_2 == null' tmr.json
expect 0 nextpnr-ice40 --hx1k --package tq144 --json tmr.json --write routed.json
expect 0 "$FTX" check --tmr ties.json routed.json --reset rst=1 --exclude 'rst*'
sed 's/ICESTORM_LC/ICESTORM_PLL/' routed.json >pll.json
expect 2 "$FTX" stats pll.json
warns 'check the netlist before it is routed'

# A pad's register is voted like any other, and its pin of the package stays on the port even if it has an enable.
cat >registered.v <<'END'
module registered (input clk, en, a, inout b, output y, output reg q = 0);
  parameter HOLDS = 0;
  wire from_a, from_b, loads = en || !HOLDS;
  SB_IO #(.PIN_TYPE(6'b000000)) in (.PACKAGE_PIN(a), .INPUT_CLK(clk), .CLOCK_ENABLE(loads), .D_IN_0(from_a));
  SB_IO #(.PIN_TYPE(6'b010101)) out (.PACKAGE_PIN(y), .OUTPUT_CLK(clk), .CLOCK_ENABLE(loads), .D_OUT_0(q));
  SB_IO #(.PIN_TYPE(6'b101000)) both (.PACKAGE_PIN(b), .INPUT_CLK(clk), .OUTPUT_ENABLE(en), .D_OUT_0(q), .D_IN_0(from_b));
  always @(posedge clk) q <= q ^ from_a ^ from_b;
endmodule
END
yosys -q -p 'read_verilog registered.v; synth_ice40; write_json registered.json'
expect 0 "$FTX" transform --tmr --keep-cells registered.json -o tmr.json
expect 0 "$FTX" check --tmr registered.json tmr.json
yosys -q -p 'read_verilog registered.v; chparam -set HOLDS 1; synth_ice40; write_json registered.json'
expect 0 "$FTX" transform --tmr --keep-cells registered.json -o tmr.json
warns 'check the result with --max-faults 1'
expect 0 nextpnr-ice40 --hx1k --package tq144 --json tmr.json --write routed.json
expect 0 "$FTX" check --tmr registered.json routed.json --max-faults 1

# A library's tristate is a pad: its voters stand before it.
cat >tristate.lib <<'END'
library (tristate) {
  cell (TINV) { pin (A) { direction: input; } pin (OFF) { direction: input; }
                pin (Z) { direction: output; function: "!A"; three_state: "OFF"; } }
  cell (NAND) { pin (A) { direction: input; } pin (B) { direction: input; }
                pin (Y) { direction: output; function: "!(A & B)"; } }
}
END
cat >tristate.v <<'END'
module tristate (input a, b, output y, inout z);
  wire n;
  NAND gate (.A(a), .B(b), .Y(n));
  TINV out (.A(n), .OFF(a), .Z(y)), both (.A(b), .OFF(n), .Z(z));
endmodule
END
expect 0 "$FTX" transform --tmr --keep-cells --shared-inputs --vote-outputs tristate.v --liberty tristate.lib -o tmr.json
[ "$(count tmr.json TINV)" -eq 2 ] || complain 'each port should have one tristate'
expect 0 "$FTX" check --tmr tristate.v tmr.json --liberty tristate.lib --exclude '*'

cat >reset_pad.v <<'END'
module reset_pad (input clk, rst, d, output q);
  wire clear;
  IBUF pad (.I(rst), .O(clear));
  FDCE #(.INIT(1'b0)) state (.C(clk), .CE(1'b1), .CLR(clear), .D(d), .Q(q));
endmodule
END
expect 0 "$FTX" transform --tmr --keep-cells reset_pad.v --reset rst=1 -o tmr.json
warns "the pad 'pad' of a reset stays single"
expect 1 "$FTX" check --tmr reset_pad.v tmr.json --reset rst=1
expect 0 "$FTX" transform --tmr --keep-cells --triple-reset reset_pad.v --reset rst=1 -o tmr.json
expect 0 "$FTX" check --tmr reset_pad.v tmr.json --reset rst=1

# Each flip-flop stays on its clock, and no voter stands before a clock pin.
cat >clocks.v <<'END'
module clocks (input a, b, en, d, output reg fast = 0, output reg slow = 0, output reg gated = 0);
  reg half = 0, open;
  always @(posedge a) {half, fast} <= {!half, d ^ gated};
  always @(posedge half) slow <= fast;
  always @* if (!b) open = en;
  wire gate = b & open;
  always @(posedge gate) gated <= d;
endmodule
END
yosys -q -p 'read_verilog clocks.v; synth; write_json clocks.json'
expect 0 "$FTX" transform --tmr --keep-cells clocks.json -o tmr.json
expect 0 "$FTX" check --tmr clocks.v tmr.json --max-faults 1 --cert tmr.cert

expect 2 "$FTX" transform --tmr --keep-cells sum.v -o tmr.json
warns 'give -o FILE.v, or synthesise it first'
expect 2 "$FTX" transform --tmr --keep-cells sum.json -o tmr.blif
warns 'writes JSON or Verilog'
expect 2 "$FTX" transform --ttr --keep-cells sum.json -o tmr.json
warns 'needs --tmr'
