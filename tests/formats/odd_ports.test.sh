# shellcheck shell=bash source=tests/support/expect.sh
# Ports with odd names come back from ftx's own waveforms, tables and netlists, or their change is warned of.
source "$FTX_SOURCE/tests/support/expect.sh"

# with_ports INPUT INPUT OUTPUT
with_ports() {
    printf 'circuit top ("%s", "%s") -> "%s" = cell q = 0 logic ((a, b), c) -> (o, g) {\n' "$@"
    printf ' g = AND(a, b)\n o = OR(a, c)\n}\n'
}
while IFS='|' read -r first second output; do
    with_ports "$first" "$second" "$output" >odd.lddl
    expect 0 "$FTX" sim odd.lddl --cycles 12 --seed 3 --vcd run.vcd
    mv out run.txt
    for vectors in run.vcd run.txt; do
        expect 0 "$FTX" sim odd.lddl --inputs "$vectors"
        cmp -s out run.txt || complain "$vectors is misread with the ports '$first', '$second' and '$output'"
        [ ! -s err ] || complain "$vectors is read with noise"
    done
done <<'END'
größe|two words|clk
a b|a%20b|clock
clock|clk|CLK
$end|\\x|y
d[3:0]|d|y
cycle|#1|y
 a|a|y
END

with_ports ' a' $'b\tc' 'y ' >odd.lddl
for format in aag aig blif bench v; do
    expect 0 "$FTX" convert odd.lddl -o "odd.$format"
    [ "$(grep -c 'is written as' err)" -eq 3 ] || complain "$format changes a port without a warning"
done

# Ports that are both an input and an output.
printf '%s\n' INPUT\({a,'d[0]','d[1]',10}\) OUTPUT\({a,a_2,'d[0]','d[1]',10}\) 'a_2 = DFF(a)' >through.bench
for format in v json; do
    expect 0 "$FTX" convert through.bench -o "through.$format"
    warns "the output 'a' is written as 'a_3'"
    expect 0 "$FTX" convert "through.$format" -o again.bench
    [ "$(grep PUT again.bench | sort)" = "$(grep PUT through.bench | sort)" ] || complain "the ports of through.$format differ"
    expect 0 "$FTX" transform --tmr through.bench -o "tmr.$format"
    expect 0 "$FTX" check through.bench "tmr.$format" --tmr
done
