/*
 * What the simulator bindings share. It is installed because the SystemC headers need it, but it
 * is not public: it may change with any release.
 *
 * The VHDL package calls these functions directly, so they take only scalars and C strings.
 */
#ifndef LCDREF_SIM_H
#define LCDREF_SIM_H

#include "lcdref.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* One instance of the model in a simulation. */
typedef struct lr_sim lr_sim;

/* Joins the pin word of lcdref.h: while it is low, the host has let go of D. */
enum { LR_SIM_HOST_OE = 1 << 15 };

/*
 * The drive word. Its low byte is the value on D, and the next has the bits that are X. On an
 * inout, drive those weakly or not at all, so that the wire shows another driver.
 */
enum { LR_SIM_UNKNOWN_SHIFT = 8, LR_SIM_DRIVING = 1 << 16 };

/* Sends all text to `print` instead of standard output. */
void lr_sim_print_with(void (*print)(const char *text));

/*
 * For simulators that let a model neither act last nor set the exit status: when the process
 * ends, closes what is still open and exits with 1 if any instance failed.
 */
void lr_sim_guard_exit(void);

/* From a Verilog time precision, such as -9 for 1 ns. */
int64_t lr_sim_ticks_per_second(int precision);

/*
 * `pinout` is the HDL module's name without "lcdref_", or "tlm". `ticks_per_second` is a power of
 * ten. On failure, prints the cause and returns NULL; no instance then gives a verdict.
 */
lr_sim *lr_sim_open(const char *path, const char *pinout, const char *options,
                    int64_t ticks_per_second);

/* Says that the inout carries stand-ins for X. */
void lr_sim_lacks_x(lr_sim *sim);

lcdref *lr_sim_model(const lr_sim *sim);

/* As lcdref_pins_step, and returns the drive word. A call that changes nothing is cheap. */
uint32_t lr_sim_step(lr_sim *sim, int64_t ticks, uint32_t levels, uint32_t unknown);

/* How long after `ticks` to step again even if no pin moves; 0 if there is no need. */
int64_t lr_sim_delay(const lr_sim *sim, int64_t ticks);

/* Writes the outputs and prints the summary, once. The caller answers for the verdict. */
bool lr_sim_conclude(lr_sim *sim);

/* Frees the instance. If it had not been concluded, its verdict counts in lr_sim_failed. */
void lr_sim_close(lr_sim *sim);

/* True once every instance is closed, if any of them failed. */
bool lr_sim_failed(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
