// The model behind every lcdref_* module, over VPI. Not for direct use.

// Fine enough for the chips' output delays. The model uses the design's precision if that is finer.
`timescale 1ns / 1ns
module lcdref_pins #(
    parameter PINOUT  = "",
    parameter OPTIONS = ""
) (
    input  wire [15:0] pins,    // the pin word of lcdref.h, under the host's output enable
    output reg  [ 7:0] data,    // Z where it is unknown
    output reg         driving
);
  initial $lcdref_attach(PINOUT, OPTIONS, pins, data, driving);
endmodule
`resetall
