// One bus master with its own model. Reads and writes follow each other in every order, back to
// back and then after a pause, so that the model measures every limit.
`timescale 1ps / 1ps
module lane #(
    parameter integer CLK_HZ = 50_000_000,
    parameter [63:0] BUS = "8080",  // or "T6963C"
    parameter integer VDD_MV = 3300,
    parameter OPTIONS = ""
) (
    input  logic clk_i,
    output logic done_o = 1'b0
);

  localparam [1:0] COMMAND = 2'd0, WRITE = 2'd1, STATUS = 2'd2;

  logic rst_ni = 1'b0, reset_i = 1'b0, req_valid_i = 1'b0;
  logic [1:0] req_op_i = COMMAND;
  logic [7:0] req_data_i = 8'h00;
  wire req_ready_o, rsp_valid_o, idle_o;
  wire lcd_res_no, select_n, address, lcd_wr_no, lcd_rd_no, lcd_d_oe_o;
  wire [7:0] rsp_data_o, lcd_d_o, lcd_d_i;

  integer answers = 0;

  task automatic send(input [1:0] op, input [7:0] data);
    {req_valid_i, req_op_i, req_data_i} <= {1'b1, op, data};
    do @(posedge clk_i); while (!req_ready_o);
    req_valid_i <= 1'b0;
  endtask

  task automatic drain;
    do @(posedge clk_i); while (!idle_o);
  endtask

  initial begin
    @(posedge clk_i) rst_ni <= 1'b1;
    drain();
    reset_i <= 1'b1;
    @(posedge clk_i) reset_i <= 1'b0;
    send(WRITE, 8'h55);
    send(WRITE, 8'h0A);
    send(STATUS, 8'hFF);
    send(STATUS, 8'h00);
    send(COMMAND, 8'h40);
    drain();
    send(COMMAND, 8'hA6);
    drain();
    if (answers != 2) $fatal(1, "%m answered 2 reads %0d times", answers);
    done_o = 1'b1;
  end

  // The model gives X outside the time in which its data is valid.
  always @(posedge clk_i) begin
    if (rsp_valid_o && ^rsp_data_o === 1'bx) $fatal(1, "%m sampled its read too early or late");
    if (rsp_valid_o) answers <= answers + 1;
  end

  if (BUS == "T6963C") begin : g_t6963c
    lcdref_t6963c_master #(
        .CLK_HZ(CLK_HZ),
        .OSC_HZ(5_500_000)
    ) u_master (
        .lcd_ce_no(select_n),
        .lcd_cd_o (address),
        .timeout_o(),
        .*
    );
    lcdref_t6963c_split #(OPTIONS) u_lcd (
        .ce_n     (select_n),
        .cd       (address),
        .wr_n     (lcd_wr_no),
        .rd_n     (lcd_rd_no),
        .res_n    (lcd_res_no),
        .host_d   (lcd_d_o),
        .host_d_oe(lcd_d_oe_o),
        .lcd_d    (lcd_d_i)
    );
  end else begin : g_st7565
    lcdref_st7565_master #(
        .CLK_HZ(CLK_HZ),
        .BUS   (BUS),
        .VDD_MV(VDD_MV)
    ) u_master (
        .req_chips_i    (2'b00),
        .lcd_cs_no      (select_n),
        .lcd_cs_slave_no(),
        .lcd_a0_o       (address),
        .*
    );
    lcdref_st7565_split #(OPTIONS) u_lcd (
        .cs_n     (select_n),
        .a0       (address),
        .wr_n     (lcd_wr_no),
        .rd_n     (lcd_rd_no),
        .res_n    (lcd_res_no),
        .host_d   (lcd_d_o),
        .host_d_oe(lcd_d_oe_o),
        .lcd_d    (lcd_d_i)
    );
  end

endmodule
