// A windowed watchdog. A kick is good from OPENS to CLOSES after the last one; an early or a missing kick makes the
// watchdog bite, and the system is safe 1 to 2 later. The task may hang, or run wild and kick too fast. Either fault
// must end in the safe state within the fault-tolerant time interval, FTTI.
module watchdog #(parameter OPENS = 4, CLOSES = 10) (input kick, output reg bite = 0);
  reg is_open = 0;
  always begin : window
    is_open = 0;
    #OPENS is_open = 1;
    #(CLOSES - OPENS) bite = 1;
  end
  always @(kick)
    if (is_open) disable window;
    else bite = 1;
endmodule

module system #(parameter FASTEST = 5, SLOWEST = 9, FTTI = 12) (input hang, run_wild);
  reg kick = 0, faulty = 0, safe = 0;
  wire bite;
  watchdog dog (.kick(kick), .bite(bite));

  initial begin : software
    while (!faulty) #(FASTEST:SLOWEST) begin
      kick = !kick;
      faulty = hang || run_wild;
    end
    if (run_wild) forever #(1:3) kick = !kick;
  end
  initial wait (bite) #(1:2) safe = 1;

  // tesla: assert bite => faulty;
  // tesla: assert $rose(faulty) => eventually safe [0, FTTI];
endmodule
