#!/usr/bin/env bash
# Runs once: the audit of the project's own proofs, as this build compiled them.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

expect 0 "$FTX" audit --proofs "$FTX_SOURCE/proofs" --build "$(dirname "$FTX_VERIFIER")"
says 'checked again by coqchk'
tr -s " \n" " " <out >joined && mv joined out
for claim in 'Masking.Tmr true 2' 'Masking.Ttr true 4' 'Masking.Dtr false 9'; do
    says "Masking.masked (TermMasking.netlist_claim $claim"
done
