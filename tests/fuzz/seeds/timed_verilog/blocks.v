`timescale 1ns/1ps
`define D 2
module part #(parameter W = 1.5) (a, q); input a; output q; reg q = 0;
  always @(posedge a or negedge a) q <= !q;
  /* tesla: assert $rose(a) => eventually q [0, W]; */
endmodule
module top(input i, output [1:0] o);
  (* keep *) reg [1:0] n; integer k; event e; reg y;
  wire #(1:`D) w = i; part #(.W(2)) u (.a(w), .q(o[0])); nand (o[1], i, y);
  always @* casez (n) 2'b1?: y = 1; default: y = 0; endcase
  initial begin : b
    n = 0; for (k = 0; k < 2; k = k + 1) n[k] = i;
    repeat (2) {n[0], n[1]} = #1 n; wait (w) -> e;
  end
`ifndef X
  always @e disable b;
`endif
endmodule
