-- The model behind every lcdref_* entity, over GHDL's VHPIDIRECT. Not for direct use.

package lcdref_sim is
  type handle is access integer;
  subtype c_string is string(1 to 8192);  -- constrained, so that C receives a plain pointer

  procedure guard_exit;
  impure function open_sim(path, pinout, options : c_string; second : time) return handle;
  procedure step(variable sim : in handle; ticks : time; levels, unknown : integer;
                 drive : out integer; delay : out time);

  attribute foreign of guard_exit : procedure is "VHPIDIRECT liblcdref_sim.so lr_sim_guard_exit";
  attribute foreign of open_sim : function is "VHPIDIRECT liblcdref_sim.so lr_sim_open";
  attribute foreign of step : procedure is "VHPIDIRECT liblcdref_sim.so lr_vhdl_step";
end;

-- The language wants bodies, though they never run.
package body lcdref_sim is
  procedure guard_exit is
  begin
    report "lcdref needs GHDL's VHPIDIRECT" severity failure;
  end;

  impure function open_sim(path, pinout, options : c_string; second : time) return handle is
  begin
    return null;
  end;

  procedure step(variable sim : in handle; ticks : time; levels, unknown : integer;
                 drive : out integer; delay : out time) is
  begin
  end;
end;

library ieee;
use ieee.std_logic_1164.all;
use work.lcdref_sim.all;

entity lcdref_pins is
  generic (PATH, PINOUT, OPTIONS : string);
  port (
    pins : in  std_logic_vector(15 downto 0);  -- the pin word of lcdref.h, under a 1
    data : out std_logic_vector(7 downto 0) := (others => 'Z')
  );
end;

architecture model of lcdref_pins is
  constant UNKNOWN_BIT : natural := 8;  -- in the drive word
  constant DRIVING_BIT : natural := 16;

  type level_table is array (std_ulogic) of natural;
  constant AVAL : level_table := ('0' | 'L' | 'Z' => 0, others => 1);
  constant BVAL : level_table := ('0' | 'L' | '1' | 'H' => 0, others => 1);

  function word(levels : std_logic_vector; bits : level_table) return natural is
    variable sum : natural := 0;
  begin
    for i in levels'range loop
      sum := 2 * sum + bits(levels(i));
    end loop;
    return sum;
  end;

  function level(drive, index : natural) return std_logic is
  begin
    if drive < 2 ** DRIVING_BIT then
      return 'Z';
    elsif drive / 2 ** (UNKNOWN_BIT + index) mod 2 = 1 then
      return 'W';  -- hides a pull-up, but not another driver
    end if;
    return to_x01(bit'val(drive / 2 ** index mod 2));
  end;

  function to_c(text : string) return c_string is
    variable padded : c_string := (others => NUL);
  begin
    assert text'length < c_string'length report "lcdref: OPTIONS is too long" severity failure;
    padded(1 to text'length) := text;
    return padded;
  end;

  -- ":tb:lcd:" becomes "tb.lcd".
  function dotted(name : string) return string is
    variable text : string(1 to name'length) := name;
  begin
    for i in text'range loop
      if text(i) = ':' then
        text(i) := '.';
      end if;
    end loop;
    return text(2 to text'length - 1);
  end;
begin
  process
    variable sim : handle;
    variable drive : integer;
    variable delay : time;
  begin
    guard_exit;
    sim := open_sim(to_c(dotted(PATH)), to_c(PINOUT), to_c(OPTIONS), 1 sec);
    assert sim /= null report "lcdref cannot start" severity failure;
    loop
      step(sim, now, word(pins, AVAL), word(pins, BVAL), drive, delay);
      for i in data'range loop
        data(i) <= level(drive, i);
      end loop;
      if delay = 0 sec then
        wait on pins;
      else
        wait on pins for delay;
      end if;
    end loop;
  end process;
end;
