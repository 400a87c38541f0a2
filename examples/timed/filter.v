// A delay filter against single-event transients. The input and a delayed copy of it drive a C-element, which follows
// them only while they agree. So it swallows any pulse narrower than DELAY: try --param WIDEST=3.
module filter #(parameter DELAY = 3, WIDEST = 2.9) (input in, output reg out = 0);
  reg delayed = 0;
  // The delay line carries one pulse at a time, which the second restriction ensures.
  always @(posedge in) #DELAY delayed = 1;
  always @(negedge in) #DELAY delayed = 0;
  always @(in or delayed) if (in == delayed) out = in;

  // tesla: restrict $rose(in) => eventually !in [0.1, WIDEST];
  // tesla: restrict $fell(in) => not eventually in [0, DELAY];
  // tesla: assert !out;
endmodule
