/* A controller's scoreboard: each byte belongs to a job that the host asked for, in its turn. */
#ifndef COSIM_CHECK_JOBS_H
#define COSIM_CHECK_JOBS_H

#include "cosim/check/mirror.h"
#include "cosim/check/pass.h"
#include "cosim/check/verse.h"

/* From the most urgent to the least. */
typedef enum job {
    JOB_POWER_ON,
    JOB_MODE,
    JOB_SETTINGS,
    JOB_REFRESH,
    JOB_UPDATE,
    JOB_COUNT,
    JOB_NONE = JOB_COUNT
} job;

typedef enum part { PART_END, PART_RECOVER, PART_SETUP, PART_SETTINGS, PART_RAM, PART_MODE } part;

/* What the host asks for on one clock. */
typedef struct order {
    bool write, update, refresh;
    stroke stroke;
    bool set[SETTING_COUNT];
    uint8_t to[SETTING_COUNT];
} order;

typedef struct levels {
    bool enable, sleep, hold;
} levels;

enum { RAW_QUEUE_SIZE = 4 };

typedef struct jobs {
    rig *bench;
    mirror *copy;
    uint64_t horizon;

    /* What the host has asked for. */
    canvas picture;
    tracked enable, sleep, hold, settings[SETTING_COUNT];
    wish wishes[JOB_COUNT];
    uint64_t covered_until; /* what was asked until then needs only the power-on */
    uint64_t due_until;     /* what was written until then must be sent before a rest */
    request raw[RAW_QUEUE_SIZE];
    unsigned raw_count;
    uint64_t raw_waits_since; /* 0 if no raw request waits at the port */

    /* What the controller is doing. */
    job current;
    const part *plan;
    verse words;
    unsigned step;
    pass run;
    bool powered, asleep, may_stop;
    uint8_t contrast;
    bool disturbed, healing; /* a test has upset the chip; a job that mends that has begun */
    uint64_t finished[JOB_COUNT], update_bytes, whole_ended_at;
} jobs;

void jobs_start(jobs *board, rig *bench, mirror *copy);

/* The host tells of each before the edge on which the RTL can first learn of it. */
void jobs_hear(jobs *board, const order *asked);
void jobs_hear_levels(jobs *board, levels asked);
void jobs_hear_raw(jobs *board, request asked);
void jobs_hear_reset(jobs *board);

/* /RES has fallen. `latency` is how long the host's words take to reach the controller. */
void jobs_power_off(jobs *board, unsigned latency);

/* True if `found` is the raw request that is next. */
bool jobs_take_raw(jobs *board, request found);
void jobs_take(jobs *board, request found);

/* The controller says that it is not busy: nothing may be left to do. */
void jobs_rest(jobs *board);

#endif
