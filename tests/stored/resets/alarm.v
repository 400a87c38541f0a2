module alarm(input clk, clear, trip, output reg raised);
  always @(posedge clk) raised <= !clear && (raised || trip);
endmodule
