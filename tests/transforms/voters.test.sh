#!/usr/bin/env bash
# Runs once: TMR with fewer voters. The counts are worked out by hand, and the checker judges each result.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"

# `votes SOURCE HARDENED COUNT OPTION...`
votes() {
    expect 0 "$FTX" transform --tmr "$1" -o "$2" --json "${@:4}"
    [ "$(jq .voting.voted out)" -eq "$3" ] || complain "there should be voters behind $3 flip-flops"
}

# A ring of 12 flip-flops, into which an input is mixed. A wrong value may take k - 2 steps, or k - 1 after an upset.
{
    printf 'INPUT(x)\nOUTPUT(q11)\nq0 = DFF(mixed)\nmixed = XOR(x, q11)\n'
    for i in {1..11}; do echo "q$i = DFF(q$((i - 1)))"; done
} >ring.bench
for row in '2 set 12' '4 set 4' '7 flip 2' '13 set 1' '2 seu 6' '12 seu 1'; do
    read -r k model count <<<"$row"
    votes ring.bench tmr.blif "$count" --voters least -k "$k" --model "$model"
    expect 0 "$FTX" check --tmr ring.bench tmr.blif -k "$k" --model "$model" --cert tmr.cert
    expect 1 "$FTX" check --tmr ring.bench tmr.blif -k $((k - 1)) --model "$model"
done

# Only a proof shows that `word` is loaded in every other cycle. Nothing ever loads `sum` anew.
cat >fetch.v <<'END'
module fetch (input clk, input [3:0] d, output reg [3:0] sum = 0);
  reg phase = 0;
  reg [3:0] word = 0;
  always @(posedge clk) begin
    phase <= !phase;
    if (phase) word <= d;
    else sum <= sum + word;
  end
endmodule
END
votes fetch.v tmr.v 9 --voters least
votes fetch.v tmr.v 5 --voters least -k 4
[ "$(jq .voting.saved_by_proof out)" -eq 4 ] || complain 'the proof should save the voters of word'
expect 0 "$FTX" check --tmr fetch.v tmr.v -k 4 --cert tmr.cert
yosys -q -p 'read_verilog fetch.v; synth_ice40; write_json fetch.json'
votes fetch.json tmr.json 5 --keep-cells --voters least -k 4
expect 0 "$FTX" check --tmr fetch.json tmr.json -k 4 --cert tmr.cert

# A register that only holds its value is on no loop, so `loops` leaves its upsets to pile up.
cat >held.v <<'END'
module held (input clk, load, input [3:0] d, output reg [3:0] kept = 0, output reg [1:0] count = 0);
  always @(posedge clk) begin
    if (load) kept <= d;
    count <= count + ^kept;
  end
endmodule
END
yosys -q -p 'read_verilog held.v; synth_ice40; write_json held.json'
for options in held.v 'held.json --keep-cells'; do
    read -ra words <<<"$options"
    votes "${words[0]}" tmr.json 2 --voters loops "${words[@]:1}"
    expect 0 "$FTX" check --tmr held.v tmr.json --max-faults 1 --cert tmr.cert
    expect 1 "$FTX" check --tmr held.v tmr.json --max-faults 2
done

# Copies that power up unlike each other keep their voters, or one fault would tip the majority.
cat >unset.v <<'END'
module unset (input clk, rst, load, d, output reg kept, output reg cleared);
  always @(posedge clk) if (load) kept <= d;
  always @(posedge clk) if (rst) cleared <= 0; else if (load) cleared <= d;
endmodule
END
votes unset.v tmr.v 1 --voters loops --reset rst=1
expect 0 "$FTX" check --tmr unset.v tmr.v --reset rst=1 --max-faults 1 --exact

# The ticks of two clocks come in any order, so a chain ends at each crossing.
cat >crossing.v <<'END'
module crossing (input a, b, d, output reg q3 = 0);
  reg q0 = 0, q1 = 0, q2 = 0;
  always @(posedge a) {q1, q0} <= {q0, d};
  always @(posedge b) {q3, q2} <= {q2, q1};
endmodule
END
votes crossing.v tmr.v 1 --voters least -k 8
expect 0 "$FTX" check --tmr crossing.v tmr.v -k 8 --cert tmr.cert

expect 2 "$FTX" transform --tmr ring.bench -k 4
warns '-k needs --voters least'
expect 2 "$FTX" transform --tmr ring.bench --voters least -k 1
warns 'at least 2'
