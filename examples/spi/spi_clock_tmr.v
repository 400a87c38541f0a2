// Three clock generators behind a majority voter, with the ports of one. The copies are not voted back into each other:
// one that is upset falls into step again between two words.
module spi_clock_tmr #(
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
  wire [2:0] a, b, c;

  spi_clock #(DIVIDER_BITS) copy0 (clk, rst_n, run, divider, a[0], a[1], a[2]);
  spi_clock #(DIVIDER_BITS) copy1 (clk, rst_n, run, divider, b[0], b[1], b[2]);
  spi_clock #(DIVIDER_BITS) copy2 (clk, rst_n, run, divider, c[0], c[1], c[2]);
  spi_voter voter (a, b, c, {trailing, leading, phase});
endmodule

module spi_voter (
    input  [2:0] a, b, c,
    output [2:0] majority
);
  assign majority = a & b | b & c | a & c;
endmodule
