#!/usr/bin/env bash
# Netlists as vendors' tools write them, the models that come with Yosys, and a design that nextpnr has routed.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >source.v <<'EOF'
module top(input clk, a, b, output reg q = 1);
    always @(posedge clk) q <= a & !b;
endmodule
EOF

# The instances have the names of their nets, and the stub of LUT2 has no INIT, and its ports in another order.
cat >vivado.v <<'EOF'
`timescale 1 ps / 1 ps
(* NotValidForBitStream *) (* STRUCTURAL_NETLIST = "yes" *)
module top (clk, a, b, q);
  input clk; input a; input b; output q;
  wire \<const0> , \<const1> , clk_IBUF, clk_IBUF_BUFG, \next[0] , q_OBUF;
  GND GND (.G(\<const0> ));
  VCC VCC (.P(\<const1> ));
  IBUF #(.CCIO_EN("TRUE")) clk_IBUF (.I(clk), .O(clk_IBUF));
  (* XILINX_LEGACY_PRIM = "BUFG" *)
  BUFGCE #(.CE_TYPE("ASYNC")) tree (.I(clk_IBUF), .CE(1'b1), .O(clk_IBUF_BUFG));
  (* SOFT_HLUTNM = "soft_lutpair0" *) LUT2 \next[0]  (b, a, \next[0] );
  defparam \next[0] .INIT = 4'h2;
  FDRE #(.INIT(1'b1)) q_OBUF (.C(clk_IBUF_BUFG), .CE(\<const1> ), .D(\next[0] ), .Q(q_OBUF), .R(\<const0> ));
  OBUF q_OBUF_inst (.I(q_OBUF), .O(q));
endmodule
`celldefine
module LUT2 (I1, I0, O); input I1; input I0; output O; endmodule
`endcelldefine
module UNUSED (input I); endmodule
`ifndef GLBL
`define GLBL
module glbl ();
    parameter ROC_WIDTH = 100000;
    tri1 p_up_tmp;
    tri (weak1, strong0) PLL_LOCKG = p_up_tmp;
    reg GSR_int;
    initial begin GSR_int = 1'b1; #(ROC_WIDTH) GSR_int = 1'b0; end
endmodule
`endif
EOF
expect 0 "$FTX" check source.v vivado.v --exclude '*'
says 'xilinx/cells_sim.v'
sed "s/4'h2/4'h4/" vivado.v >wrong.v
expect 1 "$FTX" check source.v wrong.v --exclude '*'

# The user's own model comes before a stub and before Yosys's, as a source or as a cell.
echo 'module LUT2 #(parameter INIT = 0) (input I1, I0, output O); assign O = I0 & !I1; endmodule' >own.v
expect 0 "$FTX" check source.v wrong.v --exclude '*' --cells own.v
expect 0 "$FTX" check source.v wrong.v --exclude '*' --with own.v --top top

# Three families have a LUT4, and the pins tell them apart.
echo 'module top(input a, b, output y); assign y = a & !b; endmodule' >gate.v
for family in 'xilinx I0 I1 I2 I3 O' 'ecp5 A B C D Z' 'gowin I0 I1 I2 I3 F'; do
    read -r name p0 p1 p2 p3 output <<<"$family"
    echo "module top(input a, b, output y);
        LUT4 #(.INIT(16'h0020)) u(.$p0(a), .$p1(b), .$p2(1'b1), .$p3(1'b0), .$output(y)); endmodule" >lut.v
    expect 0 "$FTX" check gate.v lut.v --exclude '*'
    says "$name/cells_sim.v"
done
# ftx makes the models of LUTs itself, and must agree with Yosys's.
models=$(dirname "$(realpath "$(command -v yosys)")")/../share/yosys
RANDOM=5
{
    echo 'module top(input [5:0] a, output [6:1] y);'
    for width in 1 2 3 4 5 6; do
        printf "LUT%s #(.INIT(64'h%04x%04x%04x%04x)) u%s(" $width $RANDOM $RANDOM $RANDOM $RANDOM $width
        for ((pin = 0; pin < width; pin++)); do printf '.I%s(a[%s]), ' $pin $pin; done
        echo ".O(y[$width]));"
    done
    echo endmodule
} >luts.v
expect 0 "$FTX" convert luts.v --cells "$models/xilinx/cells_sim.v" -o elaborated.blif
expect 0 "$FTX" check elaborated.blif luts.v --exclude '*'
echo 'module top(input clk, a, output q); DFF u(.CLK(clk), .D(a), .Q(q)); endmodule' >generic.v
expect 2 "$FTX" stats generic.v
warns "unknown cell 'DFF'"

echo 'module top(input clk, a, output reg q = 0); wire fast;
    SB_PLL40_CORE #(.DIVF(63)) pll(.REFERENCECLK(clk), .PLLOUTCORE(fast), .RESETB(1), .BYPASS(0));
    always @(posedge fast) q <= a; endmodule' >pll.v
expect 0 "$FTX" check pll.v pll.v --exclude '*'
says 'SB_PLL40_CORE is a black box'

cat >pdk.v <<'EOF'
primitive udp_not (output y, input a); table 0 : 1; 1 : 0; endtable endprimitive
module INVX1 (input A, output Y); udp_not u(Y, A); endmodule
EOF
echo 'module top(input a, output y); INVX1 u(.A(a), .Y(y)); endmodule' >mapped.v
tail -n 1 pdk.v >cells_only.v
for models in '--cells pdk.v' '--with pdk.v' '--cells cells_only.v'; do
    # shellcheck disable=SC2086
    expect 2 "$FTX" stats mapped.v $models
    warns "give a PDK's cells with --liberty"
done

# nextpnr packs an inverter with the carry that reads it, so the cell's output comes back to a pin of its own table. And it
# leaves the carry's input open where it taps a chain.
cat >packed.json <<'EOF'
{"modules": {"top": {"attributes": {"top": 1},
  "ports": {"a": {"direction": "input", "bits": [2]}, "b": {"direction": "input", "bits": [3]},
            "y": {"direction": "output", "bits": [5]}},
  "cells": {"both": {"type": "ICESTORM_LC",
    "parameters": {"CARRY_ENABLE": "1", "CIN_CONST": "1", "CIN_SET": "0", "LUT_INIT": "0000000011111111"},
    "connections": {"I3": [2], "I1": [3], "I2": [4], "O": [4], "COUT": [6]}},
    "tap": {"type": "ICESTORM_LC", "parameters": {"CARRY_ENABLE": "1", "LUT_INIT": "1111111100000000"},
    "connections": {"I3": [6], "I1": ["1"], "O": [7], "COUT": [5]}}}}}}
EOF
echo 'module top(input a, b, output y); assign y = b & !a; endmodule' >packed.v
expect 0 "$FTX" check packed.v packed.json --exclude '*'

if ! command -v nextpnr-ice40 >/dev/null; then
    echo "skipped: the routed design needs nextpnr-ice40"
    exit 0
fi
cat >counter.v <<'EOF'
module counter(input clk, rst, en, input [1:0] step, inout sda, output reg [3:0] n, output reg heard);
    reg sends;
    always @(posedge clk or posedge rst) if (rst) {sends, heard} <= 2'b01; else {sends, heard} <= {n[3], sda};
    always @(posedge clk) if (rst) n <= 4'd5; else if (en) n <= n + step;
    assign sda = sends ? n[0] : 1'bz;
endmodule
EOF
route() { # VERILOG JSON
    yosys -q -p "read_verilog $1; synth_ice40 -top counter; write_json synthesised.json" 2>/dev/null
    nextpnr-ice40 -q --hx1k --package tq144 --seed 1 --json synthesised.json --write "$2" 2>/dev/null
}
route counter.v plain.json
expect 0 "$FTX" check counter.v plain.json --reset rst=1 --exclude '*'
expect 1 "$FTX" check counter.v plain.json --reset rst=1 --model seu
expect 0 "$FTX" transform --tmr counter.v --reset rst=1 -o hardened.v
route hardened.v routed.json
# The one reset comes through one I/O cell, which is a single point of failure.
expect 1 "$FTX" check --tmr counter.v routed.json --reset rst=1
says 'a glitch at rst'
expect 0 "$FTX" check --tmr counter.v routed.json --reset rst=1 --exclude 'rst*' --cert c.cert
expect 0 "$FTX" verify c.cert --tmr counter.v routed.json --reset rst=1 --exclude 'rst*' --expect masked
expect 0 "$FTX" transform --tmr counter.v --reset rst=1 --shared-inputs --vote-outputs -o shared.v
sed '/keep_hierarchy/d' shared.v >merged.v
route merged.v merged.json
expect 1 "$FTX" check --tmr counter.v merged.json --reset rst=1 --model seu
