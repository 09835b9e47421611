# cmocka tests: each tb/unit/test_*.c is a program, run both plain and under ASan and UBSan.
# The other C files there are helpers. A fragment may give a program more prerequisites to link,
# and more libraries through a target-specific UNIT_LIBS.

UNIT_SOURCES := $(wildcard tb/unit/*.c)
UNIT_HELPERS := $(filter-out tb/unit/test_%,$(UNIT_SOURCES))
UNIT_NAMES := $(patsubst tb/unit/test_%.c,%,$(filter tb/unit/test_%,$(UNIT_SOURCES)))
UNIT_PROGRAMS := $(UNIT_NAMES:%=$(BUILD)/obj/tb/unit/test_%)
SANITIZED_UNIT_PROGRAMS := $(UNIT_NAMES:%=$(BUILD)/san/tb/unit/test_%)
UNIT_LINK = -o $@ $(filter %.o,$^) $(filter %.a,$^) $(UNIT_LIBS) $(LIBRARY_LIBS) -lcmocka

UNIT_OBJECTS := $(call objects,$(UNIT_SOURCES)) $(call sanitized,$(UNIT_SOURCES))
$(UNIT_OBJECTS): OBJECT_FLAGS += -D_XOPEN_SOURCE=700
$(UNIT_OBJECTS): | need-package-cmocka

$(UNIT_PROGRAMS): %: %.o $(call objects,$(UNIT_HELPERS)) $(LIBRARY)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $(UNIT_LINK)

$(SANITIZED_UNIT_PROGRAMS): %: %.o $(call sanitized,$(UNIT_HELPERS)) $(SANITIZED_LIBRARY)
	$(call say,LINK) $(CC) $(SANITIZE) $(UNIT_LINK)

## unit: the cmocka tests, plain and under ASan and UBSan
.PHONY: unit
unit: $(UNIT_PROGRAMS) $(SANITIZED_UNIT_PROGRAMS)
	@scripts/run-unit-tests.sh $^
