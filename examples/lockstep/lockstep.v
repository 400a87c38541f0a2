// A small core beside a shadow of it that runs DELAY cycles late, so that one disturbance cannot hit both alike.
// With MISSED, the comparator leaves out the lowest bit.
module core (input clk, rst, input [1:0] operation, input [15:0] operand, output reg [15:0] result);
    reg [15:0] saved;
    always @(posedge clk)
        if (rst) {result, saved} <= 0;
        else case (operation)
            0: result <= result + operand;
            1: result <= {result[14:0], result[15]} ^ saved;
            2: saved <= result;
            3: result <= saved - result;
        endcase
endmodule

module lockstep #(parameter DELAY = 2, MISSED = 0) (
    input clk, rst, input [1:0] operation, input [15:0] operand, output [15:0] result, output alarm
);
    reg [18*DELAY-1:0] inputs;
    reg [16*DELAY-1:0] results;
    always @(posedge clk) begin
        inputs <= rst ? 0 : {inputs, operation, operand};
        results <= rst ? 0 : {results, result};
    end

    wire [17:0] late = inputs[18*DELAY-1 -: 18];
    wire [15:0] expected;
    core main (clk, rst, operation, operand, result);
    core shadow (clk, rst, late[17:16], late[15:0], expected);
    assign alarm = (results[16*DELAY-1 -: 16] ^ expected) >> MISSED != 0;
endmodule
