// lcdref_axil with the model on its pins, which judges their traffic and the last picture.
`timescale 1ns / 1ps
module bench #(
    parameter [63:0] CHIP = "ST7565",
    parameter integer WIDTH = 98,
    parameter integer HEIGHT = 64,
    parameter OPTIONS = ""
);

  logic clk_i = 1'b0;
  logic rst_ni = 1'b0;
  always #62.5 clk_i = !clk_i;

  logic s_axil_awvalid, s_axil_wvalid, s_axil_bready, s_axil_arvalid, s_axil_rready;
  logic [13:0] s_axil_awaddr, s_axil_araddr;
  logic [2:0] s_axil_awprot, s_axil_arprot;
  logic [31:0] s_axil_wdata;
  logic [ 3:0] s_axil_wstrb;
  wire s_axil_awready, s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid, irq_o;
  wire [1:0] s_axil_bresp, s_axil_rresp;
  wire [31:0] s_axil_rdata;

  wire lcd_res_no, lcd_cs_no, lcd_cs_slave_no, lcd_a0_o, lcd_wr_no, lcd_rd_no, lcd_d_oe_o;
  wire [7:0] lcd_d_o, answer;

  logic unplugged = 1'b0;  // the data pins read low

  lcdref_axil #(
      .CHIP      (CHIP),
      .CLK_HZ    (8_000_000),
      .WIDTH     (WIDTH),
      .HEIGHT    (HEIGHT),
      .REFRESH_US(1_000_000),
      .READBACK  (1),
      .VDD_MV    (3300),
      .RATIO     (5),
      .VOLUME    (36),
      .TIMEOUT_US(50),
      .FONT      (6)
  ) u_dut (
      .lcd_d_i(unplugged ? 8'h00 : answer),
      .*
  );

  if (CHIP == "T6963C") begin : g_t6963c
    lcdref_t6963c_split #(
        .OPTIONS(OPTIONS)
    ) u_lcd (
        .ce_n     (lcd_cs_no),
        .cd       (lcd_a0_o),
        .wr_n     (lcd_wr_no),
        .rd_n     (lcd_rd_no),
        .res_n    (lcd_res_no),
        .host_d   (lcd_d_o),
        .host_d_oe(lcd_d_oe_o),
        .lcd_d    (answer)
    );
  end else begin : g_st7565
    lcdref_st7565_split #(
        .OPTIONS(OPTIONS)
    ) u_lcd (
        .cs_n     (lcd_cs_no),
        .a0       (lcd_a0_o),
        .wr_n     (lcd_wr_no),
        .rd_n     (lcd_rd_no),
        .res_n    (lcd_res_no),
        .host_d   (lcd_d_o),
        .host_d_oe(lcd_d_oe_o),
        .lcd_d    (answer)
    );
  end

endmodule
