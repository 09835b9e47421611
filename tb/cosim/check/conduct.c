#include "cosim/check/conduct.h"

#include "cosim/check/transfer.h"
#include "cosim/check/wire.h"

#include <inttypes.h>

/* Allowances in clocks, for the controller's own steps. */
enum {
    PORT_LATENCY = 3,
    WRAPPER_LATENCY = 16,
    JOB_START = 12,
    JOB_END = 4,
    ST7565_THOUGHT = 6, /* between two transfers, unless the bus is slow enough to hide it */
    T6963C_THOUGHT = 20,
    HIDING_BYTE = 8
};

static uint64_t later(uint64_t left, uint64_t right) {
    return left > right ? left : right;
}

void conduct_start(conduct *watch, rig *bench, mirror *copy) {
    jobs_start(&watch->board, bench, copy);
    watch->has_ports = bench->design->kind == DUT_CTRL;
    watch->latency = watch->has_ports ? PORT_LATENCY : WRAPPER_LATENCY;
    /* Two clocks a line; the rest of one update, and two more that find nothing. */
    watch->search = bench->design->partial ? 3 * (4 * bench->is.pages + 4) : 0;
    watch->resting = true;
}

static void move_horizon(conduct *watch, uint64_t seen_at) {
    if (seen_at > watch->board.horizon + watch->latency) {
        watch->board.horizon = seen_at - watch->latency;
    }
}

static void note_request(conduct *watch, bool makes_work) {
    watch->asked_at = watch->board.bench->cycle + 1;
    watch->resting &= !makes_work;
}

void conduct_hear(conduct *watch, const order *asked) {
    bool sets = asked->set[SETTING_CONTRAST] || asked->set[SETTING_INVERSE] ||
                asked->set[SETTING_START_LINE];
    jobs_hear(&watch->board, asked);
    if (sets || asked->update || asked->refresh) {
        note_request(watch, watch->board.enable.value && !watch->has_ports);
    }
}

void conduct_hear_levels(conduct *watch, levels asked) {
    note_request(watch, !watch->has_ports && (asked.enable || watch->board.enable.value));
    jobs_hear_levels(&watch->board, asked);
}

void conduct_hear_raw(conduct *watch, request asked) {
    note_request(watch, true);
    if (watch->board.bench->is.serial && op_reads(asked.op)) {
        watch->serial_reads++;
    } else {
        jobs_hear_raw(&watch->board, asked);
    }
}

void conduct_hear_reset(conduct *watch, bool active) {
    watch->resetting = active;
    watch->resting = true;
    watch->serial_reads = 0;
    note_request(watch, false);
    jobs_hear_reset(&watch->board);
}

/* From the end of the latest transfer until the bus is idle. */
static uint64_t drain(const conduct *watch) {
    const pace *takes = &watch->board.bench->pace;
    return takes->trail[op_reads(watch->latest.op)] + takes->tail;
}

/* The timer starts when a power-on or a refresh has left the pins. */
static void follow_timer(conduct *watch) {
    jobs *board = &watch->board;
    const rig *bench = board->bench;
    if (!bench->pace.refresh || !board->whole_ended_at) {
        return;
    }
    uint64_t earliest =
        board->whole_ended_at + bench->pace.trail[0] + bench->pace.tail + bench->pace.refresh + 1;
    uint64_t latest = earliest + (watch->has_ports ? 2 : watch->latency);
    if (bench->cycle >= earliest) {
        board->wishes[JOB_REFRESH].may = true;
        watch->asked_at = later(watch->asked_at, earliest);
    }
    if (bench->cycle > latest) {
        if (watch->resting && watch->has_ports) {
            rig_fail(board->bench, "the periodic refresh was due by cycle %" PRIu64, latest);
        }
        wish_make(&board->wishes[JOB_REFRESH], latest);

        board->whole_ended_at = 0;
    }
}

static uint64_t deadline(const conduct *watch, request found) {
    const jobs *board = &watch->board;
    const rig *bench = board->bench;
    const pace *takes = &bench->pace;
    uint64_t lead = takes->lead[op_reads(found.op)];
    uint64_t thought = bench->is.t6963c ? T6963C_THOUGHT : ST7565_THOUGHT;
    bool open_ended = board->current == JOB_UPDATE && board->run.kind == PASS_LINE &&
                      found.op != LCDREF_DATA_WRITE && board->run.stage == STAGE_BODY;
    if ((board->current == JOB_NONE || open_ended) && !watch->cleared && !watch->starved_since) {
        uint64_t waking = board->powered ? 0 : takes->pulse + takes->wake;
        return later(watch->moved_at + drain(watch), watch->asked_at + watch->latency) + waking +
               JOB_START + thought + watch->search + lead;
    }

    uint64_t trail = takes->trail[op_reads(watch->latest.op)];
    bool streaming = watch->latest.op == LCDREF_DATA_WRITE && found.op == LCDREF_DATA_WRITE;
    bool hidden = watch->latest.op != LCDREF_DATA_READ &&
                  (takes->lead[0] + takes->trail[0] >= HIDING_BYTE || streaming);
    uint64_t gap = hidden ? later(trail, bench->is.t6963c ? 2 : 1) : later(trail, thought);
    bool reselects = bench->is.serial && found.chips != watch->latest.chips;
    return watch->moved_at + gap + (reselects ? takes->tail + 1 : 0) + lead;
}

static void check_pace(conduct *watch, request found) {
    rig *bench = watch->board.bench;
    uint64_t due = deadline(watch, found);
    if (bench->cycle > due) {
        rig_fail(bench, "%s comes %" PRIu64 " clocks later than it could",
                 request_words(bench, found).text, bench->cycle - due);
    }
    watch->moved_at = bench->cycle;
    watch->latest = found;
}

/* The master took the request up to one write and one poll before the first poll ended. */
static void take_poll(conduct *watch) {
    rig *bench = watch->board.bench;
    const pace *takes = &bench->pace;
    if (watch->cleared) {
        rig_fail(bench, "another poll, though the last found the chip ready");
    }
    watch->cleared = mirror_status_allows(watch->board.copy, bench->sampled);
    if (watch->cleared) {
        watch->starved_since = 0;
        watch->gave_up = false;
        return;
    }
    watch->starved_since = watch->starved_since ? watch->starved_since : bench->cycle;
    uint64_t least = bench->cycle - watch->starved_since + takes->lead[1];
    if (least > takes->timeout + takes->lead[1] + takes->trail[1] + 2) {
        rig_fail(bench, "the polls go on past the time-out");
    }
    watch->gave_up = least + takes->lead[0] + takes->trail[0] + 2 >= takes->timeout;
    watch->timeout_due = watch->gave_up ? bench->cycle + 1 : 0;
}

static void take_transfer(conduct *watch, const lcdref_transfer *transfer) {
    jobs *board = &watch->board;
    rig *bench = board->bench;
    request found = request_of(transfer);
    bool status = found.op == LCDREF_STATUS_READ;
    check_pace(watch, found);
    watch->resting = false;
    if (watch->has_ports) {
        rig_expect(bench, "during a transfer, busy_o", (bench->watched & DUT_BUSY) != 0, true);
        rig_expect(bench, "during a transfer, ready_o", (bench->watched & DUT_READY) != 0,
                   board->powered);
    }
    if (bench->is.t6963c && !status && !watch->cleared) {
        rig_fail(bench, "%s, with no poll before it that found the chip ready",
                 request_words(bench, found).text);
    }

    if (!jobs_take_raw(board, found)) {
        if (status && bench->is.t6963c) {
            take_poll(watch);
            return;
        }
        jobs_take(board, found);
    } else if (op_reads(found.op)) {
        watch->response = bench->sampled;
        watch->responses++;
        watch->response_due = bench->cycle;
        if (watch->has_ports) {
            transfer_check_response(bench, transfer);
        }
    }
    watch->cleared = false;
    watch->history[watch->oldest] = bench->cycle;
    watch->oldest = (watch->oldest + 1) % PIPELINE_DEPTH;
    move_horizon(watch, watch->history[watch->oldest]);
}

static bool may_stop(const conduct *watch) {
    return watch->gave_up || (watch->board.may_stop && watch->board.current == JOB_NONE &&
                              watch->board.bench->cycle > watch->moved_at + drain(watch));
}

static void take_power_off(conduct *watch) {
    rig *bench = watch->board.bench;
    if (!watch->resetting && !may_stop(watch)) {
        rig_fail(bench, "/RES falls with no reset, power-off or time-out");
    }
    if (watch->has_ports && watch->gave_up && !watch->resetting) {
        rig_expect(bench, "the cycle of timeout_o", watch->timeout_due, bench->cycle - 2);
    }
    watch->timeouts += watch->gave_up && !watch->resetting;
    watch->gave_up = watch->cleared = false;
    watch->starved_since = 0;
    watch->moved_at = bench->cycle;
    jobs_power_off(&watch->board, watch->latency);
    watch->board.wishes[JOB_POWER_ON].may =
        tracked_may_be(&watch->board.enable, true, watch->board.horizon);
}

void conduct_check_repairs(conduct *watch, uint16_t repairs) {
    pass *run = &watch->board.run;
    if ((uint16_t)(repairs - run->least_repairs) > run->doubtful_repairs) {
        rig_fail(watch->board.bench, "%u repairs are counted, expected %u", repairs,
                 run->least_repairs);
    }
    run->least_repairs = repairs;
    run->doubtful_repairs = 0;
    run->counted_at = 0;
}

void conduct_rest(conduct *watch, bool ready) {
    rig *bench = watch->board.bench;
    follow_timer(watch);
    jobs_rest(&watch->board);
    rig_expect(bench, "at rest, ready", ready, watch->board.powered);
    rig_expect(bench, "at rest, /RES", (bench->watched & LCDREF_RES_N) != 0, watch->board.powered);
    move_horizon(watch, bench->cycle);
    watch->resting = true;
}

static bool has_reason_to_work(const conduct *watch) {
    const jobs *board = &watch->board;
    if (!board->powered) {
        return board->enable.value;
    }
    return !board->enable.value || board->sleep.value != board->asleep || board->raw_waits_since ||
           board->wishes[JOB_SETTINGS].may || board->wishes[JOB_REFRESH].may ||
           board->wishes[JOB_UPDATE].may;
}

static void take_busy(conduct *watch) {
    rig *bench = watch->board.bench;
    if (bench->watched & DUT_BUSY) {
        if (!has_reason_to_work(watch)) {
            rig_fail(bench, "busy_o rises with nothing to do");
        }
        move_horizon(watch, bench->cycle);
        watch->asked_at = bench->cycle;
        watch->resting = false;
        return;
    }
    uint64_t due = later(watch->moved_at + drain(watch), watch->asked_at) + JOB_END + watch->search;
    if (wire_selected(bench->watched) || bench->cycle > due) {
        rig_fail(bench, "busy_o falls %s",
                 bench->cycle > due ? "late" : "while a chip is selected");
    }
    conduct_rest(watch, bench->watched & DUT_READY);
    conduct_check_repairs(watch, *bench->rtl.repairs_o);
}

static void check_ports(conduct *watch, uint32_t changed) {
    rig *bench = watch->board.bench;
    uint32_t now = bench->watched;
    if (now & DUT_RESPONSE && watch->serial_reads > 0) {
        rig_expect(bench, "the response on the serial bus", *bench->rtl.rsp_data_o, 0);
        watch->serial_reads--;
        watch->responses++;
        watch->response_due = watch->asked_at = bench->cycle;
    }
    rig_expect(bench, "raw_rsp_valid_o", (now & DUT_RESPONSE) != 0,
               bench->cycle == watch->response_due);
    if (now & DUT_TIMEOUT && bench->cycle != watch->timeout_due) {
        rig_fail(bench, "timeout_o, though the polls have not run out");
    }
    if (changed & DUT_READY && now & DUT_READY) {
        rig_expect(bench, "as ready_o rises, the power", watch->board.powered, true);
        rig_expect(bench, "the cycle on which ready_o rises", bench->cycle,
                   watch->moved_at + drain(watch) + 1);
    } else if (changed & DUT_READY && !watch->resetting && !may_stop(watch)) {
        rig_fail(bench, "ready_o falls with no reset, power-off or time-out");
    }
    if (watch->resetting) {
        rig_expect(bench, "in reset, busy_o or ready_o", (now & (DUT_BUSY | DUT_READY)) != 0,
                   false);
    } else if (changed & DUT_BUSY) {
        take_busy(watch);
    }
}

void conduct_observe(conduct *watch, uint32_t before, const lcdref_transfer *transfer) {
    uint32_t changed = before ^ watch->board.bench->watched;
    follow_timer(watch);
    if (transfer) {
        take_transfer(watch, transfer);
    }
    if (changed & before & LCDREF_RES_N) {
        take_power_off(watch);
    }
    if (watch->has_ports &&
        (changed & DUT_FLAGS || watch->response_due == watch->board.bench->cycle)) {
        check_ports(watch, changed);
    }
}

uint64_t conduct_patience(const conduct *watch) {
    const pace *takes = &watch->board.bench->pace;
    return takes->pulse + takes->wake + takes->longest + watch->search + 4 * WRAPPER_LATENCY;
}

void conduct_check_progress(conduct *watch) {
    rig *bench = watch->board.bench;
    follow_timer(watch);
    uint64_t since = later(watch->moved_at, watch->asked_at);
    if (bench->cycle > since + conduct_patience(watch)) {
        rig_fail(bench, "busy, but nothing has been sent since cycle %" PRIu64, since);
    }
}

bool conduct_can_follow_setting(const conduct *watch) {
    const jobs *board = &watch->board;
    const pass *run = &board->run;
    bool deep = board->current != JOB_NONE && *board->plan == PART_RAM && run->kind != PASS_LINE &&
                run->strip > 0 && run->strip + 2 < run->strips;
    return !board->bench->is.t6963c || watch->resting || deep;
}
