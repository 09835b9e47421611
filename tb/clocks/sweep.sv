// Every bus and supply at one clock. The models give the verdict, as the simulator's exit status.
`timescale 1ps / 1ps
module sweep #(
    parameter integer MHZ = 50,
    parameter integer TOLD_MHZ = MHZ  // what the masters are built for
);

  // The lanes send too few bytes to power a display on. The R v2.0 has the longest hold time.
  localparam ST7565 = "chip=st7565r-v2.0 strict waive=blank-screen";
  localparam T6963C = "osc=5.5MHz strict waive=blank-screen";
  localparam integer HZ = TOLD_MHZ * 1_000_000;

  // The shortest period that a simulator may make of this clock.
  localparam integer PERIOD_PS = 1_000_000 / MHZ;

  logic clk = 1'b0;
  always begin
    #(PERIOD_PS / 2) clk = 1'b1;
    #(PERIOD_PS - PERIOD_PS / 2) clk = 1'b0;
  end

  wire [9:0] done;

  for (genvar grade = 0; grade < 3; grade = grade + 1) begin : g_supply
    localparam integer MV = grade == 0 ? 3300 : grade == 1 ? 2700 : 1800;
    localparam VDD = grade == 0 ? " vdd=3.3" : grade == 1 ? " vdd=2.7" : " vdd=1.8";
    lane #(HZ, "8080", MV, {ST7565, VDD, " bus=8080"}) u_8080 (clk, done[3*grade]);
    lane #(HZ, "6800", MV, {ST7565, VDD, " bus=6800"}) u_6800 (clk, done[3*grade+1]);
    lane #(HZ, "SPI", MV, {ST7565, VDD, " bus=spi"}) u_spi (clk, done[3*grade+2]);
  end
  lane #(HZ, "T6963C", 5000, T6963C) u_t6963c (clk, done[9]);

  initial begin
    wait (&done);
    #1us $finish;
  end

  initial #1ms $fatal(1, "a lane has hung");

endmodule
