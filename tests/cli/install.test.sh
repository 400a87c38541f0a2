#!/usr/bin/env bash
# Runs once: an installed tree and an unpacked .deb each work with nothing from the checkout.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
unset FTX_VERIFIER

works_from() {
    local prefix=$1 flags
    echo 'circuit toggle x -> y = cell 0 (AND -o- NOT -o- FORK)' >toggle.lddl
    expect 0 "$prefix/bin/ftx" transform --ttr toggle.lddl -o hardened.blif
    expect 0 "$prefix/bin/ftx" check --ttr toggle.lddl hardened.blif
    [ -s "$prefix/share/ftx/proofs/Spec/Masking.v" ]

    PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name ftx.pc)") expect 0 pkg-config --cflags --libs ftx
    read -ra flags <out
    expect 0 cc -std=c11 -Wall -Werror "$prefix/share/ftx/examples/library/harden.c" "${flags[@]}" -o harden
    if ! grep -q '^FTX_PROOFS:BOOL=OFF' "$FTX_BUILD/CMakeCache.txt"; then
        expect 0 "$prefix/bin/ftx" check --ttr toggle.lddl hardened.blif --cert toggle.cert
        expect 0 "$prefix/bin/ftx" verify toggle.cert toggle.lddl hardened.blif
        expect 0 ./harden toggle.lddl library.cert
        says "masked, and validated"
    elif ! command -v ftx-verifier >/dev/null; then
        expect 1 ./harden toggle.lddl library.cert
        says "FTX_PROOFS=ON"
    fi
}

expect 0 cmake --install "$FTX_BUILD" --prefix "$PWD/first"
mv first moved
works_from "$PWD/moved"

expect 0 nm -D --defined-only "$(find moved -name libftx.so)"
says ftx_check
[ "$(grep -cv ' ftx_' out)" -eq 0 ]

grep -qF '\-\-vote\-outputs' moved/share/man/man1/ftx.1
# shellcheck source=/dev/null
source moved/share/bash-completion/completions/ftx
completions() {
    COMP_WORDS=(ftx "$@") COMP_CWORD=$#
    _ftx
    echo "${COMPREPLY[*]}"
}
[ "$(completions tra)" = transform ]
[ "$(completions transform in.v --vote-)" = --vote-outputs ]
[ "$(completions convert --to bl)" = blif ]
[ -z "$(completions convert in)" ]

expect 0 cpack --config "$FTX_BUILD/CPackConfig.cmake" -B package
expect 0 dpkg-deb --field package/ftx_*.deb Depends
says libjansson
expect 0 dpkg-deb --extract package/ftx_*.deb unpacked
works_from "$PWD/unpacked/usr"
