// One edge, written in two ways.
module top (input clk, rst, input [15:0] in, output [47:0] out);
  wire clk_n = !clk;
  reg [7:0] count, late = 0;
  always @(negedge clk or posedge rst) if (rst) count <= 200; else count <= count - in[1:0];
  always @(posedge clk_n) if (in[2]) late <= count;
  assign out = {32'b0, late, count};
endmodule
