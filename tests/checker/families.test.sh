# shellcheck shell=bash source=tests/support/expect.sh
# Circuits that are extreme in one way need no more strikes when they grow.
source "$FTX_SOURCE/tests/support/expect.sh"

strikes() {
    awk -v family="$2" -v n="$3" -f "$FTX_SOURCE/bench/families.awk" >circuit.bench
    expect 0 "$FTX" check "--$1" circuit.bench "${@:4}"
    says 'strikes of whole groups'
    count=$(grep -o '[0-9]* strikes' out)
}

for row in 'dtr outputs' 'dtr equal' 'ttr fanout' 'tmr shift'; do
    read -r scheme family <<<"$row"
    strikes "$scheme" "$family" 20 --cert small.cert
    small=$count
    strikes "$scheme" "$family" 500
    [ "$count" = "$small" ] || complain "$family takes $small at 20, and $count at 500"
done
