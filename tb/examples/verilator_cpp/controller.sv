// Fills a 128x64 T6963C with stripes, polling its status before each byte. The clock is 50 MHz.
module controller #(
    parameter int HOLD = 2  // clocks from the end of a write to letting go; the chip needs 40 ns
) (
    input  logic       clk,
    output logic       ce_n = 1,
    output logic       cd = 1,
    output logic       wr_n = 1,
    output logic       rd_n = 1,
    output logic       res_n = 0,
    output logic [7:0] d_out = 0,
    output logic       d_oe = 0,
    input  logic [7:0] d_in,
    output logic       done = 0
);
  // {C/D, byte}: graphic home 0, area 16, pointer 0, OR mode, graphics on, auto write.
  localparam int SETUP_BYTES = 12, LAST = SETUP_BYTES + 1024;
  localparam logic [8:0] SETUP[SETUP_BYTES] = '{
      9'h000, 9'h000, 9'h142, 9'h010, 9'h000, 9'h143, 9'h000, 9'h000, 9'h124, 9'h180, 9'h198, 9'h1B0
  };

  int tick = -150, index = 0;
  logic writing = 0, ready = 0;
  wire [8:0] next = index < SETUP_BYTES ? SETUP[index] : index < LAST ? 9'h0F0 : 9'h1B2;
  wire [7:0] ready_bits = index < SETUP_BYTES ? 8'h03 : 8'h08;

  always_ff @(posedge clk) begin
    tick <= tick + 1;
    if (tick == 10) ready <= !writing && (d_in & ready_bits) == ready_bits;
    case (tick)
      -1: res_n <= 1;
      0: {ce_n, d_oe, cd, d_out} <= {1'b0, writing, writing ? next : 9'h100};
      1: {wr_n, rd_n} <= {!writing, writing};
      10: {wr_n, rd_n} <= 2'b11;
      10 + HOLD: begin
        {ce_n, d_oe, writing} <= {2'b10, ready};
        done <= writing && index == LAST;
        index <= index + int'(writing);
        tick <= 0;
      end
      default: ;
    endcase
  end
endmodule
