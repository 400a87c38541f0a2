-- Every operator that GHDL's netlist has, with and without a sign.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(232 downto 0));
end;

architecture rtl of dut is
  signal ua, ub : unsigned(5 downto 0);
  signal sa, sb, sd : signed(5 downto 0);
  signal ud : unsigned(2 downto 0);
  signal n : integer range 0 to 7;
  signal i, j : integer range -8 to 7;
  function bit_of(c : boolean) return std_logic is
  begin
    if c then return '1'; else return '0'; end if;
  end;
  subtype word is std_logic_vector;
begin
  ua <= unsigned(a(5 downto 0));
  ub <= unsigned(b(5 downto 0)) when a(7) = '1' else ua;
  sa <= signed(ua);
  sb <= signed(ub);
  sd <= signed(b(5 downto 1) & '1');
  ud <= unsigned(b(2 downto 1) & '1');
  n <= to_integer(unsigned(b(7 downto 5)));
  i <= to_integer(signed(a(3 downto 0)));
  j <= to_integer(signed(b(3 downto 0)));
  y(232) <= a(0) when rising_edge(clk);
  y(35 downto 0) <= word((ua and ub) & (ua or ub) & (ua xor ub) & (ua nand ub) & (ua nor ub) & (ua xnor ub));
  y(59 downto 36) <= word(ua + ub) & word(sa - sb(3 downto 0)) & word(-sa) & word(abs sa);
  y(83 downto 60) <= word(ua * ub) & word(sa * sb);
  y(95 downto 84) <= word(ua / ud) & word(ua mod ud) & word(ua rem ud);
  y(113 downto 96) <= word(sa / sd) & word(sa mod sd) & word(sa rem sd);
  y(137 downto 114) <= word(shift_left(ua, n) & shift_right(ua, n)) & word(shift_left(sa, n) & shift_right(sa, n));
  y(153 downto 138) <= word(rotate_left(unsigned(a), n) & rotate_right(unsigned(a), n));
  y(159 downto 154) <= (bit_of(ua = ub), bit_of(ua /= ub), bit_of(ua < ub), bit_of(ua <= ub), bit_of(ua > ub), bit_of(ua >= ub));
  y(163 downto 160) <= (bit_of(sa < sb), bit_of(sa <= sb), bit_of(sa > sb), bit_of(sa >= sb));
  y(167 downto 164) <= (bit_of(sa < -3), bit_of(ua > 17), bit_of(i < j), bit_of(std_match(a(2 downto 0), "1-0")));
  y(170 downto 168) <= (and a(1 downto 0), or a(2 downto 0), xor a);
  y(186 downto 171) <= word(resize(sa, 8)) & word(resize(ua, 8));
  y(194 downto 187) <= word(to_signed(minimum(i, j), 4) & to_signed(maximum(i, j), 4));
  y(204 downto 195) <= word(to_signed(i * j - 5, 10));
  y(216 downto 205) <= word(to_signed(i mod 3, 4) & to_signed(i rem 3, 4) & to_signed(i / 2, 4));
  y(220 downto 217) <= word(to_signed(i mod 4, 4));
  y(231 downto 221) <= word(resize(sa, 3)) & word(to_signed(-i, 8));
end;
