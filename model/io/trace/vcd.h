/* The parts of the VCD reader: its words, its header, and two ways through its changes. */
#ifndef LR_IO_TRACE_VCD_H
#define LR_IO_TRACE_VCD_H

#include "io/trace/trace.h"
#include "io/trace/vcd_codes.h"

/* Valid until the next word is read. Its length is 0 at the end of the file. */
typedef struct lr_word {
    const char *text;
    size_t length;
    bool last; /* nothing follows it, not even a line end, so it may be cut short */
} lr_word;

/* What a change does to the packed pins. `kept` is 0 if the change is not one that is known. */
typedef struct lr_effect {
    uint32_t kept, set;
} lr_effect;

typedef struct lr_vcd {
    lr_codes codes;
    uint64_t tick_fs, ticks_max;
    uint64_t tick_ps, odd_fs; /* tick_fs, divided by 1000 */
    int64_t zero_ps;          /* $timezero */

    int64_t time_ps; /* of the changes being read */
    bool timed;      /* there has been a timestamp */
    bool begun;      /* there has been a timestamp or a value */
    bool paused;     /* by $dumpoff */
    int64_t paused_ps;
    uint32_t paused_pins; /* as they were then */
    uint64_t pauses;

    /* By a code's use: the packed pins that a scalar change sets, or LR_NOT_SCALAR. */
    uint32_t scalar_pins[LR_CODE_FIRST_TAP + LR_PIN_COUNT];
    lr_effect effects[1 << 16]; /* by a change of two bytes: its value + 256 * its code */
} lr_vcd;

#define LR_NOT_SCALAR UINT32_MAX

/* For each of the nine logic values, in either case, its LR_ALL_ state and that it is one. */
typedef struct lr_logic {
    uint32_t state;
    bool valid;
} lr_logic;

extern const lr_logic lr_logic_values[256];

lcdref_status lr_vcd_word(lr_input *input, lr_word *word, lcdref_error *error);

/* In either letter case. */
bool lr_word_is(lr_word word, const char *text);

/* Reads up to "$end" and adds the words, with a space between them, to `text`. */
lcdref_status lr_vcd_section(lr_input *input, lr_text *text, bool *closed, lcdref_error *error);

lcdref_status lr_vcd_read_header(lr_trace *trace, lcdref_error *error);
lcdref_status lr_vcd_read_changes(lr_trace *trace, lr_feed *feed, lcdref_error *error);
void lr_vcd_release(void *state);

/* Takes plain timestamps and changes from the window, and stops before anything else. */
void lr_vcd_scan(lr_vcd *vcd, lr_input *input, lr_feed *feed);

/* Sets the tap's pins from `length` digits. Returns false, and sets none, if they do not fit it. */
bool lr_vcd_apply(const lr_tap *tap, const char *digits, size_t length, uint32_t *pins);

/* As a simulator does for a design with no timescale of its own. */
static inline bool lr_vcd_counts_seconds(const lr_vcd *vcd) {
    return vcd->tick_fs >= UINT64_C(1000000000000000);
}

/* `ticks` is at most ticks_max. */
static inline int64_t lr_vcd_time(const lr_vcd *vcd, uint64_t ticks) {
    uint64_t odd_fs = vcd->odd_fs;
    uint64_t odd_ps = odd_fs ? ticks / 1000 * odd_fs + (ticks % 1000 * odd_fs + 500) / 1000 : 0;
    return vcd->zero_ps + (int64_t)(ticks * vcd->tick_ps + odd_ps);
}

#endif
