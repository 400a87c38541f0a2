module top (input clk, rst, input [15:0] in, output [47:0] out);
  wire signed [3:0] a = in[3:0], b = in[7:4];
  wire [0:7] rising = in[15:8];
  wire [11:4] offset = in[7:0];
  wire [1:-2] negative = in[11:8];
  reg signed [7:0] sum = 0;

  always @(posedge clk) sum <= rst ? -8'sd3 : sum + a * b;

  function [2:0] ones(input [6:0] bits);
    integer i;
    begin
      ones = 0;
      for (i = 0; i < 7; i = i + 1) ones = ones + bits[i];
    end
  endfunction

  assign out[7:0] = sum;
  assign out[11:8] = a >>> in[9:8];
  assign out[15:12] = {a < b, in[3:0] >= in[7:4], a == -1, ^offset};
  assign out[19:16] = in[3:0] / {in[6:5], 1'b1};
  assign out[23:20] = in[7:4] % 4'd3;
  assign out[27:24] = {rising[1:2], rising[in[2:0]], offset[4]};
  assign out[31:28] = offset[4+in[9:8]+:4];
  assign out[35:32] = {negative[-1], ones(in[14:8])};
  assign out[43:36] = 2 ** in[2:0];
  assign out[47:44] = -a - (b <<< 1);
endmodule
