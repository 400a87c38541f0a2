-- Memories in both directions and with offsets, read before and after a write, with two ports; and a ROM.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(31 downto 0));
end;

architecture rtl of dut is
  subtype nibble is std_logic_vector(3 downto 0);
  type rising_t is array (0 to 3) of nibble;
  type falling_t is array (3 downto 0) of nibble;
  type offset_t is array (2 to 5) of nibble;
  type high_t is array (9 downto 6) of nibble;
  type rom_t is array (0 to 15) of nibble;
  constant rom : rom_t := (x"3", x"1", x"4", x"1", x"5", x"9", x"2", x"6", x"a", x"b", x"c", others => x"7");
  signal rising : rising_t := (x"1", x"2", x"3", x"4");
  signal falling, twice : falling_t := (x"5", x"6", x"7", x"8");
  signal offset : offset_t := (x"9", x"a", others => x"b");
  signal high : high_t := (x"c", x"d", x"e", x"f");
  signal w, r : integer range 0 to 3;
begin
  w <= to_integer(unsigned(a(1 downto 0)));
  r <= to_integer(unsigned(a(3 downto 2)));
  process (clk) begin
    if rising_edge(clk) then
      if a(4) = '1' then
        rising(w) <= b(3 downto 0);
        falling(w) <= b(3 downto 0);
        offset(w + 2) <= b(3 downto 0);
        high(w + 6) <= b(7 downto 4);
      end if;
      y(3 downto 0) <= rising(r);
      if a(5) = '1' then y(7 downto 4) <= offset(r + 2); end if;
    end if;
  end process;
  y(11 downto 8) <= falling(r);
  y(15 downto 12) <= high(r + 6);
  y(19 downto 16) <= rom(to_integer(unsigned(b(3 downto 0))));
  process (clk)
    variable words : rising_t := (others => x"0");
  begin
    if rising_edge(clk) then
      if a(6) = '1' then words(w) := b(3 downto 0); end if;
      y(23 downto 20) <= words(r);
    end if;
  end process;
  process (clk)
    variable words : falling_t := (others => x"f");
  begin
    if rising_edge(clk) then
      y(27 downto 24) <= words(r);
      if a(6) = '1' then words(w) := b(3 downto 0); end if;
    end if;
  end process;
  process (clk) begin
    if rising_edge(clk) then
      if a(7) = '1' then twice(w) <= b(3 downto 0); end if;
      if a(6) = '1' then twice(r) <= b(7 downto 4); end if;
    end if;
  end process;
  y(31 downto 28) <= twice(to_integer(unsigned(b(1 downto 0))));
end;
