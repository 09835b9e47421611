// The model behind every lcdref_* module, over DPI-C. Not for direct use.

`ifdef VERILATOR
`ifndef VERILATOR_TIMING
`define LCDREF_NO_DELAYS
`endif
`endif

/* verilator lint_off TIMESCALEMOD */
module lcdref_pins #(
    parameter PINOUT  = "",
    parameter OPTIONS = ""
) (
    input  wire [15:0] pins,    // the pin word of lcdref.h, under the host's output enable
    output wire [ 7:0] data,    // Z where it is unknown
    output wire        driving
);
`ifdef VERILATOR
  // A finer precision here would change the whole design's: a C++ harness counts time in it, and
  // 32-bit delays wrap in it. Delays use the design's precision, whatever this module's is.
`ifndef LCDREF_NO_DELAYS
  timeunit 1ns; timeprecision 1ns;
`endif
  /*verilator no_inline_module*/
  `define LCDREF_PRECISION $timeprecision
  // $time is in this module's unit, and version 5.006 can drop the fraction of $realtime.
  `define LCDREF_NOW $c64("VL_TIME_Q()")
  localparam bit IS_VERILATOR = 1;
  localparam ROOT = "TOP.";
`else
  timeunit 1ps; timeprecision 1ps;
  `define LCDREF_PRECISION -12
  `define LCDREF_NOW $time
  localparam bit IS_VERILATOR = 0;
  localparam ROOT = "$root.";
`endif

  import "DPI-C" function chandle lr_dpi_open(string path, string pinout, string options,
                                              int precision, int is_verilator);
  import "DPI-C" function int unsigned lr_dpi_step(chandle sim, longint ticks, logic [15:0] word);
  import "DPI-C" function longint lr_dpi_delay(chandle sim, longint ticks);
  import "DPI-C" function int lr_dpi_close(chandle sim);

  // The name that the user gave to the module around this one.
  function automatic string owner(string path);
    string root = ROOT;
    int first = path.substr(0, root.len() - 1) == root ? root.len() : 0;
    int last = path.len() - 1;
    while (last > 0 && path[last] != ".") last--;
    return path.substr(first, last - 1);
  endfunction

  chandle sim = lr_dpi_open(owner($sformatf("%m")), string'(PINOUT), string'(OPTIONS),
                            `LCDREF_PRECISION, int'(IS_VERILATOR));
  initial if (sim == null) $fatal(1, "lcdref cannot start");

  final begin
    automatic int failed = lr_dpi_close(sim);
    sim = null;
    if (failed != 0 && !IS_VERILATOR) $fatal(1, "lcdref found errors");
  end

  struct packed {
    bit enable;
    bit [7:0] unknown, value;
  } drive;
  assign driving = drive.enable;
`ifdef VERILATOR
  wire [7:0] unused_unknown = drive.unknown;
  assign data = drive.value;
`else
  for (genvar i = 0; i < 8; i++) begin : g_bit
    assign data[i] = drive.unknown[i] ? 1'bz : drive.value[i];
  end
`endif

`ifdef LCDREF_NO_DELAYS
  // With no delays, read data must turn valid between pin changes. Logic that reads a variable
  // which C++ may write runs at the start of every eval(), before any clock edge is acted on.
  bit [15:0] every_eval  /*verilator public_flat_rw*/ = 0;
  bit [15:0] sampled;  // a register, to cut the loop through an inout

  always @(pins, posedge every_eval[0]) sampled <= pins;
  always_comb drive = 17'(lr_dpi_step(sim, `LCDREF_NOW, sampled | every_eval));
`else
  real ticks_per_unit = 10.0 ** (-(`LCDREF_PRECISION)) / 1s;
  longint now, delay, alarm = -1, rung;

  initial
    forever begin
      now   = `LCDREF_NOW;
      drive = 17'(lr_dpi_step(sim, now, pins));
      delay = lr_dpi_delay(sim, now);
      if (delay != 0 && alarm != now + delay) begin
        alarm = now + delay;
        fork
          /* verilator lint_off ZERODLY */
          #(delay / ticks_per_unit) rung++;
        join_none
      end
      @(pins, rung);
    end
`endif
endmodule

`undef LCDREF_NO_DELAYS
`undef LCDREF_NOW
`undef LCDREF_PRECISION
