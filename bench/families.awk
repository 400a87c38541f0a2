# Writes a circuit of one family as .bench, with `n` flip-flops, to see how time grows with size:
#   awk -v family=shift -v n=1000 -f bench/families.awk
#
#   wide    independent slices, each with its own input, flip-flop and output
#   chain   one combinational path that passes every flip-flop, as the carry of a counter does
#   shift   a shift register: a fault needs up to n cycles to show
#   fanout  a register whose bits all read one enable and one data input
#   equal   n copies of one flip-flop and its gates, which all carry the same values
#   outputs one flip-flop that feeds n equal outputs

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

BEGIN {
    if (family !~ /^(wide|chain|shift|fanout|equal|outputs)$/ || n < 1) {
        print "usage: awk -v family=wide|chain|shift|fanout|equal|outputs -v n=CELLS -f families.awk" >"/dev/stderr"
        exit 2
    }
    for (k = 1; k <= n; k++) {
        if (family == "wide") wide(k)
        if (family == "chain") chain(k)
        if (family == "shift") shift(k)
        if (family == "fanout") fanout(k)
        if (family == "equal") equal(k)
        if (family == "outputs") outputs(k)
    }
}
