/* Infers a capture's sample period from its times, for exports that do not state it. */
#ifndef LR_IO_TRACE_GRID_H
#define LR_IO_TRACE_GRID_H

#include <stdbool.h>
#include <stdint.h>

/* Start one as {0}. */
typedef struct lr_grid {
    bool started;
    int64_t first_ps;
    int64_t divisor_ps; /* the greatest common one of the times since the first */
    uint32_t refuted;   /* bit n is set once a time has missed the nth rounded rate */
} lr_grid;

/* Times must not decrease. */
void lr_grid_add(lr_grid *grid, int64_t time_ps);

/* The longest period that fits every time; 0 if there was only one. */
int64_t lr_grid_period(const lr_grid *grid);

#endif
