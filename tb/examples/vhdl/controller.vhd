-- Sets up a 98x64 ST7565 over the 8080 bus and draws a chessboard, polling BUSY before each byte.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity controller is
  generic (WRITE_PULSE : time);  -- the chip needs 80 ns
  port (
    cs_n, a0, wr_n, rd_n : out   std_logic := '1';
    res_n                : out   std_logic := '0';
    d                    : inout std_logic_vector(7 downto 0) := (others => 'Z')
  );
end;

architecture behaviour of controller is
  constant SETUP : integer_vector := (16#A2#, 16#A0#, 16#C0#, 16#25#, 16#81#, 16#24#, 16#2F#);
begin
  process
    procedure send(is_data : std_logic; value : natural) is
      variable busy : std_logic := '1';
    begin
      a0 <= '0';
      while busy /= '0' loop
        rd_n <= '0', '1' after 140 ns;
        wait for 140 ns;
        busy := d(7);
        wait for 100 ns;
      end loop;
      a0 <= is_data;
      d <= std_logic_vector(to_unsigned(value, 8)), (others => 'Z') after 120 ns;
      wr_n <= '0', '1' after WRITE_PULSE;
      wait for 240 ns;
    end;
  begin
    res_n <= '1' after 1 us;
    cs_n <= '0' after 2 us;
    wait for 3 us;
    for i in SETUP'range loop
      send('0', SETUP(i));
    end loop;
    for page in 0 to 7 loop
      send('0', 16#B0# + page);
      send('0', 16#10#);
      send('0', 16#00#);
      for column in 0 to 97 loop
        send('1', 255 * ((page + column / 8) mod 2));
      end loop;
    end loop;
    send('0', 16#AF#);
    wait;
  end process;
end;
