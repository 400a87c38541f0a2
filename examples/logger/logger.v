// Keeps the last 256 samples in a block RAM, and shows the one that was taken `age` samples ago.
module logger (
    input clk,
    input take,
    input [7:0] sample,
    input [7:0] age,
    output reg [7:0] shown
);
  reg [7:0] samples[0:255];
  reg [7:0] next = 0;
  wire [7:0] wanted = next - age;

  always @(posedge clk)
    if (take) begin
      samples[next] <= sample;
      next <= next + 1;
    end else begin
      shown <= samples[wanted];
    end
endmodule
