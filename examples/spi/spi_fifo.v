// A queue of DEPTH words, a power of two from 2 up. A push when it is full, or a pop when it is empty, is ignored.
module spi_fifo #(
    parameter WIDTH = 8,
    parameter DEPTH = 8
) (
    input              clk,
    input              rst_n,
    input              push,
    input  [WIDTH-1:0] pushed,
    input              pop,
    output [WIDTH-1:0] head,
    output             empty,
    output             full
);
  localparam INDEX_BITS = $clog2(DEPTH);

  reg [WIDTH-1:0] words[0:DEPTH-1];
  // One bit more than an index, which tells a full queue from an empty one.
  reg [INDEX_BITS:0] written, read;
  integer i;

  assign head  = words[read[INDEX_BITS-1:0]];
  assign empty = written == read;
  assign full  = written == {!read[INDEX_BITS], read[INDEX_BITS-1:0]};

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      written <= 0;
      read    <= 0;
      for (i = 0; i < DEPTH; i = i + 1) words[i] <= 0;
    end else begin
      if (push && !full) begin
        words[written[INDEX_BITS-1:0]] <= pushed;
        written <= written + 1'b1;
      end
      if (pop && !empty) read <= read + 1'b1;
    end
endmodule
