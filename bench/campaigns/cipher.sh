# shellcheck shell=bash disable=SC2154
# The netlists of Skinny-64 in CEA-LIST/Fault-Resistant-Partitioning, unedited, with the alarms that its configuration
# names. Finds the sites at which faults can go unreported, and certifies the others.

# `measure_cipher NETLIST FAULTS`
measure_cipher() {
    local netlist kinds rest
    netlist=$(locate_file "$1.json")
    [ -n "$netlist" ] || { echo "$1 is not in $folder" >&2 && return; }
    measure "$1" "$ftx" check "$netlist" --reset rst=1 --alarm 'error*=0' --model flip --at-once "$2" \
        --max-faults "$2" -k 1 --all --cert-rest "$1.cert" --timeout 600
    kinds=$(sed -nE 's/^ *([0-9]+) flip-flops?, ([0-9]+) gates? with no way out.* and ([0-9]+) others?$/\1 | \2 | \3/p' "$1.log")
    rest=$(sed -nE 's/^ *the rest: *([0-9]+) sites masked, validated.*/\1/p' "$1.log")
    row "$1" "$2" "${kinds:-- | - | -}" "$(grep -o 'ciphertextreg\.q\[[0-9]*\]' "$1.log" | sort -u | wc -l)" "${rest:-none}" \
        "$seconds" "$mebibytes"
}

heading netlist faults "exploitable flip-flops" "gates that lead only into those" "other sites" \
    "output registers among them" "certified sites" "CPU s" MiB
measure_cipher skinny64_red1 1
measure_cipher skinny64_red3 2
