# shellcheck shell=bash disable=SC2154
# ABC proves the drop-in TMR equal to its source with the resets free, and Icarus compares the two from unknown start
# values, with random resets.

# `as_aiger TOP OUT READ`. An x is 0, and so is the start of a cell without an initial value.
as_aiger() {
    yosys -q -w '' -p "${3/read_verilog/read_verilog -mem2reg}; hierarchy -top $1; setattr -mod -unset keep_hierarchy;
        proc -noopt; flatten; setundef -zero; async2sync; techmap; dffunmap; setundef -zero -init -undriven; aigmap;
        opt_clean; write_aiger -zinit -symbols $2"
}

prove() {
    as_aiger "$top" "${core}_source.aig" "$(read_verilog)"
    as_aiger drop_in "${core}_drop_in.aig" "read_verilog ${core}_drop_in.v"
    # With its usual limit on conflicts, ABC does not match PicoRV32's registers.
    berkeley-abc -c "miter ${core}_source.aig ${core}_drop_in.aig; &get; &scl; &put; lcorr -C 100000; fraig; dprove" \
        >"${core}_abc.log"
    if grep -qE 'Networks are equivalent|^UNSATISFIABLE' "${core}_abc.log"; then echo proved; else echo 'NOT PROVED'; fi
}

simulate() {
    sed -n '/^module drop_in /,/^);/p' "${core}_drop_in.v" |
        awk -v top="$top" -v clock="$clock" -v resets="${resets[*]}" -f "$root/bench/side_by_side.awk" >"${core}_bench.v"
    iverilog -I "${files[0]%/*}" -I . -s bench -o "${core}_simulation" "${core}_bench.v" "${files[@]}" "${core}_drop_in.v"
    vvp -n "${core}_simulation" | tail -n 1
}

equal() {
    "$ftx" transform --tmr --shared-inputs --vote-outputs --name drop_in "${design[@]}" -o "${core}_drop_in.v" >/dev/null 2>&1
    row "$core" "$(prove)" "$(simulate)"
}

heading core ABC Icarus
each_core equal usb_phy sasc i2c serv picorv32
