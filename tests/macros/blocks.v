// One RAM or DSP block for each macro that is defined. W and R choose among its configurations.
module block (input clk, input [15:0] a, b, c, input [71:0] d, output [71:0] q);
`ifdef ICE40_RAM
  localparam [255:0] ROWS = {4{64'h0123_4567_89ab_f00d}};
  SB_RAM40_4K #(.WRITE_MODE(`W), .READ_MODE(`R),
      .INIT_0(ROWS), .INIT_1(ROWS * 3), .INIT_2(ROWS * 5), .INIT_3(ROWS * 7), .INIT_4(ROWS * 9), .INIT_5(ROWS * 11),
      .INIT_6(ROWS * 13), .INIT_7(ROWS * 15), .INIT_8(ROWS * 17), .INIT_9(ROWS * 19), .INIT_A(ROWS * 21),
      .INIT_B(ROWS * 23), .INIT_C(ROWS * 25), .INIT_D(ROWS * 27), .INIT_E(ROWS * 29), .INIT_F(ROWS * 31))
    u (.RDATA(q[15:0]), .RCLK(clk), .RCLKE(c[0] | c[1]), .RE(c[2] | c[3]), .RADDR(a[10:0]), .WCLK(clk),
       .WCLKE(c[4] | c[5]), .WE(c[6]), .WADDR(b[10:0]), .MASK(d[31:16]), .WDATA(d[15:0]));
  assign q[71:16] = 0;
`elsif ICE40_SINGLE_PORT
  SB_SPRAM256KA u (.DATAOUT(q[15:0]), .CLOCK(clk), .ADDRESS({a[2:0], 8'h5a, a[5:3]}), .DATAIN(d[15:0]),
      .MASKWREN(c[3:0]), .WREN(c[4]), .CHIPSELECT(c[5] | c[6]), .STANDBY(1'b0), .SLEEP(1'b0), .POWEROFF(1'b1));
  assign q[71:16] = 0;
`elsif PRODUCT
  reg [2*`W-1:0] p = 0;
  always @(posedge clk) if (c[0]) p <= $signed(d[`W-1:0]) * $signed(d[36+:`W]);
  assign q = p;
`else
  // Memories for synthesis to map: words of W bits, at addresses of R bits.
  localparam LANE = `W % 9 ? `W : 9;
  (* ram_style = "block" *) reg [`W-1:0] words[0:(1<<`R)-1];
  reg [`W-1:0] first, second;
  integer i;
  initial $readmemh("contents", words);
`ifdef SIMPLE
  always @(posedge clk) begin
    for (i = 0; i < `W / LANE; i = i + 1) if (c[i]) words[b[`R-1:0]][i*LANE+:LANE] <= d[i*LANE+:LANE];
    if (c[8]) first <= c[9] & c[10] ? 72'h5a_1234_5678_9abc_def1 : words[a[`R-1:0]];
  end
  assign q = first;
`else
  always @(posedge clk)
    if (c[0] | c[1]) begin
      if (c[2]) words[a[`R-1:0]] <= d[`W-1:0];
`ifdef WRITE_FIRST
      first <= c[2] ? d[`W-1:0] : words[a[`R-1:0]];
`elsif NO_CHANGE
      if (!c[2]) first <= words[a[`R-1:0]];
`else
      first <= words[a[`R-1:0]];
`endif
    end
  always @(posedge clk) if (c[3]) second <= words[b[`R-1:0]];
  assign q = {second, first};
`endif
`endif
endmodule
