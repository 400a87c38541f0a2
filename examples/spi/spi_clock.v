// The SPI clock generator. While `run` is high, `phase` toggles every `divider` + 1 cycles. `leading` and `trailing`
// are high in the cycle before it rises and falls.
module spi_clock #(
    parameter DIVIDER_BITS = 8
) (
    input                     clk,
    input                     rst_n,
    input                     run,
    input  [DIVIDER_BITS-1:0] divider,
    output                    phase,
    output                    leading,
    output                    trailing
);
  reg [DIVIDER_BITS-1:0] count;
  reg high;
  wire tick = run && count == 0;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      count <= 0;
      high  <= 0;
    end else begin
      count <= !run || tick ? divider : count - 1'b1;
      high  <= run && (high ^ tick);
    end

  assign phase    = high;
  assign leading  = tick && !high;
  assign trailing = tick && high;
endmodule
