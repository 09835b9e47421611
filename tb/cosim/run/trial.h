/* One test on one design: choosing them, and running them. */
#ifndef COSIM_RUN_TRIAL_H
#define COSIM_RUN_TRIAL_H

#include "cosim/run/outcome.h"
#include "cosim/tests/tests.h"

enum { TRIALS_MAX = 1024 };

typedef struct trial {
    const design *design;
    const test *test;
} trial;

typedef struct conditions {
    uint32_t seed;
    uint64_t budget;   /* as in a recipe */
    uint64_t patience; /* the clocks that a test may take beyond that */
    const char *dut;   /* a shared object to use in place of the design's own, or NULL */
    const char *waves; /* the folder for dumps and pictures; NULL for none */
    bool always_dump;
} conditions;

/* Exits with a message if there is no such design. */
const design *design_find(const char *name);

/* The model's configuration: strict, then the design's options, then `more`, which may be NULL. */
void design_configure(const design *rtl, const char *more, lr_config *module);

/* A pattern is a shell's, for DESIGN/TEST or for either half. NULL matches all. */
bool name_matches(const char *pattern, const char *group, const char *name);

/* Fills `chosen` and returns how many. Naming a design lifts its limit to `only` some tests. */
size_t trials_choose(trial chosen[TRIALS_MAX], const char *design_name, const char *pattern);

void trial_run(trial chosen, const conditions *under, outcome *result);

#endif
