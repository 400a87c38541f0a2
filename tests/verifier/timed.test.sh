#!/usr/bin/env bash
# Small timed certificates of every kind, and the ways in which each line of them can be forged. They are about a task
# that is busy for 2 to 5 on the clock x, and would be late after 5.
# Runs once: it uses the verifier only.
# shellcheck source=tests/support/expect.sh
. "$FTX_SOURCE/tests/support/expect.sh"
certificates=$FTX_SOURCE/tests/verifier/timed

# judges NAME EDIT [REASON]: after a sed script has changed it, a certificate is valid, or invalid for that reason.
judges() {
    sed -e "$2" "$certificates/$1.cert" >edited.cert
    expect 1 cmp -s edited.cert "$certificates/$1.cert"
    expect $(($# - 2)) "$FTX_VERIFIER" edited.cert
    says "${3:-valid}"
}

for certificate in "$certificates"/*.cert; do
    expect 0 "$FTX_VERIFIER" "$certificate"
    says_first valid
    # No line can be left out.
    for ((line = 1; line <= $(wc -l <"$certificate"); line++)); do
        sed "${line}d" "$certificate" >short.cert
        expect 1 "$FTX_VERIFIER" short.cert
    done
done
expect 0 "$FTX_VERIFIER" "$certificates/never.cert"
says 'claim: "a task of 2 to 5 is never late" holds; never, 2 variables, 1 clocks'
judges never '1s/^/\xEF\xBB\xBF/; s/ /\t /; s/$/ \r/'
judges never '/^holds/,/^0 1 0 1$/c uncertified'
says 'is uncertified'

# The frame, and numbers that name nothing
judges never '1s/1/2/' 'line 1: expected'
judges never 's/^parts 1/parts 0/' 'there must be a part'
judges never 's/^parts 1/parts 4000000000000/' 'expected'
judges never '/^end-of/a more' 'expected the end of the file'
judges never 's/^model 1/model 0/' 'at least one tick'
judges never 's/^var 1/var 2/' 'no such variable'
judges never 's/^var 1/add 2 3/' 'no such expression'
judges never 's/^var 1/select 2 0/' 'must not be empty'
judges never 's/^reset 1 0/reset 0 0/' 'no such clock'
judges never 's/^reset 1 0/reset 1 -1/' 'expected a number'
judges never 's/^le 5 1 1 1/le 5 1 1 2/' 'no such clock'
judges never 's/^test 2/test 3/' 'no such constraint'
judges never 's/^seq 2 1 2/seq 2 1 3/' 'no such statement'
judges never 's/^num 1/num 4611686018427387904/' 'below 2^62'
judges never 's/^initial 1 0/initial 1 2/' 'no such state'
judges never 's/^0 1 0 1$/1 1 0 1/' 'no such zone'
judges never 's/^holds 0/holds 1/' 'the period must be'
judges ranks 's/^holds 3/holds 0/' 'the period must be'
judges fair 's/^0 7 1 1 1/0 7 2 1 1/' 'no such condition'
judges run 's/^1 3 0/1 0 0/' 'denominator'
judges loop 's/^fails 5 2/fails 5 5/' 'no such step'

# A proof, for a model that has been changed
late='move 1 can be taken, and meets the condition'
judges never 's/^le 5 /le 6 /; s/^state 1 1 3 0 - 1/state 1 1 3 0 1 1/' "$late"
judges never 's/^lt -5/le -5/' "$late"
judges never 's/^le 5 1 1 1/le 10 1 2 1/' "$late"
judges never 's/^le 5 /le 4611686018427387903 /' "$late"
judges never 's/^le 5 /le 2305843009213693957 /' "$late"
judges never 's/^2 0$/0 0/' "$late"
judges never 's/^test 2/test 1/' "$late"
judges never 's/^seq 2 7 8/seq 1 8/' "$late"
judges never 's/^never 3/never 2/' 'meets the condition'
judges never 's/^0 1 1 "busy"/0 0 1 "busy"/' 'another number of moves'
judges never 's/^choice 3 6 9 0/choice 4 6 9 0 8/' 'another number of moves'
judges never 's/^case 2 /case 1 /' 'another number of moves'
judges never 's/^step 11/step 10/' 'another number of moves'
judges never 's/^start 0/start 3/' 'does not cover'
judges never 's/^set 0 0/set 0 1/' 'does not cover'
judges never 's/^urgent 0/urgent 1/; s/^- 1$/1 1/'
judges never 's/^urgent 0/urgent 2/; s/^- 1$/1 1/' 'does not cover'
judges ranks 's/^reset 1 0/reset 1 1/' 'does not cover'

# A proof whose evidence has been changed
judges never 's/^- 1$/11 1/' 'does not cover'
judges never 's/^1 1$/0 1/' 'does not cover'
judges never 's/^1 1$/1 0/' 'does not cover'
judges never 's/^1 1$/1 -4611686018427387903/' 'does not cover'
judges never 's/^initial 1 0 1/initial 1 0 0/' 'does not cover'
judges never 's/^initial 1 0 1/initial 1 - 1/' 'does not cover'
judges never 's/^initial 1 0 1/initial 1 1 1/' 'does not cover'
judges never 's/^initial 1 0 1/initial 0/' 'another number of moves'
judges never 's/^state 1 1 3/state 1 2 3/' 'does not cover'
judges never 's/^state 1 1 3 0 - 1/state 1 1 2 0 -/; s/^0 1 0 1$/0 1 0/' 'another number of moves'
judges never 's/^state 1 1 3/state 0 1 3/; /^0 1 0 1$/d' 'does not cover'
judges never 's/^0 1 0 1$/0 1 0 2/' 'move 2 has a successor'
judges ranks 's/^1 2 0 1 0 0 0 1 2/1 0 0 1 0 0 0 1 2/' 'higher rank'
judges ranks 's/^1 2 0 1 0 0 0 1 2/1 1 0 1 0 0 0 1 2/' 'what the node avoids'
judges ranks 's/^1 2 0 1 0 0 0 1 2/1 2 0 1 0 0 0 1 0/' 'move 2 has a successor'
judges ranks 's/^holds 3/holds 2/' 'does not cover'
judges ranks 's/^- -5 1/- -3 1/' 'move 2 has a successor'
judges ranks 's/^le 5 /le 6 /' 'does not cover'
judges fair 's/^0 7 1/0 7 0/' 'what the node avoids'
judges fair 's/^0 7 1 1 1/0 7 0 1 1/' 'what the node avoids'
judges fair 's/^finitely 2 2 3/finitely 2 2 1/' 'what the node avoids'

# Runs
judges run 's/^5 2 0/2 1 0/'
judges run 's/^5 2 0/5 1 0/'
judges run 's/^5 2 0/1999999 1000000 0/' 'a test of the move'
judges run 's/^5 2 0/5000001 1000000 0/' 'after the delay'
judges run 's/^5 2 0/5 1 1/' 'a test of the move'
judges run 's/^5 2 0/5 2 3/' 'no such move'
judges run 's/^0 1 0$/1 1 0/' 'no time may pass'
judges run 's/^1 3 0/-1 3 0/' 'negative'
judges run 's/^urgent 0/urgent 2/' 'no time may pass'
judges run 's/^reset 1 0/reset 1 6/' "new state's invariant"
judges run 's/^never 2/never 3/' 'does not meet'
judges run 's/^fails 4 0/fails 3 0/; /^7 1 0/d' 'does not meet'
judges run 's/^fails 4 0/fails 4 2/' 'needs a loop'
judges run 's/^le -2 1 -1 1/le -5 2 -3 1 1 1/'
judges run 's/^le -2 1 -1 1/lt -5 2 -3 1 1 1/' 'a test of the move'
judges loop 's/^fails 5 2/fails 5 0/' 'needs a loop'
judges loop 's/^fails 5 2/fails 5 1/' 'does not return'
judges loop 's/^fails 5 2/fails 5 3/' 'does not return'
judges loop 's/^finitely 1 2/finitely 2 2 3/' 'does not meet'
waits='s/^fails 5 2/fails 3 2/; /^3 2 0/d; /^4 1 0/d'
judges loop "$waits" 'in a later round'
judges loop "$waits; s/^2 0$/0 0/"
judges loop "$waits; s/^2 0$/0 0/; s/^1 2 2/0 1 2/" 'takes no time'

# Each operator: `never` fails in step 0 exactly if A OPERATOR B is VALUE.
while read -r a operator b value; do
    for guess in "$value" $((value + 1)); do
        sed -e "s/^expressions 4/expressions 9/; s/^never 2/never 8/" \
            -e "s/^var 1/&\nnum $a\nnum $b\n${operator//_/ } 4 5\nnum $guess\neq 6 7/" \
            "$certificates/run.cert" >value.cert
        expect $((guess - value)) "$FTX_VERIFIER" value.cert
    done
done <<'END'
7 add -9 -2
7 sub 9 -2
-7 mul 9 -63
-7 div 2 -3
7 div 0 0
-7 rem 2 -1
7 rem 0 7
-6 and 7 2
-6 or 3 -5
-6 xor 3 -7
3 eq 3 1
3 lt 3 0
3 le 3 1
7 select_0_2 9 7
7 select_1_2 9 9
7 select_4_2 9 9
-1 select_4_2 9 9
END
