# shellcheck shell=bash disable=SC2154
# How the time of a campaign under TMR grows with the circuit.

heading family flip-flops faults unknown "CPU s" "times the last" MiB
for family in wide chain shift; do
    last=
    for cells in 300 3000 30000; do
        name=${family}_$cells
        awk -v family=$family -v n=$cells -f "$root/bench/families.awk" >"$name.bench"
        campaign "$name" --tmr "$name.bench"
        exact=$(awk 'END { print $1 + $2 }' "$name.time")
        row $family $cells "$(count "$name" 1)" "$(count "$name" 'class == "unknown"')" "$(calculate 2 "$exact")" \
            "${last:+$(calculate 1 "$exact / $last")}" "$mebibytes"
        last=$exact
    done
done
