// A multiply-accumulate unit that survives the loss of one of its four half-width multipliers, after
// Faure-Gignoux, Delmas, Gauffriau and Pagetti, "Methodology for Formal Verification of Hardware Safety
// Strategies Using SMT" (2024). A host sets the controls in each cycle; mac.ftp has its strategy.

// Each operand is signed or not, as the host says. Either way the product fits in 2 * H bits.
module mac_multiplier #(parameter H = 8) (
    input  [H-1:0]   a, b,
    input            a_signed, b_signed, enable,
    output [2*H-1:0] result
);
    wire signed [H:0] wide_a = {a_signed & a[H-1], a};
    wire signed [H:0] wide_b = {b_signed & b[H-1], b};
    wire [2*H-1:0] product = wide_a * wide_b;
    assign result = enable ? product : 0;
endmodule

module mac #(parameter WIDTH = 16) (
    input                    clk,
    input      [WIDTH-1:0]   a, b,
    input                    swap,      // exchanges the halves of a
    input      [3:0]         enable,    // bit 2i + j: the multiplier of half i of a and half j of b
    input      [1:0]         a_signed,  // for each half, after the swap
    input      [1:0]         b_signed,
    input                    rewire,    // weighs the products as they stand after a swap
    input                    split,     // two accumulators of half the width
    output reg [2*WIDTH-1:0] acc = 0
);
    localparam H = WIDTH / 2;

    wire [WIDTH-1:0] swapped = swap ? {a[H-1:0], a[WIDTH-1:H]} : a;
    wire [4*WIDTH-1:0] products;

    genvar i, j;
    generate
        for (i = 0; i < 2; i = i + 1) begin : row
            for (j = 0; j < 2; j = j + 1) begin : column
                mac_multiplier #(H) multiplier (
                    .a(swapped[i*H +: H]), .a_signed(a_signed[i]),
                    .b(b[j*H +: H]), .b_signed(b_signed[j]),
                    .enable(enable[2*i+j]), .result(products[(2*i+j)*WIDTH +: WIDTH]));
            end
        end
    endgenerate

    wire [WIDTH-1:0] m00, m01, m10, m11;
    assign {m11, m10, m01, m00} = products;

    wire        [WIDTH-1:0] high    = rewire ? m01 : m11;
    wire signed [WIDTH-1:0] middle0 = rewire ? m00 : m10;
    wire signed [WIDTH-1:0] middle1 = rewire ? m11 : m01;
    wire        [WIDTH-1:0] low     = rewire ? m10 : m00;
    wire signed [WIDTH:0]   middle  = middle0 + middle1;
    wire [2*WIDTH-1:0] whole = {high, low} + {{(H-1){middle[WIDTH]}}, middle, {H{1'b0}}};

    always @(posedge clk)
        acc <= split ? {acc[2*WIDTH-1:WIDTH] + high, acc[WIDTH-1:0] + low} : acc + whole;
endmodule
