-- Gives the entity `dut` a row of the file `rows` in each cycle, and prints its outputs before the rising edge.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

entity bench is
  generic (width : positive := 1);
end;

architecture run of bench is
  signal clk, rst : std_logic := '0';
  signal a, b : std_logic_vector(7 downto 0) := x"00";
  signal y : std_logic_vector(width - 1 downto 0);
begin
  u : entity work.dut port map (clk => clk, rst => rst, a => a, b => b, y => y);
  process
    file rows : text open read_mode is "rows";
    variable row : line;
    variable reset : std_logic;
    variable word : std_logic_vector(7 downto 0);
  begin
    readline(rows, row);
    while not endfile(rows) loop
      readline(rows, row);
      read(row, reset); rst <= reset;
      read(row, word); a <= word;
      read(row, word); b <= word;
      wait for 4 ns;
      write(output, to_string(y) & LF);
      clk <= '1';
      wait for 4 ns;
      clk <= '0';
      wait for 2 ns;
    end loop;
    wait;
  end process;
end;
