# Writes a circuit of one family as .bench, with `n` flip-flops, to see how time grows with size:
#   awk -v family=shift -v n=1000 -f bench/families.awk
#
#   wide    independent slices, each with its own input, flip-flop and output
#   chain   one combinational path that passes every flip-flop, as the carry of a counter does
#   shift   a shift register: a fault needs up to n cycles to show
#   fanout  a register whose bits all read one enable and one data input
#   equal   n copies of one flip-flop and its gates, which all carry the same values
#   outputs one flip-flop that feeds n equal outputs
#   logic   random logic of 20 gates for each flip-flop, mostly local, with enables; n=50000 gives a million gates

function wide(i) {
    print "INPUT(x" i ")\nOUTPUT(q" i ")"
    print "d" i " = XOR(x" i ", q" i ")\nq" i " = DFF(d" i ")"
}

function chain(i) {
    if (i == 1) print "INPUT(c0)\nOUTPUT(c" n ")"
    print "INPUT(x" i ")"
    print "c" i " = XOR(c" (i - 1) ", q" i ")\nq" i " = DFF(x" i ")"
}

function shift(i) {
    if (i == 1) print "INPUT(q0)\nOUTPUT(q" n ")"
    print "q" i " = DFF(q" (i - 1) ")"
}

function fanout(i) {
    if (i == 1) print "INPUT(enable)\nINPUT(data)"
    print "INPUT(x" i ")\nOUTPUT(q" i ")"
    print "m" i " = AND(x" i ", data)\nd" i " = MUX(enable, q" i ", m" i ")\nq" i " = DFF(d" i ")"
}

function equal(i) {
    if (i == 1) print "INPUT(a)\nINPUT(b)"
    print "OUTPUT(q" i ")"
    print "m" i " = AND(a, q" i ")\nd" i " = XOR(m" i ", b)\nq" i " = DFF(d" i ")"
}

function outputs(i) {
    if (i == 1) print "INPUT(a)\nINPUT(b)\nq = DFF(a)"
    print "OUTPUT(y" i ")\ny" i " = AND(q, b)"
}

# Park and Miller's generator, so that every awk writes the same circuit.
function below(limit) {
    seed = (seed ? seed : 1) * 16807 % 2147483647
    return seed % limit
}

# An operand for a gate at that depth: a flip-flop nearby, a gate of the last few slices, an input or any flip-flop.
function operand(i, depth,    choice) {
    choice = below(20)
    if (choice < 7 && i > 8 && depth > 1) return "g" (i - 1 - below(8)) "_" (1 + below(depth - 1))
    if (choice < 18) return "q" (1 + (i + 32 * n + below(64) - 32) % n)
    return choice == 18 ? "x" (1 + below(64)) : "q" (1 + below(n))
}

function logic(i,    depth, kinds, last, kind) {
    if (i == 1) for (depth = 1; depth <= 64; depth++) print "INPUT(x" depth ")"
    if (i % 100 == 1) print "OUTPUT(q" i ")"
    if (i % 32 == 1) print (enable = "e" i) " = XOR(x" (1 + below(64)) ", " operand(i, 12) ")"
    split("NAND NAND NAND NAND NOR NOR AND OR XOR NOT", kinds)
    last = operand(i, 1)
    for (depth = 1; depth < 20; depth++) {
        kind = kinds[1 + below(10)]
        print "g" i "_" depth " = " kind "(" last (kind == "NOT" ? "" : ", " operand(i, depth)) ")"
        last = "g" i "_" depth
    }
    print "d" i " = MUX(" enable ", q" i ", " last ")\nq" i " = DFF(d" i ")"
}

BEGIN {
    if (family !~ /^(wide|chain|shift|fanout|equal|outputs|logic)$/ || n < 1) {
        print "usage: awk -v family=wide|chain|shift|fanout|equal|outputs|logic -v n=CELLS -f families.awk" >"/dev/stderr"
        exit 2
    }
    for (k = 1; k <= n; k++) {
        if (family == "wide") wide(k)
        if (family == "chain") chain(k)
        if (family == "shift") shift(k)
        if (family == "fanout") fanout(k)
        if (family == "equal") equal(k)
        if (family == "outputs") outputs(k)
        if (family == "logic") logic(k)
    }
}
