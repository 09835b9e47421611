// The pins of a parallel bus, for either chip. Limits are picoseconds. Two pins with a rule
// between them may not change on one edge, even where its limit is 0. A reset may cut a transfer
// short, so the minimums hold while /RES is high; the bus is never contended, reset or not.
module parallel_rules #(
    parameter integer CLK_HZ = 1,
    parameter integer ADDRESS_SETUP = 0,  // to the start of the access
    parameter integer ADDRESS_TO_END = 0,
    parameter integer ADDRESS_HOLD = 0,
    parameter integer CYCLE = 0,
    parameter integer WRITE_WIDTH = 0,
    parameter integer READ_WIDTH = 0,
    parameter integer WRITE_GAP = 0,
    parameter integer READ_GAP = 0,
    parameter integer DATA_SETUP = 0,
    parameter integer DATA_HOLD = 0,
    parameter integer ACCESS = 0,
    parameter integer RELEASE = 0
) (
    input logic       clk_i,
    input logic       res_ni,
    input logic [1:0] selected_i,
    input logic [1:0] address_i,   // A0 or C/D, and on the 6800 bus R/W
    input logic       writing_i,
    input logic       reading_i,
    input logic [7:0] d_i,
    input logic       d_oe_i,

    output logic wrote_o,  // an access ended at the latest edge
    output logic read_o
);

  logic writing_q = 1'b0, reading_q = 1'b0, was_read_q = 1'b0;
  logic [3:0] address_q;
  logic [8:0] data_q;
  always_ff @(posedge clk_i) begin
    writing_q <= writing_i;
    reading_q <= reading_i;
    address_q <= {selected_i, address_i};
    data_q    <= {d_oe_i, d_i};
    if (!res_ni || writing_i || reading_i) was_read_q <= reading_i;
  end

  logic active, was_active, started, ended, address_moved, data_moved;
  assign active        = writing_i || reading_i;
  assign was_active    = writing_q || reading_q;
  assign started       = active && !was_active;
  assign ended         = was_active && !active;
  assign address_moved = {selected_i, address_i} != address_q;
  assign data_moved    = {d_oe_i, d_i} != data_q;
  assign wrote_o       = res_ni && ended && writing_q;
  assign read_o        = res_ni && ended && reading_q;

  function automatic integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  localparam integer START_RANGE = larger(CYCLE, larger(READ_WIDTH, ACCESS));
  localparam integer END_RANGE = larger(READ_GAP, RELEASE);
  localparam integer ADDRESS_RANGE = larger(ADDRESS_SETUP, ADDRESS_TO_END);

  logic [31:0] since_start, since_end, since_address, since_data;
  stopwatch #(CLK_HZ, START_RANGE) u_start (clk_i, res_ni, started, since_start);
  stopwatch #(CLK_HZ, END_RANGE) u_end (clk_i, res_ni, ended, since_end);
  stopwatch #(CLK_HZ, ADDRESS_RANGE) u_address (clk_i, res_ni, address_moved, since_address);
  stopwatch #(CLK_HZ, DATA_SETUP) u_data (clk_i, res_ni, data_moved, since_data);

  always_comb begin
    one_strobe : assert (!(writing_i && reading_i));
    if (active) selected : assert (selected_i != 2'b00);
    if (reading_i) one_reader : assert (selected_i != 2'b11);
    if (writing_i) write_driven : assert (d_oe_i);
    if (reading_i || reading_q) read_undriven : assert (!d_oe_i);
    if (d_oe_i && was_read_q && !writing_i) bus_release : assert (since_end >= RELEASE);

    if (res_ni) begin
      if (active || was_active) address_steady : assert (!address_moved);
      if (active && was_active) strobe_steady : assert (writing_i == writing_q);
      if (writing_i || writing_q) data_steady : assert (!data_moved);
      if (address_moved) address_hold : assert (since_end >= ADDRESS_HOLD);
      if (data_moved && !was_read_q) data_hold : assert (since_end >= DATA_HOLD);

      if (started) begin
        address_setup : assert (since_address >= ADDRESS_SETUP);
        cycle : assert (since_start >= CYCLE);
        if (was_read_q) read_gap : assert (since_end >= READ_GAP);
        if (!was_read_q) write_gap : assert (since_end >= WRITE_GAP);
      end
      if (ended) address_to_end : assert (since_address >= ADDRESS_TO_END);
      if (wrote_o) write_width : assert (since_start >= WRITE_WIDTH);
      if (wrote_o) data_setup : assert (since_data >= DATA_SETUP);
      if (read_o) read_width : assert (since_start >= READ_WIDTH);
      if (read_o) access_time : assert (since_start > ACCESS);
    end

    a_write : cover (wrote_o);
    a_read : cover (read_o);
    write_after_read : cover (started && writing_i && was_read_q);
    read_after_read : cover (started && reading_i && was_read_q);
    reset_in_write : cover (writing_q && !res_ni);
    reset_in_read : cover (reading_q && !res_ni);
  end

endmodule
