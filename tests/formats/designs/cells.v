// The cells of cells.lib, and two that Liberty cannot describe.
module INV (output Y, input A); not (Y, A); endmodule
module BUF (output Y, input A); assign Y = A; endmodule
module NAND2 (output Y, input A, B); nand (Y, A, B); endmodule
module NOR2 (output Y, input A, B); wire n; or (n, A, B); INV last (Y, n); endmodule
module MUX2 (output Y, input A, B, S); assign Y = A & ~S | B & S; endmodule
module DFF (output reg Q, output QN, input CK, D); always @(posedge CK) Q <= D; assign QN = ~Q; endmodule
module DFFRS (output reg Q, input CK, D, RN, SN);
  always @(posedge CK or negedge RN or negedge SN) if (!RN) Q <= 0; else if (!SN) Q <= 1; else Q <= D;
endmodule
module TABLE #(parameter [3:0] INIT = 0, parameter MODE = "plain") (output O, input [1:0] I);
  assign O = INIT[I] ^ (MODE == "inverted");
endmodule
module WIDE (output Y, input [7:0] A, inout VDD); assign Y = &A[3:0] | ^A[7:4]; endmodule
