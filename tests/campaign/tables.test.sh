# shellcheck shell=bash source=tests/support/expect.sh
# Tables of rates, faults and bridges as users save them: each column is read, or named.
source "$FTX_SOURCE/tests/support/expect.sh"
printf '%s\n' 'INPUT(x)' 'OUTPUT(y)' 'OUTPUT(err)' 'p = DFF(x)' 'mode = DFF(x)' 'y = NOT(p)' 'err = XOR(p, mode)' >pair.bench
run=("$FTX" campaign pair.bench --alarm err)
quiet() { [ ! -s err ] || complain 'there are diagnostics'; }

# lists FAULTS TABLE OPTION...: the table, given to the last option, has these faults, as site:model.
lists() {
    printf '%b' "$2" >table.csv
    expect 0 "${run[@]}" --json "${@:3}" table.csv
    [ "$(jq -r '[.faults[] | "\(.site):\(.model)"] | sort | join(" ")' out)" = "$1" ] || complain "'$2' is misread"
}
refuses() {
    printf '%b' "$2" >table.csv
    expect 2 "${run[@]}" "${@:3}" table.csv
    warns "$1"
}
names() {
    warns "$1"
    jq -r '.assumptions[]' out | grep -qF "in table.csv, $1" || complain "the assumptions lack '$1'"
}

for table in 'site,failure mode\np,stuck0' 'Fault type;Fault site\nSA0;p' 'site,fault\np,stuck-at-0' 'p,s-a-0' \
    'Faults to try\n\nsignal name\tmode\np\tStuck at 0 fault' 'Netz,Fehlerart,site\n,SA0,p' 'site,mode\np,stuck_at_0'; do
    lists p:stuck0 "$table" --faults
done
quiet
lists 'mode:stuck0 mode:stuck1' 'mode,SA0/SA1' --faults
lists 'mode:set mode:stuck0 mode:stuck1' 'mode' --faults
lists 'p:flip p:set p:seu' 'site,failure mode\np,soft error' --faults
lists p:seu 'site,failure mode\np,soft error (SEU)' --faults
lists p:set 'site,model,comment\np,set,SEU is done elsewhere' --faults
names "the column 'comment' is not read"
lists p:set ',site,model\n0,p,set' --faults
names 'column 1 is not read'
lists p:set 'p set # the first copy' --faults
quiet
lists p:set 'site,model,area\np,set,12.5' --faults
names "the column 'area' is not read"
refuses "the column 'cycle' may bear" 'site,model,cycle\np,set,5' --faults
refuses "the column 'run' may bear" 'site,run\np,yes\nmode,no' --faults
refuses 'column 3 may bear' 'p,stuck0,stuck1' --faults
refuses "'open' is no model" 'site,failure mode\np,open' --faults
refuses "'q' is no site" 'q,stuck-at-0 fault\np,set' --faults
refuses "the column 'FIT' may bear" 'site,model,FIT\np,set,2' --faults
lists p:set 'site,model,FIT\np,set,2' --rates table.csv --faults

bridges=(--model bridge --bridges)
lists p+mode:bridge-and 'net 1,net 2,failure mode\np,mode,wired AND' "${bridges[@]}"
lists p+mode:bridge-or 'aggressor,victim,how\np,mode,or' "${bridges[@]}"
quiet
lists mode+p:bridge-dominant 'ID,victim net,aggressor net,fault type,note\n7,p,mode,dominant,close' "${bridges[@]}"
names "the column 'ID' is not read"
refuses "not 'не or'" 'p,mode,не or' "${bridges[@]}"
refuses "the column 'probability' may bear" 'net1,net2,kind,probability\np,mode,or,0.5' "${bridges[@]}"

# One rate in many units gives one PMHF, also where it is no finite decimal in FIT.
pmhf() {
    printf '%b' "$1" >table.csv
    expect 0 "${run[@]}" --rates table.csv --lifetime 15y --test-interval 1 "${@:2}"
    grep PMHF out
}
[ "$(pmhf 'site,FIT\n*,2')" = "$(pmhf 'site,failure rate (1/h)\n*,2e-9')" ] || complain 'per hour is misread'
yearly=$(pmhf 'site,failures per year\n*,0.365' --journal year.journal --csv year.csv)
[ "$yearly" = "$(pmhf 'site,rate\n*,0.001 per day')" ] || complain 'per year is misread'
[ "$yearly" = "$(pmhf "$(cat year.csv)")" ] || complain 'the rates of a report are misread'
quiet
expect 0 "$FTX" merge year.journal
[ "$yearly" = "$(grep PMHF out)" ] || complain 'a fraction is lost in a journal'
pmhf 'site,FIT,source\n*,2,handbook 7' --json >/dev/null || true
names "the column 'source' is not read"

# Whatever its sites are called, a report lists its own faults again.
odd=('#a' '# b' '#' '=c' "'=c" ' d' 'd' 'e,f;g' 'site' 'h*' 'größe' $'gr\xf6be' '-1' 'i+j')
{
    printf 'circuit odd x -> y = logic i -> o {\n'
    last=i
    for name in "${odd[@]}"; do
        printf ' "%s" = NOT(%s)\n' "$name" "$last"
        last="\"$name\""
    done
    printf ' k = NOT(i)\n o = AND(k, %s)\n}\n' "$last"
} >odd.lddl
printf '"#a",k,or\n' >odd-bridges.csv
expect 0 "$FTX" campaign odd.lddl --model stuck0,transient,bridge --bridges odd-bridges.csv --csv all.csv
mv err first-err
expect 0 "$FTX" campaign odd.lddl --faults all.csv --csv again.csv
sed -i '2s/,"*\(these figures\|not covered\).*//' all.csv again.csv # the caveats differ
cmp -s all.csv again.csv || complain 'a report does not list its faults'
cmp -s err first-err || complain 'a report is read with noise'
run=("$FTX" campaign odd.lddl)
lists '#a:set' '# a comment\n#x,stuck0\n#a,set\n' --faults
