-- As corners.v. The clock runs for ever, so the run needs std.env or --stop-time to end it.
library ieee;
use ieee.std_logic_1164.all;

entity corners is
  generic (ENDING : string := "plain"; FINISHES : boolean := true);
end;

architecture bench of corners is
  signal wr_n, rd_n : std_logic := 'H';
  signal res_n, clock : std_logic := '0';
  signal d : std_logic_vector(7 downto 0);
begin
  clock <= not clock after 1 us;
  d <= (others => 'H');

  lcd : entity work.lcdref_st7565 generic map ("json=report.json")
    port map (cs_n => 'L', a0 => 'L', wr_n => wr_n, rd_n => rd_n, res_n => res_n, d => d);

  process
    procedure pulse(signal strobe : out std_logic; width : time) is
    begin
      strobe <= '0';
      wait for width;
      strobe <= 'H';
    end;
  begin
    res_n <= '1' after 2 us;
    d <= x"E3";
    wait for 4000.6 ns;
    pulse(wr_n, 80 ns - boolean'pos(ENDING = "short") * 1 ps);
    d <= (others => 'Z') after 100 ns;
    wait for 200 ns;
    pulse(rd_n, 140 ns);
    report "status " & to_hstring(d);
    d <= x"E3" after 300 ns;
    wait for 600 ns;
    if ENDING = "delta" then
      pulse(wr_n, 0 ns);
    elsif ENDING = "spike" then
      pulse(wr_n, 1 ps);
    elsif ENDING = "last" then
      pulse(wr_n, 10 ns);
      for delta in 1 to 4 loop
        wait for 0 ns;
      end loop;
      std.env.finish;
    end if;
    res_n <= '0' after 1 us;
    wait for 2 us;
    if FINISHES then
      std.env.finish;
    end if;
    wait;
  end process;
end;
