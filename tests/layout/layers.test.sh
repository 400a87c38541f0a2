#!/usr/bin/env bash
# Each folder uses only those before it in FTX_LAYERS, and has no circle among its subfolders and its own files.
# Runs once.
set -euo pipefail
layers="$(sed -n 's/^set(FTX_LAYERS \(.*\))$/\1/p' "$FTX_SOURCE/CMakeLists.txt") cli"

keeps_layout() { # ROOT
    : >siblings
    (cd "$1" && grep -r --include='*.[ch]' --include='*.cpp' --exclude-dir={tests,examples,include,proofs,'build','build-*'} \
        '^#include "' -- *) | awk -v LAYERS="$layers" -v SIBLINGS=siblings -f "$FTX_SOURCE/tests/layout/layers.awk" >findings
    cat findings
    tsort siblings >/dev/null && [ ! -s findings ]
}

keeps_layout "$FTX_SOURCE"

refuses() { # FILE INCLUDE...
    rm -rf tree
    while [ $# -gt 0 ]; do
        mkdir -p "tree/$(dirname "$1")"
        echo "#include \"$2\"" >"tree/$1"
        shift 2
    done
    if keeps_layout tree; then exit 1; fi
}
refuses base/a.c netlist/b.h
refuses unlisted/a.c base/b.h
refuses checker/search/a.c checker/b.h checker/b.c checker/search/a.h
refuses checker/one/a.c checker/two/b.h checker/two/b.c checker/one/a.h

cd "$FTX_SOURCE"
# shellcheck disable=SC2086
find $layers \( -name '*.c' -o -name '*.cpp' \) -exec awk \
    'FNR == 1 && !/^\/[*\/]/ { print FILENAME " does not say what it is for"; missing = 1 } END { exit missing }' {} +
