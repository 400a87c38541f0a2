// Every kind of reset, and the statements that Yosys pads with x.
module top (input clk, rst, input [15:0] in, output [47:0] out);
  wire rst_n = ~rst;
  reg [3:0] high, low, sync_high = 0, sync_low = 5, gated = 0, picked, scratch, state, holds = 9;
  reg [7:0] bits = 0;
  reg [1:0] first;
  integer i;

  always @(posedge clk or posedge rst) if (rst) high <= 4'b0110; else if (in[0]) high <= high + 1'b1;
  always @(posedge clk or negedge rst_n) if (!rst_n) low <= 4'b1001; else low <= low ^ in[7:4];
  always @(posedge clk) if (rst) sync_high <= 4'b0011; else if (!in[1]) sync_high <= in[11:8];
  always @(posedge clk) if (!rst_n) sync_low <= 4'b1100; else sync_low <= {sync_low[2:0], in[2]};
  always @(posedge clk) if (in[3]) gated <= in[4] ? 4'b0101 : in[15:12];
  always @(posedge clk) if (!rst) bits[in[2:0]] <= in[9];

  always @(posedge clk or posedge rst)
    if (rst) state <= 1;
    else begin
      holds <= state;
      case (state)
        1: if (in[5]) state <= 2;
        2, 4: state <= in[6] ? 8 : 4;
        default: state <= 1;
      endcase
    end

  always @* begin
    scratch = in[3:0];
    if (in[8]) begin
      if (in[9]) scratch = scratch + 1'b1;
      scratch = ~scratch;
    end
    casez (in[12:10])
      3'b1??: picked = scratch;
      3'b01?: picked = high;
      3'b001: picked = low;
      3'b000: picked = 0;
    endcase
    first = 0;
    for (i = 3; i >= 0; i = i - 1) if (in[i]) first = i[1:0];
  end

  assign out = {6'b101010, first, bits, holds, state, picked, gated, sync_low, sync_high, low, high};
endmodule
