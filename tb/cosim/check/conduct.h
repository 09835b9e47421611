/* When a controller does things: its pace on the bus, its polls, its timer and its status. */
#ifndef COSIM_CHECK_CONDUCT_H
#define COSIM_CHECK_CONDUCT_H

#include "cosim/check/jobs.h"

/* A job is chosen, and a byte fetched, at most this many transfers ahead of the pins. */
enum { PIPELINE_DEPTH = 4 };

typedef struct conduct {
    jobs board;
    bool has_ports;   /* false behind a wrapper, which hides ready_o, busy_o and the like */
    unsigned latency; /* the most clocks from the host's word to its effect */
    unsigned search;  /* the most that partial updates spend looking for changes */
    bool resetting, resting;
    uint64_t asked_at; /* the host's latest request of any kind */

    uint64_t history[PIPELINE_DEPTH]; /* when the latest bytes ended; polls do not count */
    unsigned oldest;
    uint64_t moved_at; /* the latest transfer or fall of /RES */
    request latest;

    bool cleared;           /* T6963C: the latest poll found it ready */
    uint64_t starved_since; /* the first of the polls that have found it busy, or 0 */
    bool gave_up;
    uint64_t timeouts;

    uint64_t response_due, timeout_due; /* the cycle on which each output may be high */
    unsigned serial_reads;              /* raw, and not yet answered */
    uint8_t response;
    uint64_t responses;
} conduct;

void conduct_start(conduct *watch, rig *bench, mirror *copy);
void conduct_observe(conduct *watch, uint32_t before, const lcdref_transfer *transfer);

/* As the jobs_hear functions. */
void conduct_hear(conduct *watch, const order *asked);
void conduct_hear_levels(conduct *watch, levels asked);
void conduct_hear_raw(conduct *watch, request asked);
void conduct_hear_reset(conduct *watch, bool active);

/* The controller is found not busy. */
void conduct_rest(conduct *watch, bool ready);
void conduct_check_repairs(conduct *watch, uint16_t repairs);

/* How long a busy controller may leave the pins still, and a check that it has not done so. */
uint64_t conduct_patience(const conduct *watch);
void conduct_check_progress(conduct *watch);

/*
 * A T6963C controller answers a new setting with bytes that an update could also have sent. True
 * if one made now would leave no doubt about which is which.
 */
bool conduct_can_follow_setting(const conduct *watch);

#endif
