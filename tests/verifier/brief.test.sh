#!/usr/bin/env bash
# DTR masks at k = 9, although its repair takes 10 cycles. The proof has a brief taint, and needs each of its parts.
# shellcheck source=tests/verifier/edits.sh
. "$FTX_SOURCE/tests/verifier/edits.sh"

# A brief taint must be gone after one cycle: cell 1 is overwritten, but cell 3 is passed on.
runs='s/^end-of/keep 0 0\nnext\nagree\nstrike 0 0 0\nnext\nnext\nagree\n&/'
accepts adopt "s/^run base/brief 0 1\n&/; $runs"
refuses adopt "s/^run base/brief 0 1 2\n&/; $runs" 'run on line 37: line 39: cell 1 has the value'

certificates=.

awk -v family=logic -v n=10 -f "$FTX_SOURCE/bench/families.awk" >logic.bench
expect 0 "$FTX" check --dtr logic.bench -k 9 --engine symbolic --cert late.cert
says 'repaired at most 10 cycles after a fault'
expect 1 "$FTX" check --dtr logic.bench -k 8
expect 1 "$FTX" check --ttr logic.bench -k 3

refuses late 's/^k 9/k 8/' 'between 1 and k cycles'
refuses late 's/^brief 1/brief 0/' 'taint 0: cycle 2: no '
refuses late 's/^brief 1 .*/brief 1/' 'in the twin'
refuses late 's/^brief/taint/' 'needs a period of 1'
refuses late "$(without 'keep 1 0')" 'run early: taint 0: cycle 1: no '
refuses late '/^run steady/,/^end-of/s/^\(strike 3 0\) 0/\1/' 'run steady: taint 0: cycle 3: site'
refuses late '/^keep 3 0/,/^agree/s/^next/&\n&/' 'wrong number of cycles'
refuses late '0,/^within 0/s//next\n&/; s/^k 9/k 10/' 'in the phase of a brief one'
