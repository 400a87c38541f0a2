-- Latches in the usual styles, and two architectures of one entity.
library ieee;
use ieee.std_logic_1164.all;

entity stage is
  port (en, d : in std_logic; q : out std_logic);
end;

architecture passing of stage is
begin
  q <= d;
end;

architecture inverting of stage is
begin
  q <= not d;
end;

architecture holding of stage is
begin
  q <= d when en = '1';
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(23 downto 0));
end;

architecture rtl of dut is
  type pair is record
    low, high : std_logic;
  end record;
  signal plain, chosen : std_logic_vector(1 downto 0) := "01";
  signal part : std_logic_vector(3 downto 0) := "1010";
  signal count : integer range 0 to 3 := 2;
  signal fields : pair := ('1', '0');
begin
  plain <= a(1 downto 0) when b(0) = '1';
  y(1 downto 0) <= plain;

  decode : process (a, b)
  begin
    case b(3 downto 1) is
      when "111" => chosen <= a(3 downto 2);
      when "011" | "101" => chosen(0) <= a(4);
      when "110" => chosen <= not a(3 downto 2);
      when others => null;
    end case;
    part(3) <= a(7);
    if b(4) = '1' then
      part(2 downto 0) <= "000";
    elsif unsigned(a) < 100 then
      part(1) <= b(5);
    elsif b(6) = '1' then
      part(2 downto 1) <= a(1 downto 0);
      if a(2) = '1' then count <= to_integer(unsigned(b(1 downto 0))); end if;
    end if;
    if a(5) = '1' then fields.low <= b(7); else fields.high <= b(6); end if;
  end process;
  y(11 downto 2) <= chosen & part & std_logic_vector(to_unsigned(count, 2)) & fields.low & fields.high;

  process (a, b)
    variable kept : std_logic := '1';
  begin
    if a(6) = '1' then kept := b(2); end if;
    y(12) <= kept xor a(0);
    if b(7) = '1' then y(14 downto 13) <= a(4 downto 3); end if;
  end process;

  lanes : for i in 0 to 1 generate
    signal held : std_logic := '0';
  begin
    held <= a(i) when b(i + 2) = '0';
    y(15 + i) <= held;
  end generate;

  y(17) <= a(0) when b(1 downto 0) = "00" else a(1) when b(1 downto 0) = "10";

  one : entity work.stage(holding) port map (b(5), a(5), y(18));
  two : entity work.stage(passing) port map (b(5), a(5), y(19));
  three : entity work.stage(inverting) port map (b(5), a(5), y(20));
  four : entity work.stage(holding) port map (a(5), b(5), y(21));
  y(22) <= plain(0) when a(7) = '1' else chosen(1);
  y(23) <= part(1) xor rst when rising_edge(clk);
end;
