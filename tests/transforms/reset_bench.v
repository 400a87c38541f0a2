// Resets of any length come in any phase. The source steps at the end of each period, and in every cycle of a reset.
module bench;
  reg clk = 0, slow = 0, a = 0, b_n = 1, resetting;
  reg [2:0] x = 0;
  wire [7:0] wanted, y0, y1, y2;
  reg [7:0] history[0:999];
  integer t, i, since = 0, wrong = 0, compared = 0;
  source golden (.clk(slow), .a(a), .b_n(b_n), .x(x), .y(wanted));
  hardened dut (.clk(clk), .a(a), .b_n(b_n), .x(x), `OUTPUTS);

  task compare(input [7:0] got, input [7:0] owed);
    for (i = 0; i < 8; i = i + 1)
      if (owed[i] !== 1'bx) begin
        compared = compared + 1;
        if (got[i] !== owed[i]) wrong = wrong + 1;
      end
  endtask

  initial begin
    #1;
    for (t = 0; t < 1000; t = t + 1) begin
      a = t == 0 ? `FIRST : {$random} % (a ? 3 : 30) == 0;
      b_n = t == 0 ? `FIRST : {$random} % (b_n ? 30 : 3) != 0;
      resetting = a || !b_n;
      if (resetting || since % `PERIOD == 0) x = $random;
      #1 history[since / `PERIOD] = wanted;
      if (`PERIOD == 1 || (`PERIOD == 3 && !resetting)) compare(y0, wanted);
      if (`PERIOD == 2 && !resetting && since % 2 == 1 && since >= 3)
        compare(y0 & y1 | y1 & y2 | y2 & y0, history[(since - 3) / 2]);
      clk = 1;
      slow = resetting || since % `PERIOD == `PERIOD - 1;
      #1 clk = 0;
      slow = 0;
      since = resetting ? 0 : since + 1;
    end
    if (wrong || compared < 1000) $display("%0d of %0d bits differ", wrong, compared);
    else $display("all agree");
  end
endmodule
