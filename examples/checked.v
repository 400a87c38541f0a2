// A register of four bits, guarded by a Hamming code. The check bits are computed apart from the data, and compared with
// it in every cycle. Nothing is corrected: `error` reports a wrong word one cycle after it has shown at `count`.
module checked(input clk, input [3:0] step, output [3:0] count, output reg error = 0);
  function [2:0] code(input [3:0] x);
    code = {x[1] ^ x[2] ^ x[3], x[0] ^ x[2] ^ x[3], x[0] ^ x[1] ^ x[3]};
  endfunction

  reg [3:0] data = 0;
  reg [2:0] check = 0;
  wire wrong = code(data) != check;
  assign count = data;
  always @(posedge clk) begin
    data <= data + step;
    check <= code(data + step);
    error <= wrong;
  end
endmodule
