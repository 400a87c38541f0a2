// PicoRV32 with 1 KiB of RAM and a port of 8 bits in each direction, so that its TMR has few enough pins.
module board (input clk, resetn, input [7:0] in, output reg [7:0] out, output trap);
  wire valid;
  wire [31:0] address, written;
  wire [3:0] strobes;
  reg ready;
  reg [31:0] memory[0:255], word;
  wire is_port = address[28];

  // With its two 64-bit counters, the TMR fills 84% of an HX8K, and nextpnr had not routed that in five minutes.
  picorv32 #(.ENABLE_COUNTERS(0)) cpu (
      .clk(clk), .resetn(resetn), .trap(trap), .mem_valid(valid), .mem_ready(ready), .mem_addr(address),
      .mem_wdata(written), .mem_wstrb(strobes), .mem_rdata(is_port ? {4{in}} : word));

  integer lane;
  always @(posedge clk) begin
    ready <= valid && !ready;
    if (strobes == 0) word <= memory[address[9:2]];
    for (lane = 0; lane < 4; lane = lane + 1)
      if (valid && !is_port && strobes[lane]) memory[address[9:2]][8 * lane +: 8] <= written[8 * lane +: 8];
    if (valid && is_port && strobes[0]) out <= written[7:0];
  end
endmodule
