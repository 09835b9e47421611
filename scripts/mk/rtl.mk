# The RTL's sources, and the checks that need no testbench.

RTL_SOURCES := rtl/lcdref_pkg.sv $(sort $(wildcard rtl/*/*.sv))
RTL_FAULTY := $(patsubst %,$(BUILD)/rtl/lcdref_%_master_faulty.sv,st7565 t6963c)

## rtl-sources: list the RTL's files in compile order
.PHONY: rtl-sources
rtl-sources:
	@printf '%s\n' $(RTL_SOURCES)

$(BUILD)/rtl/%_faulty.sv: rtl/bus/%.sv scripts/rtl/shorten.sed
	$(call say,SED) sed -E -f scripts/rtl/shorten.sed $< >$@
