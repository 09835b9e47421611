# liblcdref: the libc-only core, and the part of model/io that the public API needs.

CORE_SOURCES := $(wildcard model/bus/*.c model/chip/*.c model/device/*.c)
IO_SOURCES := $(wildcard model/io/*.c)
LIBRARY_SOURCES := $(CORE_SOURCES) $(IO_SOURCES)
LIBRARY_PACKAGES := libpng jansson
LIBRARY_LIBS = $(call package-libs,$(LIBRARY_PACKAGES))

LIBRARY := $(BUILD)/lib/liblcdref.a
SANITIZED_LIBRARY := $(BUILD)/san/liblcdref.a

IO_OBJECTS := $(call objects,$(IO_SOURCES)) $(call sanitized,$(IO_SOURCES))
$(IO_OBJECTS): OBJECT_FLAGS += -D_XOPEN_SOURCE=700 $(call package-cflags,$(LIBRARY_PACKAGES))
$(IO_OBJECTS): | $(addprefix need-package-,$(LIBRARY_PACKAGES))

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
$(SANITIZED_LIBRARY): $(call sanitized,$(LIBRARY_SOURCES))
$(LIBRARY) $(SANITIZED_LIBRARY):
	$(call say,AR) rm -f $@ && $(AR) qcs $@ $^
