# shellcheck shell=bash source=tests/support/expect.sh
# Upsets of neighbouring cells, faults on branches, and pairs of a latent and a second fault.
source "$FTX_SOURCE/tests/support/expect.sh"
faults() { jq -r "[.faults[] | select($1) | .site] | sort | join(\" \")" out; }
has() { [ "$(faults "$1")" = "$2" ] || complain "the faults with $1 are '$(faults "$1")'"; }

# Two words with a parity bit each: an even number of upsets in one word goes unnoticed.
printf '%s\n' 'INPUT(a)' 'INPUT(b)' 'OUTPUT(err)' 'sum = XOR(a, b)' 'err = OR(e0, e1)' >words.bench
for w in 0 1; do
    printf '%s\n' "OUTPUT(m[$w][0])" "OUTPUT(m[$w][1])" "m[$w][0] = DFF(a)" "m[$w][1] = DFF(b)" "m[$w][2] = DFF(sum)" \
        "e$w = XOR(m[$w][0], m[$w][1], m[$w][2])"
done >>words.bench
words=(words.bench --alarm err)
expect 0 "$FTX" campaign "${words[@]}" --words m --json --csv all.csv --cert words.cert --journal words.journal
has '.class == "dangerous" and (.site | startswith("m[0]"))' 'm[0][0]+m[0][1] m[0][0]+m[0][2] m[0][1]+m[0][2]'
has '.model == "mcu" and .class != "dangerous"' 'm[0][0]+m[0][1]+m[0][2] m[1][0]+m[1][1]+m[1][2]'
mv out first.json
expect 0 "$FTX" merge words.journal --json
cmp out first.json
expect 0 "$FTX" verify words.cert "${words[@]}" --words m
expect 1 "$FTX" verify words.cert "${words[@]}" --words m --at-once 2
expect 0 "$FTX" campaign "${words[@]}" --faults all.csv --json
[ "$(jq -c .faults out)" = "$(jq -c .faults first.json)" ] || complain 'the rows of --csv give other faults'
printf '%s\n' 'pattern,model,FIT' '*,seu,1' '*,multi-bit upset,0.1' '*+*+*,mcu,0.01' >rates.csv
expect 0 "$FTX" campaign "${words[@]}" --words 'm[0]' --rates rates.csv --json --show 'm[0][0]+m[0][1]' --trace run.cert
[ "$(jq -r .metrics.transient.rates.all out)" = 631/100 ] ||
    complain 'the rates are wrong'

groups() {
    printf '%b' "$2" >groups.csv
    expect 0 "$FTX" campaign "${words[@]}" --neighbours groups.csv --model mcu --at-once 2 --json
    has true "$1"
}
for table in 'm[0][0],m[1][0]\nm[0][2],m[1][2]' '\xef\xbb\xbfcell 1;cell 2\r\n\r\n"m[1][0]";m[0][0]\r\nm[0][2];m[1][2]\r\n' \
    'Layout, rev 3\ngroup,cell\nA,m[0][0]\nB,m[0][2]\nA,m[1][0]\nB,m[1][2]' 'm[*][0]  # a column\nm[?][2]' \
    'ID,cells,comment\n1,m[0][0] m[1][0],left\n2,"m[0][2], m[1][2]",right' 'm[0][0]+m[1][0]\nm[0][2]+m[1][2]\nm[*][2]'; do
    groups 'm[0][0]+m[1][0] m[0][2]+m[1][2]' "$table"
done
groups 'm[1][0]+m[1][1] m[1][0]+m[1][2] m[1][1]+m[1][2]' 'word\nm[1]'
groups 'm[1][1]+m[1][2]' 'm[1][2:1]'
refuses() {
    printf '%b' "$2" >groups.csv
    expect 2 "$FTX" campaign "${words[@]}" --neighbours groups.csv
    warns "$1"
}
refuses "groups.csv:1:1: error: 'n[0]' matches no flip-flop" 'n[0],n[1]\nm[0]'
refuses "groups.csv:1:9: error: 'sum' matches no flip-flop" 'm[0][0],sum'
refuses "'m[0][3:0]' matches no flip-flop" 'm[0][3:0]'
refuses 'needs at least two flip-flops' 'm[0]\nm[1][1]'
refuses 'there is no group' 'cell1,cell2'
expect 2 "$FTX" campaign "${words[@]}" --at-once 2
warns 'give --neighbours FILE or --words GLOB'

# The comparator sees the stem of `main`, but not its branch to the output. A table's pin is one site.
printf '%s\n' 'INPUT(x)' 'OUTPUT(o)' 'OUTPUT(bad)' 'main = DFF(x)' 'twin = DFF(x)' 'bad = XOR(main, twin)' \
    'o = BUFF(main)' >twins.bench
twins=(twins.bench --alarm bad --model stuck)
expect 0 "$FTX" campaign "${twins[@]}" --strict
says 'faults on fan-out branches and pins (see --branches)'
expect 1 "$FTX" campaign "${twins[@]}" --strict --branches --json
has '.model == "stuck0"' 'bad bad:pin(main) bad:pin(twin) bad:port main main:pin(x) o:port twin twin:pin(x)'
has '.class == "dangerous"' 'o:port o:port'
has '.same_as == "twin"' 'bad:pin(twin) bad:pin(twin)'
never_says 'fan-out branches'
expect 0 "$FTX" campaign "${twins[@]}" --branches --exclude 'o:*' --cert twins.cert
expect 0 "$FTX" verify twins.cert "${twins[@]}" --branches --exclude 'o:*' --expect masked
expect 1 "$FTX" verify twins.cert "${twins[@]}" --expect masked

# An asynchronous reset acts on what is stored and on what is read, through one pin.
echo 'module r(input clk, rst, d, output reg q); always @(posedge clk, posedge rst) if (rst) q <= 0; else q <= d; endmodule' >r.v
expect 0 "$FTX" campaign r.v --reset rst=1 --branches --model stuck0 --json
has true 'q q:pin(d) q:pin(rst) q:port'

expect 0 "$FTX" campaign "${twins[@]}" --pairs-csv pairs.csv --traces runs
says 'pairs of a latent and a second fault: 2 dangerous, 0 open,'
says ' 0 not examined'
[ "$(grep dangerous pairs.csv | cut -d, -f1,2,4,5 | xargs)" = \
    'bad,stuck0,main,stuck0 bad,stuck0,main,stuck1' ] ||
    complain 'the dangerous pairs are others'
expect 0 "$FTX" verify runs/4+1.cert
says 'bad:stuck0 and then main:stuck1'
expect 0 "$FTX" campaign twins.bench --observe o --safe-state bad --model stuck --pairs-of bad:stuck0 --json
[ "$(jq -c '.pairs | [.examined, .not_examined > 0]' out)" = '[[{"fault":4,"dangerous":[0,1],"open":[],"harmless":3}],true]' ] ||
    complain 'the JSON has other pairs'
expect 2 "$FTX" campaign "${twins[@]}" --pairs-of nothing
expect 2 "$FTX" campaign "${twins[@]}" --pairs --shard 1/2

# Large enough for whole copies to be proved at once, and deep enough for the classes to be refined event by event.
awk -v family=shift -v n=60 -f "$FTX_SOURCE/bench/families.awk" >shift.bench
expect 0 "$FTX" campaign --tmr shift.bench --cert shift.cert
says '3240 faults of shift, 0 dangerous, 0 unknown'
