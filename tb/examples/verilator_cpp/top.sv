module top #(
    parameter int BUG = 0  // 1 lets go of the data too soon
) (
    input  logic clk,
    output logic done
);
  logic ce_n, cd, wr_n, rd_n, res_n, d_oe;
  logic [7:0] d_out, d_in;
  controller #(.HOLD(BUG != 0 ? 1 : 2)) dut (.*);

  lcdref_t6963c_split #(.OPTIONS("panel=wg12864d image=glass.png")) lcd (
      .ce_n, .cd, .wr_n, .rd_n, .res_n, .host_d(d_out), .host_d_oe(d_oe), .lcd_d(d_in)
  );
endmodule
