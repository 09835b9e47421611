// Plays traffic.txt. An earlier file sets the timescale, and `FROM_NS to convert to it.
/* verilator lint_off ZERODLY */
module player;
  reg [15:0] p0, p1, p2, p3, p4;
  wire [7:0] seen0, seen1, seen3, seen4;
  wire [39:0] seen = {seen4, seen3, 8'h00, seen1, seen0};
  lanes lanes (p0, p1, p2, p3, p4, seen0, seen1, seen3, seen4);

  integer file, delay, lane;
  reg [16:0] word;
  reg [15:0] unknown, levels;

  initial begin
    file = $fopen("traffic.txt", "r");
    while ($fscanf(file, "%d %d %d %d", delay, lane, word, unknown) == 4) begin
      while (delay > 10000) begin  // in pieces, because Verilator's delays wrap at 32 bits
        #(10000 `FROM_NS);
        delay = delay - 10000;
      end
      if (delay != 0) #(delay `FROM_NS);
      levels = word[15:0] ^ (unknown & 16'hxxxx);
      if (word[16]) $display("sample %0d %b", lane, seen[8*lane+:8]);
      else
        case (lane)
          0: p0 = levels;
          1: p1 = levels;
          2: p2 = levels;
          3: p3 = levels;
          default: p4 = levels;
        endcase
    end
    #(1000 `FROM_NS) $finish;
  end
endmodule
