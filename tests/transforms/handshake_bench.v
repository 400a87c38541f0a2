// Knows nothing of the scheme: it offers noise in every cycle, steps the source whenever `ready` takes it, and expects
// the source's outputs in the same order with `valid`. A reset drops the results that are on their way, and an
// unfinished step; so it comes at any time only if it sets every register.
module bench;
  reg clk = 0, slow = 0, a = 1, b_n = 0, resetting = 1;
  reg [2:0] x = 0;
  wire [7:0] wanted, y;
  wire ready, valid;
  reg [7:0] queue[0:1999], shown;
  integer t, i, taken = 0, delivered = 0, wrong = 0, compared = 0;
  source golden (.clk(slow), .a(a), .b_n(b_n), .x(x), .y(wanted));
  hardened dut (.clk(clk), .a(a), .b_n(b_n), .x(x), .y(y), .ready(ready), .valid(valid));

  initial begin
    for (t = 0; t < 2000; t = t + 1) begin
      if (`RESETS_ALL || resetting || ready) begin
        a = t == 0 || {$random} % (a ? 3 : 40) == 0;
        b_n = {$random} % (b_n ? 40 : 3) != 0;
      end
      resetting = a || !b_n;
      x = $random;
      #1;
      if (resetting) begin
        if (ready !== 0) wrong = wrong + 1;
        delivered = taken;
        shown = 8'bx;
      end else begin
        if (valid) begin
          if (delivered == taken) wrong = wrong + 1;
          shown = queue[delivered];
          delivered = delivered + 1;
        end
        for (i = 0; i < 8; i = i + 1)
          if (shown[i] !== 1'bx) begin
            compared = compared + 1;
            if (y[i] !== shown[i]) wrong = wrong + 1;
          end
        if (ready) begin
          queue[taken] = wanted;
          taken = taken + 1;
        end
        if (taken - delivered > 3) wrong = wrong + 1;
      end
      slow = resetting || ready;
      clk = 1;
      #1 clk = 0;
      slow = 0;
    end
    if (wrong || compared < 5000) $display("%0d of %0d are wrong", wrong, compared);
    else $display("all agree");
  end
endmodule
