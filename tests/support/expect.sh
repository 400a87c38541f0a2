# shellcheck shell=bash
# Sourced by the test scripts. `expect STATUS COMMAND...` leaves the command's streams in the files out and err.
set -euo pipefail

complain() {
    printf 'FAILED at line %s: %s\n' "${BASH_LINENO[-2]}" "$1"
    tail -n 40 out err
    exit 1
}

expect() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" -eq "$wanted" ] || complain "'$*' ended with $status, not $wanted"
}

says() { grep -qF -- "$1" out || complain "the output lacks '$1'"; }
says_first() { [[ $(head -n 1 out) == "$1"* ]] || complain "the output does not begin with '$1'"; }
never_says() { ! grep -qF -- "$1" out || complain "the output has '$1'"; }
warns() { grep -qF -- "$1" err || complain "the diagnostics lack '$1'"; }
