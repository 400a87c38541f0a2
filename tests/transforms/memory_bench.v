// Runs memory_kinds.v beside its hardened form, on random inputs. Where the source has an x, any value will do.
// UPSET, if defined, is a statement that runs every `EVERY cycles, `TIMES times, with `flip`, `word` and `count` to use.
module bench;
  parameter KIND = 0, A = 4, W = 8, CYCLES = 600;
  reg clk = 0, other_clk = 0, rst = 0, re;
  reg [1:0] we = 0;
  reg [A-1:0] wa = 0, ra = 0, word;
  reg [W-1:0] d = 0, flip;
  wire [W-1:0] expected, got;
  integer cycle, i, seed = 1, wrong = 0, compared = 0, count = 0;

  source #(.KIND(KIND), .A(A), .W(W)) plain (clk, other_clk, rst, re, we, wa, ra, d, expected);
  hardened dut (.clk(clk), .other_clk(other_clk), .rst(rst), .re(re), .we(we), .wa(wa), .ra(ra), .d(d), .q(got));

  task compare;
    for (i = 0; i < W; i = i + 1)
      if (expected[i] !== 1'bx) begin
        compared = compared + 1;
        if (got[i] !== expected[i]) wrong = wrong + 1;
      end
  endtask

  initial begin
    for (cycle = 0; cycle < CYCLES; cycle = cycle + 1) begin
      #1 {re, we, wa, ra, d} = {$random(seed), $random(seed)};
      rst = $random(seed) % 16 == 0;
      if ($random(seed) % 4 == 0) ra = wa;
`ifdef UPSET
      if (cycle % `EVERY == `EVERY - 1 && count < `TIMES) begin
        flip = 1 << {$random(seed)} % W;
        word = $random(seed);
        `UPSET;
        count = count + 1;
      end
`endif
      #1 compare;
      if ($random(seed) & 1) other_clk = !other_clk;
      #1 compare;
      clk = 1;
      #1 compare;
      clk = 0;
    end
    if (wrong) $display("%0d bits differ", wrong);
    else if (compared > CYCLES * W) $display("all agree");
    $finish;
  end
endmodule
