# `make icarus` or `make verilator` passes and writes glass.png. With BUG=1 it fails.
BUG = 0

.PHONY: icarus verilator
icarus:
	iverilog -o tb.vvp -Ptb.BUG=$(BUG) $(shell lcdref config icarus) tb.v controller.v
	vvp tb.vvp

verilator:
	verilator --binary -GBUG=$(BUG) tb.v controller.v $(shell lcdref config verilator)
	obj_dir/Vtb
