#!/usr/bin/env bash
# The costs of the variants, and the constraint files.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >pipe.v <<'END'
module pipe (input clk, d, output reg [3:0] q = 0);
  always @(posedge clk) q <= {q[2:0], d ^ q[3]};
endmodule
END

# Each row is what `transform` makes with those options.
expect 0 "$FTX" stats --compare pipe.v --json
jq -r '.variants[] | "\(.gates) \(.cells) \(.options)"' out >rows
[ "$(wc -l <rows)" -eq 5 ] || complain 'there should be five variants'
while read -r gates cells options; do
    read -ra words <<<"$options"
    expect 0 "$FTX" transform "${words[@]}" pipe.v -o made.v
    says "$cells cells, $gates gates"
done <rows

yosys -q -p 'read_verilog pipe.v; synth_ice40; write_json pipe.json'
expect 0 "$FTX" stats --compare pipe.json --json
[ "$(jq -c '[.kept_cells[].logic]' out)" = '[1,15,9,6,6]' ] || complain 'the LUTs of --keep-cells are miscounted'

# Every module but the top is named.
for extension in xdc fdc tcl; do
    expect 0 "$FTX" transform --dtr pipe.v -o dtr.v --constraints "keep.$extension"
    grep -q '^# UNTESTED' "keep.$extension" || complain 'the constraints do not say that they are untested'
    diff <(sed -n 's/^module \(pipe_[^ ]*\) .*/\1/p' dtr.v | sort) <(grep -o 'pipe_\w*' "keep.$extension" | sort -u)
done
expect 2 "$FTX" transform --tmr pipe.v -o tmr.v --constraints keep.txt
warns '.xdc (Vivado)'
[ ! -e tmr.v ] || complain 'the circuit was written all the same'
expect 2 "$FTX" transform --tmr pipe.v -o tmr.blif --constraints keep.xdc
warns 'goes with Verilog'
