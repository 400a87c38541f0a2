-- Choices with `others`, registers with resets and initial values, variables, and constants wider than a word.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(127 downto 0));
end;

architecture rtl of dut is
  type state_t is (idle, busy, late, done, stuck);
  signal state : state_t;
  signal wide : std_logic_vector(47 downto 8) := x"123456789a";
  signal both : unsigned(3 downto 0) := "1010";
  signal rising : std_logic_vector(0 to 7) := x"c5";
  signal kept, low : std_logic := '1';
  signal count : integer range -3 to 4 := -2;
  signal first : std_logic_vector(7 downto 0);
  signal rst_n : std_logic;
  signal never : std_logic_vector(1 downto 0) := "10";
begin
  rst_n <= not rst;
  with a(2 downto 0) select y(3 downto 0) <= x"1" when "000", b(3 downto 0) when "001" | "110", x"0" when "100",
                                             b(7 downto 4) when others;
  process (clk, rst) begin
    if rst = '1' then
      state <= idle;
      both <= "0101";
    elsif rising_edge(clk) then
      both <= both + 1;
      kept <= a(0);
      case state is
        when idle => if a(0) = '1' then state <= busy; end if;
        when busy | late => if a(1) = '1' then state <= done; else state <= late; end if;
        when others => state <= idle;
      end case;
    end if;
  end process;
  process (clk, rst_n) begin
    if rst_n = '0' then low <= '0'; elsif clk'event and clk = '1' then low <= b(0); end if;
  end process;
  process (clk)
    variable sum : unsigned(3 downto 0) := x"3";
  begin
    if rising_edge(clk) then
      y(7 downto 4) <= std_logic_vector(sum);
      sum := sum + unsigned(a(3 downto 0));
      y(11 downto 8) <= std_logic_vector(sum);
      wide <= wide(46 downto 8) & (wide(47) xor a(5));
      rising(to_integer(unsigned(a(2 downto 0)))) <= b(1);
      if b(2) = '1' then rising(to_integer(unsigned(a(5 downto 3)))) <= b(3); end if;
      if count = 4 then count <= -3; else count <= count + 1; end if;
    end if;
  end process;
  u : entity work.indexed port map (clk, a(0), b(4), y(127 downto 126));
  y(14 downto 12) <= std_logic_vector(to_unsigned(state_t'pos(state), 3));
  y(72 downto 15) <= wide & std_logic_vector(both) & rising & kept & low & std_logic_vector(to_signed(count, 4));
  y(112 downto 73) <= x"fedcba9876" when a(4) = '1' else x"0123456789";
  y(115 downto 113) <= rising(to_integer(unsigned(b(2 downto 0)))) & never;
  y(117 downto 116) <= a(to_integer(unsigned(b(1 downto 0))) * 2 + 1 downto to_integer(unsigned(b(1 downto 0))) * 2);
  y(125 downto 118) <= first;
  process (all) begin
    first <= (others => '0');
    for k in a'range loop
      if a(k) = '1' then first(k) <= '1'; exit; end if;
    end loop;
  end process;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity indexed is
  port (clk, i, d : in std_logic; q : out std_logic_vector(1 downto 0));
end;

architecture rtl of indexed is
begin
  process (clk) begin
    if rising_edge(clk) then q(to_integer(unsigned'(0 => i))) <= d; end if;
  end process;
end;
