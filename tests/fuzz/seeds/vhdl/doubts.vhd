library ieee, parts; context ieee.ieee_std_context; use parts.p.all;
package p is signal g : bit; component c generic (n : natural); port (x : inout bit); end component; end;
entity t is port (clk, a : in std_logic; y : out unsigned(1 downto 0)); end;
architecture r of t is alias b : std_logic is a; impure function f return bit is begin return g; end; begin
  process (clk) variable v : bit; begin v := f; if rising_edge(clk) then y <= resize(y, 2) after 1 ns; end if; end process;
  -- pragma translate_off
  y <= "LH"; /* hidden */
  -- pragma translate_on
end;
