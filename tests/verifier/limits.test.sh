#!/usr/bin/env bash
# Claims with `ticks` or `max-faults`: taints, counters and runs, and the ways in which each can be forged.
# Runs once: it uses the verifier only.
# shellcheck source=tests/verifier/edits.sh
. "$FTX_SOURCE/tests/verifier/edits.sh"

# The claim
expect 0 "$FTX_VERIFIER" "$certificates/counters.cert"
says 'faults: at most 2 in a run'
says 'clocks: k counts the ticks of each of 1'
refuses ranks 's/^ticks 0 1/ticks 0 3/' 'a tick is no input'
refuses ranks 's/^feeds 0 1/feeds 0 low/' 'a tick is no input'
refuses clocked 's/^power-up/reset 0 1\n&/' 'fed by a reset'

# Evidence that takes no notice of the limits stays valid
accepts transform '1s/1/2/; s/^evidence/max-faults 1\nticks 2\n&/'
accepts witnesses 's/^resolved/max-faults 1\n&/'
accepts witnesses 's/^resolved/ticks 2\n&/'

# Clocks tick during the power-up, whether they are free or come from the source
refuses clocked 's/^ticks 0 1/ticks 0/' 'not covered'
refuses clocked 's/^ticks 0 1/ticks 1/' 'not covered'

# Taints that fade
accepts ranks 's/^model set/model flip/'
accepts ranks 's/^k 3/k 4/'
refuses ranks 's/^k 3/k 2/' 'does not fade within k ticks'
accepts ranks 's/^k 3/k 1/; s/^ticks/max-faults 1\n&/'
refuses ranks 's/^k 3/k 2/; s/^ticks/max-faults 2\n&/' 'does not fade within k ticks'
refuses ranks 's/^ticks 0 1/ticks 0/' 'node 3 is not the input of a tick'
refuses ranks 's/^rank 3 1 31/rank 4 1 31/' 'node 4 is not the input of a tick'
refuses ranks 's/^rank 2 1 25/rank 2 0 25/' 'rank 0 is not 1'
refuses ranks 's/^rank 3 1 31/rank 3 2 31/' 'rank 2 is not 1, and does not follow'
refuses ranks 's/^within 0/within 1/' 'strike on line 120: line 122: cell 25'
refuses ranks 's/^within 0/within 3/' 'no such taint'
refuses ranks 's/^within 0/agree/' 'cell 25'
refuses ranks '121d' 'between 1 and k'
refuses ranks 's/^group 25 3 3/group 25 3/' 'site 31 is in no group'
refuses ranks 's/^group 25 3 3/group 25 1 2 3/' 'cell 26'

# A set that is not closed, and one that is not harmless
refuses ranks 's/^rank 2 2 28/rank 2 2 28 1/' 'run on line 129: line 131: cell 32'
refuses ranks 's/^rank 3 1 31/rank 3 1 31 1/' 'run on line 129: line 130: bad has the value'

# A wrong rank, and a wrong clock
refuses ranks 's/^rank 2 1 25/rank 2 1 25 3/; s/^rank 2 2 28/rank 2 2/' 'run on line 168: line 170: cell 28'
refuses ranks 's/^rank 2 1 25/rank 2 1 25 6/; s/^rank 3 1 31/rank 3 1/' 'run on line 168: line 170: cell 31'

# Each run is needed, for its own cycle, taint and tick
refuses ranks "$(without 'keep 0 1')" "taint 1: cycle 0: no \`keep\` run is given"
refuses ranks "$(without 'keep 0 2 2 2')" "taint 2: cycle 0: no \`keep\` run is given for rank 2 of tick 2"
refuses ranks "$(without 'fade 1 2')" "taint 1: cycle 0: no \`fade\` run is given for rank 2 of tick 2"
refuses ranks 's/^keep 0 0$/keep 1 0/' "taint 0: cycle 0: no \`keep\` run"
refuses ranks 's/^tick 0 3/tick 0 4/' "no \`fade\` run is given for rank 1 of tick 3"
refuses ranks 's/^tick 0 3/tick 1 3/' "no \`fade\` run is given for rank 1 of tick 3"
refuses ranks '130d' 'wrong number of cycles'
refuses ranks '118s/$/\nnext/; 130s/$/\nnext/' 'wrong number of cycles'
refuses ranks '131s/.*/within 0/' 'not allowed'
refuses ranks '166d' 'twin does not reach'

# Taints that last
accepts unions 's/^max-faults 2/max-faults 1/'
accepts unions "s/^max-faults 2/max-faults 1/; $(without 'strike 0 . .')"
refuses unions 's/^max-faults 2/max-faults 3/' 'taint 3: cycle 0: site 3 is in no group'
refuses unions '/^max-faults/d' 'taint 3: cycle 0: site 3 is in no group'
refuses unions "$(without 'strike 0 2 1')" 'taint 1: cycle 0: site 5 is in no group'
refuses unions "$(without 'strike 0 2')" 'run steady: cycle 0: site 5 is in no group'
refuses unions 's/^taint 1 3/taint 2 3/' 'takes more faults than have come'
refuses unions 's/^taint 2 3 1/taint 2 4/' 'cell 3'
refuses unions 's/^taint 2 3 1/taint 2 3 1 1/' 'bad has the value'
refuses unions 's/^strike 0 0 0/strike 0 0 6/' 'taint 0: cycle 0: site 3 is in no group'
refuses unions 's/^end-of/strike 0 0 6\nnext\nagree\n&/' 'no such taint'
# The first cell hands its error on, in a cycle after the strike's.
refuses unions 's/^C 0 1/C 0 0/' 'cell 4'
# Only after the last fault may a strike take more than k cycles.
slow='s/^run steady/&\nnext/; /^strike 0 0$/s/$/\nnext/'
refuses unions "$slow" 'between 1 and k'
accepts unions "$slow; s/^max-faults 2/max-faults 1/"

# Taints in the early run
warm_up='s/^timing 1 0/timing 1 2/; s/^run base/&\nnext\nnext/; s/^quiet 0/quiet 1/; s/^max-faults 2/max-faults 1/'
early='s/^run steady/strike 1 0\nnext\nwithin 0\nstrike 1 1\nnext\nwithin 1\nstrike 1 2\nnext\nwithin 2\n&/'
accepts unions "$warm_up; s/^run early/&\nnext\nnext/; $early"
refuses unions "$warm_up; s/^run early/&\nnext\nnext/; $early; s/quiet 1/quiet 0/
    s/strike 1 0/strike 0 0\nnext\nwithin 0\nstrike 0 1\nnext\nwithin 1\nstrike 0 2\nnext\nwithin 2\n&/" \
    "run early: taint 0: cycle 1: no \`keep\` run"

# A longer period
two='s/^timing 1/timing 2/; s/^next/next\nnext/'
second='s/^end-of/strike 1 0\nnext\nwithin 0\nstrike 1 1\nnext\nwithin 1\nstrike 1 2\nnext\nwithin 2\n&/'
refuses unions "$two; $second" 'needs a period of 1'
accepts unions "$two; $second; s/^max-faults 2/max-faults 1/"
refuses unions "$two; $second; s/^max-faults 2/max-faults 1/; s/^keep 0 0$/strike 0 0\nnext\nwithin 0\n&/" \
    'at the start of a period'

# Only a final taint may take several periods to be kept
long='s/^run steady/&\nnext\nnext/; s/^keep 0 0$/&\nnext/'
accepts unions "$long; s/^max-faults 2/max-faults 1/"
refuses unions "$long" 'wrong number of cycles'
refuses unions "$two; $second; $long; s/^max-faults 2/max-faults 1/" 'wrong number of cycles'

# Counters
refuses counters '/^counters/d' 'literal 10 is not one of the state'
refuses counters '/^ticks/d' 'literal 10 is not one of the state'
refuses counters 's/^clause 3 9/clause 9/' 'false in the initial state'
refuses counters 's/^clause 3 10/clause 10/' 'false in the initial state'
refuses counters 's/^clause 3 10/clause 3 12/' 'hint'
refuses counters 's/^max-faults 2/max-faults 4611686018427387903/' 'limits'

# Runs
refuses limits 's/^max-faults 2/max-faults 1/' 'cycle 2: the run has more faults than max-faults allows'
refuses limits 's/^max-faults 2/max-faults 0/' 'cycle 0: the run has more faults'
accepts limits '/^max-faults/d'
refuses limits 's/^k 1/k 2/' 'cycle 2: node 0 has ticked fewer than k times'
accepts limits 's/^k 1/k 2/; /^ticks/d'
refuses limits 's/^k 1/k 3/' 'cycle 2: the fault comes too soon'
# A tick in the cycle of the second fault does not count.
refuses limits 's/^cycle 1 - 2/cycle 0 - 2/; t; s/^cycle 0 - 2/cycle 1 - 2/' 'fewer than k times'
power_up='s/^max-faults/power-up 1 0\n&/'
accepts limits "$power_up; s/^start -/&\ncycle 1 - -/"
refuses limits "$power_up; s/^start -/&\ncycle 0 - -/" 'cycle 0: every clock must tick'
free='s/^feeds 0/feeds free/; s/^cycle \(.\) -/cycle 0 \1/'
accepts limits "$power_up; $free; s/^start -/&\ncycle 0 1 -/"
refuses limits "$power_up; $free; s/^start -/&\ncycle 1 0 -/" 'cycle 0: every clock must tick'
