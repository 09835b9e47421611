# Verilator without --timing. `make` passes and writes glass.png; `make BUG=1` fails.
BUG = 0

.PHONY: run
run:
	verilator --cc --exe --build -GBUG=$(BUG) top.sv controller.sv main.cpp \
	    $(shell lcdref config verilator)
	obj_dir/Vtop
