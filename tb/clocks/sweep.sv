// Every bus and supply, at each of CLOCKS whole megahertz from FIRST_MHZ. The models give the
// verdict, as the simulator's exit status.
`timescale 1ps / 1ps
module sweep #(
    parameter integer FIRST_MHZ = 1,
    parameter integer CLOCKS = 1
);

  // The lanes send too few bytes to power a display on. The R v2.0 has the longest hold time.
  localparam ST7565 = "chip=st7565r-v2.0 strict waive=blank-screen";
  localparam T6963C = "strict waive=blank-screen";

  wire [CLOCKS-1:0] clocks_done;

  for (genvar i = 0; i < CLOCKS; i = i + 1) begin : g_clock
    localparam integer HZ = (FIRST_MHZ + i) * 1_000_000;
    wire [9:0] done;
    assign clocks_done[i] = &done;

    for (genvar grade = 0; grade < 3; grade = grade + 1) begin : g_supply
      localparam integer MV = grade == 0 ? 3300 : grade == 1 ? 2700 : 1800;
      localparam VDD = grade == 0 ? " vdd=3.3" : grade == 1 ? " vdd=2.7" : " vdd=1.8";
      lane #(HZ, "8080", MV, {ST7565, VDD, " bus=8080"}) u_8080 (done[3*grade]);
      lane #(HZ, "6800", MV, {ST7565, VDD, " bus=6800"}) u_6800 (done[3*grade+1]);
      lane #(HZ, "SPI", MV, {ST7565, VDD, " bus=spi"}) u_spi (done[3*grade+2]);
    end
    lane #(HZ, "T6963C", 5000, T6963C) u_t6963c (done[9]);
  end

  initial begin
    wait (&clocks_done);
    #1us $finish;
  end

  initial #10ms $fatal(1, "a lane has hung");

endmodule
