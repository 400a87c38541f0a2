# shellcheck shell=bash
# Circuits that are made on the spot, for the test scripts.

# accumulator WIDTH: a .bench that adds its input to a register in each cycle and shows the sum.
accumulator() {
    local i
    for ((i = 0; i < $1; i++)); do
        printf 'INPUT(x%s)\nOUTPUT(q%s)\nq%s = DFF(s%s)\nh%s = XOR(x%s, q%s)\ng%s = AND(x%s, q%s)\n' "$i"{,,,,,,,,,}
        if ((i == 0)); then
            printf 's0 = BUFF(h0)\nc0 = BUFF(g0)\n'
        else
            printf 's%s = XOR(h%s, c%s)\np%s = AND(h%s, c%s)\nc%s = OR(g%s, p%s)\n' "$i" "$i" $((i - 1)) "$i" "$i" $((i - 1)) "$i"{,,}
        fi
    done
}

# scrambled SEED <IN.blif: the same netlist with meaningless inner names, in another order.
scrambled() { awk -v names=1 -v seed="$1" -f "$FTX_SOURCE/bench/scramble.awk"; }

# resynthesised IN OUT.blif: the same cells, with other logic between them.
resynthesised() { berkeley-abc -c "read $1; strash; dc2; if -K 3; write_blif $2" >/dev/null; }

# redefined NAME STATEMENT <IN.blif: the netlist with another definition of that gate.
redefined() {
    awk -v name="$1" -v statement="$2" '
        /^\./ { dropping = $1 == ".names" && $NF == name; if (dropping) { print statement; found = 1 } }
        !dropping
        END { exit !found }'
}
