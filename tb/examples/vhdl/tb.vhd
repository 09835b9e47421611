library ieee;
use ieee.std_logic_1164.all;

entity tb is
  generic (BUG : natural := 0);  -- 1 makes the write pulse too short
end;

architecture bench of tb is
  signal cs_n, a0, wr_n, rd_n, res_n : std_logic;
  signal d : std_logic_vector(7 downto 0);
begin
  dut : entity work.controller
    generic map (80 ns - BUG * 10 ns) port map (cs_n, a0, wr_n, rd_n, res_n, d);

  lcd : entity work.lcdref_st7565
    generic map (OPTIONS => "panel=g986 image=glass.png")
    port map (cs_n => cs_n, a0 => a0, wr_n => wr_n, rd_n => rd_n, res_n => res_n, d => d);
end;
