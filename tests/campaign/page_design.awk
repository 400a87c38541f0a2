# What chain.awk lacks to fill every part of a page: many large modules that do no harm, a small one that does, many
# outputs, a word, and a shift register in which an upset of deep.s0 takes 59 cycles to come out.
BEGIN {
    for (i = 1; i <= 35; i++) printf "idle%d.a = DFF(x)\nidle%d.b = DFF(idle%d.a)\n", i, i, i
    for (i = 1; i <= 14; i++) printf "OUTPUT(o%d)\no%d = BUFF(tiny.q)\n", i, i
    print "tiny.q = DFF(enable)\nOUTPUT(z)\nz = BUFF(deep.s59)\ndeep.s0 = DFF(x)"
    for (i = 1; i < 60; i++) printf "deep.s%d = DFF(deep.s%d)\n", i, i - 1
    print "copy.in.w[0] = DFF(x)\ncopy.in.w[1] = DFF(x)"
}
