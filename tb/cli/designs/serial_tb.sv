// A user's design, for real dumps: the display's pins lie beside its own clock and reset, and
// beside a flash's. It refreshes a 16x8 glass for ever; column n shows the byte 7 * n + 1.
// verilator lint_off DECLFILENAME

module shifter (
    input  logic       clk,
    input  logic       rst,
    input  logic [7:0] data,
    output logic       done,
    output logic       sck,
    output logic       mosi
);
  logic [3:0] phase;
  assign done = phase == 15;
  assign sck  = phase[0];
  assign mosi = data[7-phase[3:1]];
  always_ff @(posedge clk) phase <= rst ? 0 : phase + 1;
endmodule

module board (
    input  logic clk,
    input  logic rst,
    output logic lcd_csn,
    output logic lcd_rs,
    output logic lcd_sclk,
    output logic lcd_sda,
    output logic lcd_rstn,
    output logic flash_csn,
    output logic flash_sck,
    output logic flash_mosi
);
  localparam logic [39:0] Commands = 40'h2F_AF_B0_10_00;
  logic [7:0] age, index, data;
  logic done;
  assign lcd_rstn = age > 40;
  assign lcd_csn = age < 80;
  assign lcd_rs = index >= 5;
  assign data = lcd_rs ? 7 * (index - 5) + 1 : Commands[8*(4-index)+:8];
  assign {flash_csn, flash_sck, flash_mosi} = {rst, index[0], index[1]};

  always_ff @(posedge clk) begin
    age   <= rst ? 0 : age + 8'(lcd_csn);
    index <= lcd_csn ? 0 : !done ? index : index == 20 ? 2 : index + 1;
  end

  shifter spi (.clk, .rst(rst | lcd_csn), .data, .done, .sck(lcd_sclk), .mosi(lcd_sda));
endmodule

module serial_tb;
  logic clk = 0, rst = 1;
  // verilator lint_off UNUSEDSIGNAL
  logic lcd_csn, lcd_rs, lcd_sclk, lcd_sda, lcd_rstn, flash_csn, flash_sck, flash_mosi;
  // verilator lint_on UNUSEDSIGNAL
  board dut (.*);

  initial forever #25 clk = !clk;

  // With +off=NS +on=NS, the dump leaves out what lies between.
  initial begin
    int off, on;
    $dumpfile("dump");
    $dumpvars;
    if ($value$plusargs("off=%d", off) && $value$plusargs("on=%d", on)) begin
      #off $dumpoff;
      #(on - off) $dumpon;
    end
  end

  initial begin
    #200 rst = 0;
    #80000 $finish;  // within a byte
  end
endmodule
