// Passes bytes to an ST7565 on the 6800 bus. The clock is 50 MHz.
`timescale 1ns / 1ps
module controller #(
    parameter BUG = 0  // 1 starts each byte too soon after the last
) (
    input  wire       clk,
    input  wire       reset,
    input  wire [8:0] request,  // {A0, byte}, taken when `ready` is high
    output wire       ready,
    output wire       lcd_res_n,
    output wire       lcd_cs_n,
    output wire       lcd_rw,
    output reg        lcd_e = 0,
    output reg        lcd_a0 = 0,
    output reg  [7:0] lcd_d_o = 0
);
  localparam RECOVERY = 60, CYCLE = BUG ? 11 : 12;  // clocks; the chip needs 1 us and 240 ns
  reg [5:0] left = RECOVERY;
  reg [4:0] strobe = 0;

  assign {lcd_res_n, lcd_cs_n, lcd_rw, ready} = {!reset, 2'b00, left == 0};

  always @(posedge clk) begin
    left <= reset ? RECOVERY : ready ? CYCLE - 1 : left - 1;
    {lcd_e, strobe} <= {strobe, 1'b0};
    if (ready) {lcd_a0, lcd_d_o, strobe} <= {request, 5'b11111};
  end
endmodule
