// A Yosys techmap: each assertion and cover becomes a named wire, for ABC to try to raise.
module \$assert (input A, EN);
  (* keep *) wire \_TECHMAP_REPLACE_.broken = EN && !A;
endmodule

module \$cover (input A, EN);
  (* keep *) wire \_TECHMAP_REPLACE_.reached = EN && A;
endmodule
