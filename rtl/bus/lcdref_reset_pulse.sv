// Stretches a reset of any length into a pulse that the display accepts, and waits for it to wake.
module lcdref_reset_pulse #(
    parameter integer PULSE_CLKS = 1,
    parameter integer WAKE_CLKS  = 1   // from the pulse's end to the first edge that sees awake_o
) (
    input  logic clk_i,
    input  logic rst_ni,
    output logic res_no,
    output logic awake_o
);

  localparam integer BITS = lcdref_pkg::bits_for(PULSE_CLKS + WAKE_CLKS - 1);
  localparam [BITS-1:0] RELEASE = BITS'(PULSE_CLKS - 1);
  localparam [BITS-1:0] WAKE = BITS'(PULSE_CLKS + WAKE_CLKS - 2);

  logic [BITS-1:0] elapsed_q = '0;
  logic            res_nq = 1'b0;
  logic            awake_q = 1'b0;

  // A count from 0 first has all the ones of a number when it equals that number. Both flags stay
  // set, so the zeros need no comparing and the counter need not stop.
  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      elapsed_q <= '0;
      res_nq    <= 1'b0;
      awake_q   <= 1'b0;
    end else begin
      elapsed_q <= elapsed_q + 1'b1;
      res_nq    <= res_nq || (elapsed_q & RELEASE) == RELEASE;
      awake_q   <= awake_q || (elapsed_q & WAKE) == WAKE;
    end
  end

  assign res_no  = res_nq;
  assign awake_o = awake_q;

endmodule
