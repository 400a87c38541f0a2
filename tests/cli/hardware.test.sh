#!/usr/bin/env bash
# "Masked" must be true of the hardware: resets, power-up, don't-cares, clocks and ports.
source "$FTX_SOURCE/tests/support/expect.sh"
cp "$FTX_SOURCE"/tests/stored/resets/* .
reset=(--reset clear=1)
narrow=(--reset-once --start-zero)

# A reset that is not connected is found, at power-up or later.
expect 0 "$FTX" check --tmr alarm.v right.v "${reset[@]}" --exact --cert full.cert
says 'may come again in any cycle'
expect 0 "$FTX" verify full.cert alarm.v right.v "${reset[@]}" --exact --expect masked
expect 0 "$FTX" verify full.cert alarm.v "${reset[@]}" --tmr --expect masked
for only in --reset-once --start-zero; do
    expect 1 "$FTX" check --tmr alarm.v deaf.v "${reset[@]}" "$only" --cert refuted.cert --vcd run.vcd
    says 'without any fault'
    expect 0 "$FTX" verify refuted.cert alarm.v deaf.v "${reset[@]}" "$only"
done
expect 0 "$FTX" check --tmr alarm.v deaf.v "${reset[@]}" "${narrow[@]}" --exact --cert narrow.cert

# A narrower claim passes only if it is asked for, or if the full one is not refuted and --exact is not given.
expect 0 "$FTX" verify narrow.cert alarm.v deaf.v "${reset[@]}" "${narrow[@]}" --exact --expect masked
expect 1 "$FTX" verify narrow.cert alarm.v deaf.v "${reset[@]}" --expect masked
says 'is not masked'
expect 0 "$FTX" check --tmr alarm.v right.v "${reset[@]}" "${narrow[@]}" --cert narrow.cert
expect 0 "$FTX" verify narrow.cert alarm.v right.v "${reset[@]}" --expect masked
says 'leaves out'
expect 1 "$FTX" verify narrow.cert alarm.v right.v "${reset[@]}" --exact --expect masked
expect 0 "$FTX" check --tmr alarm.v right.v "${reset[@]}" --reset-once --cert once.cert
expect 1 "$FTX" verify once.cert alarm.v right.v "${reset[@]}" --expect masked
says 'holds the resets inactive'

# These three were all "masked" in version 1.
expect 0 "$FTX" verify right.cert alarm.v right.v "${reset[@]}" --expect masked
says 'later resets'
expect 1 "$FTX" verify right.cert alarm.v right.v "${reset[@]}" --exact --expect masked
for missed in deaf buffered; do
    expect 0 "$FTX" verify "$missed.cert" alarm.v "$missed.v" "${reset[@]}"
    expect 1 "$FTX" verify "$missed.cert" alarm.v "$missed.v" "${reset[@]}" --expect masked
    says 'version 1'
done

# The same gates with start values make a valid certificate about other hardware.
sed 's/raised_r2);/raised_r2); initial {raised_r0, raised_r1, raised_r2} = 0;/' right.v >started.v
mkdir other && mv started.v other/right.v
expect 0 "$FTX" check --tmr alarm.v other/right.v "${reset[@]}" --cert started.cert
expect 1 "$FTX" verify started.cert alarm.v right.v "${reset[@]}" --expect masked
says 'gives start values to cells that have none'

# A register that no reset sets keeps its value, and its copies power up each in its own way.
cat >log.v <<'END'
module log(input clk, clear, store, input [1:0] code, output reg [1:0] last, output reg [1:0] strap, output reg busy);
  always @(posedge clk) if (store) last <= code;
  always @(posedge clk) if (clear) strap <= code;
  always @(posedge clk) busy <= !clear && store;
endmodule
END
sed 's/if (store) last/if (clear) last <= 0; else if (store) last/' log.v >wiped.v
for scheme in tmr ttr dtr; do
    expect 0 "$FTX" transform "--$scheme" log.v "${reset[@]}" -o "$scheme.v" --cert "$scheme.cert"
    expect 0 "$FTX" verify "$scheme.cert" log.v "$scheme.v" "${reset[@]}" "--$scheme" --exact --expect masked
    expect 0 "$FTX" transform "--$scheme" wiped.v "${reset[@]}" -o hardened.v
    expect 1 "$FTX" check "--$scheme" log.v hardened.v "${reset[@]}" --cert refuted.cert
    says 'output last'
done
# Under time redundancy the verdict has two claims, and needs both.
sed '/^end-of-certificate/q' dtr.cert >half.cert
expect 0 "$FTX" verify half.cert log.v dtr.v "${reset[@]}"
expect 1 "$FTX" verify half.cert log.v dtr.v "${reset[@]}" --expect masked

cat >keep.v <<'END'
module keep(input clk, clear, output reg q);
  always @(posedge clk) q <= q;
endmodule
END
cat >unvoted.v <<'END'
module keep(input clk, clear, output reg q_r0, q_r1, q_r2);
  always @(posedge clk) {q_r0, q_r1, q_r2} <= {q_r0, q_r1, q_r2};
endmodule
END
one_copy=(--exclude q_r1 --exclude q_r2 --model seu)
expect 0 "$FTX" check --tmr keep.v unvoted.v "${reset[@]}" "${one_copy[@]}" --start-zero
expect 1 "$FTX" check --tmr keep.v unvoted.v "${reset[@]}" "${one_copy[@]}" --cert refuted.cert
says 'cells without a start value hold 0, but for q_r'

# Without --reset ftx chooses the start values, which --exact allows only if they are asked for.
expect 0 "$FTX" check --tmr alarm.v right.v --cert chosen.cert
expect 3 "$FTX" check --tmr alarm.v right.v --exact
says '--exact allows no such choice'
expect 1 "$FTX" verify chosen.cert alarm.v right.v --exact --expect masked
expect 0 "$FTX" check --tmr alarm.v right.v --exact --start-zero

# An x allows whatever synthesis makes of it, also behind an adder, but excuses nothing else.
cat >sum.v <<'END'
module sum(input clk, clear, input [1:0] pick, input [3:0] a, b, c, output reg [3:0] total, held, output [3:0] shown);
  reg [3:0] operand;
  always @* case (pick) 0: operand = a; 1: operand = b; 2: operand = c; default: operand = 4'bx; endcase
  always @(posedge clk) total <= clear ? 0 : total + operand;
  always @(posedge clk) held <= pick[0] ? a ^ b : 4'bx;
  assign shown = pick[1] ? 4'bx : ~held;
endmodule
END
for synthesis in synth synth_ice40; do
    yosys -q -p "read_verilog sum.v; $synthesis; write_json sum.json"
    expect 0 "$FTX" check sum.v sum.json "${reset[@]}" --exclude '*' --exact --cert sum.cert
    grep -q '^resolved' sum.cert
    expect 0 "$FTX" verify sum.cert sum.v sum.json "${reset[@]}" --exclude '*' --exact --expect masked
done
sed "s/total + operand/total - operand/; s/4'bx/4'b1010/" sum.v >difference.v
expect 1 "$FTX" check sum.v difference.v "${reset[@]}" --exclude '*' --cert refuted.cert
says 'output total'
echo "module o(input a, output y); assign y = a ? 1'bx : 1'b0; endmodule" >open.v
echo "module o(input a, b, output y); assign y = a & b; endmodule" >own.v
expect 1 "$FTX" check open.v own.v --model flip --cert refuted.cert
says 'a flip at y'

# Clocks, edges and every port of the source are compared.
sed 's/posedge/negedge/' right.v >falling.v
expect 2 "$FTX" check --tmr alarm.v falling.v "${reset[@]}"
warns 'falling edge'
sed 's/clk,/clk, other,/; s/posedge clk/posedge other/' right.v >other.v
expect 2 "$FTX" check --tmr alarm.v other.v "${reset[@]}"
warns "but the hardened circuit's is 'other'"
sed 's/raised_r2);/raised_r2, output raised); assign raised = 0;/' right.v >own.v
expect 1 "$FTX" check --tmr alarm.v own.v "${reset[@]}" --cert refuted.cert
says 'but raised is 0'
expect 0 "$FTX" verify refuted.cert alarm.v own.v "${reset[@]}"

# A claim that strikes nothing says nothing of faults.
echo 'module w(input a, output y); assign y = a; endmodule' >wire.v
expect 0 "$FTX" check wire.v --cert wire.cert
expect 1 "$FTX" verify wire.cert wire.v --expect masked
says 'strikes no site'
expect 0 "$FTX" verify wire.cert wire.v --expect masked --no-sites

# Only their names, which have lost the brackets, tell these cells apart; they come in another order.
cat >cleared.v <<'END'
module top(input clk, rst, clear, output [2:0] y, output reg busy);
  reg [2:0] q;
  always @(posedge clk) begin busy <= !rst; if (clear) q <= 0; end
  assign y = q ^ {3{busy}};
endmodule
END
cat >flat.v <<'END'
module top(input clk, rst, clear, output [2:0] y, output reg busy);
  reg q_1, q_2, q_0;
  always @(posedge clk) if (clear) q_1 <= 0;
  always @(posedge clk) if (clear) q_2 <= 0;
  always @(posedge clk) if (clear) q_0 <= 0;
  always @(posedge clk) busy <= !rst;
  assign y = {q_2, q_1, q_0} ^ {3{busy}};
endmodule
END
expect 0 "$FTX" check cleared.v flat.v --reset rst=1 --exclude '*' --exact
