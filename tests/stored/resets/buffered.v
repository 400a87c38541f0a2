module alarm(input clk, clear, trip, output raised_r0, raised_r1, raised_r2);
  wire shared;
  SB_GB tree(.USER_SIGNAL_TO_GLOBAL_BUFFER(trip), .GLOBAL_BUFFER_OUTPUT(shared));
  reg [2:0] q;
  always @(posedge clk) q[0] <= !clear && (q[0] && q[1] || q[1] && q[2] || q[0] && q[2] || shared);
  always @(posedge clk) q[1] <= !clear && (q[0] && q[1] || q[1] && q[2] || q[0] && q[2] || shared);
  always @(posedge clk) q[2] <= !clear && (q[0] && q[1] || q[1] && q[2] || q[0] && q[2] || shared);
  assign {raised_r2, raised_r1, raised_r0} = q;
endmodule
