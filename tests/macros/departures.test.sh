#!/usr/bin/env bash
# Runs once: what is written differs from its source in nothing that goes unsaid.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
is_quiet() { [ ! -s err ] || complain 'there is a warning'; }

# Yosys loses the real parameters of a module with a body.
filter() {
    cat <<END
module filter #(parameter N = 1, parameter real GAIN = 1.0) (input a, output y);
  $1
endmodule
module top (input a, output y);
  $2
endmodule
END
}
body='assign y = GAIN > N ? a : ~a;'
for instance in 'filter #(.GAIN(1.5)) u (a, y);' 'filter #(1, 1.5) u (a, y);' 'filter u (a, y); defparam u.GAIN = 1.5;'; do
    filter "$body" "$instance" >gain.v
    expect 2 "$FTX" transform --tmr gain.v --black-box filter -o tmr.v
    warns "does not tell the real parameter GAIN of the black box 'u'"
done
expect 2 "$FTX" check --tmr gain.v --black-box u --max-faults 1
filter "$body" 'filter #(2) u (a, y);' >default.v
expect 0 "$FTX" transform --tmr default.v --black-box filter -o tmr.v
is_quiet
filter '' 'filter #(.GAIN(0.0)) u (a, y);' >empty.v
expect 0 "$FTX" transform --tmr empty.v -o tmr.v
is_quiet
grep -qF '.GAIN(0.000000)' tmr.v || complain 'the parameter is lost'

# And it rounds them.
for instance in 'filter #(.GAIN(20e-9)) u (a, y);' 'filter #(0, 1.0 / 50e6) u (a, y);'; do
    filter "$body" "$instance" >small.v
    expect 3 "$FTX" check --tmr small.v --exact
    warns 'is 0.000000, since Yosys passes on only six decimals'
done
filter "$body" 'filter #(.GAIN(1.0 / 4)) u (a, y);' >quarter.v
expect 0 "$FTX" check --tmr quarter.v --exact

filter '' 'filter #(.N(-2)) u (a, y);' >negative.v
expect 0 "$FTX" transform --tmr negative.v -o tmr.v
warns 'the parameter N of filter is written as 32 bits with no sign'

cat >radios.v <<'END'
module top (input clk_r0, clk_r1, d, output reg p = 0, output reg q = 0);
  always @(posedge clk_r0) p <= d;
  always @(posedge clk_r1) q <= d;
endmodule
END
sed 's/clk_r1/other_r1/' radios.v >apart.v
cat >address.v <<'END'
module top (input clk, strobe, d, output reg q = 0);
  reg held = 0;
  always @* if (strobe) held = d;
  always @(posedge clk) q <= held;
endmodule
END
for command in convert 'transform --tmr'; do
    read -ra words <<<"$command"
    expect 0 "$FTX" "${words[@]}" radios.v -o written.v
    warns 'get one clock'
    expect 0 "$FTX" "${words[@]}" apart.v -o written.v
    is_quiet
    expect 0 "$FTX" "${words[@]}" address.v -o written.v
    warns 'a pulse between two edges is lost'
done

cat >button.v <<'END'
module top (input button, output y);
  SB_IO #(.PIN_TYPE(6'b000001), .PULLUP(1)) pin (.PACKAGE_PIN(button), .D_IN_0(y));
endmodule
END
expect 0 "$FTX" transform --tmr button.v -o tmr.v
warns "the SB_IO 'pin', become plain ports, with no pull-up"

filter '' '(* CURRENT = "12" *) filter u (a, y);' >attribute.v
expect 0 "$FTX" transform --tmr attribute.v -o tmr.v
warns "such as CURRENT of the filter 'u', are not written"
expect 0 "$FTX" transform --tmr --keep-cells attribute.v -o tmr.v
warns "such as CURRENT of the filter 'u', are not written"
