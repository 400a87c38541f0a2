// An SPI master with a queue in each direction, all four clock modes and either bit order.
//
//   address  write                                                    read
//   0        a word to send                                           the oldest word received, which it removes
//   1        control: {irq enable, LSB first, CPOL, CPHA}             the same
//   2        divider: sclk has a period of 2 * (divider + 1) cycles   the same
//   3        the slaves to select; clears `overrun`                   {overrun, busy, tx full, tx empty, rx full, rx empty}
`include "spi_clock.v"
`include "spi_fifo.v"
`ifdef TRIPLE_CLOCK
`include "spi_clock_tmr.v"
`define SPI_CLOCK spi_clock_tmr
`else
`define SPI_CLOCK spi_clock
`endif

module spi_master #(
    parameter WIDTH  = 8,  // bits in a word, from 8 up
    parameter DEPTH  = 8,  // words in each queue
    parameter SLAVES = 4
) (
    input                   clk,
    input                   rst_n,
    input      [       1:0] address,
    input                   write,
    input                   read,
    input      [ WIDTH-1:0] write_data,
    output reg [ WIDTH-1:0] read_data,
    output reg              irq,
    output                  sclk,
    output reg              mosi,
    input                   miso,
    output reg [SLAVES-1:0] select_n
);
  localparam [1:0] DATA = 0, CONTROL = 1, DIVIDER = 2, STATUS = 3;
  localparam [1:0] IDLE = 0, SHIFT = 1, STORE = 2;
  localparam COUNT_BITS = $clog2(WIDTH);
  localparam [COUNT_BITS-1:0] LAST_BIT = WIDTH[COUNT_BITS-1:0] - 1'b1;

  reg irq_enable, lsb_first, cpol, cpha, overrun;
  reg [WIDTH-1:0] divider, shifter;
  reg [COUNT_BITS-1:0] bits_done;
  reg [1:0] state;
  wire [WIDTH-1:0] tx_head, rx_head;
  wire tx_empty, tx_full, rx_empty, rx_full, phase, leading, trailing;

  spi_fifo #(WIDTH, DEPTH) tx (
      .clk(clk), .rst_n(rst_n), .push(write && address == DATA), .pushed(write_data), .pop(state == IDLE),
      .head(tx_head), .empty(tx_empty), .full(tx_full)
  );
  spi_fifo #(WIDTH, DEPTH) rx (
      .clk(clk), .rst_n(rst_n), .push(state == STORE), .pushed(shifter), .pop(read && address == DATA),
      .head(rx_head), .empty(rx_empty), .full(rx_full)
  );
  `SPI_CLOCK #(WIDTH) clock (
      .clk(clk), .rst_n(rst_n), .run(state == SHIFT), .divider(divider),
      .phase(phase), .leading(leading), .trailing(trailing)
  );

  wire sample = cpha ? trailing : leading;
  wire launch = cpha ? leading : trailing;
  assign sclk = phase ^ cpol;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      state     <= IDLE;
      shifter   <= 0;
      bits_done <= 0;
      mosi      <= 0;
    end else
      case (state)
        IDLE:
        if (!tx_empty) begin
          state     <= SHIFT;
          shifter   <= tx_head;
          bits_done <= 0;
          mosi      <= lsb_first ? tx_head[0] : tx_head[WIDTH-1];
        end
        SHIFT: begin
          if (sample) shifter <= lsb_first ? {miso, shifter[WIDTH-1:1]} : {shifter[WIDTH-2:0], miso};
          if (launch) mosi <= lsb_first ? shifter[0] : shifter[WIDTH-1];
          if (trailing) bits_done <= bits_done + 1'b1;
          if (trailing && bits_done == LAST_BIT) state <= STORE;
        end
        default: state <= IDLE;
      endcase

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      {irq_enable, lsb_first, cpol, cpha} <= 0;
      divider   <= 1;
      select_n  <= {SLAVES{1'b1}};
      overrun   <= 0;
      irq       <= 0;
      read_data <= 0;
    end else begin
      if (write && address == CONTROL) {irq_enable, lsb_first, cpol, cpha} <= write_data[3:0];
      if (write && address == DIVIDER) divider <= write_data;
      if (write && address == STATUS) select_n <= ~write_data[SLAVES-1:0];
      if (write && address == STATUS) overrun <= 0;
      if (state == STORE && rx_full) overrun <= 1;
      irq <= irq_enable && !rx_empty;
      if (read)
        case (address)
          DATA:    read_data <= rx_head;
          CONTROL: read_data <= {{WIDTH - 4{1'b0}}, irq_enable, lsb_first, cpol, cpha};
          DIVIDER: read_data <= divider;
          STATUS:  read_data <= {{WIDTH - 6{1'b0}}, overrun, state != IDLE, tx_full, tx_empty, rx_full, rx_empty};
        endcase
    end
endmodule
