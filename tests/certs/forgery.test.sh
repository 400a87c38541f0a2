#!/usr/bin/env bash
# Real certificates are altered, and the verifier must refuse each for the right reason.
# shellcheck disable=SC2016
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/examples/{parity,counter}.lddl .

# refused CERT REASON AWK-PROGRAM
refused() {
    awk "$3" "$1" >forged.cert
    ! cmp -s "$1" forged.cert || complain "the forgery changed nothing"
    expect 1 "$FTX" verify forged.cert
    says_first invalid
    says "$2"
}

expect 0 "$FTX" check --tmr parity.lddl --engine enumerate --cert states.cert
expect 0 "$FTX" check --tmr parity.lddl --engine search --cert clauses.cert
expect 0 "$FTX" check --tmr counter.lddl --engine symbolic --cert tmr.cert
expect 0 "$FTX" check --dtr counter.lddl --engine symbolic --cert dtr.cert
expect 1 "$FTX" check --tmr parity.lddl -k 1 --cert trace.cert
for kind in states clauses tmr dtr trace; do
    expect 0 "$FTX" verify $kind.cert
    says_first valid
done

# The claim
for kind in states clauses tmr dtr; do
    refused $kind.cert "" '/^verdict/ { $2 = "not-masked" } 1'
    refused $kind.cert "" '/^k / { $2 = $2 == 10 ? 8 : 1 } 1'
    refused $kind.cert "" '/^circuit/ { circuits++ } circuits == 1 && /^O / && !done++ { $1 = "A" } 1'
    refused $kind.cert "" '!/^end-of-certificate/'
    head -c $(($(wc -c <$kind.cert) * 9 / 10)) $kind.cert >short.cert
    expect 1 "$FTX" verify short.cert
done
refused trace.cert "" '/^verdict/ { $2 = "masked" } 1'
refused trace.cert "too soon" '/^k / { $2 = 2 } 1'
refused trace.cert "" '/^cycle/ && $3 != "-" && !done++ { $0 = $1 " " $2 " -" } 1'
refused states.cert "successor of this state" '/^state / && ++count == 5 { next } 1'
refused states.cert "initial state" '/^state / && !count++ { next } 1'
refused clauses.cert "" '/^keeps/ && !count++ { next } 1'
refused clauses.cert "" '/^clause / && !count++ { $2 += $2 % 2 ? -1 : 1 } 1'
refused tmr.cert "dead" '/^dead/ { $0 = "dead 5" } 1'

# Twin runs
refused tmr.cert "is in no group" '/^group/ && NF > 2 && !done++ { NF-- } 1'
refused dtr.cert "is in no group" '/^run / { run = $2 } /^(strike|run|end-of)/ { skip = run == "steady" && $1 == "strike" && $2 == 3 } !skip'
refused dtr.cert "is in no group" '/^run / { run = $2 } /^(strike|run|end-of)/ { skip = run == "early" && $1 == "strike" && $2 == 1 } !skip'
refused dtr.cert "proof of the merge" '/^m / && !done++ { $3 += $3 % 2 ? -1 : 1 } 1'
refused dtr.cert "hint" '/^l / && $(NF - 1) != ":" && !done++ { $NF += 4 } 1'
refused dtr.cert "run base" '/^timing/ { $3 = 0 } /^run / { run = $2 } !(run == "base" && /^(next|upto)/)'
# In the first strike that splits once and merges: the branch with the alarm is dropped, is closed at once, or begins with
# a merge from the other branch.
read -r merge first last < <(awk '
    /^strike/ { splits = merge = first = 0 }
    /^split/ { splits++ }
    /^m / && splits && !merge { merge = NR }
    /^agree/ && first && splits == 1 && merge { print merge, first + 1, NR; exit }
    /^agree/ { first = NR }' dtr.cert)
refused dtr.cert "expected a step" "NR < $first || NR > $last"
refused dtr.cert "in the twin" "NR < $first || NR >= $last"
refused dtr.cert "line $first: " "NR == $merge { merge = \$0 } NR == $first { print merge } 1"

# Another circuit
expect 0 "$FTX" transform --tmr counter.lddl -o hardened.blif
expect 0 "$FTX" check --tmr counter.lddl hardened.blif --cert pair.cert
expect 0 "$FTX" verify pair.cert counter.lddl hardened.blif --expect masked --tmr
expect 1 "$FTX" verify pair.cert parity.lddl hardened.blif
says "another circuit than 'parity.lddl'"
sed '0,/^11 1$/s//10 1/' hardened.blif >changed.blif
expect 1 "$FTX" verify pair.cert counter.lddl changed.blif
says "another hardened circuit"
never_says "names differ"
sed 's/wrap/last/g' counter.lddl >renamed.lddl
expect 1 "$FTX" verify pair.cert renamed.lddl hardened.blif
says "names differ"

# One file and no scheme mean that file itself, which a proof about a circuit hardened from it does not protect.
expect 0 "$FTX" verify tmr.cert counter.lddl --expect masked --tmr
expect 1 "$FTX" verify tmr.cert counter.lddl --expect masked
says "only that a circuit hardened from it does"
expect 0 "$FTX" check counter.lddl --exclude '*' --cert own.cert
expect 0 "$FTX" verify own.cert counter.lddl --expect masked --exclude '*'
awk '/^circuit/ { circuits++ } circuits == 2 && /^[CNAO] / { $1 = tolower($1) } /^excluded/ { NF = 1 } 1' own.cert >siteless.cert
expect 0 "$FTX" verify siteless.cert
expect 1 "$FTX" verify siteless.cert counter.lddl --expect masked

# What the files assume is printed even if the certificate keeps quiet about it.
expect 0 "$FTX" check --tmr parity.lddl --tie x=0 --cert tied.cert
sed -i '/^assume/d' tied.cert
expect 0 "$FTX" verify tied.cert parity.lddl --tie x=0
says "x is tied to 0"
expect 1 "$FTX" verify tied.cert parity.lddl
expect 0 "$FTX" verify tied.cert --tie x=1
warns "--tie is not compared"

# A weaker claim
weaker() {
    expect 0 "$FTX" check --tmr counter.lddl --cert weak.cert "${@:2}"
    expect 0 "$FTX" verify weak.cert
    expect 0 "$FTX" verify weak.cert --expect masked "${@:2}"
    expect 0 "$FTX" verify tmr.cert --expect masked "${@:2}"
    expect 1 "$FTX" verify weak.cert --expect masked
    says "$1"
}
weaker "3 cycles apart, not 2" -k 3
weaker "fault model is seu, not set" --model seu
weaker "2 quiet cycles" --quiet-cycles 2
weaker "leaves out the site" --exclude '*carry'
expect 1 "$FTX" verify tmr.cert --expect masked --strike-inputs
expect 1 "$FTX" verify tmr.cert --expect masked --dtr
expect 1 "$FTX" verify trace.cert --expect masked
# Valid, but one copy's port stands for all three, so it says nothing of the other two.
expect 0 "$FTX" check --tmr counter.lddl --model seu --engine enumerate --cert ports.cert
sed -i 's/^delivers.*/delivers 2 1 0/' ports.cert
expect 0 "$FTX" verify ports.cert --expect masked --model seu
sed -i 's/^delivers.*/delivers 0 0 0/' ports.cert
expect 0 "$FTX" verify ports.cert
expect 1 "$FTX" verify ports.cert --expect masked --model seu
says "port map"

# Several in one file
cat tmr.cert dtr.cert >both.cert
expect 0 "$FTX" verify both.cert
cat tmr.cert forged.cert >both.cert
expect 1 "$FTX" verify both.cert
says "certificate 2 of the file"

# A verifier that refuses leaves no certificate and no verdict.
printf '#!/bin/sh\necho "invalid: for the test"\nexit 1\n' >refuser
chmod +x refuser
expect 3 env FTX_VERIFIER="$PWD/refuser" "$FTX" check --tmr parity.lddl --cert none.cert
warns "internal error"
[[ ! -e none.cert && ! -s out ]] || complain "a refused verdict got out"
