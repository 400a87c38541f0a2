#!/usr/bin/env bash
# Claims with an assumption, alarms or several faults at once, and the ways in which their evidence can be forged.
# Runs once: it uses the verifier only.
# shellcheck source=tests/verifier/edits.sh
. "$FTX_SOURCE/tests/verifier/edits.sh"

# The claim
expect 0 "$FTX_VERIFIER" "$certificates/unexcused.cert"
says 'assumption: a run counts while hardened node 6 has been 1'
says 'alarms: 1 nodes excuse a loss within 1 cycles'
says 'at once: up to 2 faults'
refuses unexcused 's/^assumption 6/assumption 8/' 'no node of the hardened circuit'
refuses unexcused 's/^alarms 1 5/alarms 1 5 3/' 'no node of the hardened circuit'
refuses unexcused 's/^at-once 2/at-once 0/' 'at least 1'
refuses window 's/^alarms 1/alarms 4611686018427387903/' 'limits'
for line in 'assumption 1' 'alarms 0 1' 'at-once 2'; do
    refuses transform "1s/1/2/; s/^evidence/$line\n&/" 'the theorems cover no'
    refuses trace "1s/1/2/; s/^evidence/$line\n&/" 'refuted by a run'
done

# The assumption is that of the run without faults
refuses assumption 's/^assumption 3/assumption 4/' 'bad can be raised'
refuses assumption 's/^assumption 3/assumption 0/' 'bad can be raised'
refuses assumption 's/^strike-inputs 0/strike-inputs 1/' 'bad can be raised'
accepts assumption 's/^n 0/N 0/'

# Alarms
refuses window 's/^alarms 1/alarms 0/; s/^\(state.*\).$/\1/' 'bad can be raised'
refuses window 's/^alarms 1 1/alarms 1 2/; s/^dead.*/dead/; s/^state . .../&0/; s/^state 0 0110/state 0 0111/
    s/^state 0 000010/&\nstate 0 011011/' 'bad can be raised'
refuses sink 's/^b 0/0/' 'bad has the value'
# An alarm that may be a glitch excuses nothing.
refuses sink 's/^model seu/model set/' 'bad has the value (0, 1)'

# Sinks
refuses sink 's/^sink 39/sink 38/' "sink on line 28: cell 19 does not have the sink's constant"
refuses bursts 's/^group 9/&\nsink 5/' 'bad has the value'
refuses sink 's/^sink 39/sink 39 13/' "sink on line 28: cell 6 does not have the sink's constant"
refuses sink 's/^sink 39/sink 41/' 'node 20 is in a class or a sink, but is not a cell'
refuses sink 's/^sunk 0/sunk 1/' 'no such sink'
refuses sink '/^m 19 0/d' "cell 19 does not have the sink's constant"
refuses sink 's/^agree/sunk 0/' "cell 19 does not have the sink's constant"
refuses sink 's/^strike 0 0/&\nsunk 0\n&/' 'between 1 and k'

# Several faults at once
refuses bursts "$(without 'strike 0 0 + 2')" 'no strike names just the groups 0 + 2'
refuses bursts "$(without 'strike 0 1')" 'site 8 is in no group'
accepts bursts 's/^strike 0 0 + 2/strike 0 2 + 0/'
refuses bursts 's/^strike 0 0 + 2/strike 0 0 + 3/' 'no strike names just'
refuses bursts 's/^end-of/strike 0 0 + 3\nnext\nagree\n&/' 'no such group'
refuses bursts 's/^at-once 2/at-once 3/' 'no strike names just the groups 0 + 1 + 2'
refuses bursts 's/^at-once 2/at-once 3/; s/^end-of/strike 0 0 + 1 + 2\nnext\nagree\n&/' 'bad has the value'
accepts bursts 's/^at-once 2/at-once 4611686018427387903\nmax-faults 2/'
accepts bursts "s/^at-once 2/&\nmax-faults 1/; $(without 'strike 0 . + .')"
refuses window 's/^evidence/at-once 2\n&/' 'only symbolic evidence'
refuses counters 's/^max-faults/at-once 2\n&/' 'the clause is false in the initial state'
refuses tally '/^tally/d' 'clauses with a tally'
accepts tally 's/^tally/& 0 0 1/'
refuses tally 's/^tally/& 0 1 0/' 'line 55: hint'
refuses tally 's/^at-once 2/at-once 3/; s/^max-faults 2/max-faults 3/' 'hint'
refuses tally 's/^at-once 2/at-once 65/' "exceeds the verifier's limits"

# Faults at once count singly towards max-faults
lasting='s/^C 0 0/C 0 1/; s/^group 9/&\ntaint 2 7 1 1/'
refuses bursts "$lasting; s/^at-once 2/&\nmax-faults 2/; s/^agree/within 0/
    s/^end-of/keep 0 0\nnext\nagree\n&/" 'takes more faults than have come'

# Runs
nothing_lost='loses no output that is owed'
refuses unexcused 's/^at-once 2/at-once 1/' 'cycle 0: the cycle has more faults than at-once allows'
refuses unexcused 's/^evidence/max-faults 1\n&/' 'more faults than max-faults allows'
accepts unexcused 's/^evidence/max-faults 2\n&/'
refuses unexcused 's/1 + 2/1 + 3/' 'node 3 is not a site'
refuses unexcused 's/1 + 2/1/' "$nothing_lost"
refuses unexcused 's/^cycle - 0/cycle - 1/' "$nothing_lost"
refuses unexcused 's/^start -/&\ncycle - 1 -/' "$nothing_lost"
accepts unexcused 's/^assumption 6/assumption 7/'
refuses unexcused 's/^alarms 1/alarms 2/' "ends within the alarms' window"
refuses unexcused 's/^alarms 1/alarms 2/; s/^end-of/cycle - 0 -\n&/' 'cycle 2: the alarm at node 5 is raised'
refuses unexcused 's/^alarms 1 5/alarms 1 4/' 'cycle 1: the alarm at node 4 is raised'
# An alarm counts if it came before the loss, but not in the power-up, nor in another run.
accepts unexcused 's/^alarms 1 5/alarms 1 7/'
refuses unexcused 's/^alarms 1 5/alarms 1 7/; s/^start -/&\ncycle - 0 -/' 'cycle 0: the alarm at node 7 is raised'
accepts unexcused 's/^alarms 1 5/alarms 1 7/; s/^start -/&\ncycle - 0 -/; s/^assumption/power-up 1 0\n&/'
