/*
 * A controller reads what the host gave it a few bytes before the result shows on the pins. The
 * "horizon" is the earliest cycle at which it can have done so. Whatever the host did before the
 * horizon must count; whatever it did since may.
 */
#ifndef COSIM_CHECK_TRACKED_H
#define COSIM_CHECK_TRACKED_H

#include <stdbool.h>
#include <stdint.h>

typedef struct tracked {
    uint64_t set_at;
    uint8_t value;
    uint8_t moved; /* the bits that had another value since the horizon of `set_at` */
} tracked;

/* The bits in which the controller may have seen another value. */
static inline uint8_t tracked_doubt(const tracked *item, uint64_t horizon) {
    return item->set_at >= horizon ? item->moved : 0;
}

static inline void tracked_set(tracked *item, uint8_t value, uint64_t now, uint64_t horizon) {
    *item = (tracked){now, value, tracked_doubt(item, horizon) | (item->value ^ value)};
}

static inline bool tracked_may_be(const tracked *flag, bool value, uint64_t horizon) {
    return flag->value == value || tracked_doubt(flag, horizon);
}

/* A request for a job. Several that wait together get one job. */
typedef struct wish {
    uint64_t first_at, last_at;
    bool may, must;
} wish;

static inline void wish_make(wish *job, uint64_t now) {
    *job = (wish){job->must ? job->first_at : now, now, true, true};
}

static inline bool wish_overdue(const wish *job, uint64_t horizon) {
    return job->must && job->first_at < horizon;
}

/* The job has begun. A request since the horizon may have come too late for it. */
static inline void wish_grant(wish *job, uint64_t horizon) {
    job->must = false;
    job->may = job->may && job->last_at >= horizon;
}

#endif
