# shellcheck shell=bash source=tests/support/expect.sh
# The command line of ftx campaign, on circuits whose classes and metrics can be worked out on paper.
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE/tests/campaign/guarded.bench" .
guarded=("$FTX" campaign guarded.bench --observe y --alarm err)

rows_are() {
    local found
    found=$(tail -n +2 rows.csv | cut -d, -f"$1" | sort | paste -sd ' ')
    [ "$found" = "$2" ] || complain "the rows are '$found', not '$2'"
}
json_is() { [ "$(jq -c "$1" out)" = "$2" ] || complain "$1 is $(jq -c "$1" out), not $2"; }

# Classes and metrics
expect 0 "${guarded[@]}" --model stuck1,seu --csv rows.csv
says_first 'done: 7 faults of guarded, 1 dangerous, 0 unknown'
says "this block's contribution"
says 'ASIL D target'
never_says 'meets'
[[ $(head -n 1 rows.csv) == site,model,class,* ]] || complain 'the first columns are wrong'
rows_are 1-4 'a,seu,detected, a,stuck1,detected, b,seu,corrected, b,stuck1,detected, debug,stuck1,safe, err,stuck1,detected, y,stuck1,dangerous,single-point'
expect 1 "${guarded[@]}" --strict
expect 0 "${guarded[@]}" --strict --exclude y --model stuck
expect 0 "${guarded[@]}" --model stuck0,stuck1 --json
json_is '.metrics.permanent | [.spfm.exact, .lfm.exact, .diagnostic_coverage.exact, .pmhf]' '["4/5","7/8","3/4",null]'
json_is '[.metrics.transient, .single_point, .residual, .reduction.outside_cone]' '[null,2,0,2]'
json_is '[.inputs[0].file, (.inputs[0].xxh3 | length), .options[0]]' '["guarded.bench",16,"--observe y"]'
json_is .version "\"$("$FTX" --version | cut -d ' ' -f 2)\""
expect 0 "${guarded[@]}" --model stuck0 --mechanism y --csv rows.csv
says 'cannot reach its inputs'
rows_are 1,4,14,15 'a,,yes,yes b,,no,no debug,,no,no err,,no,no y,residual,no,yes'
[ ! -s err ] || complain 'there is a needless warning'

# Rates, as a spreadsheet saves them
printf '\xef\xbb\xbfSite pattern;Rate (FIT)\r\n*;1,5\r\n;\r\n\r\n"y";0,25\r\na;2\r\n' >rates.csv
expect 0 "${guarded[@]}" --model stuck --rates rates.csv --json
json_is '.metrics.permanent | [.spfm.exact, .lfm.exact, .pmhf]' '["26/27","23/26",null]'
expect 0 "${guarded[@]}" --model stuck --rates rates.csv --lifetime 10000 --test-interval 60min --json
json_is '.metrics | [.permanent.pmhf.exact, .pmhf.exact]' '["100030017/200000000","100030017/200000000"]'
expect 0 "${guarded[@]}" --model stuck --rates rates.csv --lifetime 10000 --test-interval 1
says '0.5002 FIT'
says '96.29%'
printf 'pattern,weight\n*,3\n' >weights.csv
expect 0 "${guarded[@]}" --rates weights.csv --lifetime 15y --test-interval 1 --json
json_is .metrics.pmhf null
printf 'y,3\n' >some.csv
expect 0 "${guarded[@]}" --model stuck0 --rates some.csv --lifetime 15y --test-interval 1 --json
warns '4 faults, such as'
json_is '[.metrics.permanent.spfm.exact, .metrics.pmhf]' '["4/7",null]'
printf '*,1\nnowhere,2\n' >typo.csv
expect 2 "${guarded[@]}" --rates typo.csv
warns "typo.csv:2:1: error: 'nowhere' matches no site"

# The user's vectors
printf 'x\n0\n0\n0\n' >zeros.txt
expect 0 "${guarded[@]}" --model stuck --vectors zeros.txt --only b --only err --csv rows.csv
says 'the vectors alone catch 2 faults'
rows_are 1-3,16 'b,stuck0,detected, b,stuck1,detected,alarm err,stuck0,latent, err,stuck1,detected,alarm'
cat >one.vcd <<'END'
$timescale 1ns $end $scope module top $end $var wire 1 c clk $end $var wire 1 ! x $end $upscope $end $enddefinitions $end
#0 0c 1! #5 1c #10 0c #15 1c #20 0c #25 1c
END
expect 0 "${guarded[@]}" --model stuck0 --vectors one.vcd --only b --csv rows.csv
rows_are 3 detected

# The population
expect 0 "${guarded[@]}" --model flip --cells-only --csv rows.csv
rows_are 1 'a b'
expect 0 "${guarded[@]}" --model flip --strike-inputs --only x --csv rows.csv
rows_are 1,3 'x,dangerous'
expect 0 "${guarded[@]}" --faults rows.csv --strike-inputs --json
json_is '[.faults[] | .site + " " + .model]' '["x flip"]'
printf '# mine\ny\na stuck1\ny\n' >list.txt
expect 0 "${guarded[@]}" --model set --faults list.txt --csv rows.csv
rows_are 1,2 'a,stuck1 y,set'
printf 'y\nnet_12\n' >list.txt
expect 2 "${guarded[@]}" --faults list.txt
warns "list.txt:2:1: error: 'net_12' is no site"
printf 'aggressor,victim,kind\ndebug,a,dominant\na,b,wired-OR\nb,a,or\ny,a,dominant\n' >bridges.csv
expect 3 "${guarded[@]}" --model bridge --bridges bridges.csv --csv rows.csv
warns 'closes a combinational loop'
rows_are 1-3 'a+b,bridge-or,latent debug+a,bridge-dominant,detected y+a,bridge-dominant,unknown'
printf 'kind;net2;net1\ndominant;a;debug\n' >reversed.csv
expect 0 "${guarded[@]}" --bridges reversed.csv --csv rows.csv
rows_are 1,2 'debug+a,bridge-dominant'

# Ties and equivalence: every site keeps its row
cat >scan.bench <<'END'
INPUT(x)
INPUT(scan)
INPUT(shift)
OUTPUT(y)
chain = NOT(shift)
tested = AND(scan, chain)
inverse = NOT(x)
y = OR(inverse, tested)
END
expect 0 "$FTX" campaign scan.bench --tie scan=0 --model stuck --csv rows.csv
says 'reduced by 62.50%, from 8 to 3: 0 outside the cone, 3 inactive, 2 equivalent'
rows_are 3 'dangerous dangerous dangerous dangerous dangerous safe safe safe'

# Late alarms and safe states
cat >late.bench <<'END'
INPUT(x)
OUTPUT(y)
OUTPUT(mode[0])
OUTPUT(mode[1])
y = DFF(x)
b = DFF(x)
differ = XOR(y, b)
mode[0] = DFF(differ)
mode[1] = DFF(mode[0])
END
class_of_y() {
    local class=$1
    shift
    expect 0 "$FTX" campaign late.bench --observe y --only y --model stuck0 --csv rows.csv "$@"
    rows_are 3 "$class"
}
class_of_y dangerous --alarm 'mode[1]' --within 1
class_of_y detected --alarm 'mode[1]' --within 2
class_of_y detected --alarm mode --within 1
class_of_y dangerous --safe-state 'mode == 2' --within 2
class_of_y detected --safe-state "mode=2'b10 | (mode[0] & !mode[1])" --within 1
expect 2 "$FTX" campaign late.bench --safe-state 'mode=4'
warns 'too large for the 2-bit signal'

# Evidence
expect 0 "${guarded[@]}" --model stuck,set,flip,seu,transient,intermittent --duration 2 --cert all.cert --show a:set \
    --trace run.cert --vcd run.vcd --traces runs --csv rows.csv
says "certified: $(grep -c ',safe,\|,corrected,\|,detected,\|,latent,' rows.csv) faults are not dangerous"
[ "$(find runs -name '*.cert' | wc -l)" -eq "$(grep -c ,dangerous, rows.csv)" ] || complain 'a trace is missing'
grep -q '^x' run.vcd || complain 'the waveform has no glitch'
expect 0 "$FTX" verify run.cert
says 'dangerous: a:set'
expect 0 "$FTX" verify all.cert
certified=$(sed -n 's/^assume "not dangerous: \(.*\)"$/\1/p' all.cert | tr ' ' '\n' | sort -u)
[ "$certified" = "$(tail -n +2 rows.csv | grep -v ,dangerous, | cut -d, -f 1,2 | tr , : | sort)" ] ||
    complain 'the certificate does not name exactly the faults that are not dangerous'
for case in 'y was asserted' 'a Property proved'; do
    expect 0 "${guarded[@]}" --model stuck0 --only "${case%% *}" --miter miter.aig
    expect 0 berkeley-abc -c 'read miter.aig; pdr'
    says "${case#* }"
done

# Refusals
refused() {
    local message=$1
    shift
    expect 2 "$FTX" campaign guarded.bench "$@"
    warns "$message"
}
refused "not 'stuck2'" --model stuck0,stuck2
refused 'needs its pairs' --model bridge
refused "--alarm 'z' matches no output" --alarm z
refused "--only 'z*' matches no site" --only 'z*'
refused "--mechanism 'z' matches no site" --mechanism z
refused 'the population is empty' --model seu --only y
refused 'every output is an alarm' --alarm '*'
refused 'I from 1 to N' --shard 0/2
refused 'takes hours' --lifetime 3weeks
refused 'matches no dangerous fault' --observe y --show b
refused 'guarded.bench' --csv guarded.bench
refused 'both name' --rates rates.csv --journal rates.csv
refused 'this is no journal' --journal zeros.txt
[ "$(wc -l <zeros.txt)" -eq 4 ] || complain 'a file that is no journal was changed'
sed 's/y = NOT(a)/y = NOT(x)/' guarded.bench >wrong.bench
refused "the output 'y' is wrong in cycle 0 without any fault" wrong.bench
