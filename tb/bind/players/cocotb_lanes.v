// The lanes of traffic.py as named wires, in each of the spellings that Display looks for.
`timescale 1ns / 1ps
module cocotb_lanes (
    input wire [15:0] p0, p1, p2, p3, p4,
    input wire [ 7:0] m6800_d_i, split_d_i, t6963c_d_i
);
  wire i8080_cs_n = p0[8], i8080_a0 = p0[10], i8080_wr_n = p0[11], i8080_rd_n = p0[12];
  wire i8080_res_n = p0[13];
  wire [7:0] i8080_d = p0[15] ? p0[7:0] : 8'hzz;

  wire m6800_cs_no = p1[8], m6800_cs2_o = p1[9], m6800_a0_o = p1[10], m6800_rw_o = p1[11];
  wire m6800_e_o = p1[12], m6800_res_no = p1[13], m6800_d_oe_o = p1[15];
  wire [7:0] m6800_d_o = p1[7:0];

  wire serial_cs_n = p2[8], serial_a0 = p2[10], serial_res_n = p2[13], serial_cs_slave_n = p2[14];
  wire sck = p2[6], mosi = p2[7];

  wire t6963c_ce_n = p3[8], t6963c_cd = p3[10], t6963c_wr_n = p3[11], t6963c_rd_n = p3[12];
  wire t6963c_res_n = p3[13], t6963c_d_oe = p3[15];
  wire [7:0] t6963c_d_o = p3[7:0];

  wire split_ce_n = p4[8], split_cd = p4[10], split_wr_n = p4[11], split_rd_n = p4[12];
  wire split_res_n = p4[13], split_d_oe = p4[15];
  wire [7:0] split_d_o = p4[7:0];
endmodule
