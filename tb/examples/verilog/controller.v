// Sets up a 98x64 ST7565 over its serial bus and draws a chessboard. The clock is 100 MHz.
`timescale 1ns / 1ps
module controller #(
    parameter [7:0] HALF_BIT = 3  // clocks; the chip needs 25 ns
) (
    input  wire clk,
    output reg  cs_n = 1,
    output reg  a0 = 0,
    output reg  scl = 0,
    output reg  si = 0,
    output reg  res_n = 0,
    output reg  done = 0
);
  localparam [55:0] SETUP = 56'hA2_A0_C0_25_81_24_2F;  // bias, scan, voltage, power
  localparam [3:0] SETTING_UP = 15, SWITCHING_ON = 8, FINISHED = 9;

  reg [7:0] pause = 150;
  reg [3:0] page = SETTING_UP;
  reg [6:0] index = 0;  // in a page: three commands, then 98 columns
  reg [2:0] bit_index = 7;

  wire [6:0] column = index - 7'd3;
  wire is_data = page != SETTING_UP && index >= 3;
  wire [7:0] next = page == SETTING_UP ? SETUP[55-8*index-:8]
                  : page == SWITCHING_ON ? 8'hAF
                  : is_data ? {8{page[0] ^ (column % 16 >= 8)}}
                  : index == 0 ? {4'hB, page}
                  : index == 1 ? 8'h10 : 8'h00;
  wire ends_page = index == (page == SETTING_UP ? 6 : page == SWITCHING_ON ? 0 : 100);

  always @(posedge clk)
    if (pause != 0) pause <= pause - 1;
    else if (!res_n) {res_n, pause} <= {1'b1, 8'd150};
    else begin
      pause <= HALF_BIT - 1;
      if (cs_n || scl) begin
        scl <= 0;
        if (page == FINISHED) {cs_n, done} <= {!scl, cs_n};
        else {cs_n, a0, si} <= {1'b0, is_data, next[bit_index]};
      end else if (page == FINISHED) cs_n <= 1;
      else begin
        scl <= 1;
        bit_index <= bit_index - 1;
        if (bit_index == 0) {page, index} <= ends_page ? {page + 4'd1, 7'd0} : {page, index + 7'd1};
      end
    end
endmodule
