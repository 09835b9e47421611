// The pins of the ST7565's serial bus. Limits are picoseconds, and hold while /RES is high.
module serial_rules #(
    parameter integer CLK_HZ = 1,
    parameter integer T_SCYC = 0,
    parameter integer T_SHW = 0,
    parameter integer T_SLW = 0,
    parameter integer T_SDS = 0,
    parameter integer T_SDH = 0,
    parameter integer T_SAS = 0,
    parameter integer T_SAH = 0,
    parameter integer T_CSS = 0,
    parameter integer T_CSH = 0
) (
    input logic       clk_i,
    input logic       res_ni,
    input logic [1:0] selected_i,
    input logic       a0_i,
    input logic       scl_i,
    input logic       si_i,

    output logic       sampled_o,  // SCL rose at the latest edge
    output logic [2:0] bit_o       // which bit that was, from 7 down
);

  logic [1:0] selected_q = 2'b00;
  logic [2:0] bit_q = 3'd7;
  logic scl_q = 1'b0, si_q, a0_q;

  logic rose, fell, select_moved, si_moved, a0_moved;
  assign rose         = scl_i && !scl_q;
  assign fell         = !scl_i && scl_q;
  assign select_moved = selected_i != selected_q;
  assign si_moved     = si_i != si_q;
  assign a0_moved     = a0_i != a0_q;
  assign sampled_o    = rose;
  assign bit_o        = bit_q;

  always_ff @(posedge clk_i) begin
    {selected_q, scl_q, si_q, a0_q} <= {selected_i, scl_i, si_i, a0_i};
    if (!res_ni) bit_q <= 3'd7;
    else if (rose) bit_q <= bit_q - 1'b1;
  end

  logic [31:0] since_rise, since_fall, since_select, since_si, since_a0;
  stopwatch #(CLK_HZ, T_SCYC) u_rise (clk_i, res_ni, rose, since_rise);
  stopwatch #(CLK_HZ, T_SLW) u_fall (clk_i, res_ni, fell, since_fall);
  stopwatch #(CLK_HZ, T_CSS) u_select (clk_i, res_ni, select_moved, since_select);
  stopwatch #(CLK_HZ, T_SDS) u_si (clk_i, res_ni, si_moved, since_si);
  stopwatch #(CLK_HZ, T_SAS) u_a0 (clk_i, res_ni, a0_moved, since_a0);

  // Stricter than the sheet: A0 is timed around every rising edge, and SCL across selections.
  always_comb begin
    if (scl_i) selected : assert (selected_i != 2'b00);
    if (res_ni) begin
      if (rose) begin
        edge_alone : assert (!select_moved && !si_moved && !a0_moved);
        tSCYC : assert (since_rise >= T_SCYC);
        tSLW : assert (since_fall >= T_SLW);
        tSDS : assert (since_si >= T_SDS);
        tSAS : assert (since_a0 >= T_SAS);
        tCSS : assert (since_select >= T_CSS);
      end
      if (fell) tSHW : assert (since_rise >= T_SHW);
      if (si_moved) tSDH : assert (since_rise >= T_SDH);
      if (a0_moved) tSAH : assert (since_rise >= T_SAH);
      if (select_moved) tCSH : assert (since_rise >= T_CSH);
      if (select_moved) whole_bytes : assert (bit_q == 3'd7);
    end

    a_byte : cover (rose && bit_q == 3'd0);
    a_burst : cover (res_ni && a0_moved && !select_moved && selected_i != 2'b00);
    a_deselection : cover (res_ni && select_moved && selected_i == 2'b00);
    reset_in_byte : cover (!res_ni && bit_q == 3'd4);
  end

endmodule
