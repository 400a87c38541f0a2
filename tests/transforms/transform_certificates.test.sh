#!/usr/bin/env bash
# ftx transform --cert, on every example and in every format.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

examples=0
while IFS= read -r -d '' example; do
    for scheme in tmr ttr dtr; do
        expect 0 "$FTX" transform "--$scheme" "$example" -o hardened.blif --cert example.cert
        says 'validated by ftx-verifier'
        ! grep -q 'before ftx wrote it' example.cert || complain "$example: the certificate is not about the file"
    done
    examples=$((examples + 1))
done < <(find "$FTX_SOURCE/examples" \( -name '*.lddl' -o -name '*.bench' -o -name '*.blif' \) -print0)
[ "$examples" -gt 0 ] || complain 'no example was found'
expect 0 "$FTX" transform --dtr --reset rst_n=0 "$FTX_SOURCE/examples/spi/spi_fifo.v" -o fifo.blif --cert fifo.cert

printf 'INPUT(x)\nOUTPUT(y)\nq = DFF(y)\ny = XOR(x, q)\n' >parity.bench
printf 'INPUT(x)\nOUTPUT(y)\nq = DFF(y)\ny = OR(x, q)\n' >other.bench
for format in lddl bench blif json; do
    expect 0 "$FTX" transform --dtr parity.bench -o "hardened.$format" --cert parity.cert
    says 'masks SET(1,9)'
    expect 0 "$FTX" verify parity.cert parity.bench "hardened.$format" --expect masked --dtr
done
expect 1 "$FTX" verify parity.cert other.bench
expect 1 "$FTX" verify parity.cert --expect masked --dtr -k 8

# Verilog and AIGER do not keep the gates as they are, so the engines prove the file itself.
for format in v aig; do
    expect 0 "$FTX" transform --tmr parity.bench -o "hardened.$format" --cert file.cert --json
    says '"validated": true'
    expect 0 "$FTX" verify file.cert parity.bench "hardened.$format" --tmr --strike-inputs --expect masked
done
# A drawing cannot be read back, and the certificate says what it covers.
expect 0 "$FTX" transform --tmr parity.bench -o hardened.dot --cert drawing.cert
warns 'not the .dot file'
expect 0 "$FTX" verify drawing.cert parity.bench
says 'before ftx wrote it as .dot'

# Standard output holds the circuit and nothing else.
expect 0 "$FTX" transform --ttr parity.bench --cert piped.cert
mv out piped.lddl
expect 0 "$FTX" verify piped.cert parity.bench piped.lddl

sed 's/^verdict masked/verdict not-masked/' parity.cert >swapped.cert
expect 1 "$FTX" verify swapped.cert
sed 's/^scheme dtr/scheme tmr/' parity.cert >renamed.cert
expect 1 "$FTX" verify renamed.cert

expect 2 "$FTX" transform --tmr --vote-outputs parity.bench -o voted.blif --cert voted.cert
warns 'no theorem covers --vote-outputs'
expect 2 "$FTX" transform --tmr parity.bench -o same.blif --cert same.blif
expect 2 "$FTX" transform --tmr parity.bench --cert parity.bench
[ ! -e voted.cert ] && [ ! -e voted.blif ] && [ ! -e same.blif ]
