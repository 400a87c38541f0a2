// A fault is detected in 1 to 3, and the safe state follows in 2 to 4 more. The certificate has a proof of each kind,
// and a run that misses a deadline of 6:  ftx timed handler.v --cert handler.cert
module handler;
  reg fault = 0, safe = 0;
  initial #(1:10) fault = 1;
  initial begin
    wait (fault);
    #(1:3);
    #(2:4) safe = 1;
  end
  // tesla: assert $rose(fault) => eventually safe [0, 7];
  // tesla: assert $rose(fault) => eventually safe;
  // tesla: assert $rose(fault) => eventually safe [0, 6];
endmodule
