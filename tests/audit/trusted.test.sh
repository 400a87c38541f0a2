#!/usr/bin/env bash
# Each source file is either trusted, and so listed by `ftx audit`, or is listed in untrusted.txt.
# Runs once.
set -euo pipefail
layers="$(sed -n 's/^set(FTX_LAYERS \(.*\))$/\1/p' "$FTX_SOURCE/CMakeLists.txt") cli proofs/Spec proofs/verifier"
{
    sed -n 's|^ *"path": "\(.*\)",$|proofs/\1|p' "$FTX_SOURCE/proofs/audit.json" | sed 's|^proofs/\.\./||'
    grep '^[a-z]' "$FTX_SOURCE/tests/audit/untrusted.txt"
} >listed
# shellcheck disable=SC2086
(cd "$FTX_SOURCE" && find $layers -name '*.c' -o -name '*.cpp' -o -name '*.v' -o -name '*.ml') >sources

awk 'NR == FNR { uses[$0] = 0; next }
     {
         count = 0
         for (path in uses) if ($0 == path || index($0, path "/") == 1) { count++; uses[path]++ }
         if (count != 1) { print $0 " is listed " count " times as trusted or untrusted"; wrong = 1 }
     }
     END {
         for (path in uses) if (!uses[path]) { print path " is listed, and has no source"; wrong = 1 }
         exit wrong
     }' listed sources
