#!/usr/bin/env bash
# EDIF and extended BLIF mean what the Verilog that they are made from does.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
sample=$FTX_SOURCE/tests/formats/designs/vivado.edf

echo 'module pair(input clk, input [2:3] x, output [1:0] y);
reg q = 1; always @(posedge clk) q <= x[3] & ~x[2]; assign y = {x[2], q}; endmodule' >pair.v
expect 0 "$FTX" check pair.v "$sample" --exclude '*' --exact
expect 0 "$FTX" sim "$sample" --cycles 1 --show 'u.*'
says 'u.next%'

changed() {
    sed "$2" "$sample" >changed.edn
    expect "$1" "$FTX" check pair.v changed.edn --exclude '*'
}
changed 0 "s/(string \"4'h2\")/(string \"2\")/; s/(string \"1'b1\")/(integer 1)/"
changed 1 "s/4'h2/4'h4/"
changed 1 "s/(property INIT (string \"1'b1\"))/& (property IS_D_INVERTED (string \"1'b1\")) (property mine (boolean (true)))/"
says 'the property mine, which the model of FDRE lacks'
changed 2 's/(member x 1)/(member x 2)/'
warns 'changed.edn:36:43: error: expected (member x N), with N below 2'
changed 2 's/(member x 1)/(member x 0)/'
warns 'already joined'
changed 2 's/(cellref stage)/(cellref absent)/'
warns "there is no cell 'absent'"
changed 2 's/(net held/(netBundle held/'
warns "'netbundle' is not supported"
changed 2 "s/4'h2/4'hg/"
warns 'INIT must be a number'
changed 2 '/(design/d'
warns 'cut short'

echo 'module sum(input clk, r, input [5:2] a, output reg [3:0] q = 0);
always @(posedge clk) q <= r ? 0 : q + a; endmodule' >sum.v
yosys -q -p 'read_verilog sum.v; synth_ice40; write_edif -pvector bra sum.edif; write_blif -attr -param -cname -conn sum.eblif'
expect 0 "$FTX" check sum.v sum.edif --exclude '*'
expect 0 "$FTX" check sum.v sum.eblif --exclude '*'
