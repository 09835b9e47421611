// Compares the bytes of one run, as read from the display, with those that belong there.
module lcdref_readback (
    input logic clk_i,
    input logic rst_ni,

    input  logic        start_i,     // a new run begins
    input  logic        compare_i,
    input  logic [ 7:0] found_i,
    input  logic [ 7:0] expected_i,
    input  logic        changed_i,   // the host has written here, so a difference is no upset
    output logic        differs_o,   // from the clock after the comparison until the next run
    output logic [15:0] repairs_o
);

  logic wrong_q, seen_q, upset_q;
  assign differs_o = wrong_q || seen_q;

  always_ff @(posedge clk_i) begin
    wrong_q <= rst_ni && compare_i && found_i != expected_i;
    seen_q  <= differs_o && !start_i;
    upset_q <= rst_ni && wrong_q && !changed_i;

    if (!rst_ni) repairs_o <= '0;
    else if (upset_q) repairs_o <= repairs_o + 1'b1;
  end

endmodule
