# shellcheck shell=bash
# Checks edited copies of the certificates in this folder.
# shellcheck source=tests/support/expect.sh
. "$FTX_SOURCE/tests/support/expect.sh"
certificates=$FTX_SOURCE/tests/verifier

# accepts NAME EDIT and refuses NAME EDIT REASON check a certificate after a sed script has changed it.
accepts() {
    sed -e "$2" "$certificates/$1.cert" >edited.cert
    expect 0 "$FTX_VERIFIER" edited.cert
    says_first valid
}

refuses() {
    sed -e "$2" "$certificates/$1.cert" >edited.cert
    expect 1 "$FTX_VERIFIER" edited.cert
    says_first 'invalid: '
    says "$3"
}

# without FIRST prints the edit that drops the run whose first line is FIRST.
without() { printf '/^%s$/,/^\\(agree\\|within\\)/d' "$1"; }
