// Runs the source beside its TMR, whose copies have their own clocks and resets. Every third cycle, one copy misses an
// edge, gets one more while its inputs have not settled, or gets a reset pulse. With +both=KIND, two copies do.
module bench;
  reg clk = 0, rst_n = 1, settled = 1;
  reg [3:0] d = 0, noise = 0;
  reg [2:0] missed = 0, extra = 0, pulse = 0, victims;
  wire [2:0] clocks = {3{clk}} & ~missed | extra, resets = {3{rst_n}} & ~pulse;
  wire [3:0] seen = settled ? d : noise;
  wire [7:0] y, a, b, c;
  top source(.clk(clk), .rst_n(rst_n), .d(d), .y(y));
  hardened tmr(.clk_r0(clocks[0]), .clk_r1(clocks[1]), .clk_r2(clocks[2]), .rst_n_r0(resets[0]), .rst_n_r1(resets[1]),
               .rst_n_r2(resets[2]), .d_r0(seen), .d_r1(seen), .d_r2(seen), .y_r0(a), .y_r1(b), .y_r2(c));
  integer seed = 1, cycle, kind, both, lost = 0;

  initial begin
    if (!$value$plusargs("both=%d", both)) both = -1;
    #1 rst_n = 0;
    for (cycle = 0; cycle < 1500; cycle = cycle + 1) begin
      #1 d = $random(seed);
      noise = $random(seed);
      if (cycle > 4) rst_n = $random(seed) % 64 != 0;
      victims = 0;
      if (cycle > 8 && cycle % 3 == 0) begin
        kind = $unsigned($random(seed)) % 3;
        victims = 1 << $unsigned($random(seed)) % 3;
        if (kind == both) victims = ~victims;
      end
      #1 settled = 0;
      #1 if (kind == 0) extra = victims; else if (kind == 1) pulse = victims; else missed = victims;
      #1 {extra, pulse, settled} = 1;
      #1 if (cycle > 4 && (a & b | b & c | a & c) !== y) lost = lost + 1;
      clk = 1;
      #1 clk = 0;
      #1 missed = 0;
    end
    $display("%0s", lost ? "outputs were lost" : "all outputs agree");
    $finish;
  end
endmodule
