# shellcheck shell=bash disable=SC2154
# TMR of the netlist that synth_ice40 makes. A RAM is never repaired, so each is proved for one fault; "piles up" says
# whether anything but a RAM keeps an upset.

ratio() { echo "$(instances "$1" "$2") of $(instances "${core}_plain.json" "$2")"; }

fit_with() {
    local name=${core}_${1}$2 hardening luts plain piled
    measure "${name}_transform" "$ftx" transform --tmr --keep-cells --voters "$1" ${2:+-k "$2"} "${core}_plain.json" -o "$name.json"
    hardening=$seconds
    measure "$name" "$ftx" check --tmr "${core}_plain.json" "$name.json" --max-faults 1 ${2:+-k "$2"} --cert "$name.cert"
    luts=$(instances "$name.json" SB_LUT4) plain=$(instances "${core}_plain.json" SB_LUT4)
    piled=$(sed -n 's/^ *piles up: *in \([0-9]*\) .*/\1/p' "$name.log")
    row "$core" "$1${2:+ -k $2}" "$luts of $plain" "$(calculate 2 "$luts / $plain")" "$(ratio "$name.json" SB_RAM)" \
        "$(ratio "$name.json" SB_CARRY)" $((${piled:-0} - $(instances "$name.json" SB_RAM))) "$hardening" "$seconds" "$(verdict "$name")"
}

fit() {
    map_to_ice40
    fit_with least ''
    fit_with least 16
    fit_with loops ''
}

heading core voters LUTs times RAMs 'carry cells' 'flip-flops not repaired' 'transform s' 'check s' verdict
each_core fit picorv32 serv_with_ram i2c sasc usb_phy
