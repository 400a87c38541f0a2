#!/usr/bin/env bash
# Designs that outvote an upset but never repair it mask one fault, and not two.
source "$FTX_SOURCE/tests/support/expect.sh"

# `memories COPIES DEPTH`: each copy has a memory without a scrubber, and a register behind the vote on their words.
memories() {
    cat <<END
module memories(input clk, write, input [\$clog2($2)-1:0] to, from, input [3:0] d, output [3:0] y);
  wire [4*$1-1:0] words, held;
  genvar c;
  for (c = 0; c < $1; c = c + 1) begin : copy
    reg [3:0] word [0:$2-1];
    reg [3:0] q = 0;
    integer i;
    initial for (i = 0; i < $2; i = i + 1) word[i] = 0;
    wire [3:0] voted;
    assign words[4*c+:4] = word[from], held[4*c+:4] = q;
    vote own(words, voted);
    always @(posedge clk) begin
      if (write) word[to] <= d;
      q <= voted;
    end
  end
  vote last(held, y);
endmodule

module vote(input [4*$1-1:0] x, output [3:0] y);
  wire [3:0] a = x[3:0], b = x[7:4], c = x[11:8], d = x >> 12, e = x >> 16;
  assign y = $1 == 3 ? a&b | a&c | b&c : a&b&(c|d|e) | (a|b)&(c&d | c&e | d&e) | c&d&e;
endmodule
END
}

memories 3 32 >three.v
design=(three.v --top memories --exclude 'last.*')
for model in set flip seu; do
    expect 0 "$FTX" check "${design[@]}" --model $model --max-faults 1 --cert one.cert
    says "contained in"
    says "piles up:    in 384 cells"
    says "copy[1].word[*] (128)"
    never_says ".q["
done
expect 0 "$FTX" verify one.cert "${design[@]}" --model seu --max-faults 1 --expect masked
says "at most once in a run"
expect 1 "$FTX" verify one.cert "${design[@]}" --model seu --max-faults 2 --expect masked
expect 1 "$FTX" verify one.cert "${design[@]}" --model seu --expect masked

expect 1 "$FTX" check "${design[@]}" --max-faults 2 -k 50 --cert two.cert
says "validated:   yes"
says "never repaired"
[ "$(grep -c '^  fault:' out)" -eq 2 ] || complain "the run should have two faults"

# The voter at the output is the one weak spot.
expect 1 "$FTX" check three.v --top memories --max-faults 1 --all
says "runs that spare these are proved masked"
never_says "in copy"

memories 5 2 >five.v
expect 0 "$FTX" check five.v --top memories --exclude 'last.*' --max-faults 2 --cert two.cert --timeout 100
says "contained in"
expect 1 "$FTX" check five.v --top memories --exclude 'last.*' --max-faults 3 --cert three.cert

expect 2 "$FTX" check "${design[@]}" --max-faults 0
expect 0 "$FTX" sim three.v --top memories --fault 'copy[0].q[0]@1' --max-faults 1
expect 2 "$FTX" sim three.v --top memories --fault 'copy[0].q[0]@1' --fault 'copy[1].q[0]@5' --max-faults 1
warns "--max-faults allows 1"
