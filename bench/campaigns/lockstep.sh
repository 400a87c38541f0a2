# shellcheck shell=bash disable=SC2154
# A core, unedited, beside a shadow that runs some cycles late. Every site of the whole design is struck.

# `wrap DELAY [MISSED]` writes the lockstep, and sets options.
wrap() {
    awk -v core="$top" -v reset="${resets[0]%=*}" -v level="${resets[0]#*=}" -v delay="$1" -v missed="${2:-}" \
        -v shared="$shared" -f "$root/bench/lockstep.awk" "$core.ports" >"$name.v"
    options=("$name.v" --top lockstep --reset "${resets[0]}" --alarm alarm --within "$1" --model "stuck,seu" --start-zero)
    for file in "${files[@]}"; do options+=(--with "$file"); done
}

measure_lockstep() {
    name=${core}_$1${2:+_missed}
    wrap "$@"
    campaign "$name" "${options[@]}" --cert "$name.cert"
    row "$core" "$1" "${2:+misses a bit}" "$(count "$name" 1)" "$(count "$name" 'class == "dangerous"')" \
        "$(count "$name" 'class == "dangerous" && site ~ /^main\./')" "$(count "$name" 'class == "unknown"')" \
        "$(certified "$name")" "$seconds" "$mebibytes"
}

measure_core() {
    shared=0
    if [ "$core" = b14 ]; then
        awk -f "$root/bench/with_reset.awk" "${files[0]}" >b14.v
        files=(b14.v) top=core resets=(rst=1) shared=1
    fi
    yosys -q -w '' -p "$(read_verilog); hierarchy -top $top; tee -q -o $core.ports dump $top/x:*"
    for delay in 1 2 3; do measure_lockstep "$delay"; done
    measure_lockstep 2 0
}

heading core delay comparator faults dangerous "of the main core" unknown certified "CPU s" MiB
each_core measure_core serv picorv32 b14
