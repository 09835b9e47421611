/* The pins of the display under test, so that a test reads like a timing diagram. */
#ifndef UNIT_WIRES_H
#define UNIT_WIRES_H

#include "unit/display.h"

enum {
    D = LCDREF_D,
    SCL = LCDREF_SCL,
    SI = LCDREF_SI,
    CS_N = LCDREF_CS_N,
    CS2 = LCDREF_CS2,
    CS_SLAVE_N = LCDREF_CS_SLAVE_N,
    A0 = LCDREF_A0,
    WR_N = LCDREF_WR_N,
    RD_N = LCDREF_RD_N,
    RW = LCDREF_RW,
    E = LCDREF_E,
    RES_N = LCDREF_RES_N
};

/* What the display drove at the latest step. */
extern lcdref_drive drive;

/* Powers a display up with its bus idle and deselected at time 0. No step has been made yet. */
void wire_up(const char *options, ...) __attribute__((format(printf, 1, 2)));

/* The same, then a long reset, a long rest, and the select. */
void wire_up_selected(const char *options, ...) __attribute__((format(printf, 1, 2)));

void pulse_reset(void);

/* Steps with the pins as they are, lets `ps` pass, and steps again. */
void after(int64_t ps);

/* Each makes a step at the present time, so several in a row are one step. */
void high(uint32_t pins);
void low(uint32_t pins);
void level(uint32_t pins, bool is_high);
void put(uint8_t byte);
void release(uint32_t pins);
void scramble(uint32_t pins); /* to X */

/* The strobe of whichever parallel bus is in use. On the 6800, `aim` sets R/W first. */
void aim(bool is_data, bool read);
void strobe(bool read, bool asserted);

/* Whole cycles with time to spare, under whatever select there is. */
void clock_bits(unsigned bits, unsigned count);
void write_cycle(bool is_data, uint8_t byte);
lcdref_byte read_cycle(bool is_data);

/* "Z", "X" or the byte that the display drives. */
const char *driven(void);

#endif
