# shellcheck shell=bash disable=SC2154
# PicoRV32's own testbench_ez.v prints each bus transfer. Its drop-in TMR must print the same as the source, while a
# flip-flop is inverted in every other cycle. Inverting two copies at once must show, or the upsets would prove nothing.

# `injector COPIES...` prints a module that inverts a random flip-flop: in one random copy, or else in those given.
injector() {
    sed -n 's/.* SB_DFF[A-Z]* r0_\([^ ]*\) .*/\1/p' drop_in.v | awk -v copies="$*" '
        { name[NR] = $1 }
        END {
            print "module injector;\n  integer copy, upsets = 0;"
            print "  always begin\n    repeat (2) @(negedge testbench.clk);\n    copy = {$random} % 3;\n    upsets = upsets + 1;"
            printf "    case ({$random} %% %d)\n", NR
            for (i = 1; i <= NR; i++) {
                printf "      %d: begin", i - 1
                for (j = 0; j < 3; j++) {
                    q = "testbench.uut.r" j "_" name[i] ".Q"
                    printf " if (%s) %s = !%s;", (copies == "" ? "copy == " j : index(copies, j) != 0), q, q
                }
                print " end"
            }
            print "    endcase\n    $display(\"upset %0d\", upsets);\n  end\nendmodule"
        }'
}

# `run_with LABEL COPIES...`
run_with() {
    local outcome=differs
    injector "${@:2}" >injector.v
    iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS -s testbench -s injector -o upsets "${files[0]%/*}/testbench_ez.v" \
        injector.v drop_in.v "$(dirname "$(command -v yosys)")/../share/yosys/ice40/cells_sim.v"
    vvp -n upsets >upsets.log
    if grep ' 0x' upsets.log | cmp -s - source.log; then outcome='the same'; fi
    row "$1" "$(grep -c '^upset' upsets.log)" "$(wc -l <source.log)" "$outcome"
}

upsets() {
    iverilog -s testbench -o plain "${files[0]%/*}/testbench_ez.v" "${files[0]}"
    vvp -n plain | grep ' 0x' >source.log
    map_to_ice40
    "$ftx" transform --tmr --keep-cells --shared-inputs --vote-outputs "${core}_plain.json" -o drop_in.v >/dev/null 2>&1
    run_with 'one copy at a time'
    run_with 'two copies at once' 0 1
}

heading 'upsets in' upsets 'transfers of the source' 'what the TMR prints'
each_core upsets picorv32
