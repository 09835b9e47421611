// Runs the top, or the bitstream made from it, until the model's glass has the test card.
`timescale 1ns / 1ps
module tb;

  logic clk_i = 1'b0;
  always #41.667 clk_i = !clk_i;

  wire ready_o, lcd_res_no, lcd_cs_no, lcd_a0_o, lcd_scl_o, lcd_si_o;
  top u_top (.*);

  lcdref_st7565_spi #(
      .OPTIONS("panel=pcog12864p strict expect=card.pbm image=glass.png")
  ) u_lcd (
      .res_n(lcd_res_no),
      .cs_n (lcd_cs_no),
      .a0   (lcd_a0_o),
      .scl  (lcd_scl_o),
      .si   (lcd_si_o)
  );

  initial begin
    #2ms;
    if (ready_o !== 1'b1) $fatal(1, "the display is not on after 2 ms");
    $finish;
  end

endmodule
