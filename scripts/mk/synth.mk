# Synthesis for the iCE40: area and speed, and netlists for the testbench.

# Verilator takes a netlist from synthesize.sh with these flags, in place of RTL_SOURCES.
YOSYS_SHARE ?= $(dir $(realpath $(shell command -v yosys)))../share/yosys
NETLIST_FLAGS = -DNO_ICE40_DEFAULT_ASSIGNMENTS -Wno-lint -Wno-style -Wno-TIMESCALEMOD \
                -Wno-UNOPTFLAT -v $(YOSYS_SHARE)/ice40/cells_sim.v

## synth: iCE40 area and speed against targets; netlists and bitstream against the model
.PHONY: synth synth-figures synth-targets ice40 ice40-test
synth: | need-tool-yosys need-tool-nextpnr-ice40
	+@$(MAKE) synth-figures && $(MAKE) ice40-test && $(MAKE) sim-netlist

synth-targets: MEASURE_OPTIONS := --targets
synth-figures synth-targets: | need-tool-yosys need-tool-nextpnr-ice40 need-tool-python3
	@RTL_SOURCES='$(RTL_SOURCES)' python3 -B scripts/synth/measure.py $(MEASURE_OPTIONS) \
	    $(BUILD)/synth

## ice40: the example's bitstream, build/ice40/top.bin
ICE40 := tb/examples/ice40
ice40: | need-tool-yosys need-tool-nextpnr-ice40 need-tool-icepack
	+@$(MAKE) $(if $(V),,-s) -f $(ICE40)/Makefile OUT=$(BUILD)/ice40
	@echo 'The bitstream is $(BUILD)/ice40/top.bin'

# The bitstream itself, turned back into Verilog, must put the test card on the model's glass.
ice40-test: ice40 $(BUILD)/lib/lcdref.vpi | need-tool-iverilog need-tool-icebox_vlog
	@iceunpack $(BUILD)/ice40/top.bin $(BUILD)/ice40/unpacked.asc
	@icebox_vlog -n top -d tq144 -p $(ICE40)/icestick.pcf $(BUILD)/ice40/unpacked.asc \
	    >$(BUILD)/ice40/unpacked.v
	@iverilog -g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS $(ICARUS_MODEL) -s tb -o $(BUILD)/ice40/tb.vvp \
	    $(ICE40)/tb.sv $(BUILD)/ice40/unpacked.v $(YOSYS_SHARE)/ice40/cells_sim.v
	@awk -f $(ICE40)/card.awk >$(BUILD)/ice40/card.pbm
	@cd $(BUILD)/ice40 && vvp -n tb.vvp >tb.log || { cat tb.log; exit 1; }
	@echo 'PASS the bitstream shows its test card: $(BUILD)/ice40/glass.png'

TEST_TARGETS += synth-targets ice40-test
