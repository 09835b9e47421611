/* SplitMix64: seeded, and the same on every machine. */
#ifndef COSIM_RIG_DICE_H
#define COSIM_RIG_DICE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct dice {
    uint64_t state;
} dice;

static inline uint32_t dice_word(dice *random) {
    uint64_t mixed = random->state += UINT64_C(0x9E3779B97F4A7C15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)((mixed ^ mixed >> 31) >> 32);
}

static inline uint8_t dice_byte(dice *random) {
    return (uint8_t)dice_word(random);
}

static inline unsigned dice_below(dice *random, unsigned bound) {
    return (unsigned)((uint64_t)dice_word(random) * bound >> 32);
}

static inline bool dice_one_in(dice *random, unsigned odds) {
    return dice_below(random, odds) == 0;
}

#endif
