#!/usr/bin/env bash
# The engines agree on a composed model, Fischer's protocol, both as it is and with a wait that is too short.
# shellcheck source=tests/support/expect.sh
. "$FTX_SOURCE/tests/support/expect.sh"

awk -v N=4 -f "$FTX_SOURCE/bench/fischer.awk" >safe.mvt
sed 's/x>2/x>=2/' safe.mvt >hasty.mvt
for engine in zones refine linear; do
    expect 0 "$FTX" timed safe.mvt --never clash --engine $engine
    expect 1 "$FTX" timed hasty.mvt --never clash --engine $engine --cert run.cert
done

# With bounds that are local to each value of a latch, a state needs one zone.
expect 0 "$FTX" timed safe.mvt --never clash --engine zones --cert proof.cert
says '128 states, 128 zones'
