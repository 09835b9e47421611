# Synthesis for the iCE40: area and speed, and netlists for the testbench.

SYNTH_SCRIPTS := scripts/synth/synthesize.sh scripts/rtl/design.sh
SYNTHESIZE = RTL_SOURCES='$(RTL_SOURCES)' scripts/synth/synthesize.sh

# With `NETLIST_N := TOP NAME=VALUE...`, $(BUILD)/netlist/N.v is that design as a netlist, with the
# same name and ports. Verilator takes it with NETLIST_FLAGS in place of RTL_SOURCES.
YOSYS_SHARE ?= $(dir $(realpath $(shell command -v yosys)))../share/yosys
NETLIST_FLAGS = -DNO_ICE40_DEFAULT_ASSIGNMENTS -Wno-lint -Wno-style -Wno-TIMESCALEMOD \
                -Wno-UNOPTFLAT -v $(YOSYS_SHARE)/ice40/cells_sim.v

$(BUILD)/netlist/%.v: $(BUILD)/netlist/%.design $(RTL_SOURCES) $(SYNTH_SCRIPTS) | need-tool-yosys
	$(call say,YOSYS) $(SYNTHESIZE) $(basename $@) $(NETLIST_$*)

# Changes when the design's definition does.
.PRECIOUS: $(BUILD)/netlist/%.design $(BUILD)/netlist/%.v
.PHONY: netlist-definitions
$(BUILD)/netlist/%.design: netlist-definitions
	@mkdir -p $(@D) && echo '$(NETLIST_$*)' | cmp -s - $@ || echo '$(NETLIST_$*)' >$@

## synth: area and speed of each block on an iCE40, against their targets
.PHONY: synth synth-figures
synth: synth-figures

synth-figures: | need-tool-yosys need-tool-nextpnr-ice40 need-tool-python3
	@RTL_SOURCES='$(RTL_SOURCES)' python3 -B scripts/synth/measure.py $(BUILD)/synth
