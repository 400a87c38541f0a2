# Writes a Verilog module `lockstep`: a core, a shadow of it that runs `delay` cycles late, and a comparator. Reads the
# core's ports from Yosys's dump of it.
#
#     awk -v core=MODULE -v reset=PORT -v level=0|1 -v delay=N [-v shared=1] [-v missed=PORT] -f lockstep.awk DUMP
#
# The shadow's reset is delayed like any input. With `shared`, which suits a core that resets all its flip-flops, it
# begins at once and ends late. The comparator ignores the lowest bit of the output `missed`.
$1 == "wire" && /(input|output) [0-9]/ {
    name = substr($NF, 2)
    width = $2 == "width" ? $3 : 1
    side = / input [0-9]/ ? "input" : "output"
    ports = ports sprintf("    %s wire %s%s,\n", side, width > 1 ? "[" width - 1 ":0] " : "", name)
    if (name == missed) missed_bit = bits["output"]
    main = main separator "." name "(" name ")"
    late = name == "clk" ? name : name == reset ? "shadow_reset" : slice(side, name, width)
    shadow = shadow separator "." name "(" late ")"
    separator = ", "
}

function slice(side, name, width) {
    names[side] = name (bits[side] ? ", " : "") names[side]
    bits[side] += width
    return sprintf("%s[%d:%d]", side == "input" ? "x" delay : "z", bits[side] - 1, bits[side] - width)
}

END {
    printf "module lockstep (\n%s    output wire alarm\n);\n", ports
    printf "  wire [%d:0] x0 = {%s};\n", bits["input"] - 1, names["input"]
    printf "  wire [%d:0] y0 = {%s}, z;\n", bits["output"] - 1, names["output"]
    printf "  wire r0 = %s == %d;\n", reset, level
    resetting = "r" delay
    for (i = 1; i <= delay; i++) {
        printf "  reg [%d:0] x%d = 0;\n  reg [%d:0] y%d = 0;\n", bits["input"] - 1, i, bits["output"] - 1, i
        printf "  reg r%d = 1;\n", i
        printf "  always @(posedge clk) {x%d, y%d, r%d} <= {x%d, y%d, r%d};\n", i, i, i, i - 1, i - 1, i - 1
        if (shared) resetting = resetting " || r" i - 1
    }
    printf "  wire shadow_reset = (%s) == %d;\n", resetting, level
    printf "  %s main (%s);\n  %s shadow (%s);\n", core, main, core, shadow
    compared = missed == "" ? "" : sprintf(" & ~(%d'd1 << %d)", bits["output"], missed_bit)
    printf "  assign alarm = !(%s) && |((y%d ^ z)%s);\nendmodule\n", resetting, delay, compared
}
