/* Turns a list of parameters into a loaded variant. Each is built once, then reused. */
#ifndef COSIM_DUT_VARIANT_H
#define COSIM_DUT_VARIANT_H

#include "cosim/dut/design.h"

/* `words` come from design_describe. */
bool variant_is_built(const char *words);

/* Both return NULL on failure. */
dut_factory *variant_build(const char *words, lcdref_error *error);
dut_factory *variant_load(const char *path, lcdref_error *error);

#endif
