#!/usr/bin/env bash
# Runs once. Repeats the tests of reading Verilog under the current Yosys, which Debian 12 lacks. That is the program
# that FTX_CURRENT_YOSYS names, the one on the PATH if it has read_slang, or conda-forge's if micromamba is there.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

is_current() { "$1" -q -p slang_version >/dev/null 2>&1; }

own=$FTX_BUILD/current-yosys
current=${FTX_CURRENT_YOSYS:-$(command -v yosys)}
[ -n "${FTX_CURRENT_YOSYS-}" ] || is_current "$current" || current=$own/bin/yosys
if [ "$current" = "$own/bin/yosys" ] && ! is_current "$current"; then
    if ! command -v micromamba >/dev/null; then
        echo 'skipped: the current Yosys is not here; set FTX_CURRENT_YOSYS to it, or install micromamba'
        exit 77
    fi
    if ! timeout 400 micromamba create -q -y -p "$own" --override-channels -c conda-forge yosys=0.69; then
        echo 'skipped: micromamba could not install Yosys 0.69'
        exit 77
    fi
fi
expect 0 is_current "$current"

# JSON that the current Yosys writes is read with the Yosys on the PATH, however old.
cat >new.sv <<'EOF'
module gate(input a, b, output y); assign y = a & b; endmodule
module top(input clk, a, b, output reg q = 0, output y);
  gate u(a, b, y);
  always @(posedge clk) begin q <= y; assert (q); $display("tick"); end
endmodule
EOF
for steps in 'prep' 'prep -flatten; bufnorm' 'proc; flatten; techmap; opt_clean -purge; bufnorm'; do
    "$current" -q -w experimental -p "read_verilog -sv new.sv; hierarchy -top top; $steps; write_json new.json"
    expect 0 "$FTX" check new.sv new.json --exclude '*'
done

mkdir bin
ln -s "$(realpath "$current")" bin/yosys
PATH=$PWD/bin:$PATH
for name in verilog_input doubts sites slang ../properties/own_statements; do
    expect 0 bash "$FTX_SOURCE/tests/support/in-scratch-folder.sh" "$FTX_SOURCE/tests/formats/$name.test.sh"
done
expect 0 "$FTX_BUILD/test_formats" --filter 'standard/*icarus'
expect 0 env FTX_SLANG=1 "$FTX_BUILD/test_formats" --filter 'standard/*icarus'
