/* The fixed command sequences that docs/rtl.md lists for each controller. */
#ifndef COSIM_CHECK_VERSE_H
#define COSIM_CHECK_VERSE_H

#include "cosim/check/canvas.h"

typedef enum verse_name {
    VERSE_RECOVER,
    VERSE_SETUP,
    VERSE_SETTINGS,
    VERSE_WAKE,
    VERSE_SLEEP
} verse_name;

typedef enum setting {
    SETTING_CONTRAST,
    SETTING_INVERSE,
    SETTING_START_LINE,
    SETTING_COUNT,
    SETTING_NONE = SETTING_COUNT
} setting;

enum { VERSE_MAX = 13 };

typedef struct verse {
    unsigned count;
    struct {
        request sent;
        setting added; /* ORed into the byte */
    } steps[VERSE_MAX];
} verse;

/* A T6963C has no settings verse: it sends its picture again instead. */
verse verse_of(verse_name name, const rig *bench, const canvas *picture);

#endif
