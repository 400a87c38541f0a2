module alarm(input clk, clear, trip, output reg raised_r0, raised_r1, raised_r2);
  always @(posedge clk) raised_r0 <= (raised_r0 && raised_r1 || raised_r1 && raised_r2 || raised_r0 && raised_r2 || trip);
  always @(posedge clk) raised_r1 <= (raised_r0 && raised_r1 || raised_r1 && raised_r2 || raised_r0 && raised_r2 || trip);
  always @(posedge clk) raised_r2 <= (raised_r0 && raised_r1 || raised_r1 && raised_r2 || raised_r0 && raised_r2 || trip);
endmodule
