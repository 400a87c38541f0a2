#!/usr/bin/env bash
# Runs once: hardening keeps what a design does at a reset. Icarus and ABC are the judges.
# shellcheck disable=SC2016 # Yosys's cell types begin with $
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
here=$FTX_SOURCE/tests/transforms
resets=(--reset a=1 --reset b_n=0)
narrow=("${resets[@]}" --reset-once --start-zero)
drop_in=(--tmr --shared-inputs --vote-outputs)

harden() { expect 0 "$FTX" transform "$@" --name hardened source.v -o hardened.v; }

# `simulate PERIOD OUTPUTS`
simulate() {
    expect 0 iverilog -DPERIOD="$1" -DOUTPUTS="$2" -DFIRST=$((seed % 2)) -o simulation "$here/reset_bench.v" source.v hardened.v
    expect 0 vvp -n simulation
}

# Yosys's own reading of a file, in which a cell without an initial value starts at 0.
as_aiger() {
    yosys -q -p "read_verilog $1; hierarchy -auto-top; setattr -mod -unset keep_hierarchy; proc; flatten; async2sync;
                 techmap; dffunmap; setundef -zero -init; aigmap; opt_clean; delete -input i:clk; write_aiger -zinit -symbols $2"
}

equivalent() {
    expect 0 berkeley-abc -c "dsec $1 $2"
    says 'Networks are equivalent'
}

for seed in 1 2 3 4 5 6; do
    # The last design has every register on one asynchronous reset, which then resets the controllers at once too.
    awk -v seed=$seed -v only=$((seed == 6 ? 7 : 0)) -f "$here/random_design.awk" >source.v
    harden "${drop_in[@]}" "${resets[@]}"
    simulate 1 '.y(y0)'
    says 'all agree'
    as_aiger source.v source.aig
    as_aiger hardened.v hardened.aig
    equivalent source.aig hardened.aig
    harden --ttr "${resets[@]}"
    simulate 3 '.y(y0)'
    says 'all agree'
    harden --dtr "${resets[@]}"
    simulate 2 '.y_r0(y0),.y_r1(y1),.y_r2(y2)'
    says 'all agree'
done

# AIGER has the gates of the netlist that `check` examines, which must do what the Verilog does with its pins.
for scheme in --ttr --dtr '--tmr --error-output'; do
    read -ra options <<<"$scheme"
    harden "${options[@]}" "${resets[@]}" --start-zero
    as_aiger hardened.v hardened.aig
    expect 0 "$FTX" transform "${options[@]}" "${resets[@]}" --start-zero source.v -o gates.aig
    equivalent gates.aig hardened.aig
done

# With the resets inactive, faults are masked before and after synthesis.
seed=2
awk -v seed=$seed -f "$here/random_design.awk" >source.v
for scheme in --tmr --ttr --dtr; do
    harden $scheme "${resets[@]}"
    expect 0 "$FTX" check $scheme source.v hardened.v "${narrow[@]}"
    yosys -q -p 'read_verilog hardened.v; synth_ice40 -top hardened -json mapped.json'
    expect 0 "$FTX" check $scheme source.v mapped.json "${narrow[@]}"
done

# The bench can fail: with both options a reset takes every register to its start value.
harden "${drop_in[@]}" "${narrow[@]}"
simulate 1 '.y(y0)'
says 'bits differ'

# Pins that several ports drive, and one that loads a port; a register may stay single.
cat >source.v <<'END'
module source (input clk, a, b_n, input [2:0] x, output reg [7:0] y);
  wire either = a | !b_n;
  always @(posedge clk or posedge either) if (either) y[1:0] <= 2; else y[1:0] <= y[3:2] ^ x[1:0];
  always @(posedge clk or posedge a or negedge b_n) if (a) y[3:2] <= 1; else if (!b_n) y[3:2] <= 1; else y[3:2] <= x[2:1];
  always @(posedge clk or posedge a) if (a) y[5:4] <= x[1:0]; else y[5:4] <= y[1:0];
  always @(posedge clk) if (x[2]) y[7:6] <= y[5:4];
endmodule
END
harden "${drop_in[@]}" --except 'y[0]' "${resets[@]}"
! grep -qv 'an asynchronous load follows' err || complain 'a pin is lost'
as_aiger source.v source.aig
as_aiger hardened.v hardened.aig
equivalent source.aig hardened.aig
harden --tmr "${resets[@]}"
expect 0 "$FTX" check --tmr source.v hardened.v "${narrow[@]}"

# Pins and initial values are the source's, with --reset or without, and cost no gates.
cat >source.v <<'END'
module source (input clk, a, b_n, d, output reg plain, preset, clocked, at_once, low);
  initial preset = 1;
  always @(posedge clk) {plain, preset, clocked} <= {d, d, a ? 1'b0 : d};
  always @(posedge clk or posedge a) if (a) at_once <= 1; else at_once <= d;
  always @(posedge clk or negedge b_n) if (!b_n) low <= 0; else low <= d;
endmodule
END
# `has COUNT SELECTION` of what Yosys finds in hardened.v.
has() {
    yosys -q -p "read_verilog hardened.v; hierarchy -auto-top; setattr -mod -unset keep_hierarchy; proc; flatten;
                 opt_expr; opt_dff; opt_clean; simplemap; select -assert-count $1 $2" || complain "there are not $1 of $2"
}
harden --tmr
has 3 't:$_DFF_PP1_'
has 3 't:$_DFF_PN0_'
harden --tmr "${resets[@]}"
has 3 't:$_DFF_PP1_'
has 3 't:$_DFF_PN0_'
has 3 't:$_SDFF_PP0_'
has 6 't:$_DFF_P_'
[ "$(grep -c "reg .* = 1'b" hardened.v)" -eq 1 ] || complain 'only one register has an initial value'
has 75 't:$_AND_ t:$_OR_ t:$_NOT_' # the 15 voters
harden --ttr "${resets[@]}"
warns 'the copies of 1 register are reset with the clock'
has 5 't:$_DFF_PP1_'
has 0 't:$_DFF_PN0_'

# Where the least k stays open with later resets, the narrower claim settles it.
echo 'module t(input clk, rst, d, output reg q); always @(posedge clk) q <= !rst & (q ^ d); endmodule' >parity.v
expect 0 "$FTX" check --dtr parity.v --reset rst=1 --least-k
grep -qE 'least k: +9$' out || complain 'DTR masks from k = 9 on'
