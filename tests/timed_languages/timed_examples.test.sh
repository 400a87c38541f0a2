#!/usr/bin/env bash
# The verdicts and tightest bounds of examples/timed, and of each example with one number changed so that it fails.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/examples/timed/* .

holds() {
    expect 0 "$FTX" timed "$@" --cert proof.cert
    says_first holds
    says "validated: proof.cert"
    [ ! -s err ] || complain "an example has warnings"
}
fails() { expect 1 "$FTX" timed "$@"; }

holds crossing.mvt crossing.tesla
says "[1, 7] is tightest: the response takes more than 1, and less than 7"
sed 's/z<1/z<2/' crossing.mvt >slow.mvt
fails slow.mvt crossing.tesla
says "fails     assert train == in => gate == down"

# The hints that a proof prints make the next one take one iteration.
expect 0 "$FTX" timed crossing.mvt --never 'train == in && gate != down' --engine refine
says "(train: APP, IN) train.x >= 2"
grep -o '([a-z]*: .*' out >crossing.hints
expect 0 "$FTX" timed crossing.mvt --never 'train == in && gate != down' --hints crossing.hints
says "1 iteration"
# A hint may name a timer as its own model does.
sed 's/) [a-z]*\./) /' crossing.hints >local.hints
grep -qF "(train: APP, IN) x >= 2" local.hints
expect 0 "$FTX" timed crossing.mvt --never 'train == in && gate != down' --hints local.hints
says "1 iteration"

holds crossing.v
says "[8/5, 7] is tightest"
fails crossing.v --param CLOSING=1

holds fischer.v
fails fischer.v --param WAIT=2

holds csma.tck csma.tesla
says "at least 0, and less than 26"
sed 's/\[0, 26\]/[0, 25]/' csma.tesla >hasty.tesla
fails csma.tck hasty.tesla

# At most 100 since the last arrival, and then 20 for the other station and 1 for each hop.
holds fddi.mvt fddi.tesla
says "less than 122"
sed 's/200/121/' fddi.tesla >hasty.tesla
fails fddi.mvt hasty.tesla

holds watchdog.v
says "[2, 12] is tightest"
fails watchdog.v --param FTTI=11
says "[2, 12] is tightest"
fails watchdog.v --param SLOWEST=10
fails watchdog.v --param FASTEST=4

holds filter.v
fails filter.v --param WIDEST=3

expect 0 "$FTX" timed synchronisers.v --param WIDTH=12.5
says "[10, 22] is tightest"
fails synchronisers.v --param WIDTH=12
