// The railroad crossing of Balarin et al. Delays are closed intervals, so the gate closes within 0.9, where
// crossing.mvt says "less than 1". With --param CLOSING=1 the train can enter as it closes.
module train (input gate_down, arrive, output reg near = 0, output reg crossing = 0);
  always begin
    wait (arrive && !gate_down) near = 1;
    #(2:4) crossing = 1;
    #(0.5:1) {near, crossing} = 0;
  end
endmodule

module controller (input near, output reg lower = 0);
  always begin
    wait (near) #1 lower = 1;
    wait (!near) #(0:1) lower = 0;
  end
endmodule

module gate #(parameter CLOSING = 1) (input lower, output reg down = 0);
  always begin
    wait (lower) #(0:CLOSING) down = 1;
    wait (!lower) #(1:2) down = 0;
  end
endmodule

module crossing #(parameter CLOSING = 0.9) (input arrive);
  wire near, train_in, lower, gate_down;
  train train (.gate_down(gate_down), .arrive(arrive), .near(near), .crossing(train_in));
  controller controller (.near(near), .lower(lower));
  gate #(CLOSING) gate (.lower(lower), .down(gate_down));
  // tesla: assert train_in => gate_down;
  // tesla: assert $rose(gate_down) => eventually !gate_down [0, 7];
endmodule
