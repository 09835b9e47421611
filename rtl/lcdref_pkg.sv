// Request codes, and the arithmetic that turns datasheet times into clocks.
package lcdref_pkg;

  // A design seldom uses every code.
  /* verilator lint_off UNUSEDPARAM */
  localparam [1:0] OP_COMMAND = 2'd0;
  localparam [1:0] OP_WRITE = 2'd1;
  localparam [1:0] OP_STATUS = 2'd2;
  localparam [1:0] OP_READ = 2'd3;
  /* verilator lint_on UNUSEDPARAM */

  function automatic is_read(input [1:0] op);
    is_read = op == OP_STATUS || op == OP_READ;
  endfunction

  function automatic is_data(input [1:0] op);
    is_data = op == OP_WRITE || op == OP_READ;
  endfunction

  function automatic integer max(input integer a, input integer b);
    max = a > b ? a : b;
  endfunction

  // The width of a register that holds 0 to count - 1.
  function automatic integer bits_for(input integer count);
    bits_for = count > 2 ? $clog2(count) : 1;
  endfunction

  // How many of the T6963C's bytes cover a row.
  function automatic integer cells(input integer width, input integer font);
    cells = (width + font - 1) / max(font, 1);
  endfunction

  // Rounded down, so that counts also suffice in a simulator that rounds to a picosecond. A clock
  // that is too slow must get as far as the parameter checks.
  function automatic integer period_ps(input integer clk_hz);
    period_ps = clk_hz < 1000 ? 1 : 32'(64'd1_000_000_000_000 / 64'(clk_hz));
  endfunction

  // The fewest clocks that last longer than `ns`.
  function automatic integer clocks_beyond(input integer ns, input integer clk_hz);
    clocks_beyond = ns * 1000 / period_ps(clk_hz) + 1;
  endfunction

  // The fewest clocks that last `ns`, but never none: two pins must not share an edge even where
  // the limit between them is 0.
  function automatic integer clocks(input integer ns, input integer clk_hz);
    clocks = max(1, (ns * 1000 + period_ps(clk_hz) - 1) / period_ps(clk_hz));
  endfunction

endpackage
