#!/usr/bin/env bash
# Runs once: a RAM block is cut out where both circuits hold it, and is its model elsewhere.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
one=(--max-faults 1)

cat >block.v <<'END'
module top (input clk, we, input [1:0] a, b, input d, output reg y = 0);
  wire [15:0] q;
  SB_RAM40_4K `OPTIONS u (.RDATA(q), .RCLK(clk), .RCLKE(1'b1), .RE(!we), .RADDR({9'b0, `READ}), .WCLK(clk),
      .WCLKE(1'b1), .WE(we), .WADDR({9'b0, b}), .MASK(16'b0), .WDATA({15'b0, d}));
  always @(posedge clk) y <= q[0];
endmodule
END
variant() { sed "s/\`OPTIONS/$2/; s/\`READ/$3/" block.v >"$1"; }
variant source.v '' a
variant explicit.v '#(.INIT_0(0))' a
variant filled.v '#(.INIT_0(1))' a
variant swapped.v '' '{a[0], a[1]}'
variant odd.v '#(.INIT_FILE("words"))' a

for format in v json; do
    expect 0 "$FTX" transform --tmr source.v -o "tmr.$format"
    expect 0 "$FTX" check --tmr source.v "tmr.$format" "${one[@]}" --cert cut.cert
    says "r2.u (SB_RAM40_4K): cut out, matched with the source's u"
done
expect 0 "$FTX" verify cut.cert source.v tmr.json --expect masked "${one[@]}"
expect 1 "$FTX" check --tmr source.v tmr.json --max-faults 2
says 'the built-in model'

expect 0 "$FTX" check --tmr explicit.v tmr.json "${one[@]}" --cert model.cert
says 'r2.u (SB_RAM40_4K): the built-in model'
expect 0 "$FTX" verify model.cert explicit.v tmr.json --expect masked "${one[@]}"
expect 1 "$FTX" verify model.cert filled.v tmr.json --expect masked "${one[@]}"
expect 1 "$FTX" check --tmr filled.v tmr.json "${one[@]}"
expect 1 "$FTX" check --tmr swapped.v tmr.json "${one[@]}"

# Stored bits are sites.
expect 1 "$FTX" check source.v --exclude y --exclude 'u.RDATA*' --model seu
says 'u.memory['
expect 0 "$FTX" check source.v --exclude y --exclude 'u.RDATA*' --exclude 'u.memory*' --model seu

expect 2 "$FTX" stats odd.v
warns "ftx has no model of the SB_RAM40_4K 'u' with INIT_FILE = words; --black-box SB_RAM40_4K cuts it out"
expect 0 "$FTX" stats odd.v --black-box SB_RAM40_4K

# What a word gives while it is written is not for a netlist to rely on.
cat >words.v <<'END'
module top (input clk, we, input [1:0] a, b, input d, output reg y = 0);
  reg [3:0] words = 0;
  reg q = 0;
  always @(posedge clk) begin
    if (we) words[b] <= d;
    if (`READS) q <= words[a];
    y <= q;
  end
endmodule
END
sed 's/RE(!we)/RE(1)/' source.v >colliding.v
expect 0 "$FTX" check words.v source.v -D 'READS=!we' --exclude '*'
expect 1 "$FTX" check words.v colliding.v -D READS=1 --exclude '*'

# 1,024 words, and 16,384.
cat >deep.v <<'END'
module top #(parameter W = 18) (input clk, we, input [13:0] a, input d, output y);
  wire [15:0] q;
  RAMB18E1 #(.READ_WIDTH_A(W), .WRITE_WIDTH_A(W)) u (.CLKARDCLK(clk), .ENARDEN(1'b1), .WEA({2{we}}),
      .ADDRARDADDR(a), .DIADI({15'b0, d}), .DOADO(q));
  assign y = q[0];
endmodule
END
for width in 18 1; do
    expect 0 "$FTX" transform --tmr deep.v --param W=$width -o tmr.json
    expect 0 "$FTX" check --tmr deep.v tmr.json --param W=$width "${one[@]}" --cert "$width.cert"
done
[ "$(wc -l <18.cert)" -eq "$(wc -l <1.cert)" ] || complain 'the problem grows with the depth'

# The clock's buffer is no site, whether or not a flip-flop shares it.
for output in 'always @(posedge clk) y <= q[0];' 'always @* y = ~q[0];'; do
    sed "s/(input clk,/(input pad,/; s/wire \[15:0\] q;/& wire clk; SB_GB g (.USER_SIGNAL_TO_GLOBAL_BUFFER(pad), .GLOBAL_BUFFER_OUTPUT(clk));/;
        s/always.*/$output/" source.v >buffered.v
    expect 0 "$FTX" check --tmr buffered.v buffered.v --exclude 'u.*' --exclude 'y*' --exclude '*.v:*'
    says '1 in the clock tree of a macro'
done

# No bitstream fills an SPRAM, so its copies start unalike.
cat >large.v <<'END'
module top (input clk, we, input [13:0] a, input [15:0] d, output [15:0] q);
  SB_SPRAM256KA u (.CLOCK(clk), .ADDRESS(a), .DATAIN(d), .MASKWREN(4'hf), .WREN(we), .CHIPSELECT(1'b1), .DATAOUT(q));
endmodule
END
expect 0 "$FTX" check --tmr large.v "${one[@]}"
says 'no word of an SB_SPRAM256KA is read before it is written'

# A clock that only blocks use is struck like any other, and a buffer that also carries data stays a site.
cat >apart.v <<'END'
module top (input clk, ram_clk, d, output q, output reg y = 0);
  SB_RAM40_4K u (.RCLK(ram_clk), .WCLK(ram_clk), .RE(1'b1), .WE(1'b1), .WDATA({16{d}}), .RDATA(q));
  always @(posedge clk) y <= d;
endmodule
END
expect 0 "$FTX" transform --tmr --triple-clock --shared-inputs apart.v -o tmr.v
expect 0 "$FTX" check --tmr apart.v tmr.v "${one[@]}"
expect 1 "$FTX" check --tmr apart.v tmr.v "${one[@]}" --strike-clocks
says 'ram_clk:edge'
sed 's/(ram_clk)/(tree)/g; s/y <= d/y <= tree/; s/^  SB_RAM/  wire tree; BUFG g (.I(ram_clk), .O(tree));\n&/' apart.v >shared.v
expect 1 "$FTX" check shared.v shared.v --exclude 'u.*' --exclude 'y*'
says 'a glitch at tree'
