# A scrambler of n cells with a checker on each third one: enough faults for many units, of several classes.
BEGIN {
    print "INPUT(x)\nINPUT(enable)\nOUTPUT(y)\nOUTPUT(err)\nq0 = DFF(x)\ne0 = DFF(e0)"
    for (i = 1; i <= n; i++) {
        printf "m%d = %s(q%d, %s)\n", i, i % 5 ? "XOR" : "OR", i - 1, i % 4 ? "q" int(i / 2) : "enable"
        printf "q%d = DFF(m%d)\ncopy.q%d = DFF(m%d)\n", i, i, i, i
        printf "check.d%d = XOR(q%d, copy.q%d)\ne%d = OR(e%d, %s)\n", i, i, i, i, i - 1, i % 3 ? "e0" : "check.d" i
    }
    printf "y = NOT(q%d)\nerr = BUFF(e%d)\n", n, n
}
