#!/usr/bin/env bash
# The certificates of campaigns and assertions are complete, and tied to their design and options.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/tests/stored/{guarded.bench,guarded.ftp,campaign.cert,debug.cert,assertions.cert} .

# FILE NUMBER...: the manifest, which is number 0, and the parts.
pieces() {
    local file=$1 number
    shift
    for number; do awk -v wanted="$number" '/^ftx-certificate/ { part++ } part == wanted' "$file"; done
}
passes() { expect 0 "$FTX" verify "$@" --expect masked; }
fails() { expect 1 "$FTX" verify "$@" --expect masked; }

printf 'INPUT(x)\nOUTPUT(y)\nOUTPUT(err)\nOUTPUT(debug)\ny = DFF(x)\nb = DFF(x)\nerr = XOR(y, b)\ndebug = NOT(x)\n' >pair.bench
sed 's/XOR(/OR(/' pair.bench >other.bench
guarded=(pair.bench --alarm err --observe y --model 'stuck,seu')
expect 0 "$FTX" campaign "${guarded[@]}" --strict --cert good.cert
passes good.cert "${guarded[@]}"
says 'node for node'
passes good.cert
says 'nothing ties'
sed 's/$/\r/' good.cert >crlf.cert
passes crlf.cert "${guarded[@]}"
expect 0 "$FTX_VERIFIER" good.cert
[ "$(grep -c '^claim:' out)" = "$(grep -c '^ftx-certificate' good.cert)" ] || complain 'a part is not shown'
{ pieces good.cert 0 1 && pieces good.cert 2 | sed 's/^verdict masked/verdict not-masked/'; } >turned.cert
expect 1 "$FTX_VERIFIER" turned.cert
says 'invalid: certificate 2 of the file'
pieces good.cert 0 >empty.cert
expect 1 "$FTX_VERIFIER" empty.cert
pieces good.cert 1 >part.cert
expect 0 "$FTX_VERIFIER" part.cert
fails part.cert
fails good.cert other.bench "${guarded[@]:1}"
fails good.cert pair.bench --observe y --model stuck,seu
fails good.cert "${guarded[@]}" --model set
fails good.cert --within 3

expect 0 "$FTX" campaign guarded.bench --cert bad.cert
expect 0 "$FTX" verify bad.cert guarded.bench
fails bad.cert guarded.bench
says 'is dangerous'
fails bad.cert
sed 's/^dangerous /latent /' bad.cert >edited.cert
fails edited.cert

last=$(grep -c '^ftx-certificate' good.cert)
for order in "0 1 $(seq 3 "$last")" "0 1 3 2 $(seq 4 "$last")" "$(seq 1 "$last")" "$(seq 2 "$last")" 2 0; do
    # shellcheck disable=SC2086
    pieces good.cert $order >cut.cert
    fails cut.cert
done

# A subset passes only if it is asked for again.
for subset in '--only debug' '--exclude b' '--shard 2/2'; do
    read -ra words <<<"$subset"
    expect 0 "$FTX" campaign "${guarded[@]}" "${words[@]}" --cert subset.cert
    passes subset.cert "${guarded[@]}" "${words[@]}"
    passes subset.cert "${words[@]}"
    fails subset.cert "${guarded[@]}"
    fails subset.cert
done
fails subset.cert "${guarded[@]}" --shard 1/2

expect 1 "$FTX" assert guarded.bench guarded.ftp --all --cert both.cert
expect 0 "$FTX" verify both.cert guarded.bench guarded.ftp
fails both.cert guarded.bench guarded.ftp
says "'inverts' is false"
for order in '0 1' 1; do
    # shellcheck disable=SC2086
    pieces both.cert $order >cut.cert
    fails cut.cert
    fails cut.cert --no-sites
done
expect 0 "$FTX" assert guarded.bench guarded.ftp --only agree --cert one.cert
passes one.cert guarded.bench guarded.ftp --only agree
fails one.cert guarded.bench guarded.ftp
says "leaves out the assertion 'inverts'"
fails one.cert
fails one.cert guarded.bench --only agree
fails one.cert --only agree --tmr
sed -n 's/inverts/agree/p' guarded.ftp >renamed.ftp
fails one.cert guarded.bench renamed.ftp --only agree

# A problem alone, with no site.
pieces one.cert 1 | grep -v '^assume' >bare.cert
fails bare.cert
passes bare.cert --no-sites

# Version 1 has no manifest.
old=(guarded.bench --alarm err --observe y)
expect 0 "$FTX" verify campaign.cert "${old[@]}" --model stuck,set,seu
fails campaign.cert "${old[@]}" --model stuck,set,seu
says "leaves out the fault 'a:set'"
sed 's/not dangerous: debug:set/& a:set y:stuck0 y:stuck1 y:set/' campaign.cert >edited.cert
fails edited.cert "${old[@]}" --model stuck,set,seu
says "calls the fault 'a:set' dangerous"
old+=(--only debug)
passes debug.cert "${old[@]}"
says 'leaves out'
fails debug.cert other.bench "${old[@]:1}"
fails debug.cert guarded.bench --only debug
pieces debug.cert 1 2 >cut.cert
fails cut.cert "${old[@]}"
for number in 1 2; do
    pieces campaign.cert $number >cut.cert
    fails cut.cert
done
expect 0 "$FTX" verify assertions.cert guarded.bench guarded.ftp
expect 1 "$FTX" verify assertions.cert guarded.bench renamed.ftp
pieces assertions.cert 1 >cut.cert
fails cut.cert
says incomplete
