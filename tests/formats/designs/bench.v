// Prints what a design does with seeded inputs. They change while the clock is at rest, and are sampled before either edge.
module bench;
  reg clk = 0, rst = 1;
  reg [15:0] in = 0;
  wire [47:0] out;
  integer cycle, seed = 1;
  top under_test (.clk(clk), .rst(rst), .in(in), .out(out));
  initial
    for (cycle = 0; cycle < 300; cycle = cycle + 1) begin
      #1 if (cycle > 3) $display("%h", out);
      #1 clk = 1;
      #1 clk = 0;
      #1 in = $random(seed);
      rst = cycle < 3 || cycle % 97 == 0;
    end
endmodule
