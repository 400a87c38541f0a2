// Much logic and little state: the kind of design for which time redundancy is smaller than TMR.
module product (
    input clk,
    input [15:0] a,
    input [15:0] b,
    output reg [15:0] high = 0
);
  wire [31:0] whole = a * b;
  always @(posedge clk) high <= whole[31:16];
endmodule
