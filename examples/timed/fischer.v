// Fischer's mutual exclusion for three tasks. A task that finds the lock free writes its number within WRITE, waits for
// WAIT, and enters if the number is still there. That is safe only if WAIT is more than WRITE: try --param WAIT=2.
module contender #(parameter NUMBER = 1, WRITE = 2, WAIT = 3) (input wants, output reg critical = 0);
  always begin
    wait (wants && fischer.lock == 0) #(0:WRITE) fischer.lock = NUMBER;
    #WAIT if (fischer.lock == NUMBER) begin
      critical = 1;
      #(1:5) critical = 0;
      fischer.lock = 0;
    end
  end
endmodule

module fischer #(parameter WRITE = 2, WAIT = 3) (input [3:1] wants, output [3:1] critical);
  reg [1:0] lock = 0;
  contender #(1, WRITE, WAIT) task1 (wants[1], critical[1]);
  contender #(2, WRITE, WAIT) task2 (wants[2], critical[2]);
  contender #(3, WRITE, WAIT) task3 (wants[3], critical[3]);
  // tesla: assert critical != 0 => $countones(critical) == 1;
endmodule
