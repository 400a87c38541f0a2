# shellcheck shell=bash disable=SC2154
# examples/ecc: 32 words of 39 bits. Every upset of a cell, and every upset of two cells of one word.

measure_code() {
    campaign "$1" "$root/examples/ecc/ecc_ram.v" --reset rst=1 --alarm uncorrectable "${@:3}" --cert "$1.cert"
    row "$2" "$(count "$1" 1)" "$(count "$1" 'class == "dangerous"')" "$(count "$1" 'class == "unknown"')" \
        "$(count "$1" 'class == "detected"')" "$(certified "$1")" "$seconds" "$mebibytes"
}

doubles=(--model "seu,mcu" --words 'words*' --at-once 2)
heading "SECDED memory" faults dangerous unknown detected certified "CPU s" MiB
measure_code single "single upsets" --model seu
measure_code double "single and double upsets" "${doubles[@]}"
measure_code whole "the same, with the check bits delivered" "${doubles[@]}" --param WHOLE=1
measure_code stuck "stuck cells" --model stuck --cells-only
measure_code repeated "single upsets, two equal columns" --model seu --param REPEATED=1
