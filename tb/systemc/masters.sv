// The bus masters behind one set of ports, so that one Verilated class serves every bus.
module masters (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic [1:0] bus_i,        // 8080, 6800, SPI, T6963C
    input  logic       req_valid_i,
    output logic       req_ready_o,
    input  logic [1:0] req_op_i,
    input  logic [7:0] req_data_i,
    input  logic [1:0] req_chips_i,
    output logic       rsp_valid_o,
    output logic [7:0] rsp_data_o,
    output logic       idle_o,

    output logic       res_no,
    output logic       cs_no,
    output logic       cs_slave_no,
    output logic       a0_o,
    output logic       wr_no,
    output logic       rd_no,
    output logic       si_o,
    output logic       scl_o,
    output logic       d_oe_o,
    output logic [7:0] d_o,
    input  logic [7:0] d_i
);
  localparam integer CLK_HZ = 25_000_000;

  logic [25:0] outputs[4];
  assign {req_ready_o, rsp_valid_o, rsp_data_o, idle_o, res_no, cs_no, cs_slave_no, a0_o, wr_no,
          rd_no, d_oe_o, d_o} = outputs[bus_i];
  assign {si_o, scl_o} = d_o[7:6];

  for (genvar i = 0; i < 4; i++) begin : g_bus
    logic ready, valid, idle, res_n, cs_n, cs_slave_n, a0, wr_n, rd_n, d_oe;
    logic [7:0] data, d;
    assign outputs[i] =
        {ready, valid, data, idle, res_n, cs_n, cs_slave_n, a0, wr_n, rd_n, d_oe, d};

    if (i < 3) begin : g_st7565
      lcdref_st7565_master #(
          .CLK_HZ(CLK_HZ), .BUS(i == 0 ? "8080" : i == 1 ? "6800" : 64'("SPI")), .VDD_MV(3300),
          .CHIPS(2)
      ) u_master (
          .*, .reset_i(1'b0), .req_ready_o(ready), .rsp_valid_o(valid), .rsp_data_o(data),
          .idle_o(idle), .lcd_res_no(res_n), .lcd_cs_no(cs_n), .lcd_cs_slave_no(cs_slave_n),
          .lcd_a0_o(a0), .lcd_wr_no(wr_n), .lcd_rd_no(rd_n), .lcd_d_o(d), .lcd_d_oe_o(d_oe),
          .lcd_d_i(d_i)
      );
    end else begin : g_t6963c
      logic unused_timeout;
      assign cs_slave_n = 1'b1;
      lcdref_t6963c_master #(.CLK_HZ(CLK_HZ)) u_master (
          .*, .reset_i(1'b0), .req_ready_o(ready), .rsp_valid_o(valid), .rsp_data_o(data),
          .idle_o(idle), .timeout_o(unused_timeout), .lcd_res_no(res_n), .lcd_ce_no(cs_n),
          .lcd_cd_o(a0), .lcd_wr_no(wr_n), .lcd_rd_no(rd_n), .lcd_d_o(d), .lcd_d_oe_o(d_oe),
          .lcd_d_i(d_i)
      );
    end
  end
endmodule
