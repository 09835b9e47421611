/* What each chip's RAM must hold after the bytes sent so far, and so what each read must give. */
#ifndef COSIM_CHECK_MIRROR_H
#define COSIM_CHECK_MIRROR_H

#include "cosim/rig/rig.h"

enum { MIRROR_RAM_MAX = 1 << 16 };

enum {
    T_SET_POINTER = 0x24,
    T_AUTO_WRITE = 0xB0,
    T_AUTO_READ = 0xB1,
    T_AUTO_OFF = 0xB2,
};

typedef struct mirror_chip {
    unsigned page, column, saved_column; /* ST7565 */
    bool adc, on, modifying, wants_operand;
    unsigned pointer, operands; /* T6963C. The later operand is the high byte */
    uint8_t auto_mode;          /* the command that began it, or 0 */
    lcdref_byte holder;         /* what the next data read gives */
    uint8_t value[MIRROR_RAM_MAX], unknown[MIRROR_RAM_MAX];
} mirror_chip;

typedef struct mirror {
    mirror_chip chips[LR_CHIPS_MAX];
    bool blind; /* the traffic may hold commands that are not followed here, so check nothing */
} mirror;

void mirror_start(mirror *copy);
void mirror_reset(mirror_chip *chip);

/* /RES has fallen while the pins were as `before`. A write that it cuts short spoils its byte. */
void mirror_cut(mirror *copy, const rig *bench, uint32_t before);

/* Follows one transfer, and checks its value if it is a read. */
void mirror_follow(mirror *copy, rig *bench, const lcdref_transfer *transfer);

/* Compares all of display RAM with the model's. */
void mirror_check_ram(const mirror *copy, rig *bench);

/* True if a T6963C status byte allows the next transfer in the mode that the chip is in. */
bool mirror_status_allows(const mirror *copy, uint8_t status);

#endif
