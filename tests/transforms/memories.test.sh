#!/usr/bin/env bash
# Runs once: --ram. Icarus judges what the results do, with upsets too, and Yosys whether they are still RAM.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
kinds=$FTX_SOURCE/tests/transforms/memory_kinds.v
PLAIN=0 ENABLED=1 BYTES=2 HELD_ADDRESS=4 CLEARED=5 AT_ONCE=6 ROM=7 TWO_CLOCKS=8 TWO_WRITES=10 PACED=14 WRITE_FIRST=17
LAST=17

# `harden KIND MODE OPTION...` writes hardened.v, with the source's ports.
harden() {
    kind=$1
    expect 0 "$FTX" transform --tmr --shared-inputs --vote-outputs --name hardened --param "KIND=$1" --ram "${@:2}" \
        "$kinds" -o hardened.v
}

# `simulate [UPSET EVERY TIMES]`
simulate() {
    expect 0 iverilog -g2012 ${1:+"-DUPSET=$1" "-DEVERY=$2" "-DTIMES=$3"} "-Pbench.KIND=$kind" -s bench -o simulation \
        "$FTX_SOURCE/tests/transforms/memory_bench.v" "$kinds" hardened.v
    expect 0 vvp -n simulation
}

# `upset INSTANCE WORD BITS`
upset() { printf 'dut.\\%s .mem[%s] = dut.\\%s .mem[%s] ^ (%s)' "$1" "$2" "$1" "$2" "$3"; }
# The same bit of one word, in each copy in turn.
in_turn="case (count % 3) 0: $(upset r0.mem 5 1); 1: $(upset r1.mem 5 1); 2: $(upset r2.mem 5 1); endcase"

# Upsets in one copy are outvoted however many there are. SECDED corrects one bit in every word.
for number in $(seq 0 $LAST); do
    harden "$number" triple
    simulate "$(upset r1.mem word flip)" 2 300
    says 'all agree'
    harden "$number" ecc
    simulate "$(upset mem count "1 << (count * 5 % 13)")" 3 16
    says 'all agree'
    ((number == ROM || number == TWO_CLOCKS)) && continue
    harden "$number" scrub
    simulate "$in_turn" 90 10
    says 'all agree'
done

# What each mode does not mask.
harden $ENABLED triple
simulate "$in_turn" 34 99
says 'bits differ'
harden $ENABLED ecc
says 'one RAM of 13 bits under SECDED'
simulate "$(upset mem count 3)" 3 16
says 'bits differ'
harden $ENABLED single
says 'unprotected: all of it'
simulate
says 'all agree'
simulate "$(upset mem count 1)" 3 16
says 'bits differ'
harden $PACED scrub
says 'at most 1 cycle in a row, so an upset is gone after k = 34 cycles'
simulate "$in_turn" 34 99
says 'all agree'
simulate "$in_turn" 5 99
says 'bits differ'
harden $PLAIN scrub
says 'no k holds for all inputs'

# Two wrong bits are detected, and one is not reported.
harden $ENABLED ecc --error-output
watch="if (dut.ram_error) \$display(\"flagged\")"
simulate "begin if (count < 16) $(upset mem count 1); $watch; end" 1 600
never_says flagged
simulate "begin if (count < 16) $(upset mem count 3); $watch; end" 1 600
says flagged

# `infers KIND MODE COUNT`
infers() {
    harden "$1" "$2" --param A=7
    expect 0 yosys -q -p "read_verilog hardened.v; synth_ice40 -run :map_ffram; setattr -mod -unset keep_hierarchy;
        flatten; select -assert-count $3 hardened/t:SB_RAM40_4K*"
}
infers $BYTES triple 3
infers $CLEARED triple 3
infers $WRITE_FIRST triple 3
infers $TWO_CLOCKS single 1
infers $HELD_ADDRESS ecc 1
infers $PACED scrub 6

# `proves STATUS KIND ADDRESS_BITS WIDTH MODE OPTION...`
proves() {
    local design=("$kinds" --param "KIND=$2" --param "A=$3" --param "W=$4")
    expect 0 "$FTX" transform --tmr "${design[@]}" --ram "$5" -o tmr.v
    expect "$1" "$FTX" check --tmr "${design[@]}" tmr.v "${@:6}" --cert tmr.cert
}
for number in $ENABLED $BYTES $HELD_ADDRESS $CLEARED $TWO_CLOCKS; do proves 0 "$number" 3 10 triple --max-faults 1; done
proves 1 $ENABLED 1 2 triple --max-faults 2
proves 0 $ENABLED 1 2 ecc --model seu --max-faults 1
proves 1 $ENABLED 1 2 ecc --model seu --max-faults 2
proves 1 $ENABLED 1 2 ecc --max-faults 1
proves 1 $ENABLED 1 2 single --model seu --max-faults 1
proves 0 $PACED 2 4 scrub -k 10
proves 1 $PACED 1 2 scrub -k 4

# The source powers up with any words, and so do some flip-flops of the result, but not its RAMs.
cat >unknown.v <<'END'
module unknown (input clk, rst, en, we, input [3:0] a, input [4:0] d, output reg [4:0] q, output reg flag);
  reg [4:0] words [0:15];
  reg flags [0:15];
  always @(posedge clk) if (en) if (we) begin words[a] <= d; q <= d; end else q <= words[a];
  always @(posedge clk) begin if (we && !rst) flags[d[3:0]] <= d[4]; flag <= flags[a]; end
endmodule
END
expect 0 "$FTX" transform --tmr unknown.v --reset rst=1 --ram triple -o tmr.v
says 'memory flags, 16 x 1'
expect 0 "$FTX" check --tmr unknown.v tmr.v --reset rst=1 --max-faults 1 --exact --cert tmr.cert

# A mode for each memory, in VHDL.
cat >pair.vhd <<'END'
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all;
entity pair is
  port (clk, we : in std_logic; a : in unsigned(1 downto 0); d : in unsigned(2 downto 0); p, q : out unsigned(2 downto 0));
end;
architecture rtl of pair is
  type words is array (0 to 3) of unsigned(2 downto 0);
  signal first, second : words := ("001", "010", "100", "111");
begin
  process (clk) begin
    if rising_edge(clk) then
      if we = '1' then first(to_integer(a)) <= d; else second(to_integer(a)) <= d; end if;
      p <= first(to_integer(a));
      q <= second(to_integer(a));
    end if;
  end process;
end;
END
expect 0 "$FTX" transform --tmr pair.vhd --ram 'fi*=triple' -o tmr.v
says 'memory first, 4 x 3: three RAMs'
never_says second
expect 0 "$FTX" check --tmr pair.vhd tmr.v --max-faults 1
expect 0 "$FTX" transform --tmr pair.vhd --ram ecc --ram first=single -o tmr.v --json
[ "$(jq -c '[.memories[] | [.name, .mode, .stored_width]] | sort' out)" = '[["first","single",3],["second","ecc",7]]' ] ||
    complain 'the modes are wrong'

# What cannot be done is refused or named.
harden $AT_ONCE triple
warns "'mem' is read without a register"
harden $TWO_WRITES triple
warns "'mem' has 2 write ports"
refuses() {
    expect 2 "$FTX" transform --tmr "${@:2}"
    warns "$1"
}
cat >bank.v <<'END'
module bank (input clk, rst, input [2:0] a, input [7:0] d, output [7:0] q);
  reg [7:0] words [0:7];
  integer i;
  always @(posedge clk) if (rst) for (i = 0; i < 8; i = i + 1) words[i] <= 0; else words[a] <= d;
  assign q = words[a];
endmodule
END
expect 0 "$FTX" transform --tmr bank.v --ram triple -o tmr.v
warns "the array 'words' stays 64 flip-flops"
refuses "--ram ecc cannot be done for 'words'" bank.v --ram words=ecc -o tmr.v
refuses "cannot scrub the memory 'mem'" "$kinds" --param KIND=$ROM --ram scrub -o tmr.v
refuses 'read on another clock' "$kinds" --param KIND=$TWO_CLOCKS --ram scrub -o tmr.v
refuses "cannot keep the reset 'rst'" "$kinds" --ram triple --reset rst=1 --reset-once --start-zero -o tmr.v
refuses "'other' matches no memory" "$kinds" --ram other=triple -o tmr.v
refuses 'which only Verilog has' "$kinds" --ram triple -o tmr.json
refuses "not 'parity'" "$kinds" --ram parity -o tmr.v
refuses '--voters all' "$kinds" --ram scrub --voters loops -o tmr.v

# The option that would save much is named, and the RAM cells of a mapped netlist take two of the modes.
expect 0 "$FTX" transform --tmr "$kinds" --param A=6 -o tmr.v
says '3 x 512 flip-flops; --ram triple'
expect 0 "$FTX" transform --tmr "$kinds" -o tmr.v
never_says note
yosys -q -p "read_verilog $kinds; chparam -set KIND $TWO_CLOCKS -set A 7 source; synth_ice40; write_json mapped.json"
expect 0 "$FTX" transform --tmr mapped.json -o tmr.v
says '--keep-cells'
rams() { jq '[.modules[] | select(.attributes.top) | .cells[] | select(.type | test("SB_RAM"))] | length' tmr.json; }
expect 0 "$FTX" transform --tmr --keep-cells mapped.json --ram triple -o tmr.json
[ "$(rams)" -eq 3 ] || complain 'there should be three RAMs'
# Fewer voters do not promise a k that the RAM cannot keep.
for source in mapped.json "$kinds"; do
    expect 0 "$FTX" transform --tmr --keep-cells "$source" --voters least -k 4 -o tmr.v
    says 'voters: behind'
    never_says 'check with -k'
done
expect 0 "$FTX" transform --tmr --keep-cells mapped.json --ram mem=single -o tmr.json
says 'unprotected: all of it'
[ "$(rams)" -eq 1 ] || complain 'there should be one RAM'
expect 0 "$FTX" check --tmr mapped.json tmr.json --exclude '*'
refuses 'harden the RTL' --keep-cells mapped.json --ram ecc -o tmr.json
