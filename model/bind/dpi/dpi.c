/* The DPI-C imports of lcdref_pins.sv. Their types are the standard's, so svdpi.h is not needed. */
#include "bind/sim/lcdref_sim.h"

#include <stdlib.h>

typedef struct logic_vector {
    uint32_t aval, bval;
} logic_vector;

enum { PIN_BITS = 0xFFFF }; /* the standard leaves the others undefined */

#pragma GCC visibility push(default)
void *lr_dpi_open(const char *path, const char *pinout, const char *options, int precision,
                  int is_verilator);
unsigned lr_dpi_step(void *sim, long long ticks, const logic_vector *pins);
long long lr_dpi_delay(void *sim, long long ticks);
int lr_dpi_close(void *sim);
#pragma GCC visibility pop

void *lr_dpi_open(const char *path, const char *pinout, const char *options, int precision,
                  int is_verilator) {
    lr_sim *sim = lr_sim_open(path, pinout, options, lr_sim_ticks_per_second(precision));
    if (is_verilator) {
        lr_sim_guard_exit(); /* its $fatal aborts, which would lose the dump */
        if (!sim) {
            exit(EXIT_FAILURE);
        }
        lr_sim_lacks_x(sim);
    }
    return sim;
}

/* Processes may run before the instance is opened, and after it is closed. */
unsigned lr_dpi_step(void *sim, long long ticks, const logic_vector *pins) {
    return sim ? lr_sim_step(sim, ticks, pins->aval & PIN_BITS, pins->bval & PIN_BITS) : 0;
}

long long lr_dpi_delay(void *sim, long long ticks) {
    return sim ? lr_sim_delay(sim, ticks) : 0;
}

/* Returns nonzero from the last instance to close, if any has failed. */
int lr_dpi_close(void *sim) {
    if (sim) {
        lr_sim_close(sim);
    }
    return lr_sim_failed();
}
