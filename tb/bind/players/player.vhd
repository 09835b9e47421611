-- Plays traffic.txt into the VHDL entities.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity player is
end;

architecture bench of player is
  type words is array (0 to 4) of std_logic_vector(15 downto 0);
  type buses is array (0 to 4) of std_logic_vector(7 downto 0);
  signal p : words;
  signal d : buses;

  function options(name : string) return string is
  begin
    return "panel=" & name & ".panel image=" & name & ".pbm json=" & name & ".json";
  end;
begin
  host : for i in d'range generate
    d(i) <= p(i)(7 downto 0) when p(i)(15) = '1' else (others => 'Z');
  end generate;

  i8080 : entity work.lcdref_st7565 generic map (options("i8080"))
    port map (p(0)(8), p(0)(10), p(0)(11), p(0)(12), p(0)(13), d => d(0));
  watcher : entity work.lcdref_st7565 generic map (options("watcher") & " passive strict")
    port map (p(0)(8), p(0)(10), p(0)(11), p(0)(12), p(0)(13), d => d(0));
  m6800 : entity work.lcdref_st7565 generic map (options("m6800"))
    port map (p(1)(8), p(1)(10), p(1)(11), p(1)(12), p(1)(13), cs2 => p(1)(9), d => d(1));
  serial : entity work.lcdref_st7565_spi generic map (options("serial"))
    port map (p(2)(8), p(2)(10), p(2)(6), p(2)(7), p(2)(13), cs_slave_n => p(2)(14));
  t6963c : entity work.lcdref_t6963c generic map (options("t6963c"))
    port map (p(3)(8), p(3)(10), p(3)(11), p(3)(12), p(3)(13), d(3));
  split : entity work.lcdref_t6963c generic map (options("split"))
    port map (p(4)(8), p(4)(10), p(4)(11), p(4)(12), p(4)(13), d(4));

  process
    file traffic : text open read_mode is "traffic.txt";
    variable row, printed : line;
    variable delay, lane, word, unknown : natural;
  begin
    while not endfile(traffic) loop
      readline(traffic, row);
      read(row, delay);
      read(row, lane);
      read(row, word);
      read(row, unknown);
      if delay /= 0 then
        wait for delay * 1 ns;
      end if;
      if word >= 2 ** 16 then
        write(printed, "sample " & integer'image(lane) & " ");
        for i in 7 downto 0 loop
          write(printed, std_logic'image(d(lane)(i))(2));
        end loop;
        writeline(output, printed);
      else
        p(lane) <= std_logic_vector(to_unsigned(word, 16) xor (to_unsigned(unknown, 16) and
                                                               (15 downto 0 => 'X')));
      end if;
    end loop;
    wait;
  end process;
end;
