#!/usr/bin/env bash
# Invariants beyond equalities, each with its certificate: across time, linear, and given by the user.
# shellcheck disable=SC2016
source "$FTX_SOURCE/tests/support/expect.sh"

# `rows CONDITION COUNT`: so many rows of faults.csv meet a condition of awk on site ($1), model ($2) and class ($3).
rows() {
    local found
    found=$(awk -F, "NR > 1 && ($1) { n++ } END { print n + 0 }" faults.csv)
    [ "$found" -eq "$2" ] || complain "$found rows have $1, not $2"
}
campaign() {
    expect "$1" "$FTX" campaign "${@:2}" --strict --csv faults.csv --cert campaign.cert
    says "validated by ftx-verifier"
}

lockstep=("$FTX_SOURCE/examples/lockstep/lockstep.v" --reset rst=1 --alarm alarm --model seu)
once=(--reset-once --max-faults 1 --cert c.cert)
for delay in 1 3; do
    expect 0 "$FTX" check "${lockstep[@]}" --param DELAY=$delay --within $delay "${once[@]}"
    says "an invariant across $delay cycle"
    expect 1 "$FTX" check "${lockstep[@]}" --param DELAY=$delay --within $((delay - 1)) "${once[@]}"
done
expect 0 "$FTX" check "${lockstep[@]:0:5}" --model flip --within 2 "${once[@]}"
expect 1 "$FTX" check "${lockstep[@]}" --param MISSED=1 --within 2 "${once[@]}"
says "output result[0]"
campaign 0 "${lockstep[@]}" --within 2 --only 'main.*'
rows '$3 == "detected"' 32
expect 0 "$FTX" verify campaign.cert "${lockstep[@]}" --within 2 --only 'main.*'

# No name and no structure of the source is left after synthesis.
yosys -q -p "read_verilog $FTX_SOURCE/examples/lockstep/lockstep.v; synth -flatten -top lockstep; write_json lockstep.json"
expect 0 "$FTX" check lockstep.json "${lockstep[@]:1}" --within 2 "${once[@]}"

# Four words of 8 + 5 bits.
code=("$FTX_SOURCE/examples/ecc/ecc_ram.v" --param DATA=8 --param CHECKS=5 --param ADDRESS=2 --reset rst=1)
expect 0 "$FTX" check "${code[@]}" --model seu --max-faults 1 --cert c.cert
says "with 20 linear relations"
expect 1 "$FTX" check "${code[@]}" --model seu --max-faults 2
upsets=(--alarm uncorrectable --model "seu,mcu" --words 'words*' --at-once 2)
campaign 0 "${code[@]}" "${upsets[@]}" --param WHOLE=1
rows '$2 == "mcu" && $3 == "detected"' $((4 * 13 * 12 / 2))
expect 0 "$FTX" verify campaign.cert "${code[@]}" "${upsets[@]}" --param WHOLE=1
campaign 1 "${code[@]}" --alarm uncorrectable --model seu --param REPEATED=1
rows '$3 == "dangerous"' 8
rows '$3 == "dangerous" && $1 ~ /\[[07]\]$/' 8

# The counters are never both 0, so `lone` is never seen. That follows from their sum, which nothing reads.
cat >tokens.v <<'END'
module tokens(input clk, rst, up, down, d, output y);
  reg [15:0] a, b;
  reg lone;
  always @(posedge clk) begin
    if (rst) {a, b} <= 50000;
    else if (up && b != 0) {a, b} <= {a + 16'd1, b - 16'd1};
    else if (down && a != 0) {a, b} <= {a - 16'd1, b + 16'd1};
    lone <= d;
  end
  (* keep *) wire [15:0] total = a + b;
  assign y = a == 0 && b == 0 ? lone : d;
endmodule
END
tokens=(tokens.v --reset rst=1 --model seu --exclude 'a*' --exclude 'b*')
expect 0 "$FTX" check "${tokens[@]}" --invariant 'total == 50000' --cert c.cert
says "with 1 given invariant"
expect 0 "$FTX" verify c.cert "${tokens[@]}" --expect masked
campaign 0 "${tokens[@]}" --invariant 'total == 50000'
rows '$1 == "lone" && $3 == "corrected"' 1
expect 2 "$FTX" check "${tokens[@]}" --invariant 'a != 3'
warns "--invariant 'a != 3' can be false without any fault, in cycle 4"
expect 0 "$FTX" check "${tokens[@]}" --invariant 'a == 0' --assume '!up'
