/* Reads traffic.txt for the C and C++ players. */
#ifndef ROWS_H
#define ROWS_H

#include <stdbool.h>
#include <stdio.h>

enum { LANES = 5, HOST_OE = 1 << 15, SAMPLE = 1 << 16 };

typedef struct row {
    unsigned delay_ns, lane, word, unknown;
} row;

static inline bool row_read(FILE *file, row *next) {
    return fscanf(file, "%u %u %u %u", &next->delay_ns, &next->lane, &next->word, &next->unknown) ==
           4;
}

static inline void sample_print(unsigned lane, unsigned value, unsigned unknown, bool driven) {
    printf("sample %u ", lane);
    for (int bit = 7; bit >= 0; bit--) {
        putchar(!driven ? 'z' : unknown >> bit & 1 ? 'x' : value >> bit & 1 ? '1' : '0');
    }
    putchar('\n');
}

#endif
