#!/usr/bin/env bash
# Assertions for all time, and the assert, assume and cover statements of a design.
# shellcheck source=tests/support/expect.sh disable=SC2016
source "$FTX_SOURCE/tests/support/expect.sh"

cat >queue.sv <<'END'
module level(input clk, input rst_n, input push, input pop, output reg [2:0] count);
  always @(posedge clk or negedge rst_n)
    if (!rst_n) count <= 0;
    else begin
      count <= count + push - pop;
      bounded: assert (count <= 5);
    end
endmodule
module queue(input clk, input rst_n, input push, input pop, output [2:0] count);
  (* anyconst *) reg [2:0] k;
  reg [2:0] first = 0;
  level l(clk, rst_n, push, pop, count);
  always @(posedge clk) first <= k;
`ifndef CARELESS
  always @* assume (!(pop && count == 0));
`endif
  always @(posedge clk) assume (!(push && count == 5));
  rises: assert property (@(posedge clk) disable iff (!rst_n)
                          push && !pop |=> count != 0) else $error("lost");
  steady: assert property (@(posedge clk) 1 |-> ##2 first == k);
  full: cover property (@(posedge clk) count == 5);
`ifdef WRONG
  beyond: cover property (count == 7);
  slow: assert property (@(posedge clk) disable iff (!rst_n) push |-> ##2 count != 0);
  always @* if (count == 6) dormant: assert (0);
`endif
`ifdef RANGE
  assert property (@(posedge clk) push |-> ##[1:3] pop);
`endif
endmodule
END
queue=(queue.sv --reset rst_n=0)
expect 0 "$FTX" assert "${queue[@]}" --exact --cert own.cert --vcd full.vcd
says "proved    l.bounded: all cycles from reset"
says "proved    rises: all cycles"
says "proved    steady: all cycles"
says "covered   full: "
says "waveform: full.vcd shows full"
expect 0 "$FTX" verify own.cert "${queue[@]}" --expect masked
expect 1 "$FTX" verify own.cert "${queue[@]}" -D CARELESS --expect masked

expect 1 "$FTX" assert "${queue[@]}" -D CARELESS --only l.bounded
says "fails     l.bounded: "
says "queue.sv:6: in cycle"
never_says "unknown   "

expect 1 "$FTX" assert "${queue[@]}" -D WRONG --all --cert wrong.cert
says "unreachable beyond: all cycles"
says "fails     slow: "
says "dormant: all cycles from reset (never reached)"
expect 0 "$FTX" verify wrong.cert "${queue[@]}" -D WRONG
expect 1 "$FTX" assert "${queue[@]}" -D WRONG --only beyond --cert beyond.cert
expect 1 "$FTX" verify beyond.cert "${queue[@]}" -D WRONG --only beyond --expect masked

expect 2 "$FTX" assert "${queue[@]}" -D RANGE
warns "queue.sv:28"

expect 0 "$FTX" stats "${queue[@]}"
warns "ignoring the design's 6 assert, assume or cover statements"
echo 'module m(input a, output y); assign y = a; always @* assert (a); endmodule' >one.sv
yosys -q -p 'read_verilog -sv one.sv; prep; write_json one.json'
expect 0 "$FTX" stats one.json
warns "ignoring the design's 1 assert"
expect 2 "$FTX" assert one.json

cat >voted.sv <<'END'
module voted(input clk, input d, input calm, output y);
  reg a = 0, b = 0, c = 0, plain = 0;
  always @(posedge clk) {a, b, c, plain} <= {4{d}};
  assign y = a & b | b & c | a & c;
  always @* assert (y == plain);
`ifdef BRIEF
  always @* assume (!d && !plain || !calm && calm);
  reg [1:0] age = 0;
  always @(posedge clk) begin age <= age + 1; assume (age != 3); end
`endif
endmodule
END
cat >voted.ftp <<'END'
var [3:0] t;
assert one from reset: always $assumes ==> always $asserts where 'x triggers a = ~a;
assert once from reset: true ==> always $asserts where $once triggers if calm then a = ~a else b = ~b;
assert two from reset: true ==> always $asserts where $once triggers a = ~a, $once triggers b = ~b;
assert late from reset: true ==> always ($cycle > t or y == plain) where $cycle == 40 triggers plain = ~plain;
assert later from reset: true ==> always y == plain where $cycle == 40 triggers plain = ~plain;
END
expect 1 "$FTX" assert voted.sv voted.ftp --all --cert voted.cert
says "proved    one: all cycles from reset, 1 fault"
says "proved    once: all cycles"
says "fails     two: "
says "voted.sv:5: in cycle"
says "proved    late: all cycles"
says "false     later: 41 cycles from reset"
expect 0 "$FTX" verify voted.cert voted.sv voted.ftp
expect 0 "$FTX" assert voted.sv -D BRIEF
says "no run keeps its assumptions for"

refused() {
    echo "$1" >refused.ftp
    expect 2 "$FTX" assert voted.sv refused.ftp
    warns "$2"
}
refused 'assert a: true ==> (always a) or (always b);' "cannot follow an 'or' of several 'always'"
refused 'assert a: true ==> always (a until b);' "this has no last cycle"
refused 'assert a: true ==> always $cycle % 2 == 0;' '$cycle can only be compared'

# `body STATUS TEXT OPTION...`: proves the statements of a module with that body.
body() {
    printf 'module top(input clk, a, b, output y);\n%s\nendmodule\n' "$2" >body.sv
    expect "$1" "$FTX" assert body.sv "${@:3}"
}

# An unknown that only a statement reads, or that only a fault selects.
body 1 'wire [1:0] p = $anyseq; always @* assert (p == 0);'
body 1 'wire p = $anyseq; always @* assert (p);'
body 0 'wire p = $anyseq; always @* begin assume (p); assert (p); end'
body 1 'wire p; always @* assert (p);'
body 1 'wire [1:0] p = $anyseq; always @* assume (a == p[0]); always @(posedge clk) assert (!a);'
echo 'assert zero: true ==> y == 0 where true triggers both = 1;' >forced.ftp
body 1 "wire both = (a & b) & !a; assign y = both ? 1'bx : 1'b0;" forced.ftp

# Statements that Yosys does not see.
holds='always @* assert (a || !a);'
body 2 "$holds bind top other u(.a(a));"
warns 'does not follow `bind`'
body 3 "$holds"$'\n// synopsys translate_off\nalways @* assert (a);\n// synopsys translate_on' --exact
warns 'body.sv:4: warning'
body 3 "$holds"$'\n`ifndef SYNTHESIS\nalways @* assert (a);\n`endif' --exact
body 3 "$holds"$'\n`ifdef SYNTHESIS\n`else\nalways @* assert (a);\n`endif' --exact
body 0 $'`ifdef SYNTHESIS\n'"$holds"$'\n`endif' --exact
