-- Records and arrays as ports and signals, generics, components and generates. Its units are in no order.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.shapes.all;

entity dut is
  port (clk, rst : in std_logic; a, b : in std_logic_vector(7 downto 0); y : out std_logic_vector(29 downto 0));
end;

architecture rtl of dut is
  component Stage is
    generic (Step : natural := 1);
    port (Clk : in std_logic; D : in pair; Q : out pair);
  end component;
  type chain_t is array (1 to 3) of pair;
  type grid_t is array (0 to 1, 2 downto 1) of std_logic;
  signal Chain : chain_t;
  signal grid : grid_t;
  signal reg, wire : std_logic;
begin
  Chain(1) <= (Valid => a(7), Data => unsigned(a(3 downto 0)), Halves => (b(1 downto 0), b(3 downto 2)));
  Lane : for i in 3 downto 2 generate
    signal Flag : std_logic;
  begin
    u : Stage generic map (Step => i) port map (clk, Chain(i - 1), Chain(i));
    Flag <= Chain(i).Valid xor b(i);
    y(i + 26) <= Flag;
  end generate;
  wire <= a(0) and b(0);
  reg <= wire when rising_edge(clk);
  process (a, b, reg) begin
    grid <= ((a(0), a(1)), (b(0), reg));
  end process;
  y(27 downto 24) <= (grid(0, 2), grid(1, 1), grid(to_integer(unsigned(b(7 downto 7))), 1), reg);
  flat : for i in 1 to 3 generate
    y(8 * i - 1 downto 8 * i - 8) <= std_logic_vector(Chain(i).Data) & Chain(i).Halves(0) & Chain(i).Halves(1);
  end generate;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.shapes.all;

entity Stage is
  generic (Step : natural := 1);
  port (Clk : in std_logic; D : in pair; Q : out pair);
end;

architecture rtl of Stage is
  signal Held : pair := ('0', x"9", ("01", "10"));
begin
  Held <= (D.Valid, D.Data + Step, (D.Halves(1), D.Halves(0))) when rising_edge(Clk);
  Q <= Held;
end;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package shapes is
  type halves_t is array (0 to 1) of std_logic_vector(1 downto 0);
  type pair is record
    Valid : std_logic;
    Data : unsigned(5 downto 2);
    Halves : halves_t;
  end record;
end;
