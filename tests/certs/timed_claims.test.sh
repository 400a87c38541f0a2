#!/usr/bin/env bash
# `ftx verify` on timed certificates: the claim is built again from the files, and no evidence fits a false claim.
# shellcheck source=tests/support/expect.sh
. "$FTX_SOURCE/tests/support/expect.sh"

# task FILE LONGEST: a task that works for 2 to LONGEST, again and again, and is late after 5.
task() {
    cat >"$1" <<END
system:task
event:e
process:P
clock:1:x
location:P:idle{initial: : labels: resting}
location:P:busy{invariant: x<=$2 : labels: working}
location:P:over{labels: late}
edge:P:idle:busy:e{do: x=0}
edge:P:busy:idle:e{provided: x>=2}
edge:P:busy:over:e{provided: x>5}
END
}
task quick.tck 5
task slow.tck 6
echo 'assert working => eventually resting;' >ends.tesla
echo 'assert resting => eventually working;' >starts.tesla

expect 0 "$FTX" timed quick.tck ends.tesla --never late --cert proof.cert
expect 1 "$FTX" timed slow.tck ends.tesla --never late --cert run.cert
expect 1 "$FTX" timed quick.tck starts.tesla --never late --cert mixed.cert

# Alone
expect 0 "$FTX" verify proof.cert --expect holds
says_first valid
says 'none given'
expect 0 "$FTX" verify - --expect holds <proof.cert
expect 0 "$FTX" verify run.cert
says 'fails:'
expect 0 "$FTX" verify mixed.cert --json
says '"verdict": "fails"'
says '"verdict": "holds"'
for refutation in run.cert mixed.cert; do
    expect 1 "$FTX" verify "$refutation" --expect holds
    says_first 'not as expected'
done
expect 1 "$FTX" verify proof.cert --expect masked
says 'not about masking'
sed 's/$/\r/; 1s/^/\xEF\xBB\xBF/' proof.cert >saved.cert
expect 0 "$FTX" verify saved.cert quick.tck ends.tesla --never late --expect holds

# Against the files
differs() {
    expect 1 "$FTX" verify "$@"
    says_first 'invalid: '
}
expect 0 "$FTX" verify proof.cert quick.tck ends.tesla --never late --expect holds
says 'line for line'
expect 0 "$FTX" verify run.cert slow.tck ends.tesla --never late
differs proof.cert slow.tck ends.tesla --never late
differs run.cert quick.tck ends.tesla --never late
differs proof.cert quick.tck starts.tesla --never late
differs proof.cert quick.tck ends.tesla --never working
differs proof.cert quick.tck ends.tesla --never late --fair resting
differs proof.cert quick.tck ends.tesla starts.tesla --never late
differs proof.cert quick.tck ends.tesla
says 'is no property of the files'
sed 's/^part .*/part "all is well"/' proof.cert >renamed.cert
expect 0 "$FTX" verify renamed.cert quick.tck ends.tesla --never late
never_says 'all is well'

cat >pulse.v <<'END'
module pulse;
  parameter WIDTH = 3;
  reg high = 0;
  always begin #2 high = 1; #WIDTH high = 0; end
  // tesla: assert $rose(high) => eventually !high [0, 4];
endmodule
END
expect 0 "$FTX" timed pulse.v --param WIDTH=4 --cert pulse.cert
expect 0 "$FTX" verify pulse.cert pulse.v --param WIDTH=4 --expect holds
differs pulse.cert pulse.v

# Evidence from one model under the claim of another, whose verdict is the opposite.
transplant() {
    sed '/^\(holds\|fails\) /,$d' "$1"
    sed -n '/^\(holds\|fails\) /,$p' "$2"
}
for property in --never=late ends.tesla; do
    expect 0 "$FTX" timed quick.tck "$property" --cert true.cert
    expect 1 "$FTX" timed slow.tck "$property" --cert false.cert
    transplant true.cert true.cert >same.cert
    expect 0 "$FTX" verify same.cert quick.tck "$property"
    transplant false.cert true.cert >forged.cert
    differs forged.cert slow.tck "$property"
    transplant true.cert false.cert >forged.cert
    differs forged.cert quick.tck "$property"
done

# A part without evidence proves nothing, and one that is left out is missed.
without_evidence() { awk -v most="$1" '/^(part|end)/ { cut = 0 } /^fails / && n++ < most { cut = 1; print "uncertified" } !cut' "$2"; }
without_evidence 1 mixed.cert >open.cert
expect 0 "$FTX" verify open.cert quick.tck starts.tesla --never late
says 'uncertified:'
expect 1 "$FTX" verify open.cert quick.tck starts.tesla --never late --expect holds
says 'is uncertified'
without_evidence 2 run.cert >empty.cert
differs empty.cert
says 'no part has evidence'
awk '/^parts/ { $2 = 1 } /^part / { n++ } n != 1' mixed.cert >fewer.cert
expect 0 "$FTX" verify fewer.cert --expect holds
differs fewer.cert quick.tck starts.tesla --never late --expect holds

# Words that could not be compared are refused.
refused() {
    expect 2 "$FTX" verify "${@:2}"
    warns "$1"
}
circuit=$FTX_SOURCE/examples/certificates/handshake.tmr.cert
refused 'without the model' proof.cert --never late
refused 'no property to compare' proof.cert quick.tck
refused '--tmr is for circuits' proof.cert --tmr
refused 'takes masked or holds' proof.cert --expect proved
refused '--never is for timed certificates' "$circuit" --never late
refused '--expect holds is for timed certificates' "$circuit" --expect holds
refused 'too many files' "$circuit" a b c
expect 0 "$FTX" verify <(cat "$circuit")
