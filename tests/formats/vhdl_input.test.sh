#!/usr/bin/env bash
# VHDL's files, libraries, generics and names; what is listed, and what is refused.
# shellcheck source=tests/support/expect.sh
source "$FTX_SOURCE/tests/support/expect.sh"
ieee='library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;'

# Names have the source's letter case, indices, fields and lines.
expect 0 "$FTX" sim "$FTX_SOURCE/tests/formats/vhdl/structure.vhd" --cycles 1 --show '*'
for name in 'Lane[3].u.Held.Data[5]' 'Lane[2].u.Held.Halves[0][1]' 'Lane[3].u.Held.Valid' 'Lane[2].Flag' 'u.structure.vhd:54'; do
    says "$name"
done

# Files come in any order, and go into the library that the text looks for them in.
echo "$ieee library parts; use parts.sizes.all;
entity Top is generic (Width : positive := 2; Inverts : boolean := false);
port (clk : in std_logic; d : in unsigned(first to first + Width - 1); q : out unsigned(Width + 3 downto 4)); end;
architecture rtl of Top is begin u : entity parts.delay generic map (Width, Inverts) port map (clk, d, q); end;" >top.vhd
echo "$ieee entity delay is generic (n : positive; inverts : boolean);
port (clk : in std_logic; d : in unsigned(n - 1 downto 0); q : out unsigned(n - 1 downto 0) := (others => '0')); end;
architecture rtl of delay is signal force : unsigned(d'range); -- a keyword since 2008
begin force <= not d when inverts else d; q <= force when rising_edge(clk); end;" >'a delay.vhdl'
printf '\xef\xbb\xbfpackage sizes is -- \xc2\xb5\r\nconstant first : natural := 1; end;\r\n' >sizes.VHD
echo 'module Top(input clk, input [1:3] d, output reg [6:4] q = 0); always @(posedge clk) q <= ~d; endmodule' >top.v
others=(--with 'a delay.vhdl' --with sizes.VHD)
expect 0 "$FTX" check top.v top.vhd "${others[@]}" --param width=3 --param INVERTS=true --exclude '*' --exact
expect 1 "$FTX" check top.v top.vhd --work parts "${others[@]}" --work work --param width=3 --exclude '*' --top Top
expect 2 "$FTX" stats top.vhd "${others[@]}" --vhdl 2008
warns 'a delay.vhdl:3:'
expect 2 "$FTX" stats top.vhd --work other "${others[@]}"
warns 'top.vhd:1:'
warns '"parts"; give its files after --work NAME'
expect 2 "$FTX" convert top.vhd "${others[@]}" --to v -o sizes.VHD
printf '%s\n' top.vhd '-work parts' '"a delay.vhdl"' sizes.VHD -93 -gWidth=3 -gInverts=true >design.f
expect 0 "$FTX" check top.v design.f --exclude '*' --exact

# `reads STATUS DECLARATIONS BODY [OPTION]...`; the body is on line 4.
reads() {
    echo "$ieee entity t is port (clk, a, b : in std_logic; s : in unsigned(1 downto 0); q, y : out std_logic := '0';
pad : inout std_logic := 'Z'); end;
architecture rtl of t is signal m : std_logic := '0'; $2 begin
$3
end;" >t.vhd
    expect "$1" "$FTX" stats t.vhd --json "${@:4}"
}
plain() {
    reads 0 "$@"
    ! grep -q 'may differ' err || complain "something is listed"
}
listed() {
    reads 0 "$1" "$2"
    for phrase in "${@:3}"; do
        warns "$phrase"
        says "$phrase"
    done
}
plain '' "process (a, s, b) variable v : std_logic; begin v := a; if s'length = 2 and s(0) = '1' then v := b; end if; y <= v; end process;
process (clk, a) begin if a = '1' then q <= '0'; elsif rising_edge(clk) then if b = '1' then q <= m; else m <= b; end if; end if; end process;
-- pragma translate_off
assert a = '1' report \"low\";
-- pragma translate_on"
listed 'alias other : std_logic is b; signal c2 : std_logic;' "process (a, s(0)) begin y <= a and other and s(1); end process;
process (clk) begin if m = '1' then q <= '0'; elsif clk'event and clk = '1' then q <= 'H'; end if; end process;
c2 <= clk; m <= a after 1 ns when rising_edge(c2);
-- synthesis translate_off
m <= b;
-- synthesis translate_on" "wakes for 'other'" "wakes for 's'" "wakes for 'm'" "'H' is '1'" 'no delay' \
    "the clock 'clk' and the signals that copy it" 'after translate_off'
says 't.vhd:8'
listed '' \
    "process (a) procedure follow is begin y <= a and b; end; begin follow; end process; q <= '1' when ieee.numeric_std.\"<\"(s, 4) else '0';" \
    "wakes for 'b'" 'where ftx cannot correct it'

reads 0 'signal idle : std_logic;' 'y <= idle;'
says 'an x in y is unknown'

listed '' "process (a, b, s) variable v : std_logic; begin
if b = '1' then y <= v; else y <= a; end if; if a = '1' then v := '0'; elsif b = '1' then v := s(0); end if; end process;" \
    "the variable 'v' has its new value"
listed '' 'process (a, b) variable v : std_logic; begin y <= v and b; v := a; end process;' "the variable 'v' has its new value"
plain '' 'process (clk) variable v : std_logic; begin if rising_edge(clk) then q <= v and b; v := a; end if; end process;'
plain 'attribute iob : string; attribute iob of m : signal is "true";' 'm <= a; y <= m;'
! grep -q attribute err || complain "a vendor's attribute is warned of"
plain '' "q <= a when b = '1';"
warns 'latch'
plain '' "process (a, b, s) begin if a = '1' then m <= '0'; elsif b = '1' then m <= s(0); end if; end process; y <= m;"
warns "'m'"
reads 2 '' "m <= not m when a = '1'; y <= m;"
warns 'loop'
reads 2 '' 'y <= missing;'
warns 't.vhd:4:6: error: no declaration for "missing"'
reads 2 '' "process (clk) begin if rising_edge(clk) then q <= a; elsif falling_edge(clk) then q <= b; end if; end process;"
warns 'two clock edges'
reads 2 '' "process (clk) variable v : unsigned(0 to 3); begin if rising_edge(clk) then v(to_integer(s)) := a; end if; y <= xor v; end process;"
warns 't.vhd:4'

# A component is a Verilog module or a library cell, and an inout port is a pad at every level.
echo 'module Gate(input A, output Y); assign Y = ~A; endmodule' >gate.v
reads 0 'component Gate port (A : in std_logic; Y : out std_logic); end component;
component SB_LUT4 generic (LUT_INIT : bit_vector); port (I0, I1, I2, I3 : in std_logic; O : out std_logic); end component;' \
    "g : gate port map (a, m); l : sb_lut4 generic map (x\"0002\") port map (m, b, '0', '0', y);
p : entity work.driver port map (a, b, pad, q); end;
$ieee entity driver is port (en, d : in std_logic; pad : inout std_logic; level : out std_logic); end;
architecture rtl of driver is begin pad <= d when en = '1' else 'Z'; level <= not pad;" --with gate.v
echo "module t(input clk, a, b, input [1:0] s, output q, y, inout pad);
assign y = ~a & ~b, pad = a ? b : 1'bz, q = ~pad; endmodule" >t.v
expect 0 "$FTX" check t.v t.vhd --with gate.v --top t --exclude '*'

# Where no architecture is named, the last one counts.
gate='entity gate is port (a, b : in bit; y : out bit); end;
architecture first of gate is begin y <= a and b; end;
architecture last of gate is begin y <= a xor b; end;'
user='entity user is port (a, b : in bit; y, z : out bit); end;
architecture rtl of user is component gate port (a, b : in bit; y : out bit); end component;'
binds() {
    printf '%s\n' "$gate" "$user $2 end;" >user.vhd
    echo "module user(input a, b, output y, z); assign y = a ^ b, z = $3; endmodule" >user.v
    expect "$1" "$FTX" check user.v user.vhd --exclude '*'
}
binds 0 'begin u : gate port map (a, b, y); v : entity work.gate port map (a, b, z);' 'a ^ b'
binds 0 'begin v : entity work.gate(first) port map (a, b, z); u : entity work.gate port map (a, b, y);' 'a & b'
binds 0 'for v : gate use entity work.gate(first); for others : gate use entity work.gate;
begin v : gate port map (a, b, z); u : gate port map (a, b, y);' 'a & b'
binds 2 'for v : gate use entity work.gate(first); begin v : gate port map (a, b, z); u : gate port map (a, b, y);' 'a & b'
warns "name it, as in 'for u : gate use entity work.gate(last);'"
echo "$gate configuration chosen of gate is for first end for; end;" >gate.vhd
expect 0 "$FTX" convert gate.vhd --to bench
says 'XOR(a, b)'
warns 'the top is built without its configuration'

# Generics that are real numbers or times, with a default or without.
echo "entity timer is generic (hertz : real; period : time := 1 us; gain : real := 1.0);
port (y : out integer range 0 to 255); end;
architecture rtl of timer is begin y <= integer(hertz * gain / 1.0e6) + period / 1 ns; end;" >timer.vhd
echo 'module timer(output [7:0] y); assign y = 45; endmodule' >timer.v
expect 0 "$FTX" check timer.v timer.vhd --param hertz=50e6 --param period=20ns --param gain=0.5
expect 2 "$FTX" stats timer.vhd --param hertz=fast
warns 'the value is a real number'
expect 2 "$FTX" stats timer.vhd
warns 'timer.vhd:1:'
warns '"hertz" has no default value); give it with --param'

expect 2 env PATH=/nonexistent "$FTX" stats t.vhd
warns "Debian's package is ghdl"
