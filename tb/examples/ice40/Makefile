# `make` builds top.bin for an iCEstick, and `make flash` programs the board with it.
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
RTL = $(HERE)../../../rtl
OUT = build/ice40
SOURCES = $(RTL)/lcdref_pkg.sv $(sort $(wildcard $(RTL)/bus/*.sv $(RTL)/ctrl/*.sv)) $(HERE)top.sv

.DELETE_ON_ERROR:
$(OUT)/top.bin: $(OUT)/top.asc
	icepack $< $@

$(OUT)/top.asc: $(OUT)/top.json $(HERE)icestick.pcf
	nextpnr-ice40 --quiet --hx1k --package tq144 --freq 12 --log $(OUT)/nextpnr.log \
	    --json $< --pcf $(HERE)icestick.pcf --asc $@

$(OUT)/top.json: $(SOURCES)
	mkdir -p $(OUT)
	yosys -q -p 'read_verilog -sv -defer $^; synth_ice40 -top top -json $@'

.PHONY: flash
flash: $(OUT)/top.bin
	iceprog $<
