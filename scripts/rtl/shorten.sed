# Turns a bus master into NAME_faulty, whose parameter SHORT names a count to make one clock short:
# "WRITE" for WRITE_CLKS, and so on. The negative tests and proofs must catch each.
s/^module ([a-z0-9_]+) #\($/module \1_faulty #(\n    parameter [127:0] SHORT = "",/
s/\(([A-Z_]+)_CLKS\)(,?)$/(\1_CLKS - (SHORT == "\1" ? 1 : 0))\2/
