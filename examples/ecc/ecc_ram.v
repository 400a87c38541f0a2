// A memory under a SECDED code of Hsiao's kind: each column of the check matrix has three ones, or one for a check bit.
// The default is 32 words of 32 + 7 bits. With REPEATED, the last data bit has the column of the first, so the decoder
// cannot tell the two apart. With REGISTERED, the word passes a register on its way to the decoder, as in a block RAM.
// With WHOLE, the corrected check bits are delivered too, as a scrubber needs them.
module ecc_ram #(
    parameter DATA = 32, CHECKS = 7, ADDRESS = 5, REPEATED = 0, REGISTERED = 0, WHOLE = 0
) (
    input clk, rst, write,
    input [ADDRESS-1:0] write_address, read_address,
    input [DATA-1:0] write_data,
    output [DATA+WHOLE*CHECKS-1:0] read_data,
    output uncorrectable
);
    function [CHECKS-1:0] column(input integer position);
        integer a, b, c, passed;
        begin
            passed = 0;
            column = 0;
            for (a = 2; a < CHECKS; a = a + 1)
                for (b = 1; b < a; b = b + 1)
                    for (c = 0; c < b; c = c + 1) begin
                        if (passed == (REPEATED && position == DATA - 1 ? 0 : position))
                            column = 1 << a | 1 << b | 1 << c;
                        passed = passed + 1;
                    end
        end
    endfunction

    reg [DATA+CHECKS-1:0] words[0:(1<<ADDRESS)-1];
    reg [DATA+CHECKS-1:0] fetched;
    wire [DATA+CHECKS-1:0] word = REGISTERED ? fetched : words[read_address];
    wire [CHECKS-1:0] checks, syndrome;
    wire [DATA-1:0] covered[0:CHECKS-1];

    genvar position, row;
    generate
        for (position = 0; position < DATA; position = position + 1) begin : correct
            localparam [CHECKS-1:0] COLUMN = column(position);
            assign read_data[position] = word[position] ^ (syndrome == COLUMN);
            for (row = 0; row < CHECKS; row = row + 1) begin : enter
                assign covered[row][position] = COLUMN[row];
            end
        end
        for (row = 0; row < CHECKS; row = row + 1) begin : parity
            assign checks[row] = ^(write_data & covered[row]);
            assign syndrome[row] = ^{word[DATA+row], word[DATA-1:0] & covered[row]};
            if (WHOLE) assign read_data[DATA+row] = word[DATA+row] ^ (syndrome == 1 << row);
        end
    endgenerate
    assign uncorrectable = syndrome != 0 && !(^syndrome);

    integer i;
    always @(posedge clk) begin
        fetched <= rst ? 0 : words[read_address];
        if (rst) for (i = 0; i < 1 << ADDRESS; i = i + 1) words[i] <= 0;
        else if (write) words[write_address] <= {checks, write_data};
    end
endmodule
