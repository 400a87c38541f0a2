#!/usr/bin/env bash
# BLIF_MVT as it is read and written, and the files and reports of `ftx timed`.
# shellcheck source=tests/support/expect.sh disable=SC2016
source "$FTX_SOURCE/tests/support/expect.sh"

never() { expect "$1" "$FTX" timed m.mvt --never "$2" "${@:3}"; }

# Sets, ranges, copies and defaults, without timers; and two tables that depend on each other.
cat >m.mvt <<'END'
.model plain
.inputs n
.mv n,copy 6
.mv kind, last 3 low mid high
.table n -> kind copy
.default high 0
(0,2)     low  =n
{3-4}     !high 5
.latch kind last
.r last=mid
.names p -> q
0 1
1 0
.names q n p
0 - 1
1 !0 0
.end
END
never 0 'kind == high && n != 1 && n != 5'
never 1 'kind == high && n == 5 && copy == 0'
never 0 'n == 2 and (copy != 2 or kind != low)'
never 1 'n == 4 && kind == mid && last == high'
never 1 'n == 4 && kind == last'
never 0 'p == q || (n == 0 && !p)'
never 1 '!p'
never 2 'kind == top'
warns "--never 'kind == top': at character 9, 'top' is no value of 'kind', which has low, mid, high"
never 2 'kind'
never 2 'n = 1'

stages() { # LABEL
    printf '.mv s,t 3 A B C\n.timers x y\n.latch t s\n.r s\na\n.names s -> t\nA B && y=0\nB C %s\n' "$1" >m.mvt
}
# A step takes positive time, and a state with no step out of it is still reached.
stages '&& y <= 0'
never 0 's == C'
warns "'a' is taken for the value 'A'"
stages '&&y<=1/1000&&x-y>2.5'
never 1 's == C'
stages '&& y != 1 && y >= 1 && y <= 1'
never 0 's == C'
stages '&& y != 1 && y >= 1 && 0.5*y + -1*x <= -3'
never 1 's == C'
never 1 '$rose(t == B) && s == A'
never 0 '$fell(t == A) || $rose(s == A)'
stages $'&& y < 1\nB (B,C) && y > 2'
never 1 's == C'
warns "m.mvt:9:1: warning: this row and that of line 8 cover one edge with different labels"

refuses() { # LABEL MESSAGE
    stages "$1"
    never 2 's == C'
    warns "$2"
}
refuses '&& z < 1' "m.mvt:8:8: error: 'z' is no timer"
refuses '&& x + y = 0' "a reset is"
refuses '&& x <' "but the row ends"
refuses 'C' "expected '&&' or the end of the row"
refuses $'\nD A' "'D' is none of the 3 values of 's'"
refuses $'\n.gate and2' "'.gate' is outside the subset"
refuses $'\n.names s t\n- A' "'t' is already the output"
refuses $'\n.names u v\n0 0' "'u' is no input"
refuses $'\n.subckt part u' "'part' is not defined"
refuses $'\n.end\n.names a' "outside any model"

# What --emit writes has the verdicts of its source.
cp "$FTX_SOURCE"/examples/timed/* .
emits() { # STATUS CONDITION ARGUMENT...
    expect "$1" "$FTX" timed "${@:3}" --emit m.mvt
    never "$1" "$2"
}
emits 0 'fails_1 || fails_2 || (train == in && gate != down)' crossing.mvt crossing.tesla
sed 's/7/6/' crossing.tesla >hasty.tesla
emits 1 fails_2 crossing.mvt hasty.tesla
emits 0 'fails_1 || fails_2 || (bite && !faulty)' watchdog.v
emits 1 fails_2 watchdog.v --param FTTI=11
emits 0 'fails_1 || fails_2' csma.tck csma.tesla
emits 0 out filter.v
emits 1 out filter.v --param WIDEST=3
expect 2 "$FTX" timed crossing.mvt --emit crossing.mvt
expect 2 "$FTX" timed crossing.mvt
warns "nothing to check"

# A failing run has its exact times in every form.
echo 'module m; reg [1:0] n = 0; initial #0.25 n = 2; endmodule' >m.v
expect 1 "$FTX" timed m.v --never 'n[1]' --vcd run.vcd --json
tr -d ' \n' <out | grep -qF '"time":"1/4","signals":{"n":2}' || complain "the JSON lacks the step"
tr '\n' ' ' <run.vcd | grep -q 'timescale 10ps .* #25 b10 ! ' || complain "the waveform lacks the step"

echo 'module m; integer n = 0; always #1 n = n + 1; endmodule' >m.v
expect 3 "$FTX" timed m.v --never 'n < 0' --timeout 0.2
says_first undecided
