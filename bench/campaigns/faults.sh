# shellcheck shell=bash disable=SC2154
# Campaigns on the SPI master and on b14, and a sample of their faults given to ABC.
sample=${SAMPLE:-40}
abc_seconds=${ABC_SECONDS:-10}
describe b14 || return 0
b14=${files[0]}
spi=("$root/examples/spi/spi_master.v" -D TRIPLE_CLOCK --reset rst_n=0)
wide=("${spi[@]}" --param WIDTH=17 --param DEPTH=16)
models=stuck0,stuck1,set,seu

# Leaves the summary, the rows and "CPU wall KiB" in the work folder.
report() {
    local title=$1 status=0
    shift
    command time -f '%U %S %e %M' -o "$out/time" "$ftx" campaign "$@" --csv "$out/rows.csv" >"$out/summary" || status=$?
    [ "$status" -eq 0 ] || [ "$status" -eq 3 ] || exit "$status"
    tail -n 1 "$out/time" | awk '{ print $1 + $2, $3, $4 }' >"$out/cost"
    awk -F, -v title="$title" -v cost="$(<"$out/cost")" 'NR > 1 { count[$3]++ } END {
        split(cost, c, " ")
        printf "| %s | %d | %d | %d | %.1f | %.1f | %.0f |\n", title, NR - 1, count["dangerous"], count["unknown"], c[1], c[2], c[3] / 1024
    }' "$out/rows.csv"
    sed -n '/^safety mechanism/,/^$/p' "$out/summary" >>"$out/tables"
}

# Prints "seconds verdict" for one fault.
ask_abc() {
    "$ftx" campaign "${wide[@]}" --only "$1" --model "$2" --miter "$out/miter.aig" >/dev/null
    (ulimit -t "$abc_seconds" &&
        command time -f '%U %S' -o time berkeley-abc -c 'read miter.aig; dprove' >abc 2>&1) || true
    local verdict=open
    ! grep -q 'Networks are equivalent\|UNSATISFIABLE' "$out/abc" || verdict=harmless
    ! grep -qi 'Networks are not equivalent\|was asserted' "$out/abc" || verdict=dangerous
    tail -n 1 "$out/time" | awk -v verdict="$verdict" '{ print $1 + $2, verdict }'
}

echo '| campaign | faults | dangerous | unknown | CPU s | wall s | MiB |'
echo '| --- | --: | --: | --: | --: | --: | --: |'
report 'SPI, clock generators only' "${spi[@]}" --model "$models" --mechanism clock.voter --only 'clock.copy*'
report 'SPI, everywhere' "${spi[@]}" --model "$models" --mechanism clock.voter
report 'b14 under TMR, stuck-at' --tmr "$b14" --model stuck0,stuck1
report 'b14 under TMR, stuck-at, certified' --tmr "$b14" --model stuck0,stuck1 --cert "$out/b14.cert"
report 'b14 under DTR, set and seu' --dtr "$b14" --model set,seu
report 'SPI, 17 bits by 16 words' "${wide[@]}" --model "$models"
echo
cat "$out/tables"

faults=$(($(wc -l <"$out/rows.csv") - 1))
[ "$sample" -gt 0 ] || return 0
awk -F, -v step="$((faults / sample))" 'NR > 1 && (NR - 2) % step == int(step / 2) { print $1, $2, $3 }' "$out/rows.csv" |
    while read -r site model class; do echo "$(ask_abc "$site" "$model") $class"; done |
    awk -v faults="$faults" -v cost="$(<"$out/cost")" '
        { seconds += $1; open += $2 == "open" }
        $2 != "open" && $3 != "unknown" && ($2 == "dangerous") != ($3 == "dangerous") { disputed++ }
        END {
            split(cost, c, " ")
            printf "ABC: %.2f s a fault on %d faults, %d of them left open, %d verdicts disputed; ", seconds / NR, NR, open, disputed
            printf "%.0f s for all, %.0f times the campaign\n", seconds / NR * faults, seconds / NR * faults / c[1]
            exit disputed > 0
        }'
