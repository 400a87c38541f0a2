// Drives `block` with seeded values, and prints them with its outputs before each edge. Addresses come from a small
// pool, so that what is written is read again.
module bench;
  reg clk = 0;
  reg [15:0] a, b, pool[0:7];
  reg [71:0] d;
  reg [15:0] c;
  wire [71:0] q;
  integer seed = `SEED, i;
  block block (.clk(clk), .a(a), .b(b), .c(c), .d(d), .q(q));
  initial begin
    for (i = 0; i < 8; i = i + 1) pool[i] = i < 2 ? $random(seed) : pool[i-2] ^ 1 << ($random(seed) & 15);
    $display("a b c d q");
    for (i = 0; i < 300; i = i + 1) begin
      a = pool[$random(seed)&7];
      b = pool[$random(seed)&7];
      c = $random(seed);
      d = {$random(seed), $random(seed), $random(seed)};
      #1 $display("%b %b %b %b %b", a, b, c, d, q);
      clk = 1;
      #1 clk = 0;
    end
  end
endmodule
