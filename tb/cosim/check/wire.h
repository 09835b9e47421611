/* The shape of the waveform, from the pins alone: every phase has its length to the clock. */
#ifndef COSIM_CHECK_WIRE_H
#define COSIM_CHECK_WIRE_H

#include "lcdref.h"

typedef struct rig rig;

enum { WIRE_SELECTS = LCDREF_CS_N | LCDREF_CS_SLAVE_N };

typedef struct wire {
    uint64_t edge_at;  /* the strobe's or SCL's latest edge */
    uint64_t start_at; /* where the transfer under way, or the next in a burst, begins */
    bool reading;
    unsigned bits; /* serial: sent in this selection */
} wire;

/* The pins as they must be while /RES is low. */
void wire_check_reset(rig *bench);

void wire_check(rig *bench, uint32_t before);

static inline bool wire_selected(uint32_t pins) {
    return (pins & WIRE_SELECTS) != WIRE_SELECTS;
}

#endif
