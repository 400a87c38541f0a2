// Fischer's mutual exclusion for three tasks. A task that finds the lock free writes its number within WRITE, waits for
// WAIT, and enters if the number is still there. That is safe only if WAIT is more than WRITE: try --param WAIT=2.
module fischer #(parameter WRITE = 2, WAIT = 3) (input [3:1] wants);
  reg [1:0] lock = 0;
  reg [3:1] critical = 0;

  always begin : task1
    wait (wants[1] && lock == 0) #(0:WRITE) lock = 1;
    #WAIT if (lock == 1) begin
      critical[1] = 1;
      #(1:5) {critical[1], lock} = 0;
    end
  end

  always begin : task2
    wait (wants[2] && lock == 0) #(0:WRITE) lock = 2;
    #WAIT if (lock == 2) begin
      critical[2] = 1;
      #(1:5) {critical[2], lock} = 0;
    end
  end

  always begin : task3
    wait (wants[3] && lock == 0) #(0:WRITE) lock = 3;
    #WAIT if (lock == 3) begin
      critical[3] = 1;
      #(1:5) {critical[3], lock} = 0;
    end
  end

  // tesla: assert critical != 0 => $countones(critical) == 1;
endmodule
