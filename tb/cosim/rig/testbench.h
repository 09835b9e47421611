/* A rig with its scoreboards: what every test and every single run is given. */
#ifndef COSIM_RIG_TESTBENCH_H
#define COSIM_RIG_TESTBENCH_H

#include "cosim/check/conduct.h"
#include "cosim/check/ledger.h"

typedef struct testbench testbench;
typedef void scenario(testbench *tb);

typedef struct recipe {
    const design *design;
    dut_factory *factory;
    uint32_t seed;
    uint64_t budget;   /* clocks for a random test; 0 leaves that to the test */
    uint64_t deadline; /* the most clocks that the run may take; 0 for no limit */
    const char *wave;  /* NULL for no dump */
    uint64_t spotlight;
    const void *input; /* for the scenario */
} recipe;

/* What a wrapper's registers must hold. */
typedef struct shadow {
    uint8_t control, contrast, irq_enable;
    bool raw_busy;
} shadow;

struct testbench {
    rig rig;
    recipe recipe;
    mirror mirror;
    ledger ledger;   /* of a master */
    conduct conduct; /* of a controller, wrapped or not */
    shadow shadow;
    dump wave;

    unsigned stall_odds; /* a host pauses before one request in this many; 0 for never */
    levels levels;
    char remark[160]; /* shown beside the verdict */
};

/* Takes over `lcd`, which is NULL for a bare run. Returns NULL on failure. */
testbench *testbench_create(const recipe *plan, const lr_config *module, lcdref *lcd,
                            lcdref_error *error);

/* Resets the RTL and runs `play`. If it returns false, rig.failure says why. */
bool testbench_run(testbench *tb, scenario *play);

/* Completes the dump. */
lcdref_status testbench_close(testbench *tb, lcdref_error *error);
void testbench_destroy(testbench *tb);

/* Judges the end of the run, and fails on any finding that counts. */
void testbench_finish(testbench *tb);

void testbench_remark(testbench *tb, const char *format, ...) LR_PRINTF(2);

#endif
