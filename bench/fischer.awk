# Writes Fischer's mutual exclusion for N processes as BLIF_MVT. `clash` is 1 when two are in the critical section.
# usage: awk -v N=5 -f bench/fischer.awk

# One value for each process: `special` for numbers `first` and `second`, and `usual` for the rest.
function columns(usual, special, first, second,    i, line) {
    for (i = 1; i <= N; i++) line = line (i == first || i == second ? special : usual) " "
    return line
}

function numbered(prefix,    i, line) {
    for (i = 1; i <= N; i++) line = line prefix i " "
    return line
}

BEGIN {
    print ".model fischer\n.outputs clash"
    print ".mv lock,next " N + 1 "\n.latch next lock\n.r lock\n0"
    print ".names lock -> free\n0 1\n!0 0"
    for (i = 1; i <= N; i++) {
        print ".mv action" i " 3 none write clear"
        print ".names lock -> mine" i "\n" i " 1\n!" i " 0"
        print ".subckt process p" i " free=free mine=mine" i " action=action" i " critical=critical" i
    }
    # Of the writes at one instant, any may be the last.
    print ".names lock " numbered("action") "-> next"
    for (i = 0; i <= N; i++) print i, columns("none") i
    for (i = 1; i <= N; i++) print "-", columns("-", "write", i) i "\n-", columns("-", "clear", i) 0
    print ".names " numbered("critical") "-> clash\n.def 0"
    for (i = 1; i <= N; i++) for (j = i + 1; j <= N; j++) print columns("-", 1, i, j) 1
    print ".end"

    print ".model process\n.inputs free mine\n.outputs action critical"
    print ".mv action 3 none write clear\n.mv state,next 4 IDLE REQUEST WAIT CRITICAL\n.timers x"
    print ".latch next state\n.r state\nIDLE"
    print ".names state free mine -> next action critical"
    print "IDLE     - - IDLE     none  0"
    print "IDLE     1 - REQUEST  none  0 && x=0"
    print "REQUEST  - - REQUEST  none  0 && x<2"
    print "REQUEST  - - WAIT     write 0 && x<=2 && x=0"
    print "WAIT     - 1 WAIT     none  0"
    print "WAIT     - 0 IDLE     none  0"
    print "WAIT     - 1 CRITICAL none  1 && x>2"
    print "CRITICAL - - CRITICAL none  1"
    print "CRITICAL - - IDLE     clear 0"
    print ".end"
}
