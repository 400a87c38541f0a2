package shapes;
  localparam int WIDTH = 6;
  typedef enum logic [1:0] {IDLE, RUN, DONE} phase_t;
endpackage

module counter #(parameter int WIDTH = 2) (input logic clk, rst, step, output logic [WIDTH-1:0] count);
  always_ff @(posedge clk, posedge rst) if (rst) count <= '1; else if (step) count <= count + 1'b1;
endmodule

module top (input logic clk, rst, input logic [15:0] in, output logic [47:0] out);
  typedef struct packed {
    logic valid;
    logic [4:0] data;
  } word_t;
  word_t word;
  logic [1:0] phase, next;
  logic [shapes::WIDTH-1:0] count;
  logic [3:0] mirrored;
  wire step = phase == shapes::RUN, go = word.valid;

  counter #(.WIDTH(shapes::WIDTH)) steps (.*);
  assign word = in[5:0];
  always_ff @(posedge clk) phase <= rst ? 2'(0) : next;
  always_comb
    case (phase)
      shapes::IDLE: next = go ? shapes::RUN : shapes::IDLE;
      shapes::RUN: next = go ? shapes::RUN : shapes::DONE;
      default: next = shapes::IDLE;
    endcase
  for (genvar i = 0; i < 4; i++) assign mirrored[i] = in[15-i];
  assign out = {31'b0, mirrored, word.data, phase, count};
endmodule
