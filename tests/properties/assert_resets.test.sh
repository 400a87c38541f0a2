#!/usr/bin/env bash
# Assertions with a power-up, later resets and the design's unknown values.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

cat >unit.v <<'END'
module unit(input clk, input rst, input go, output reg busy, output reg data, output reg mark = 1, output reg beat = 0,
            output y, output z);
  always @(posedge clk) begin
    busy <= !rst && go;
    if (go) data <= 1;
    mark <= mark | go;
    beat <= !beat;
  end
  assign y = go ? 1'b0 : 1'bx, z = 1'bx;
endmodule
END
cat >unit.ftp <<'END'
assert cleared from reset: true ==> !busy;
assert kept from reset: true ==> mark;
assert unset from reset: true ==> !data;
assert moving from reset: true ==> !beat;
assert follows: go ==> next busy;
assert follows_calmly: go and !rst ==> next busy;
assert clears: rst ==> next !busy;
assert open: !go ==> !y;
assert wire_of_x: true ==> !z;
assert steady: !go and next !go and y ==> next y;
END
unit=("$FTX" assert unit.v unit.ftp --reset rst=1)

expect 1 "${unit[@]}" --all
for name in cleared kept follows_calmly clears; do says "proved    $name:"; done
for name in unset moving follows open wire_of_x steady; do says "fails     $name:"; done
says 'an x of the design'
[ "$(grep -c 'only if a reset comes again.*antecedent.*--reset-once' out)" -eq 1 ] || complain "not one run needs a reset"

expect 0 "${unit[@]}" --reset-once --only follows --only cleared --only kept --exact
expect 1 "${unit[@]}" --reset-once --only unset
expect 2 "${unit[@]}" --reset-once --only clears
expect 0 "${unit[@]}" --start-zero --only unset --only moving --exact
expect 1 "${unit[@]}" --start-zero --only follows

# Without --reset, ftx chooses the start values.
expect 0 "$FTX" assert unit.v unit.ftp --only unset
warns 'from reset, busy starts at 0'
expect 3 "$FTX" assert unit.v unit.ftp --only unset --exact
says '--exact allows no such choice'
expect 0 "$FTX" assert unit.v unit.ftp --only clears --exact
