// The cells of kit.lib, as a simulator sees them.
module PRECEDENCE (input A, B, C, D, output W, X, Y, Z);
  assign W = A | (B & (C ^ D)), X = ((A ^ ~B) & C) | (~D & A), Y = (A | B) & C & ~D, Z = ~(A & B) ^ C;
endmodule
module ADDER (input A, B, CI, output S, SN, CO); assign {CO, S} = A + B + CI, SN = ~S; endmodule
module WIDE (input [4:7] A, B, output Y);
  assign Y = (A[4] & B[5]) | (A[5] & ~B[6]) | ((A[6] ^ B[7]) & A[7] & B[4]);
endmodule
module VECTOR (input [4:7] A, input [1:0] B, input S, output [3:0] Y);
  assign Y = {A[4] ^ S, A[5] ^ S, A[5] & B[0], A[4] & B[1]};
endmodule
module TIE (output HI, LO); assign HI = 1, LO = 0; endmodule
module BUF (input A, output Y); assign Y = A; endmodule
module FILL; endmodule
module DIODE (inout A); endmodule

module SCAN (input CKN, D, E, SE, SI, S, output QN, SO);
  reg q;
  always @(negedge CKN or posedge S) if (S) q <= 1; else if (SE) q <= SI; else if (E) q <= D;
  assign QN = ~q, SO = q & SE;
endmodule
module BUNDLED (input CK, RN, D0, D1, output reg Q0, Q1);
  always @(posedge CK or negedge RN) if (!RN) {Q0, Q1} <= 2'b01; else {Q0, Q1} <= {D0, ~D1};
endmodule
module BUSSED (input CK, input [1:0] D, R, output reg [1:0] Q);
  always @(posedge CK or posedge R[0]) Q[0] <= R[0] ? 0 : Q[0] ^ D[0];
  always @(posedge CK or posedge R[1]) Q[1] <= R[1] ? 0 : Q[1] ^ D[1];
endmodule
module TWO_STAGES (input CK, D, output reg Q); reg a; always @(posedge CK) {a, Q} <= {D, ~a}; endmodule

module both #(parameter [1:0] MEETING = 0) (input CK, D, RN, S, output Q, QN);
  reg q;
  always @(posedge CK) if (RN && !S) q <= D;
  always @(RN or S) if (!RN != S) q <= S;
  assign {Q, QN} = !RN && S ? MEETING : {q, ~q};
endmodule
module BOTH_LL (input CK, D, RN, S, output Q, QN); both #(2'b00) u (CK, D, RN, S, Q, QN); endmodule
module BOTH_LH (input CK, D, RN, S, output Q, QN); both #(2'b01) u (CK, D, RN, S, Q, QN); endmodule
module BOTH_HL (input CK, D, RN, S, output Q, QN); both #(2'b10) u (CK, D, RN, S, Q, QN); endmodule
module BOTH_HH (input CK, D, RN, S, output Q, QN); both #(2'b11) u (CK, D, RN, S, Q, QN); endmodule
module BOTH_XX (input CK, D, RN, S, output Q, QN); both #(2'bxx) u (CK, D, RN, S, Q, QN); endmodule

// Only the ports of these matter, since they are refused.
module BOTH_TT (input CK, D, RN, S, output Q, QN); endmodule
module TBUF (input A, E, output Y); bufif1 (Y, A, E); endmodule
module LATCH (input G, D, output Q); endmodule
module MACRO (input A, output Y); endmodule
module BROKEN (input A); endmodule
