-- The packages of Synopsys, in the VHDL of 1993. Each entity sees only the packages that it names.
library ieee;
use ieee.std_logic_1164.all;
use ieee.std_logic_unsigned.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(11 downto 0));
end;

architecture rtl of dut is
  signal count : std_logic_vector(3 downto 0) := "0000";
begin
  process (clk) begin
    if clk'event and clk = '1' then
      if count = 11 then count <= "0000"; else count <= count + a(0); end if;
    end if;
  end process;
  y(3 downto 0) <= count;
  y(4) <= '1' when a(3 downto 0) < 16 else '0';
  y(5) <= '1' when 9 > a(3 downto 0) else '0';
  y(6) <= '1' when a(2 downto 0) >= b(3 downto 0) else '0';
  u : entity work.with_sign port map (b(3 downto 0), y(10 downto 7), y(11));
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.std_logic_signed.all;

entity with_sign is
  port (d : in std_logic_vector(3 downto 0); rest : out std_logic_vector(3 downto 0); small : out std_logic);
end;

architecture rtl of with_sign is
begin
  rest <= 3 - d;
  small <= '1' when d < 2 else '0';
end;
