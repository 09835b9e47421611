# `make` passes and writes glass.png; `make BUG=1` fails.
BUG = 0

.PHONY: run
run:
	LD_LIBRARY_PATH=$(shell lcdref config libdir) \
	    ghdl -c --std=08 $(shell lcdref config ghdl) controller.vhd tb.vhd -r tb -gBUG=$(BUG)
