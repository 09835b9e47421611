`timescale 1ns / 1ps
module tb #(
    parameter BUG = 0  // 1 clocks the bus too fast
);
  reg clk = 0;
  initial forever #5 clk = !clk;

  wire cs_n, a0, scl, si, res_n, done;
  controller #(.HALF_BIT(BUG != 0 ? 2 : 3)) dut (clk, cs_n, a0, scl, si, res_n, done);

  lcdref_st7565_spi #(.OPTIONS("panel=g986 image=glass.png")) lcd (
      .cs_n(cs_n), .a0(a0), .scl(scl), .si(si), .res_n(res_n)
  );

  always @(posedge done) $finish;
endmodule
