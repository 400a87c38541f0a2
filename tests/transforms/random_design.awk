# Prints a random design whose registers have every kind of reset. Set `seed`; with `only`, all are of that kind.
function pick(n) { state = (state * 16807) % 2147483647; return int(state / 7) % n }
function operand() { return (pick(2) ? "~" : "") (pick(2) ? "x[" pick(3) "]" : "q" pick(count)) }
function formula(shape) {
    shape = pick(4)
    if (shape == 3) return "x[" pick(3) "] ? " operand() " : " operand()
    return operand() " " substr("&|^", shape + 1, 1) " " operand()
}
function under(condition, value) { return "if (" condition ") " name " <= " value "; else " }
BEGIN {
    state = 7919 * seed + 1
    count = 8
    print "module source (input clk, a, b_n, input [2:0] x, output [7:0] y);"
    for (i = 0; i < count; i++) print "  reg q" i (pick(4) ? "" : " = " pick(2)) ";"
    for (i = 0; i < count; i++) {
        name = "q" i
        kind = only ? only : i < 2 ? 1 + i : pick(11)
        value = pick(2)
        events = kind == 1 || kind == 7 ? " or posedge a" : kind == 2 || kind == 8 ? " or negedge b_n" : ""
        resets = ""
        if (kind == 1 || kind == 3) resets = under("a", value)
        if (kind == 2 || kind == 4) resets = under("!b_n", value)
        if (kind == 5) resets = under("a || !b_n", value)
        if (kind == 6) resets = under("a", "x[" pick(3) "]")
        if (kind == 7) resets = under("a", value) under("!b_n", pick(2))
        if (kind == 8) resets = under("!b_n", value) under("a", value)
        print "  always @(posedge clk" events ") " resets "if (x[" pick(3) "]) " name " <= " formula() ";"
        print "  assign y[" i "] = " name (pick(3) ? "" : " ^ x[0]") ";"
    }
    print "endmodule"
}
