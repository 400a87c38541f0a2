// Each top module has the same ports: clk, the inputs i, the pads p and t, and the outputs y.

module driver (input e, d, inout pin, output seen);
    assign pin = e ? d : 1'bz;
    assign seen = pin;
endmodule

module sender (input e, d, output line);
    bufif1 (line, d, e);
endmodule

module expressions (input clk, input [7:0] i, inout [3:0] p, output [1:0] t, output reg [3:0] y = 0);
    reg chosen;
    always @* case (i[1:0])
        0: chosen = i[2];
        1: chosen = y[0];
        default: chosen = 1'bz;
    endcase
    assign p[0] = i[0] ? 1'b0 : 1'bz;
    assign p[1] = i[1] ? i[2] : i[3] ? 1'bz : y[1];
    assign p[2] = chosen;
    localparam SENDS = 0;
    assign p[3] = SENDS ? i[0] : 1'bz;
    assign t = {i[4] ^ i[5], i[6] ? i[7] : 1'bz};
    always @(posedge clk) y <= p ^ {3'b0, i[6] & t[0]};
endmodule

module processes (input clk, input [7:0] i, inout [3:0] p, output reg [1:0] t, output reg [3:0] y = 0);
    reg [3:0] sent;
    wire unread = i[0] ? i[1] : 1'bx;
    always @* begin
        sent = {4{1'bz}};
        if (i[0]) sent[1:0] = i[2:1];
        else if (i[3]) sent[2:1] = {1'bz, i[4]};
        if (i[5] & i[6]) sent[3] = y[3];
    end
    always @* case (i[7:6])
        0: t = 2'bz;
        1: t = i[1:0];
        2: t = {1'bz, i[2]};
        3: t = 2'b10;
    endcase
    assign p = sent;
    always @(posedge clk) y <= p;
endmodule

module hierarchy (input clk, input [7:0] i, inout [3:0] p, output [1:0] t, output [3:0] y);
    driver alone (i[0], i[1], p[0], y[0]);
    driver first (i[2] & i[3], i[4], p[1], y[1]), second (i[2] & !i[3], i[5], p[1], y[2]);
    assign p[2] = i[0] ^ i[7];
    assign p[3] = i[6] ? p[0] : 1'bz;
    sender one (i[6] & i[0], i[7], t[0]), other (!i[6], i[1], t[0]);
    wire bus;
    sender left (i[4], i[2], bus), right (!i[4], i[3], bus);
    assign t[1] = i[5] ? bus : 1'bz;
    reg last = 0;
    always @(posedge clk) last <= bus;
    assign y[3] = last ^ p[2];
endmodule

module ice40 (input clk, input [7:0] i, inout [3:0] p, output [1:0] t, output [3:0] y);
    localparam [23:0] MODES = {6'b101001, 6'b110100, 6'b111101, 6'b100100};
    for (genvar n = 0; n < 4; n = n + 1) begin : pin
        SB_IO #(.PIN_TYPE(MODES[6*n +: 6]), .PULLUP(1'b1)) io (
            .PACKAGE_PIN(p[n]), .INPUT_CLK(clk), .OUTPUT_CLK(clk), .CLOCK_ENABLE(i[7] | i[6]), .OUTPUT_ENABLE(i[n]),
            .D_OUT_0(i[n + 3]), .D_IN_0(y[n]));
    end
    SB_IO #(.PIN_TYPE(6'b011001)) plain (.PACKAGE_PIN(t[0]), .D_OUT_0(i[0]));
    SB_GB_IO #(.PIN_TYPE(6'b101001)) global_ (.PACKAGE_PIN(t[1]), .D_OUT_0(i[1]), .OUTPUT_ENABLE(i[2]));
endmodule

module xilinx (input clk, input [7:0] i, inout [3:0] p, output [1:0] t, output [3:0] y);
    wire inner, clock, data, off;
    wire [3:0] seen;
    IBUF clock_pad (.I(clk), .O(inner)), data_pad (.I(i[7]), .O(data));
    BUFG tree (.I(inner), .O(clock));
    IOBUF pad [3:0] (.IO(p), .I(i[3:0]), .T(i[6:3]), .O(seen));
    for (genvar n = 0; n < 4; n = n + 1) begin : stage
        FDRE #(.INIT(1'b0)) ff (.C(clock), .CE(data), .R(1'b0), .D(seen[n]), .Q(y[n]));
    end
    LUT2 #(.INIT(4'h4)) gate (.I0(i[0]), .I1(data), .O(off));
    OBUFT floating (.I(i[1]), .T(off), .O(t[0]));
    OBUF driven (.I(off), .O(t[1]));
endmodule

module ecp5 (input clk, input [7:0] i, inout [3:0] p, output [1:0] t, output [3:0] y);
    wire off, last;
    FD1S3AX ff (.CK(clk), .D(i[0]), .Q(last));
    LUT4 #(.INIT(16'h1be4)) gate (.A(last), .B(i[1]), .C(i[2]), .D(i[3]), .Z(off));
    BB first (.B(p[0]), .I(i[4]), .T(off), .O(y[0]));
    BBPU second (.B(p[1]), .I(i[5]), .T(i[6]), .O(y[1]));
    TRELLIS_IO #(.DIR("BIDIR")) third (.B(p[2]), .I(i[6]), .T(i[7]), .O(y[2]));
    TRELLIS_IO #(.DIR("INPUT")) fourth (.B(p[3]), .O(y[3]));
    OBZ floating (.I(i[1]), .T(i[0]), .O(t[0]));
    OB driven (.I(off), .O(t[1]));
endmodule
