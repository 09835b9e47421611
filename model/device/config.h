/* What the options come to: a module and a way to judge it, with every default filled in. */
#ifndef LR_DEVICE_CONFIG_H
#define LR_DEVICE_CONFIG_H

#include "lcdref.h"

enum { LR_CHIPS_MAX = 2, LR_ROM_SIZE = 1024, LR_VALUE_SIZE = 1024 };

/* How one chip differs from the others of its family. */
typedef struct lr_variant {
    const char *name;  /* as an option: "st7565p-v2.3" */
    const char *title; /* in messages: "ST7565P v2.3" */
    lcdref_family family;
    bool negative_drive;
    bool status_adc_inverted;
    bool no_indicator;
    bool indicator_off_takes_operand;
    bool column_wraps;
    bool needs_data_hold;
} lr_variant;

/* The first row is the default, and a NULL name follows the last. */
extern const lr_variant lr_variants[];

/* Where the drive voltage comes from. Each value is the power-control bits that it needs. */
typedef enum lr_supply {
    LR_SUPPLY_EXTERNAL = 0,
    LR_SUPPLY_V0 = 1,
    LR_SUPPLY_VOUT = 3,
    LR_SUPPLY_INTERNAL = 7
} lr_supply;

/* What came before the first instant. */
typedef enum lr_start {
    LR_START_POWER_UP,
    LR_START_RUNNING, /* a display that was already set up, until a reset */
    LR_START_AUTO     /* running, unless the traffic turns out to set the display up */
} lr_start;

typedef struct lr_config {
    const lr_variant *variant;
    lcdref_bus bus;
    bool bus_given;
    unsigned chips;
    unsigned vdd_mv;
    unsigned osc_hz;

    unsigned width, height, glass_x, glass_y; /* on two chips, each shows half the width */
    bool flip_x, flip_y;
    uint32_t ink, paper;

    unsigned duty;
    lr_supply supply;
    unsigned booster;                  /* the highest factor that the capacitors allow */
    int64_t ra_ohms, rb_ohms;          /* 0: the internal resistors */
    int temperature_mc;                /* thousandths of a degree Celsius */
    unsigned vlcd_min_mv, vlcd_max_mv; /* 0: not known, so not judged */
    unsigned bias;                     /* 9 is 1/9; 0: not known, so not judged */

    unsigned font, columns, ram_size;
    bool rom_given;
    uint8_t rom[LR_ROM_SIZE];

    int64_t margin_ps, sample_period_ps;
    uint64_t waived; /* bit n is lr_rule n */
    bool strict, passive, shared_d;
    lr_start start;

    /* For io/. Empty when not given. */
    char name[LR_VALUE_SIZE], panel[LR_VALUE_SIZE], rom_path[LR_VALUE_SIZE];
    char expect[LR_VALUE_SIZE], image[LR_VALUE_SIZE], diff[LR_VALUE_SIZE];
    char ram[LR_VALUE_SIZE], json[LR_VALUE_SIZE], junit[LR_VALUE_SIZE];
    int64_t blink_at_ps; /* LCDREF_NEVER: the phase in which everything shows */
} lr_config;

#endif
