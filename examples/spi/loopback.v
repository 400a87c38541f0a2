// A test bench: in each clock mode and bit order, words sent to a wire from mosi to miso come back, and a slave that
// samples on the mode's own edge sees them too.
module loopback;
  reg clk = 0, rst_n = 0, write = 0, read = 0;
  reg [1:0] address = 0;
  reg [7:0] write_data = 0, seen = 0;
  reg [3:0] mode = 0;
  wire [7:0] read_data;
  wire sclk, mosi;
  integer word, errors = 0;

  spi_master master (
      .clk(clk), .rst_n(rst_n), .address(address), .write(write), .read(read), .write_data(write_data),
      .read_data(read_data), .irq(), .sclk(sclk), .mosi(mosi), .miso(mosi), .select_n()
  );

  always #1 clk = !clk;
  wire samples = sclk ^ mode[1] ^ mode[0];
  always @(posedge samples) seen <= mode[2] ? {mosi, seen[7:1]} : {seen[6:0], mosi};

  task access(input is_write, input [1:0] where, input [7:0] data);
    begin
      @(negedge clk) {write, read, address, write_data} = {is_write, !is_write, where, data};
      @(negedge clk) {write, read} = 0;
    end
  endtask

  initial begin
    #4 rst_n = 1;
    for (mode = 0; mode < 8; mode = mode + 1) begin
      access(1, 1, mode);
      for (word = 1; word <= 2; word = word + 1) access(1, 0, 8'h35 * word + mode);
      #200 if (seen !== 8'h6a + mode) errors = errors + 1;
      for (word = 1; word <= 2; word = word + 1) begin
        access(0, 0, 0);
        if (read_data !== 8'h35 * word + mode) errors = errors + 1;
      end
    end
    $display("%0d errors", errors);
    $finish;
  end
endmodule
