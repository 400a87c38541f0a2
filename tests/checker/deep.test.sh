#!/usr/bin/env bash
# A flaw that shows only after 200 right moves in a row, each of which has one chance in eight.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
# shellcheck source=tests/support/circuits.sh
source "$FTX_SOURCE/tests/support/circuits.sh"

cat >game.v <<'END'
module game(input clk, input [2:0] move, input d, output y);
  reg [7:0] level = 0;
  reg [3:0] pause = 0;
  reg prize = 0;
  wire [2:0] wanted = level[2:0] ^ level[5:3] ^ {level[7:6], level[0]};
  always @(posedge clk) begin
    prize <= d;
    pause <= pause + 1;
    if (pause == 15) level <= move == wanted ? level + 1 : 0;
  end
  assign y = level == 200 && prize;
endmodule
END
expect 0 "$FTX" convert game.v -o game.blif
expect 0 "$FTX" transform --tmr game.blif -o tmr.blif
redefined prize.vote1 '.names prize.vote0 prize.vote1\n1 1' <tmr.blif >shared.blif
expect 1 "$FTX" check --tmr game.blif shared.blif --cert deep.cert
says "a glitch at prize.vote0"
says "along rare runs"
