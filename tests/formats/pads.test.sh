#!/usr/bin/env bash
# Pads: Icarus tells by the strength on each pin whether the design drives it; then checks, hardening and refusals.
# shellcheck disable=SC2016 # the names of pads' outputs have a dollar sign
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/tests/formats/designs/{pads.v,kit.lib} .
models=$(dirname "$(realpath "$(command -v yosys)")")/../share/yosys

# The first cycles fill the registers that have no initial value, and are not compared.
cat >bench.v <<'EOF'
module bench;
    reg clk = 0;
    reg [7:0] i;
    reg [5:0] outside;
    wire [5:0] pins;
    wire [3:0] y;
    reg [23:0] strength;
    integer cycle, n, seed = 7, inputs, outputs;
    assign (weak0, weak1) pins = outside;
    `TOP dut(.clk(clk), .i(i), .p(pins[3:0]), .t(pins[5:4]), .y(y));
    initial begin
        inputs = $fopen("inputs.txt");
        outputs = $fopen("expected.txt");
        $fdisplay(inputs, "i t p");
        for (cycle = 0; cycle < 200; cycle = cycle + 1) begin
            {outside, i} = $random(seed) | (cycle < 3 ? 8'h80 : 0);
            #1 $fdisplay(inputs, "%b %b %b", i, cycle ? pins[5:4] : 2'b0, cycle ? pins[3:0] : 4'b0);
            if (cycle > 2) $fdisplay(outputs, "%v %v %v %v %v %v %b", pins[5], pins[4], pins[3], pins[2], pins[1], pins[0], y);
            clk = 1;
            #1 clk = 0;
        end
    end
endmodule
EOF

# `agrees TOP FILE [MODELS]`: ftx, reading pads.v, and Icarus, reading the file.
agrees() {
    iverilog -g2012 -DTOP="$1" -DNO_ICE40_DEFAULT_ASSIGNMENTS -DNO_INCLUDES -I "$models/ecp5" -s bench -o bench.vvp bench.v "${@:2}"
    vvp -n bench.vvp
    expect 0 "$FTX" sim pads.v --top "$1" --inputs inputs.txt
    tr -d '|' <out | awk '
        function pin(name) { return $at["oe$" name] == 1 ? "St" $at["out$" name] : $at["out$" name] == 0 ? "z" : "?" }
        NR == 1 { for (n = 1; n <= NF; n++) at[$n] = n }
        NR > 4 { print pin("t[1]"), pin("t[0]"), pin("p[3]"), pin("p[2]"), pin("p[1]"), pin("p[0]"),
                       $at["y[3]"] $at["y[2]"] $at["y[1]"] $at["y[0]"] }' >got.txt
    sed 's/We[01]/z/g' expected.txt | diff - got.txt >out || complain "$1 differs from Icarus"
    grep -q 'z.*St1' got.txt || complain "the pads of $1 must both float and drive"
}

for top in expressions processes hierarchy; do agrees $top pads.v; done
for top in ice40 xilinx; do agrees $top pads.v "$models/$top/cells_sim.v"; done
if [ -e "$models/ecp5/common_sim.vh" ]; then
    echo "skipped: Icarus does not take the ECP5 models of this Yosys"
else
    agrees ecp5 pads.v "$models"/ecp5/cells_{sim.v,ff.vh,io.vh}
fi

# What ftx writes is a pad to Icarus too, with and without hardening.
expect 0 "$FTX" convert pads.v --top xilinx -o plain.v
agrees xilinx plain.v
expect 0 "$FTX" transform --tmr pads.v --top expressions --shared-inputs --vote-outputs -o voted.v
agrees expressions voted.v
expect 0 "$FTX" convert pads.v --top hierarchy -o plain.json
yosys -q -p 'read_json plain.json; write_verilog -noattr through_json.v'
agrees hierarchy through_json.v "$models/simcells.v"

for format in v json blif; do
    expect 0 "$FTX" transform --tmr pads.v --top expressions -o "hardened.$format"
    expect 0 "$FTX" check --tmr pads.v "hardened.$format" --top expressions --cert c.cert
    says 'oe$p[1] <- two of oe$p_r0[1], oe$p_r1[1], oe$p_r2[1]'
    expect 0 "$FTX" verify c.cert --tmr pads.v "hardened.$format" --top expressions --expect masked
done
expect 0 "$FTX" check hardened.json --replicated-input '*' --cert c.cert
expect 0 "$FTX" verify c.cert hardened.json --replicated-input '*' --expect masked
for scheme in --tmr --ttr; do
    expect 0 "$FTX" check $scheme pads.v --top expressions --cert c.cert
    expect 0 "$FTX" verify c.cert $scheme pads.v --top expressions --expect masked
done
grep -q 'inout wire \[3:0\] p_r2' hardened.v
grep -q 'output wire \[1:0\] t_r2' hardened.v

# `versus STATUS SOURCE OTHER [OPTION]...` compares two bodies without faults.
versus() {
    printf 'module top(input e, d, a, inout p, output y);\n%s\nendmodule\n' "$2" >source.v
    printf 'module top(input e, d, a, inout p, output y);\nbuf (y, p);\n%s\nendmodule\n' "$3" >other.v
    expect "$1" "$FTX" check source.v other.v --exclude '*' "${@:4}"
}
pad="assign y = p; assign p = e ? d : 1'bz;"
versus 0 "$pad" "assign p = e ? (e ? d : a) : 1'bz;"
versus 1 "$pad" "assign p = e | a ? d & e : 1'bz;"
says 'oe$p'
versus 1 "$pad" "assign p = e ? d ^ a : 1'bz;"
says 'out$p'
versus 1 "$pad" ''
register='reg q = 0; always @(posedge e or posedge a) if (a) q <= 0; else q <= d;'
versus 0 "$register assign p = q, y = q;" "$register assign p = q;"
versus 1 'assign y = p;' "assign p = e ? 1'b0 : 1'bz;"
versus 1 "$pad" "assign p = e ? d : 1'bz; assign p = e & a ? !d : 1'bz;"
versus 0 "$pad" 'TBUF u(.A(d), .E(e), .Y(p));' --liberty kit.lib
versus 1 "$pad" 'TBUF u(.A(d), .E(a), .Y(p));' --liberty kit.lib
versus 0 "$pad" 'TBUF u(.A(d), .E(e & a), .Y(p)), v(.A(d), .E(e & !a), .Y(p));' --liberty kit.lib
cat >io.lib <<'EOF'
library (io) { cell (PAD) {
  pin (DO, OEN) { direction : input; }
  pin (PIN) { direction : inout; function : "DO"; three_state : "OEN"; }
  pin (DI) { direction : output; function : "!PIN"; } } }
EOF
echo "module PAD(input DO, OEN, inout PIN, output DI); assign PIN = OEN ? 1'bz : DO; assign DI = !PIN; endmodule" >io.v
for library in '--liberty io.lib' '--cells io.v'; do
    # shellcheck disable=SC2086
    versus 0 'wire n; PAD u(.DO(d), .OEN(!e), .PIN(p), .DI(n)); assign y = !n;' "assign p = e ? d : 1'bz;" $library
done

# One replica floats and one drives the wrong value: only one of the three is right.
echo "module top(input d, output p); assign p = d; endmodule" >source.v
echo "module top(input d, output p_r0, p_r1, p_r2);
    buf (p_r0, d); assign p_r1 = d ? d : 1'bz; assign p_r2 = 1'b1; endmodule" >other.v
expect 1 "$FTX" check --tmr source.v other.v --exclude '*'
says 'low$p'

expect 2 "$FTX" check pads.v --top hierarchy
warns "'bus' is a tristate bus inside the circuit"
expect 0 "$FTX" check --tmr pads.v --top hierarchy
says 'built as a multiplexer'
versus 2 "$pad" "assign p = e ? d : 1'bz; assign p = a & d;"
warns "'p' is driven twice"
versus 2 "$pad" "SB_IO #(.PIN_TYPE(6'b010001)) u(.PACKAGE_PIN(p), .D_OUT_0(d), .D_OUT_1(a), .OUTPUT_CLK(e));"
warns 'double data rate'

# A tristate alone at the output of an instance is a bus too, but no register holds a z.
echo "module driver(input e, d, output w); assign w = e ? d : 1'bz; endmodule
module t(input clk, e, d, output reg q = 0); wire w; driver u(e, d, w); always @(posedge clk) if (e) q <= w; endmodule" >lone.v
echo "module t(input clk, e, d, output reg q = 0); always @(posedge clk) if (e) q <= d; endmodule" >plain.v
expect 0 "$FTX" transform --tmr lone.v -o lone.tmr.v
expect 0 "$FTX" check --tmr plain.v lone.tmr.v
expect 2 "$FTX" check plain.v lone.v
warns 'may be z'
echo "module t(input clk, e, d, output reg q = 0); wire next = e ? d : 1'bz; always @(posedge clk) q <= next; endmodule" >held.v
expect 2 "$FTX" transform --tmr held.v -o held.tmr.v
warns 'may be z'

for item in 'pullup(w)' 'tri1 v' 'assign (weak1, weak0) w = e' 'tranif1 (w, y, e)'; do
    printf 'module t(input e, inout w, y);\n%s;\nendmodule\n' "$item" >pulled.sv
    expect 2 "$FTX" stats pulled.sv
    warns "pulled.sv:2: error: '"
    warns 'pull resistors, drive strengths and switches are not modelled'
done
