# shellcheck shell=bash disable=SC2154
# The flip-flops whose voters --voters least saves, by structure and by proof, and the time to harden and to certify.

voters() {
    local k name hardening cells=() verdicts=()
    for k in 2 4 16; do
        name=${core}_$k
        measure "${name}_transform" "$ftx" transform --tmr --voters least -k $k "${design[@]}" -o "$name.blif" --json
        hardening=$seconds
        measure "$name" "$ftx" check --tmr -k $k "${design[@]}" "$name.blif" --cert "$name.cert"
        cells+=("$(jq -r '.voting | "\(.saved_by_structure) + \(.saved_by_proof)"' "${name}_transform.log")")
        cells+=("$(calculate 1 "$hardening + $seconds")")
        verdicts+=("$(verdict "$name")")
    done
    row "$core" "$(jq .voting.flip_flops "${name}_transform.log")" "${cells[@]}" "$(printf '%s\n' "${verdicts[@]}" | uniq | paste -sd ';')"
}

heading circuit flip-flops 'saved at k = 2' s 'at k = 4' s 'at k = 16' s verdicts
each_core voters b{01..15}
