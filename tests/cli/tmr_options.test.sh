#!/usr/bin/env bash
# Each departure from full TMR leaves exactly its own sites unprotected.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

printf '%s\n' 'INPUT(x)' 'OUTPUT(y)' 'first = DFF(x)' 'second = DFF(y)' 'y = XOR(first, second)' >source.bench

check_with() {
    local status=$1
    shift
    expect 0 "$FTX" transform --tmr "$@" source.bench -o hardened.blif
    expect "$status" "$FTX" check --tmr --all source.bench hardened.blif
}

check_with 0 --shared-inputs --error-output
expect 1 "$FTX" check --tmr --strike-inputs source.bench hardened.blif

check_with 1 --vote-outputs
says "unprotected: 5 sites"
expect 0 "$FTX" check --tmr --exclude 'y.out_vote*' source.bench hardened.blif

check_with 1 --except 'f*'
says "unprotected: 6 sites"
expect 0 "$FTX" check --tmr --exclude first --exclude 'first.next_vote*' source.bench hardened.blif
