/* Times and rates as traces write them. */
#ifndef LR_IO_TRACE_NUMBERS_H
#define LR_IO_TRACE_NUMBERS_H

#include "lcdref.h"

typedef enum lr_reading { LR_NUMBER, LR_NOT_A_NUMBER, LR_TOO_LARGE } lr_reading;

/*
 * Reads all `length` bytes as a decimal such as "-1.5", "1,5" or "1.5E-06", and gives it times ten
 * to the `power`, rounded to the nearest whole number. The limit is LCDREF_TIME_MAX.
 */
lr_reading lr_decimal_parse(const char *text, size_t length, int power, int64_t *value);

/* The power of ten from a unit such as "ns" or "microseconds" to picoseconds. */
bool lr_time_unit_parse(const char *unit, int *power);

/* "10 MHz" or "10000000", up to 1 THz. */
bool lr_rate_parse(const char *text, int64_t *hertz);

/* The time of a capture's sample: from the rate, which has no rounding to add up, unless it is 0.
 */
bool lr_sample_time(uint64_t index, int64_t hertz, int64_t period_ps, int64_t *ps);

#endif
