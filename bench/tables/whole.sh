# shellcheck shell=bash disable=SC2154
# From RTL to a certified netlist. Reading is set against Yosys's own synthesis without ABC.

# For VHDL, Yosys starts from the Verilog that GHDL writes, and GHDL's time counts too.
synthesise_plainly() {
    local sources
    if [ "$core" != neorv32 ]; then
        measure "${core}_yosys" yosys -q -w '' -p "$(read_verilog); synth -flatten -noabc -top $top"
        return
    fi
    mapfile -t sources < <(sed -n "s|^.*NEORV32[A-Z_]*[})]\?\(/rtl\)\?/core/|$NEORV32_HOME/rtl/core/|p" "$NEORV32_HOME/rtl/file_list_core.f")
    # shellcheck disable=SC2016
    measure "${core}_yosys" bash -c 'ghdl --synth --std=08 --work=neorv32 --out=verilog -gIMEM_SIZE=64 -gDMEM_SIZE=64 \
        "${@:2}" -e "$1" >from_ghdl.v && yosys -q -w "" -p "read_verilog from_ghdl.v; synth -flatten -noabc -top $1"' \
        bash "$top" "${sources[@]}" "${files[0]}"
}

whole() {
    local plain reading hardening most flip_flops exact=--exact
    synthesise_plainly
    plain=$seconds
    ! grep -q 'non-zero status' "${core}_yosys.time" || plain=failed
    measure "${core}_read" "$ftx" stats "${design[@]}" --json
    reading=$seconds flip_flops=$(jq .cells "${core}_read.log")
    measure "${core}_transform" "$ftx" transform --tmr "${design[@]}" -o "${core}_tmr.v"
    hardening=$seconds most=$mebibytes
    yosys -q -w '' -p "read_verilog ${core}_tmr.v; synth -flatten -top $top; setattr -unset init; write_json ${core}_generic.json"
    # NEORV32 has code under translate_off, and leaving that out is a choice.
    [ "$core" != neorv32 ] || exact=
    measure "${core}_check" "$ftx" check --tmr "${design[@]}" "${core}_generic.json" $exact --cert "${core}_generic.cert"
    row "$core" "$flip_flops" "$reading" "$plain" "$hardening" "$seconds" "$(calculate 1 "$hardening + $seconds")" \
        $((most > mebibytes ? most : mebibytes)) "$(verdict "${core}_check")"
}

heading core flip-flops 'reading s' 'Yosys s' 'transform s' 'check s' 'both s' MiB verdict
each_core whole usb_phy sasc i2c serv picorv32 ac97_ctrl usb_funct mem_ctrl tv80 wb_dma neorv32
