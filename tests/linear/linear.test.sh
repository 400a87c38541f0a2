#!/usr/bin/env bash
# The linear engine through the command: exact runs, uncertified proofs, the conditions of alternation, and its limits.
# shellcheck source=tests/support/expect.sh
. "$FTX_SOURCE/tests/support/expect.sh"

# model ROW...: an automaton over the states A to E and the timers x, y and z, in m.mvt.
model() {
    printf '%s\n' '.model m' '.mv ps,ns 5 A B C D E' '.timers x y z' '.latch ns ps' '.r ps' A '.names ps -> ns' "$@" \
        .end >m.mvt
}
reaches() { expect "$1" "$FTX" timed m.mvt --never 'ns == E' "${@:2}"; }

# Two jobs that must meet two budgets exactly: the only run has fractions that no constant of the model has.
two_jobs() { model 'A B && x=0' 'B C && y=0' "C E && 5*x + 2*y >= 4 && x + 6*y >= 2 && $1" 'E E'; }
two_jobs 'x + y <= 13/14'
reaches 1 --cert run.cert
says 'linear; '
says '; validated'
says 'an alternating RQ automaton'
says 'at 11/14 '
two_jobs 'x + y < 13/14'
reaches 0 --cert proof.cert
says 'uncertified'
[ ! -e proof.cert ]
reaches 3 --engine zones

# Coefficients whose products pass 64 bits
model 'A B && x=0' 'B C && y=0' 'C E && 1000000000039*x + 999999999989*y <= 7 && 999999999961*x + 1000000000061*y >= 8' \
    'E E'
reaches 0 --engine linear

# The tightest bounds of a response
model 'A B && x=0' 'B C && y=0 && x>=1 && x<=5' 'C A && y>=1/2 && 2*x + 3*y < 12'
echo 'assert ns == B => eventually ns == A [0, 6];' >response.tesla
expect 0 "$FTX" timed m.mvt response.tesla
says 'at least 3/2, and less than 21/4'

# Eventualities: a loop that repeats, and one that a sum ends
echo 'assert ns == B => eventually ns == E;' >ends.tesla
model 'A B && x=0' 'B C && y=0' 'C B && y>=1/3 && 2*y + -1*x <= 1' 'B E' 'E E'
expect 1 "$FTX" timed m.mvt ends.tesla --engine linear --cert loop.cert
says '; validated'
model 'A B && x=0' 'B C && y=0' 'C B && x + 3*y <= 8 && 3*x + 2*y >= 7' 'B E' 'E E'
expect 0 "$FTX" timed m.mvt ends.tesla

# An alternating automaton in which no simple path reaches E: each round of B and C lasts 2 at most.
printf '%s\n' '.model m' '.mv ps,ns 4 A B C E' '.timers x y z' '.latch ns ps' '.r ps' A \
    '.names ps -> ns' 'A B && x=0' 'B C && y=0 && z<=1' 'C B && y<=1' 'B E && z<=1 && x + 2*z >= 9' 'E E' \
    '.names ns -> entered' 'B 1 && z=0' '(A,C,E) 0' .end >m.mvt
reaches 1 --engine linear --cert rounds.cert
says ' an alternating RQ automaton'
says 'at 8 '

# Each condition of alternation. A model outside the class is still decided if the search ends.
outside() {
    model 'A B && x=0' 'B C && y=0' 'C D && y>=2 && 2*x + 3*y < 12' 'D E && x + y <= 1' "${@:2}"
    reaches 0 --engine linear
    says "no alternating RQ automaton: timer $1"
}
outside "'y' is reset in two places" 'D C && y=0'
outside "'x' is reset twice with no query between" 'B A'
outside "'z' is queried before its first reset" 'A A && z>=1'
outside "'x' can be queried for ever with no reset" 'D D && x>=1'

# The only run that waits for ever doubles its delay in every round, so no loop can show it.
model 'A B && x=0' 'B C && x==1 && y=0' 'C C && x + -2*y == 0 && y=0'
expect 3 "$FTX" timed m.mvt ends.tesla
says 'no alternating RQ automaton'
says 'rounds gave neither a proof nor a run'
