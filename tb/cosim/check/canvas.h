/*
 * The host's picture beside what has been sent of it. Both are kept in strips, the bytes that one
 * run carries: a page of one ST7565, or a T6963C's row of dots or of text. A controller notes
 * changes by the line, which is one strip, or the eight of a T6963C's page.
 */
#ifndef COSIM_CHECK_CANVAS_H
#define COSIM_CHECK_CANVAS_H

#include "cosim/check/tracked.h"
#include "cosim/rig/rig.h"

enum { STRIPS_MAX = 128 + 16, STRIP_SIZE = ST_COLUMNS };

typedef struct span {
    unsigned first, last;
} span;

/* The controller last collected this line's changes between the two cycles. */
typedef struct canvas_line {
    uint64_t written_at, taken_from, taken_by;
} canvas_line;

typedef struct canvas {
    unsigned all_strips, picture_strips;
    unsigned dot_rows; /* the T6963C's strips that are not text; 0 on an ST7565 */
    span all, picture;
    uint64_t written_at, verified_at;

    uint8_t inverse, start_line; /* as sent */
    tracked wanted[STRIPS_MAX][STRIP_SIZE];
    uint8_t sent[STRIPS_MAX][STRIP_SIZE];
    canvas_line lines[STRIPS_MAX]; /* at each line's first strip */
} canvas;

typedef struct stroke {
    bool text;
    uint8_t page, column, data;
} stroke;

void canvas_start(canvas *picture, const rig *bench);
void canvas_write(canvas *picture, const rig *bench, stroke write, uint64_t now, uint64_t horizon);

/* What the frame buffer holds where `aim` would write. */
uint8_t canvas_read(const canvas *picture, const rig *bench, stroke aim);

static inline unsigned canvas_line_start(const canvas *picture, unsigned strip) {
    return strip < picture->dot_rows ? strip / 8 * 8 : strip;
}

static inline unsigned canvas_line_end(const canvas *picture, unsigned strip) {
    return canvas_line_start(picture, strip) + (strip < picture->dot_rows ? 8 : 1);
}

/* Whether the controller can know of a write that it has yet to send: in a line, at a column. */
bool canvas_line_may_wait(const canvas *picture, unsigned strip);
bool canvas_may_wait(const canvas *picture, unsigned strip, unsigned column);

/* The columns of a line that it must know to be waiting; `first` is above `last` if none. */
span canvas_must_wait(const canvas *picture, unsigned strip, uint64_t horizon);

typedef struct place {
    char text[64];
} place;

/* "page 3, column 17" */
place canvas_place(const canvas *picture, const rig *bench, unsigned strip, unsigned column);

/* Fails unless all that was written up to the cycle `due` has been sent. */
void canvas_check_sent(canvas *picture, rig *bench, uint64_t due);

#endif
