// A pulse reaches three synchronisers over wires that differ by up to SKEW, and a voter takes their majority. Two of them
// must catch it on the same clock edge, so it must be wider than PERIOD + SKEW: try --param WIDTH=12.
module synchroniser #(parameter SKEW = 0) (input clock, pulse, output reg q = 0);
  wire #(0:SKEW) arrived = pulse;
  reg first = 0;
  always @(posedge clock) {q, first} <= {first, arrived};
endmodule

module synchronisers #(parameter PERIOD = 10, SKEW = 2, WIDTH = 13) (input pulse, output vote);
  reg clock = 0;
  always #(PERIOD / 2.0) clock = !clock;
  wire a, b, c;
  synchroniser #(SKEW) sa (clock, pulse, a), sb (clock, pulse, b), sc (clock, pulse, c);
  assign vote = a & b | b & c | c & a;

  // tesla: restrict $rose(pulse) => eventually !pulse [WIDTH, 2 * PERIOD];
  // tesla: restrict $fell(pulse) => not eventually pulse [0, 3 * PERIOD];
  // tesla: assert $rose(pulse) => eventually vote [0, 2 * PERIOD + SKEW];
endmodule
