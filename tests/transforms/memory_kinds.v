// One memory in each of the ways that RTL describes them. KIND chooses; all have the same ports.
module source #(parameter KIND = 0, A = 4, W = 8, WORDS = 1 << A) (
    input clk, other_clk, rst, re,
    input [1:0] we,
    input [A-1:0] wa, ra,
    input [W-1:0] d,
    output [W-1:0] q
);
  localparam PLAIN = 0, ENABLED = 1, BYTES = 2, NEW_DATA = 3, HELD_ADDRESS = 4, CLEARED = 5, AT_ONCE = 6, ROM = 7,
             TWO_CLOCKS = 8, ONE_PORT = 9, TWO_WRITES = 10, EITHER_WRITE = 11, OFFSET = 12, ASYNCHRONOUS = 13,
             PACED = 14, GATED = 15, CHASING = 16, WRITE_FIRST = 17;
  localparam LOW = KIND == OFFSET ? 3 : 0, HIGH = KIND == OFFSET ? WORDS - 3 : WORDS - 1, HALF = W / 2;
  reg [W-1:0] mem [LOW:HIGH];
  reg [W-1:0] out;
  integer i;
  initial if (KIND != PLAIN) for (i = LOW; i <= HIGH; i = i + 1) mem[i] = i * 37 + 5;

  reg turn = 0, open;
  always @(posedge clk) turn <= !turn;
  always @* if (!clk) open = re;
  wire write_clock = KIND == GATED ? clk & open : clk;

  always @(posedge write_clock)
    case (KIND)
      ROM: ;
      BYTES: begin
        if (we[0]) mem[wa][HALF-1:0] <= d[HALF-1:0];
        if (we[1]) mem[wa][W-1:HALF] <= d[W-1:HALF];
      end
      TWO_WRITES: begin
        if (we[0]) mem[wa] <= d;
        if (we[1]) mem[ra] <= ~d;
      end
      EITHER_WRITE: if (we[0]) mem[wa] <= d; else if (we[1]) mem[ra] <= ~d;
      WRITE_FIRST: if (re && we[0]) mem[wa] <= d;
      PACED: if (we[0] && turn) mem[wa] <= d;
      default: if (we[0]) mem[wa] <= d;
    endcase

  generate
    if (KIND == HELD_ADDRESS) begin : held
      reg [A-1:0] address;
      always @(posedge clk) if (re) address <= ra;
      assign q = mem[address] + 1'b1;
    end else if (KIND == AT_ONCE) assign q = mem[ra];
    else assign q = out;

    if (KIND == ENABLED || KIND == PACED || KIND == CHASING) initial out = 2;
    if (KIND == ENABLED || KIND == PACED) always @(posedge clk) begin if (re) out <= mem[ra]; end
    else if (KIND == NEW_DATA) always @(posedge clk) out <= we[0] && wa == ra ? d : mem[ra];
    else if (KIND == WRITE_FIRST) always @(posedge clk) begin if (re) out <= we[0] ? d : mem[wa]; end
    else if (KIND == CLEARED) always @(posedge clk) begin if (rst) out <= 1; else if (re) out <= mem[ra]; end
    else if (KIND == ASYNCHRONOUS) always @(posedge clk or posedge rst) begin if (rst) out <= 1; else out <= mem[ra]; end
    else if (KIND == TWO_CLOCKS) always @(negedge other_clk) out <= mem[ra];
    else if (KIND == ONE_PORT) always @(posedge clk) begin if (!we[0]) out <= mem[wa]; end
    else if (KIND == CHASING) always @(posedge clk) out <= mem[re ? ra : out[A-1:0]];
    else if (KIND != HELD_ADDRESS && KIND != AT_ONCE) always @(posedge clk) out <= mem[ra];
  endgenerate
endmodule
