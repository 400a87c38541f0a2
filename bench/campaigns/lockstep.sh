# shellcheck shell=bash disable=SC2154
# A core, unedited, beside a shadow that runs some cycles late. Every site of the whole design is struck. The cores start
# at 0, since SERV and PicoRV32 do not reset all their flip-flops.

declare -A strobes=([serv]=o_ibus_cyc [picorv32]=mem_valid [b14]=out_WR_REG)

# `wrap DELAY [MISSED]` writes the lockstep, and sets name and options.
wrap() {
    name=${core}_$1${2:+_missed}
    awk -v core="$top" -v reset="${resets[0]%=*}" -v level="${resets[0]#*=}" -v delay="$1" -v missed="${2:-}" \
        -v shared="$shared" -f "$root/bench/lockstep.awk" "$core.ports" >"$name.v"
    options=("$name.v" --top lockstep --reset "${resets[0]}" --start-zero --alarm alarm --within "$1")
    for file in "${files[@]}"; do options+=(--with "$file"); done
}

check_lockstep() {
    measure "$name.check" "$ftx" check "${options[@]}" --reset-once --model flip --max-faults 1 --cert "$name.check.cert" \
        --timeout 120
    checked=("$(verdict "$name.check")" "$seconds")
}

measure_core() {
    shared=0
    if [ "$core" = b14 ]; then
        awk -f "$root/bench/with_reset.awk" "${files[0]}" >b14.v
        files=(b14.v) top=core resets=(rst=1) shared=1
    fi
    yosys -q -w '' -p "$(read_verilog); hierarchy -top $top; tee -q -o $core.ports dump $top/x:*"
    for delay in 1 2 3; do
        wrap $delay
        check_lockstep
        campaign "$name" "${options[@]}" --model stuck,seu --cert "$name.cert"
        row "$core" $delay "$(count "$name" 1)" "$(count "$name" 'class == "dangerous"')" \
            "$(count "$name" 'class == "unknown"')" "$(certified "$name")" "$seconds" "$mebibytes" "${checked[@]}"
    done
    # Each fault that reaches the missed bit is then a question of its own, so this campaign is cut short.
    wrap 2 "${strobes[$core]}"
    check_lockstep
    campaign "$name" "${options[@]}" --model stuck --cells-only --only 'main.*' --timeout 60
    row "$core" "2, one bit not compared" "$(count "$name" 1)" "$(count "$name" 'class == "dangerous"')" \
        "$(count "$name" 'class == "unknown"')" - "$seconds" "$mebibytes" "${checked[@]}"
}

heading core delay faults dangerous unknown certified "CPU s" MiB check "CPU s"
each_core measure_core serv picorv32 b14
