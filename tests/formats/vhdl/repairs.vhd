-- The functions of numeric_std that GHDL 2.0 synthesises wrongly when it is left to itself.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(64 downto 0));
end;

architecture rtl of dut is
  signal u : unsigned(3 downto 0);
  signal odd : unsigned(2 downto 0);
  signal s : signed(3 downto 0);
  signal n : integer range 0 to 31;
  signal i : integer range -16 to 15;
  subtype word is std_logic_vector;
begin
  u <= unsigned(a(3 downto 0));
  odd <= u(2 downto 0);
  s <= signed(u);
  n <= to_integer(unsigned(b(4 downto 0)));
  i <= to_integer(signed(b(4 downto 0)));
  y(0) <= '1' when u < 16 else '0';
  y(1) <= '1' when u = 21 else '0';
  y(2) <= '1' when n >= u else '0';
  y(3) <= '1' when s > -11 else '0';
  y(4) <= '1' when i /= s else '0';
  y(5) <= '1' when s <= i else '0';
  y(13 downto 6) <= word((5 - s) & (i - s));
  y(18 downto 14) <= word(resize(s, 2) & resize(s, signed(odd)));
  y(28 downto 19) <= word(rotate_left(u, n) & rotate_right(odd, n mod 8) & rotate_left(odd, 4));
  y(32 downto 29) <= word(s ror 5);
  y(40 downto 33) <= word((u / 5) & (u mod 3));
  y(47 downto 41) <= word(s rem (-3)) & word(odd rol (-1));
  y(64 downto 49) <= word(u * 21) & word(i * s);
  y(48) <= a(0) when rising_edge(clk);
end;
