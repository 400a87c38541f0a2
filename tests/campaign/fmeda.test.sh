# shellcheck shell=bash source=tests/support/expect.sh
# The FMEDA, against sums that awk takes of the rows of --csv.
source "$FTX_SOURCE/tests/support/expect.sh"
awk -v n=12 -f "$FTX_SOURCE/tests/campaign/chain.awk" >chain.bench
printf 'site,model,FIT\n*,permanent,0.25\n*,transient,2\ncopy.*,seu,0.125\nq1*,stuck1,7\n' >rates.csv
expect 0 "$FTX" campaign chain.bench --alarm err --model stuck,seu --rates rates.csv --csv rows.csv --fmeda fmeda.csv

awk -F, 'function add(key) {
             count[key]++
             all[key] += $at["rate"]
             sum[key, $at["failure"] == "" ? $at["class"] : $at["failure"]] += $at["rate"]
         }
         NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
         {
             add(($at["module"] == "" ? "(top)" : $at["module"]) "," $at["model"])
             add("(all),all " ($at["model"] == "seu" ? "transient" : "permanent"))
         }
         END {
             for (k in count) {
                 failing = sum[k, "single-point"] + sum[k, "residual"]
                 printf "%s,%d,%g,%g,%g,%g,0,0,%g,%g,%g,%.2f%%\n", k, count[k], all[k], sum[k, "safe"], sum[k, "single-point"],
                     sum[k, "residual"], sum[k, "corrected"], sum[k, "detected"], sum[k, "latent"],
                     int(10000 * (all[k] - failing) / all[k]) / 100
             }
         }' rows.csv | sort >expected
tail -n +2 fmeda.csv | tr -d '"' | cut -d, -f 1-13 | sort | diff expected -
[ "$(wc -l <expected)" -eq 10 ] || complain 'the campaign has other modules than it should'
[[ $(head -n 1 fmeda.csv) == 'module,"failure mode",faults,"rate in FIT",safe,single-point,residual,'* ]] || complain header
[[ $(sed -n 2p fmeda.csv) == '(top),stuck0,'* ]] || complain 'the most dangerous module is not the first'
expect 0 "$FTX" campaign chain.bench --only 'copy.*' --fmeda -
says "these figures are of a subset of the faults"
expect 2 "$FTX" campaign chain.bench --fmeda - --json
