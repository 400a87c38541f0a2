# Rewrites a flat BLIF file. With -v starts=1 every cell gets a random start value. With -v names=1 every inner signal gets
# a meaningless name, and the statements a random order. -v seed=N makes it repeatable.
function disguised(signal) {
    if (!names || signal in port) return signal
    if (!(signal in alias)) alias[signal] = "n" int(rand() * 1000) "_" aliases++
    return alias[signal]
}
BEGIN { srand(seed) }
{ sub(/#.*/, "") }
/\\$/ { sub(/\\$/, ""); pending = pending $0; next }
{ $0 = pending $0; pending = "" }
NF == 0 || $1 == ".end" { next }
$1 == ".model" || $1 == ".inputs" || $1 == ".outputs" || $1 == ".clock" {
    for (i = 2; i <= NF; i++) port[$i] = 1
    print
    next
}
$1 == ".latch" {
    $2 = disguised($2)
    $3 = disguised($3)
    if (starts) $NF = int(rand() * 2)
    statement[++count] = $0
    next
}
$1 == ".names" {
    for (i = 2; i <= NF; i++) $i = disguised($i)
    statement[++count] = $0
    next
}
{ statement[count] = statement[count] "\n" $0 }
END {
    for (; count > 0; count--) {
        chosen = names ? 1 + int(rand() * count) : count
        shuffled[count] = statement[chosen]
        statement[chosen] = statement[count]
    }
    for (i = 1; i in shuffled; i++) print shuffled[i]
    print ".end"
}
