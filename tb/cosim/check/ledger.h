/* A bus master's scoreboard: the clock on which each request is taken, done and answered. */
#ifndef COSIM_CHECK_LEDGER_H
#define COSIM_CHECK_LEDGER_H

#include "cosim/check/mirror.h"

typedef struct ledger_entry {
    request wanted;
    uint64_t due;
    bool poll;
} ledger_entry;

/* The times are numbers of clock edges. */
typedef struct ledger {
    ledger_entry entries[2]; /* a T6963C master takes a request while it sends the last */
    unsigned count;
    request held; /* the one that the polls are for */
    uint64_t held_since;

    uint64_t free_at; /* from which a request can be taken */
    uint64_t join_at; /* serial: the one on which a request for `burst_chips` joins the burst */
    uint8_t burst_chips;
    uint64_t bus_free_at, idle_at, released_at, response_at, timeout_at;

    uint8_t response; /* the latest */
    uint64_t responses, timeouts;
} ledger;

/* What req_ready_o must be before the coming edge. */
bool ledger_ready(const ledger *book, const rig *bench, request offered);

/* Called before the edge that does it. */
void ledger_take(ledger *book, rig *bench, request asked);
void ledger_reset(ledger *book, const rig *bench);

void ledger_transfer(ledger *book, rig *bench, const mirror *copy, const lcdref_transfer *transfer);

/* Checks every output after an edge. */
void ledger_check(ledger *book, rig *bench);

#endif
