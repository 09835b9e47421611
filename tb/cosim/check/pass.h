/* A controller's pass over display RAM: which runs it may make, and every byte of each. */
#ifndef COSIM_CHECK_PASS_H
#define COSIM_CHECK_PASS_H

#include "cosim/check/canvas.h"

typedef enum pass_kind {
    PASS_PICTURE,
    PASS_ALL,
    PASS_VERIFY, /* all, read back first */
    PASS_LINE    /* the changed span of one line */
} pass_kind;

typedef enum pass_stage {
    STAGE_ADDRESS,
    STAGE_OPEN,
    STAGE_BODY,
    STAGE_CLOSE,
    STAGE_DONE
} pass_stage;

typedef struct pass {
    canvas *picture;
    pass_kind kind;
    pass_stage stage;
    unsigned strip, strips;
    unsigned spelt;          /* bytes of the address so far */
    uint32_t address, known; /* and the bits that they gave */
    uint64_t began_at, began_horizon;

    span columns, waiting;
    unsigned column;
    uint8_t chips, inverted;
    bool reading, line_reads, repairing, may_repair, must_repair;

    /* These outlast a pass. */
    unsigned next_line; /* PASS_LINE: the strip at which the search for changes goes on */
    bool searched_anew; /* the latest line cannot belong to the same update as the one before */
    uint16_t least_repairs, doubtful_repairs;
    uint64_t counted_at;
} pass;

void pass_begin(pass *run, pass_kind kind);

/* False if the pass turns out to have ended before `found`. */
bool pass_take(pass *run, rig *bench, request found, uint64_t horizon);

/* Ends a pass whose end cannot be told from its last byte. False if it must go on. */
bool pass_try_end(pass *run, rig *bench);

/* True if `found` is how every run of this chip starts. */
bool pass_starts_with(const rig *bench, request found);

/* A write in the wake of a wrong byte may keep it from being counted. */
void pass_note_write(pass *run, uint64_t now);

#endif
