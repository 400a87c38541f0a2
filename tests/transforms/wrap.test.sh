#!/usr/bin/env bash
# Runs once: TTR and DTR behind `ready` and `valid`. Icarus judges what they do, and the checker what is unprotected.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
here=$FTX_SOURCE/tests/transforms

for seed in 1 2 3; do
    awk -v seed=$seed -v only=$((seed == 3 ? 7 : 0)) -f "$here/random_design.awk" >source.v
    for scheme in --ttr --dtr; do
        expect 0 "$FTX" transform $scheme --wrap --reset a=1 --reset b_n=0 --name hardened source.v -o hardened.v
        expect 0 iverilog -DRESETS_ALL=$((seed == 3)) -o simulation "$here/handshake_bench.v" source.v hardened.v
        expect 0 vvp -n simulation
        says 'all agree'
    done
done

# The list is exact: without its sites the circuit masks its faults, and a fault at any of them can show.
printf '%s\n' 'INPUT(x)' 'INPUT(valid)' 'OUTPUT(y)' 'q = DFF(y)' 'gated = AND(x, valid)' 'y = XOR(gated, q)' >small.bench
for row in 'ttr 4' 'dtr 10'; do
    read -r scheme k <<<"$row"
    expect 0 "$FTX" transform "--$scheme" --wrap small.bench -o wrapped.blif --json
    warns "the source has a port 'valid', so the new one is '${scheme}_valid'"
    mapfile -t sites < <(jq -r '.unprotected[]' out)
    expect 0 "$FTX" check wrapped.blif -k "$k" "${sites[@]/#/--exclude=}" --cert wrapped.cert
    for spared in "${!sites[@]}"; do
        others=("${sites[@]:0:spared}" "${sites[@]:spared+1}")
        expect 1 "$FTX" check wrapped.blif -k "$k" "${others[@]/#/--exclude=}"
    done
done

expect 2 "$FTX" transform --tmr --wrap small.bench
warns '--wrap needs --ttr or --dtr'
