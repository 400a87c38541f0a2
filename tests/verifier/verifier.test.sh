#!/usr/bin/env bash
# Small certificates of every kind, and the ways in which each can be wrong.
# Runs once: it uses the verifier only.
# shellcheck source=tests/verifier/edits.sh
. "$FTX_SOURCE/tests/verifier/edits.sh"

for certificate in "$certificates"/*.cert; do
    expect 0 "$FTX_VERIFIER" "$certificate"
    says_first valid
    # The file cannot stop early.
    for ((line = 1; line < $(wc -l <"$certificate"); line++)); do
        head -n "$line" "$certificate" >short.cert
        expect 1 "$FTX_VERIFIER" short.cert
    done
done

# The claim that is printed
expect 0 "$FTX_VERIFIER" - <"$certificates/trace.cert"
says 'claim: not-masked; scheme none, model set, k 2, quiet 1'
says 'hardened: 3 nodes, 1 inputs, 1 cells, 1 outputs, 2 sites'
says 'assumes: "a \x22quoted\x22 note"'

# Usage
expect 0 "$FTX_VERIFIER" --help
says usage
expect 2 "$FTX_VERIFIER"
expect 2 "$FTX_VERIFIER" --unknown
expect 2 "$FTX_VERIFIER" missing.cert
warns missing.cert
expect 2 "$FTX_VERIFIER" .
expect 2 "$FTX_VERIFIER" --simulate "$certificates/states.cert"

# Layout means nothing
accepts trace 's/$/\r/'
accepts trace '1s/^/\xef\xbb\xbf/'
accepts states '/"/!s/ /\t /g; s/$/ \n/; s/^/ /'

# Malformed files
refuses trace d 'cut short'
refuses trace '1s/1/3/' 'line 1: only versions 1 and 2'
refuses trace 's/^k 2/k 4611686018427387904/' 'below 2^62'
refuses trace 's/^k 2/k -2/' 'expected a number'
refuses trace 's/^k 2/k 2 3/' 'expected the end of the line'
refuses trace 's/^model set/model stuck/' 'line 4: expected'
refuses trace 's/note"/note/' 'closing quote'
refuses trace 's/x22/q22/' 'after a backslash'
refuses trace 's/^circuit 3 1/circuit 4611686018427387903 1/' 'expected a node'
refuses trace 's/^excluded/excluded 1 0/' 'must rise'
refuses trace 's/^delivers 0/delivers 0 0/' 'one port or three'
refuses trace 's/^end-of-certificate/&\nmore/' 'text follows'
refuses states 's/^state 0 000/state 0 0x0/' 'expected bits'

# Ill-formed claims
refuses trace 's/^k 2/k 0/' 'at least 1'
refuses trace 's/^N 0/N 2/' 'does not come before'
refuses trace 's/^output 2/output 3/' 'does not exist'
refuses trace 's/^excluded/excluded 3/' 'excluded node'
refuses trace 's/^feeds 0/feeds 1/' 'feeds'
refuses trace 's/^feeds 0/feeds/' 'feeds'
refuses trace 's/^delivers 0/delivers 1/' 'ports'
refuses trace '/^delivers/d' 'ports'
refuses trace 's/not-masked/masked/' 'cannot show the verdict'
refuses states 's/verdict masked/verdict not-masked/' 'cannot show the verdict'

# Traces
expect 0 "$FTX_VERIFIER" --simulate "$certificates/trace.cert"
diff out - <<'END'
01110010000100
0111001x000100
01001001110111
END
refuses trace 's/^quiet 1/quiet 2/' 'cycle 1: the fault comes too soon'
refuses trace 's/^cycle 0 -/cycle 0 7/' 'cycle 2: the fault comes too soon'
refuses trace 's/^cycle 1 7 8/cycle 1 7/' 'does not end with bad raised'
refuses trace 's/^cycle 1 7 8/cycle 1 4 8/' 'node 4 is not a site'
refuses trace 's/^excluded/excluded 1/' 'node 7 is not a site'
refuses trace 's/^model set/model seu/' 'node 7 is not a site'
refuses trace 's/^cycle 0 -/cycle 00 -/' 'number of bits'
refuses trace '/^cycle/d' 'does not end with bad raised'
accepts trace 's/^model set/model flip/; s/^cycle 1 7 8/cycle 1 7/'

# Dead nodes
refuses states 's/^dead 11/dead 7/' 'bad is listed as dead'
refuses states 's/^dead 11/dead 3 8/' 'node 7 reads a dead node'
refuses states 's/^dead 11/dead 12/' 'does not exist'
refuses states 's/^dead 11/dead/' 'number of bits'

# States
refuses states '/^state 0 000/d' 'initial state'
refuses states 's/^state 0 000/state 1 000/' 'initial state'
refuses states '/^state 1 010/d' 'successor'
refuses states 's/^k 2/k 1/' 'successor'
refuses states 's/^state 1 010/state 0 010/' 'bad can be raised'
refuses states 's/^o 3 6/O 3 6/' 'bad can be raised'
accepts states 's/^model set/model flip/'
accepts states 's/^state 0 000/&\nstate 5 000/'

# Classes and facts
accepts symbolic 's/^model set/model flip/'
accepts symbolic 's/^model set/model seu/'
refuses symbolic 's/^timing 1/timing 0/' 'period must be'
refuses symbolic 's/^timing 1 1/timing 1 2/' 'run base: line 40: the run has the wrong number of cycles'
refuses symbolic 's/^timing 1 1/timing 2 1/' 'run step: line 46: the run has the wrong number of cycles'
refuses symbolic 's/^class 3 4/class 3 5/' 'run base: line 40: node 3 has the literal 2, its other side 3'
refuses symbolic 's/^class 3 4/class 3 8/' 'the class of cell 3'
refuses symbolic 's/^class 3 4/class 6 4/' 'not a cell'
refuses symbolic 's/^fact 1 10 4/fact 1 10 5/' 'run step: cycle 0: line 45: node 10'
refuses symbolic 's/^fact 1 10 4/fact 0 10 4/' 'another slot'
refuses symbolic 's/^known 3/known 4/' 'no such class, hypothesis or fact'
refuses symbolic '/^upto 11/d' 'node 10 has no value'
refuses symbolic 's/^run step/&\nknown 0/' 'not allowed'

# Adopting the twin's values
accepts adopt '/^adopt/d'
refuses adopt 's/^adopt 1/adopt 2/' 'line 33: cell 1 has the value'
refuses adopt 's/^adopt 3/adopt 4/' 'line 31: the cursor cannot move there'
refuses adopt 's/^adopt 3/adopt 4611686018427387903/' 'the cursor cannot move there'
refuses adopt 's/^adopt 3/upto 1\n&/' 'line 32: the cursor cannot move there'
refuses adopt 's/^agree/adopt 1\n&/' 'line 35: the cursor cannot move there'
refuses adopt 's/^run steady/&\nadopt 1/' 'not allowed'

# Hypotheses
not_allowed='this step is not allowed here'
refuses hypothesis 's/^c 0 2/c 1 2/' 'run base: line 25: node 5 has the literal 1, its other side 0'
refuses hypothesis 's/^hypothesis 5 0/&\nhypothesis 1 0/' 'run base: line 26: node 1 has the literal 2'
refuses hypothesis 's/^c 1 4/c 1 1/; /^m 5 0 : 32/d' 'run step: line 32: node 5 has the literal 16, its other side 0'
refuses hypothesis 's/^hypothesis 5 0/&\nhypothesis 3 0/' 'run step: line 34: node 3 has the literal 2'
refuses hypothesis '24d' 'run base: line 24: node 5 has no value'
refuses hypothesis '27d' 'run step: cycle 0: line 27: node 5 has no value'
refuses hypothesis '31,32d' 'run step: line 31: node 5 has no value'
refuses hypothesis '/^known/d' 'hint 3 names no clause'
refuses hypothesis '24s/$/\nknown 1/' "run base: cycle 0: line 25: $not_allowed"
refuses hypothesis '31s/$/\nknown 1/' "run step: cycle 1: line 32: $not_allowed"
for other in 0 2 3; do
    refuses hypothesis "s/^known 1/known $other/" "run step: cycle 0: line 28: $not_allowed"
done
accepts hypothesis 's/^run steady/&\nupto 6\nknown 1\nknown 2/'
refuses hypothesis 's/^run steady/&\nknown 3/' 'no such class, hypothesis or fact'
warm_up='s/^timing 1 0/timing 1 1/; s/^run base/&\nnext/'
accepts hypothesis "$warm_up; s/^run early/&\nnext\nupto 6\nknown 1/"
refuses hypothesis "$warm_up; s/^run early/&\nupto 6\nknown 1/" 'another slot'
refuses hypothesis 's/^fact 0 5 0/&\nhypothesis 5 0/' 'line 23: expected'

# Lemmas and merges
refuses symbolic '/^m 16 0 : 3 :/d' 'bad has the value (12, 12)'
refuses symbolic 's/^m 16 0 : 3 :/m 16 1 : : 3/' 'second proof of the merge'
refuses symbolic 's/^m 16 0 : 3 :/m 16 100 : 3 :/' 'no literal 100'
refuses symbolic 's/^m 16 0 : 3 :/m 17 0 : 3 :/' 'node 17 has no value'
refuses symbolic 's/^l 13 : 24 25 21 16/l 13 : 24 25 21/' 'without a conflict'
refuses symbolic 's/^l 13 : 24 25 21 16/l 13 : 21 24 25 16/' 'hint 21 has two literals'
refuses symbolic 's/^l 13 : 24/l 13 : 4 24/' 'hint 4 names no clause'
refuses symbolic 's/^l 13 : 24 25 21 16/l 13 : 3/' 'hint 3 names no clause'
accepts symbolic 's/^l 13 :/l 13 13 0 :/'
refuses symbolic 's/^upto 11/upto 19/' 'cursor'
refuses symbolic 's/^again/upto 10/' 'cursor'

# Strikes
refuses symbolic 's/^m 16 0 : 24 25 21 16 :/m 16 0 : 11 :/' 'hint 11 names no clause'
refuses symbolic 's/^split 12/split 13/' 'line 68: hint 24'
refuses symbolic 's/^split 12/split 100/' 'no literal 100'
refuses symbolic '/^absurd/d' 'expected a step'
refuses symbolic 's/^split 12/again\n&/' 'not allowed'
refuses symbolic 's/^strike 0 2/&\nm 5 0 : :/' 'node 5 has no value'
refuses symbolic 's/^group 5/group/' 'run early: cycle 0: site 5 is in no group'
refuses symbolic 's/^group 5/group 5 1/' 'node 6 is not a site'
refuses symbolic 's/^group 3/group 3 1/' 'run early: strike on line 50: line 51: bad has the value (0, 1)'
refuses symbolic 's/^timing 1 1 0/timing 1 1 4611686018427387903/' 'run early: cycle 1: site 3 is in no group'
refuses symbolic '/^run early/,/^run steady/{/^strike/,/^agree/d}' 'run early: cycle 0'
accepts symbolic '/^run early/,/^run steady/{/^strike/,/^agree/d}; s/^quiet 0/quiet 1/'
refuses symbolic 's/^run steady/strike 0 3\nagree\n&/' 'no such group'
refuses symbolic 's/^run steady/strike 2 0\nagree\n&/' 'twin does not reach'
refuses symbolic 's/^a 14 15/a 0 15/; /^[lm] /d; s/^run steady/strike 1 0\nnext\nagree\n&/' 'twin does not reach'
refuses symbolic 's/^run steady/strike 0 0\nagree\n&/' 'between 1 and k'
no_product='s/^a 14 15/a 0 15/; /^[lm] /d; /^split/d; /^absurd/d'
two_cycles='s/^run early/&\nnext/; s/^run steady/strike 0 0\nnext\nnext\nagree\n&/'
refuses symbolic "$no_product; $two_cycles" 'between 1 and k'
accepts symbolic "$no_product; $two_cycles; s/^k 1/k 2/"
refuses symbolic "$no_product; s/^circuit 18/circuit 19/; s/^o 12 16/&\nc 0 3/" 'cell 18 has the value'

# Invariants
refuses clauses 's/^k 2/k 1/' 'literal 6 is not one of the state'
refuses clauses 's/^c 0 1/c 1 1/' 'false in the initial state'
accepts clauses 's/^c 0 1/c 1 1/; s/^quiet 0/quiet 1/'
refuses clauses 's/^clause 5 6/clause 5/' 'line 21'
refuses clauses 's/^safe : 40/safe :/' 'line 19'
refuses clauses '/^keeps :$/d' 'each clause needs'
refuses clauses 's/^quiet 0/quiet 4611686018427387903/' 'limits'

# Version 2 with none of its lines is version 1, which has none of them
accepts trace '1s/1/2/'
accepts states '1s/1/2/'
accepts transform '1s/1/2/'
refuses witnesses '1s/2/1/' "expected \`evidence\`"
refuses states '1s/1/2/; s/^evidence/power-up 0 0\n&/' "expected \`evidence\`"

# The claim of version 2
expect 0 "$FTX_VERIFIER" "$certificates/witnesses.cert"
says 'resets: input 0 at 0; they may be asserted again at any time'
says 'power-up: 1 cycles'
says 'unknown: 4 hardened cells'
says 'open: 2 source cells may hold any value up to cycle 0'
says "don't-cares: 1 source nodes"
refuses witnesses 's/^reset 0 0/reset 2 0/' 'a reset is no input'
refuses witnesses 's/^reset 0 0/&\nreset 0 1/' 'listed twice'
refuses witnesses 's/^reset 0 0/reset 0 2/' 'expected'
refuses witnesses 's/^power-up 1 0/power-up 1 2/' 'must settle within it'
refuses witnesses 's/^power-up 1 0/power-up 4611686018427387903 0/' 'limits'
refuses period 's/^power-up 2/power-up 3/' 'whole periods'
refuses witnesses 's/^unknown 4/unknown 3/' 'an unknown node is no cell'
refuses witnesses 's/^open 4 1/open 4 2/' 'an open node is no cell'
refuses witnesses 's/^dont-care 6/dont-care 5/' 'is no buffer'
refuses witnesses 's/^dont-care 6/dont-care 7/' 'is no buffer'
accepts witnesses 's/^resolved/alarms 0\nat-once 1\nticks\n&/'

# Resets and the power-up
refuses witnesses 's/^feeds 0 1/feeds high 1/' 'not covered'
refuses period 's/^reset 0 1/reset 0 0/' 'not covered'
refuses witnesses 's/^power-up 1 0/power-up 0 0/' 'number of bits'
refuses period 's/^a 1 2/a 1 0/' 'not covered'

# A resolved source
refuses witnesses '/^dont-care/d' 'the image of source node 6'
refuses witnesses '/^resolved/,/^image/d' 'bad can be raised'
refuses witnesses '/^resolved/,/^image/s/^a 1 2/a 2 2/' 'the image of source node 3'
refuses witnesses '/^resolved/,/^image/s/^a 1 2/o 1 2/' 'the image of source node 3'
refuses witnesses '/^resolved/,/^image/s/^c 0 3/c 1 3/' 'the image of source node 4'
refuses witnesses '/^resolved/,/^image/s/^c 0 5/c 0 4/' 'the image of source node 5'
refuses witnesses '/^resolved/,/^image/s/^output 7/output 6/' 'the images do not fit'
refuses witnesses '/^resolved/,/^image/s/^n 2/i/' 'the images do not fit'
refuses witnesses '/^resolved/,/^image/s/^n 2/c 0 2/' 'the images do not fit'
refuses witnesses '/^resolved/,/^image/s/^n 2/n 7/' 'does not come before'
refuses witnesses '/^resolved/,/^image/s/^n 2/b 2/' 'bad can be raised'
refuses witnesses 's/^\(image.*\) 2$/\1 3/' 'the image of source node 6'
refuses witnesses 's/^\(image.*\) 2$/\1/' 'the images do not fit'

# Open cells that follow
refuses witnesses 's/^open 4 1/open 4/' 'node 5 must be an open cell'
refuses witnesses 's/^follow.*/&\n&/' 'node 5 must be an open cell that follows once'
refuses witnesses 's/^follow 5 10/follow 5 24/' 'follow hardened cells or constants'
refuses witnesses 's/^follow 5 10/follow 5 28/' 'follow hardened cells or constants'
refuses witnesses 's/^follow 5 10/follow 5 11/' 'not covered'
refuses witnesses 's/^follow 5 10/follow 5 1/' 'not covered'
refuses witnesses '/^follow/d' 'not covered'

# The theorems and traces speak of version 1 only
version2() { printf '1s/1/2/; s/^evidence/%s\\n&/' "$1"; }
accepts transform "$(version2 'open 3')"
for line in 'reset 0 1' 'power-up 1 0' 'unknown 5' 'open 3\nfollow 3 10 12 14'; do
    refuses transform "$(version2 "$line")" 'the theorems cover no reset'
done
for line in 'reset 0 1' 'power-up 1 0' 'unknown 2' 'open 2' 'max-faults 1' 'ticks 0'; do
    refuses trace "$(version2 "$line")" 'refuted by a run'
done
refuses trace "$(version2 'follow 2 4 4 4')" 'witnesses cannot refute'

# Runs
nothing_lost='loses no output that is owed'
refuses run 's/not-masked/masked/' 'cannot show the verdict'
refuses run 's/^evidence/follow 4 6 6 6\n&/' 'takes no witnesses'
refuses run 's/^start 0/start 00/' 'number of bits'
refuses run 's/^cycle 10 1/cycle 1 1/' 'cycle 1: the number of bits'
refuses run 's/^cycle 10 1/cycle 10 -/' 'cycle 1: the number of bits'
refuses run 's/^cycle 10 1/cycle 00 1/' 'cycle 1: the reset at input 0'
refuses run 's/^cycle 10 1/cycle 11 1/' 'cycle 1: input 1 changes'
refuses run 's/^cycle 00 0 5/cycle 10 0 5/' 'cycle 4: the reset at input 0'
refuses run 's/^reset-again 1/reset-again 0/; s/^cycle 00/cycle 10/' 'cycle 3: the reset at input 0'
refuses run 's/^cycle 10 1 -/cycle 10 1 5/' 'cycle 1: the fault comes too soon'
refuses run 's/^quiet 0/quiet 1/' 'cycle 3: the fault comes too soon'
refuses run 's/^cycle 00 0 -/cycle 00 0 5/' 'cycle 4: the fault comes too soon'
refuses run 's/^cycle 00 0 5/cycle 00 0 4/' 'node 4 is not a site'
refuses run 's/^excluded/& 5/' 'node 5 is not a site'
refuses run 's/^model set/model seu/' 'node 5 is not a site'
refuses run 's/^cycle 00 0 5 3/cycle 00 0 5/' "$nothing_lost"
refuses run '/^cycle 00/d; s/^start 0/start 1/' "$nothing_lost"
refuses run '/^cycle 00 0 -/d' "$nothing_lost"
refuses run 's/^cycle 00/cycle 10/' "$nothing_lost"
refuses run '/^cycle 00 0 -/d; s/^end-of/cycle 00 0 -\ncycle 10 0 -\n&/' "$nothing_lost"
accepts run 's/^end-of/cycle 11 0 -\n&/'
# With no fault, the flag's power-up value is wrong unless the source leaves it open or does not care.
no_fault='s/^start 0/start 1/; s/^cycle 00 0 5 3/cycle 00 0 -/'
accepts run "$no_fault"
refuses run "$no_fault; s/^dont-care/open 4\n&/" "$nothing_lost"
refuses run "$no_fault; s/^output 4/output 3/" "$nothing_lost"
# An output that the source leaves unknown must still not depend on the fault.
accepts run 's/^dont-care/open 4\n&/'
accepts run 's/^output 4/output 3/'

# Auxiliary nodes: one that toggles doubles the states, and a delayed input can stand for the class of its copies
toggle='s/^dead.*/&\nauxiliary 2\nc 0 13\nn 12/'
accepts states "$toggle; s/^state.*/&0\n&1/"
refuses states "$toggle; s/^state.*/&0/" 'not covered'
refuses states "$toggle" 'number of bits'
classes='s/^class \(.\) 4/class \1 36/; s/^class 3/class 2 36\n&/; s/^known 3/known 4/'
accepts symbolic "s/^dead/&\nauxiliary 1\nc 0 0/; $classes"
refuses symbolic "s/^dead/&\nauxiliary 1\nc 0 1/; $classes" 'its other side'
accepts clauses 's/^dead/&\nauxiliary 1\nb 3/'
refuses clauses 's/^dead/&\nauxiliary 1\nB 3/' 'an input or a site'
refuses clauses 's/^dead/&\nauxiliary 1\ni/' 'an input or a site'
refuses clauses 's/^dead/&\nauxiliary 1\nb 4/' 'does not come before'
refuses clauses 's/^dead/&\nauxiliary 1\nc 0 5/' 'does not exist'
refuses clauses 's/^dead/&\nauxiliary 1\n0/; s/^c 0 1/c 0 4/' 'does not exist'
refuses clauses 's/^dead/&\nauxiliary 2\nb 3/' 'expected a node'
