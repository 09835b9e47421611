/* Logic analysers' CSV exports: a column for the time, if any, and one for each channel. */
#ifndef LR_IO_TRACE_CSV_H
#define LR_IO_TRACE_CSV_H

#include "io/trace/trace.h"

enum { LR_CSV_COLUMNS_MAX = 1024 };

/* What tells a row's time. */
typedef enum lr_csv_clock {
    LR_CSV_TIME,    /* its time field, in some unit */
    LR_CSV_SAMPLES, /* its time field, over `stride`, as a count of samples */
    LR_CSV_ROWS     /* its place, since each sample has a row */
} lr_csv_clock;

typedef struct lr_csv {
    char delimiter;
    size_t columns;
    lr_csv_clock clock;
    size_t time_column;
    int power; /* of ten, from the time's unit to picoseconds */
    int64_t stride;
    int64_t hertz; /* 0 if the file does not say */

    char *fields[LR_CSV_COLUMNS_MAX]; /* of the current row */
    size_t count;                     /* 0 at the end of the file */
    bool pending;                     /* the header's reader has already split the first row */
} lr_csv;

/* Splits `line` in place into trimmed, unquoted fields. Empty ones at its end do not count. */
lcdref_status lr_csv_split(lr_csv *csv, char *line, const lr_input *input, lcdref_error *error);

lcdref_status lr_csv_read_header(lr_trace *trace, lcdref_error *error);

#endif
