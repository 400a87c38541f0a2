module stage #(parameter WIDTH = 1, parameter [WIDTH-1:0] START = 0) (input clk, rst, input [WIDTH-1:0] d, output reg [WIDTH-1:0] q, output unused);
  always @(posedge clk or posedge rst) if (rst) q <= START; else q <= d;
  assign unused = ^q;
endmodule

module \odd;name (input \a+b , \c[0] , output \1st , through);
  nand (\1st , \a+b , \c[0] );
  assign through = \a+b ;
endmodule

module top (input clk, rst, input [15:0] in, output [47:0] out);
  wire [3:0] chain[0:3];
  reg [3:0] memory[0:3], read_late = 0;
  reg [7:0] constants[4:7];
  integer i;
  genvar g;

  assign chain[0] = in[3:0];
  generate
    for (g = 0; g < 3; g = g + 1) begin : pipe
      if (g % 2) stage #(4, 3 * g) s (clk, rst, ~chain[g], chain[g+1], );
      else stage #(.WIDTH(4)) s (.clk(clk), .rst(rst), .d(chain[g]), .q(chain[g+1]), .unused());
    end
  endgenerate
  stage row[3:0] (.clk(clk), .rst(rst), .d(in[15:12]), .q(out[7:4]), .unused());
  \odd;name \u.1 (in[4], in[5], out[8], out[9]);

  initial
    for (i = 0; i < 4; i = i + 1) begin
      memory[i] = i + 6;
      constants[i+4] = 37 * i;
    end
  always @(posedge clk) begin
    if (in[6]) memory[in[8:7]] <= in[12:9];
    read_late <= memory[in[1:0]];
  end

  assign out[3:0] = chain[3];
  assign out[47:10] = {in, 6'b0, constants[{1'b1, in[3:2]}], read_late, memory[in[14:13]]};
endmodule
