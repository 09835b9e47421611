// The displays of traffic.py, on one 16-bit pin word and one 8-bit view of the data bus a lane.
/* verilator lint_off UNUSEDSIGNAL */
module lanes (
    input  wire [15:0] p0, p1, p2, p3, p4,
    output wire [ 7:0] seen0, seen1, seen3, seen4
);
  wire [7:0] d0 = p0[15] ? p0[7:0] : 8'hzz;
  wire [7:0] d3 = p3[15] ? p3[7:0] : 8'hzz;
  assign {seen0, seen3} = {d0, d3};

  lcdref_st7565 #("panel=i8080.panel image=i8080.pbm json=i8080.json") i8080 (
      .cs_n(p0[8]), .a0(p0[10]), .wr_n(p0[11]), .rd_n(p0[12]), .res_n(p0[13]), .d(d0));

  lcdref_st7565 #("panel=watcher.panel image=watcher.pbm json=watcher.json passive strict")
  watcher (
      .cs_n(p0[8]), .a0(p0[10]), .wr_n(p0[11]), .rd_n(p0[12]), .res_n(p0[13]), .d(d0));

  lcdref_st7565_split #("panel=m6800.panel image=m6800.pbm json=m6800.json") m6800 (
      .cs_n(p1[8]), .cs2(p1[9]), .a0(p1[10]), .wr_n(p1[11]), .rd_n(p1[12]), .res_n(p1[13]),
      .host_d(p1[7:0]), .host_d_oe(p1[15]), .lcd_d(seen1));

  lcdref_st7565_spi #("panel=serial.panel image=serial.pbm json=serial.json") serial (
      .cs_n(p2[8]), .cs_slave_n(p2[14]), .a0(p2[10]), .scl(p2[6]), .si(p2[7]), .res_n(p2[13]));

  lcdref_t6963c #("panel=t6963c.panel image=t6963c.pbm json=t6963c.json") t6963c (
      .ce_n(p3[8]), .cd(p3[10]), .wr_n(p3[11]), .rd_n(p3[12]), .res_n(p3[13]), .d(d3));

  lcdref_t6963c_split #("panel=split.panel image=split.pbm json=split.json") split (
      .ce_n(p4[8]), .cd(p4[10]), .wr_n(p4[11]), .rd_n(p4[12]), .res_n(p4[13]),
      .host_d(p4[7:0]), .host_d_oe(p4[15]), .lcd_d(seen4));
endmodule
