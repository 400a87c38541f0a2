# shellcheck shell=bash disable=SC2034,SC2154
# What the tables of bench/cores and bench/campaign share: where each core is, and how a command is measured.

# `start_bench FOLDER [OUT [CORE...]]` sets ftx, folder, out and chosen, and enters OUT.
start_bench() {
    ftx=${FTX:-$root/build/ftx}
    folder=$(realpath "${1:?usage: $0 FOLDER [OUT [CORE...]]}")
    out=$(realpath -m "${2:-$(mktemp -d)}")
    [ $# -ge 2 ] || trap 'rm -rf "$out"' EXIT
    chosen=("${@:3}")
    # shellcheck source=scripts/packages.sh
    source "$root/scripts/packages.sh"
    install_missing "${bench_packages[@]}"
    mkdir -p "$out"
    cd "$out" || exit
}

# `print_tables SUBFOLDER 'NAME...'` runs each bench/SUBFOLDER/NAME.sh.
print_tables() {
    local table
    for table in $2; do
        [[ $table != common && -f $root/bench/$1/$table.sh ]] || { echo "there is no table '$table'" >&2 && exit 2; }
        # shellcheck source=/dev/null
        (source "$root/bench/$1/$table.sh")
        echo
    done
}

locate_file() { find -L "$folder" -name "$1" -path "${2:-*}" -not -path '*/.git/*' | sort | head -n 1; }

# Sets top, clock, files (the top's first), resets, and design, which is all that ftx needs. Fails if the core is absent.
describe() {
    local first others=('*.v') file reset
    clock=clk design=()
    case $1 in
    picorv32) top=picorv32 resets=(resetn=0) others=() ;;
    serv) top=serv_top resets=(i_rst=1) others=(serv_{aligner,alu,bufreg,bufreg2,compdec,csr,ctrl,debug,decode,immdec,mem_if,rf_if,state}.v) ;;
    serv_with_ram) top=serv_rf_top resets=(i_rst=1) others=('serv_*.v') ;;
    i2c) top=i2c_master_top clock=wb_clk_i resets=(arst_i=0 wb_rst_i=1) ;;
    sasc) top=sasc_top resets=(rst=0) others=(sasc_fifo4.v) ;;
    usb_phy) top=usb_phy resets=(rst=0) ;;
    ac97_ctrl) top=ac97_top resets=(rst_i=0) ;;
    usb_funct) top=usbf_top resets=(rst_i=0) ;;
    mem_ctrl) top=mc_top resets=(rst_i=1) ;;
    tv80) top=tv80s resets=(reset_n=0) ;;
    wb_dma) top=wb_dma_top resets=(rst_i=1) ;;
    neorv32) top=neorv32_test_setup_bootloader resets=(rstn_i=0) others=() ;;
    b[0-9][0-9]) top=$1 resets=() others=() ;;
    *) echo "there is no core '$1'" >&2 && exit 2 ;;
    esac
    case $1 in
    neorv32) first=$(locate_file "$top.vhd") ;;
    b[0-9][0-9]) first=$(locate_file "$top.bench") ;;
    picorv32 | serv*) first=$(locate_file "$top.v") ;;
    *) first=$(locate_file "$top.v" '*/rtl/*') ;;
    esac
    [ -n "$first" ] || { echo "$1 is not in $folder" >&2 && return 1; }
    files=("$first")
    for pattern in "${others[@]}"; do
        for file in "${first%/*}"/$pattern; do
            [[ ! -f $file || $file == "$first" || $file == *defines.v || $file == */timescale.v ]] || files+=("$file")
        done
    done
    design=("$first")
    [[ $first != *.v ]] || design+=(--top "$top")
    for file in "${files[@]:1}"; do design+=(--with "$file"); done
    for reset in "${resets[@]}"; do design+=(--reset "$reset"); done
    [ "$1" = neorv32 ] || return 0
    # Its memories become flip-flops, so they get a size that synthesis can take.
    export NEORV32_HOME=${first%/rtl/*}
    design+=(-f "$NEORV32_HOME/rtl/file_list_core.f" --param IMEM_SIZE=64 --param DMEM_SIZE=64)
}

# `each_core FUNCTION CORE...` calls it for those of the cores that were chosen and are there.
each_core() {
    for core in "${@:2}"; do
        [[ ${#chosen[@]} -eq 0 || " ${chosen[*]} " == *" $core "* ]] || continue
        if describe "$core"; then "$1"; fi
    done
}

row() { printf '%s|\n' "$(printf '| %s ' "$@")"; }
heading() { row "$@" && printf '%s|\n' "$(printf '| --- %.0s' "$@")"; }

# `measure LOG COMMAND...` sets seconds, the CPU time with that of its children, and mebibytes. Its output is in LOG.log.
measure() {
    /usr/bin/time -f '%U %S %M' -o "$1.time" "${@:2}" >"$1.log" 2>"$1.err" || true
    read -r seconds mebibytes < <(awk 'END { printf "%.1f %d\n", $1 + $2, $3 / 1024 }' "$1.time")
}

# Of a measured `ftx check --cert`.
verdict() {
    local first
    first=$(head -n 1 "$1.log")
    [ -n "$first" ] || first=$(grep -m 1 error: "$1.err" || echo failed)
    if grep -q 'validated: *yes' "$1.log"; then echo "$first, certified"; else echo "$first"; fi
}

calculate() { awk "BEGIN { printf \"%.$1f\", $2 }"; }
read_verilog() { echo "read_verilog -I ${files[0]%/*} -I . $(printf '"%s" ' "${files[@]}")"; }
instances() { jq --arg type "$2" '[.modules[] | select(.attributes.top) | .cells[] | select(.type | startswith($type))] | length' "$1"; }

# Makes CORE_plain.json.
map_to_ice40() { yosys -q -w '' -p "$(read_verilog); synth_ice40 -top $top; write_json ${core}_plain.json"; }
