#!/usr/bin/env bash
# "Not masked" needs a run in which the two edges of each clock alternate.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

# Reads the two rows of ticks from the stimulus: they must never coincide, and take turns.
alternates() {
    grep -oE 'clk\.(rise|fall) +[01]+' out | awk '
        { row[NR] = $2 }
        END {
            for (i = 1; i <= length(row[1]); i++) {
                now = substr(row[1], i, 1) substr(row[2], i, 1)
                if (now == "11" || now == last) exit 1
                if (now != "00") last = now
            }
            exit NR != 2 || last == ""
        }' || complain 'the edges of the failing run do not alternate'
}
# `design NAME OUTPUT`. With a real clock, the counts of the two edges differ by one at most.
design() {
    cat >"$1.v" <<END
module top(input clk, output y);
  reg [2:0] rises = 0, falls = 0;
  always @(posedge clk) rises <= rises + 1;
  always @(negedge clk) falls <= falls + 1;
  assign y = $2;
endmodule
END
    expect 0 "$FTX" convert "$1.v" -o "$1.json"
}
design source 'rises[0] ^ falls[0]'
design ahead "rises[0] ^ falls[0] ^ (rises - falls == 3'd2)"
design late "rises[0] ^ falls[0] ^ (rises - falls == 3'd2 || rises == 5)"

for engine in auto enumerate search; do
    expect 3 "$FTX" check source.json ahead.json --exclude '*' --engine "$engine"
    says 'the two edges of a clock do not alternate'
    expect 1 "$FTX" check source.json late.json --exclude '*' --engine "$engine" --cert run.cert
    alternates
    expect 0 "$FTX" verify run.cert source.json late.json
done

# With faults: two upsets pile up in copies that have no voters.
{
    echo 'module top(input clk, output y_r0, y_r1, y_r2);'
    for j in 0 1 2; do echo "copy c$j(clk, y_r$j);"; done
    echo endmodule
    sed 's/module top/module copy/' source.v
} >copies.v
expect 1 "$FTX" check --tmr source.json copies.v -k 3 --cert run.cert
alternates
