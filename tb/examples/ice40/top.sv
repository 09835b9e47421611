// A test card on a 128x64 ST7565, over the serial bus, from a Lattice iCEstick: a border, and a
// triangle that marks the top left corner. It turns inverse and back every few seconds.
module top (
    input  logic clk_i,   // 12 MHz
    output logic ready_o, // the green LED

    output logic lcd_res_no,
    output logic lcd_cs_no,
    output logic lcd_a0_o,
    output logic lcd_scl_o,
    output logic lcd_si_o
);

  // Flip-flops start at 0. The first 1024 clocks are the reset, and the next 1024 draw the card.
  logic [25:0] clocks_q = '0;
  logic rst_nq = 1'b0;
  logic drawn_q = 1'b0;

  always_ff @(posedge clk_i) begin
    clocks_q <= clocks_q + 1'b1;
    if (&clocks_q[9:0]) {drawn_q, rst_nq} <= {rst_nq, 1'b1};
  end

  logic [2:0] page;
  logic [6:0] x;
  logic [7:0] dots;
  assign {page, x} = clocks_q[9:0];

  for (genvar row = 0; row < 8; row = row + 1) begin : g_dot
    logic [5:0] y;
    assign y = {page, 3'(row)};
    assign dots[row] = x == 0 || x == 127 || y == 0 || y == 63 || 8'(x) + 8'(y) < 32;
  end

  logic [5:0] unused_d;

  /* verilator lint_off PINCONNECTEMPTY */
  lcdref_st7565_ctrl #(
      .CLK_HZ    (12_000_000),
      .MARGIN_NS (10),
      .BUS       ("SPI"),
      .REFRESH_US(500_000)
  ) u_ctrl (
      .clk_i,
      .rst_ni(rst_nq),

      .enable_i (drawn_q),
      .sleep_i  (1'b0),
      .update_i (1'b0),
      .refresh_i(1'b0),
      .ready_o,
      .busy_o   (),
      .timeout_o(),
      .repairs_o(),

      .fb_we_i    (rst_nq && !drawn_q),
      .fb_text_i  (1'b0),
      .fb_page_i  ({1'b0, page}),
      .fb_column_i({1'b0, x}),
      .fb_data_i  (dots),

      .set_contrast_i  (1'b0),
      .contrast_i      (6'd0),
      .set_inverse_i   (clocks_q[24:0] == '0),
      .inverse_i       (clocks_q[25]),
      .set_start_line_i(1'b0),
      .start_line_i    (6'd0),

      .raw_hold_i     (1'b0),
      .raw_valid_i    (1'b0),
      .raw_ready_o    (),
      .raw_op_i       (2'd0),
      .raw_data_i     (8'h00),
      .raw_chips_i    (2'd0),
      .raw_rsp_valid_o(),
      .raw_rsp_data_o (),

      .lcd_res_no,
      .lcd_cs_no,
      .lcd_cs_slave_no(),
      .lcd_a0_o,
      .lcd_wr_no      (),
      .lcd_rd_no      (),
      .lcd_d_o        ({lcd_si_o, lcd_scl_o, unused_d}),
      .lcd_d_oe_o     (),
      .lcd_d_i        (8'h00)
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule
