#!/usr/bin/env bash
# What ftx reads from VHDL gives the outputs that GHDL's simulator does, wherever those are 0 or 1.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
designs=$FTX_SOURCE/tests/formats/vhdl
cycles=400

awk -v cycles=$cycles 'function bits(n, s) { while (n--) s = s int(rand() * 2); return s }
    BEGIN { srand(13); print "rst a b"; for (i = 0; i < cycles; i++) print (i % 37 == 2), bits(8), bits(8) }' >rows

for name in operators control memories structure repairs synopsys latches; do
    width=$(($(sed -n 's/.* y : out std_logic_vector(\([0-9]*\) .*/\1/p' "$designs/$name.vhd") + 1))
    expect 0 ghdl -c --std=08 -fsynopsys -fexplicit "$designs/$name.vhd" "$designs/bench.vhd" -r bench -gwidth=$width --ieee-asserts=disable
    mv out simulated
    expect 0 "$FTX" sim "$designs/$name.vhd" --inputs rows
    awk -F '|' 'NR > 1 { gsub(/ /, ""); print $3 }' out | paste - simulated | awk -v width=$width -v cycles=$cycles '
        length($1) != width || length($2) != width { print "no outputs in cycle " NR - 1; exit 1 }
        {
            for (i = 1; i <= width; i++) {
                wanted = substr($2, i, 1)
                known += wanted ~ /[01]/
                if (wanted ~ /[01]/ && wanted != substr($1, width + 1 - i, 1) && !wrong[i]++) print "y(" width - i ") differs in cycle " NR - 1
            }
        }
        END { exit length(wrong) || known < 0.98 * width * cycles }' >differences ||
        { mv differences out; complain "$name.vhd is not read as it simulates"; }
done
