// A bus master at 100 MHz that never rests: the least RTL and the most pin changes that the model
// can be set beside. Without the model, reads give a status that is always ready.
`timescale 1ns / 1ps
module bench #(
    parameter [63:0] BUS = "8080",
    parameter WITH_MODEL = 1,
    parameter CLOCKS = 1000
);
  localparam CLK_HZ = 100_000_000;
  localparam TOSHIBA = BUS == "T6963C";

  logic clk_i = 0, rst_ni = 0;
  always #5 clk_i = !clk_i;
  initial #20 rst_ni = 1;
  initial #(10 * CLOCKS) $finish;

  // The ST7565 is sent back to column 0 every 16 bytes. The T6963C is put in auto write.
  logic [31:0] count = 0;
  wire is_command = TOSHIBA ? count == 0 : count[3:0] == 0;
  wire [1:0] req_op_i = {1'b0, !is_command};
  wire [7:0] req_data_i = !is_command ? 8'(count * 77) : TOSHIBA ? 8'hB0 : 8'h00;
  wire req_valid_i = 1, reset_i = 0;
  wire [1:0] req_chips_i = 1;
  wire req_ready_o, rsp_valid_o, idle_o, timeout_o;
  wire [7:0] rsp_data_o;
  always @(posedge clk_i) if (req_ready_o) count <= count + 1;

  wire lcd_res_no, lcd_cs_no, lcd_cs_slave_no, lcd_a0_o, lcd_wr_no, lcd_rd_no, lcd_d_oe_o;
  wire [7:0] lcd_d_o;
  wire [7:0] d = lcd_d_oe_o ? lcd_d_o : 8'hzz;
  wire [7:0] lcd_d_i = WITH_MODEL ? d : 8'hFF;

  if (TOSHIBA) begin
    lcdref_t6963c_master #(.CLK_HZ(CLK_HZ)) dut (.*, .lcd_ce_no(lcd_cs_no), .lcd_cd_o(lcd_a0_o));
  end else begin
    lcdref_st7565_master #(.CLK_HZ(CLK_HZ), .BUS(BUS)) dut (.*);
  end

  if (WITH_MODEL && TOSHIBA) begin
    lcdref_t6963c lcd (lcd_cs_no, lcd_a0_o, lcd_wr_no, lcd_rd_no, lcd_res_no, d);
  end else if (WITH_MODEL && BUS == "SPI") begin
    lcdref_st7565_spi lcd (
        .cs_n(lcd_cs_no), .a0(lcd_a0_o), .scl(d[6]), .si(d[7]), .res_n(lcd_res_no));
  end else if (WITH_MODEL) begin
    lcdref_st7565 #({"bus=", BUS[31:0]}) lcd (
        .cs_n(lcd_cs_no), .a0(lcd_a0_o), .wr_n(lcd_wr_no), .rd_n(lcd_rd_no), .res_n(lcd_res_no),
        .d(d));
  end
endmodule
