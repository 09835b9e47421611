-- A user's T6963C design, for real dumps: weak pull-ups, a status read before each byte, and a
-- stand-in for the display. It fills a 16x8 glass; byte n of the graphics is 7 * n + 1.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity parallel_tb is
end;

architecture test of parallel_tb is
  signal clk, reset : std_logic := '0';
  signal LCD_nCE, LCD_CD, LCD_nWR, LCD_nRD, LCD_nRST : std_logic;
  signal LCD_DB : std_logic_vector(7 downto 0) := (others => 'Z');
  signal count : unsigned(7 downto 0) := x"00";
begin
  LCD_DB <= (others => 'H');
  LCD_DB <= x"2B" after 50 ns when LCD_nRD = '0' else (others => 'Z') after 20 ns;

  process
    procedure pulse(signal strobe : out std_logic) is
    begin
      wait for 200 ns;
      LCD_nCE <= '0';
      strobe <= '0';
      wait for 200 ns;
      LCD_nCE <= '1';
      strobe <= '1';
      wait for 200 ns;
    end;

    procedure send(cd : std_logic; byte : natural) is
    begin
      LCD_CD <= '1';
      pulse(LCD_nRD);
      LCD_CD <= cd;
      LCD_DB <= std_logic_vector(to_unsigned(byte, 8));
      pulse(LCD_nWR);
      LCD_DB <= (others => 'Z');
      count <= count + 1;
    end;

    procedure set(command, low_byte : natural) is
    begin
      send('0', low_byte);
      send('0', 0);
      send('1', command);
    end;
  begin
    wait for 100 ns;
    (LCD_nCE, LCD_nWR, LCD_nRD, LCD_nRST) <= std_logic_vector'("111L");
    wait for 10 us;
    LCD_nRST <= 'H';
    set(16#42#, 0);
    set(16#43#, 2);
    set(16#24#, 0);
    send('1', 16#B0#);
    for n in 0 to 15 loop
      send('0', 7 * n + 1);
    end loop;
    send('1', 16#B2#);
    send('1', 16#98#);
    wait;
  end process;
end;
