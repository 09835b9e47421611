#include "cosim/check/jobs.h"

#include "cosim/check/glass.h"
#include "cosim/check/transfer.h"

#include <string.h>

static const struct {
    const char *name;
    part plan[5];
} JOBS[] = {
    [JOB_POWER_ON] = {"power-on", {PART_SETUP, PART_RAM, PART_MODE}},
    [JOB_MODE] = {"sleep, wake or power-off", {PART_MODE}},
    [JOB_SETTINGS] = {"a change of settings", {PART_SETTINGS}},
    [JOB_REFRESH] = {"a refresh", {PART_RECOVER, PART_SETUP, PART_RAM, PART_MODE}},
    [JOB_UPDATE] = {"an update", {PART_RAM}},
};
static const part REDRAW[] = {PART_RAM, PART_END};

void jobs_start(jobs *board, rig *bench, mirror *copy) {
    board->bench = bench;
    board->copy = copy;
    board->horizon = 1;
    board->current = JOB_NONE;
    board->run.picture = &board->picture;
    canvas_start(&board->picture, bench);
}

void jobs_hear(jobs *board, const order *asked) {
    const rig *bench = board->bench;
    uint64_t now = bench->cycle + 1;
    if (asked->write) {
        canvas_write(&board->picture, bench, asked->stroke, now, board->horizon);
        pass_note_write(&board->run, now);
    }
    for (setting which = 0; which < SETTING_COUNT; which++) {
        if (asked->set[which] && !(bench->is.t6963c && which == SETTING_CONTRAST)) {
            tracked_set(&board->settings[which], asked->to[which], now, board->horizon);
            wish_make(&board->wishes[JOB_SETTINGS], now);
        }
    }
    if (asked->refresh && bench->pace.refresh) {
        wish_make(&board->wishes[JOB_REFRESH], now);
    }
    if (asked->update) {
        wish_make(&board->wishes[JOB_UPDATE], now);
        /* A partial update with nothing to send never shows. */
        board->wishes[JOB_UPDATE].must = !bench->design->partial;
        board->due_until = now;
    }
}

void jobs_hear_levels(jobs *board, levels asked) {
    uint64_t now = board->bench->cycle + 1;
    tracked *flags[] = {&board->enable, &board->sleep, &board->hold};
    bool values[] = {asked.enable, asked.sleep, asked.hold && board->bench->design->raw};
    if (asked.enable && !board->enable.value && !board->powered && board->current == JOB_NONE &&
        !board->wishes[JOB_POWER_ON].may) {
        board->covered_until = now;
    }
    board->wishes[JOB_POWER_ON].may |= asked.enable;
    for (size_t i = 0; i < LR_COUNT(flags); i++) {
        if (flags[i]->value != values[i]) {
            tracked_set(flags[i], values[i], now, board->horizon);
        }
    }
}

void jobs_hear_raw(jobs *board, request asked) {
    if (board->raw_count == RAW_QUEUE_SIZE) {
        rig_fail(board->bench, "%d raw requests are taken and none is sent", RAW_QUEUE_SIZE + 1);
    }
    asked.chips = request_reach(board->bench, asked);
    board->raw[board->raw_count++] = asked;
}

void jobs_power_off(jobs *board, unsigned latency) {
    uint64_t now = board->bench->cycle;
    board->current = JOB_NONE;
    board->powered = board->may_stop = board->healing = false;
    board->raw_count = 0;
    board->covered_until = now > latency ? now - latency : 0;
    board->whole_ended_at = 0;
}

void jobs_hear_reset(jobs *board) {
    jobs_power_off(board, 0);
    memset(board->wishes, 0, sizeof board->wishes);
    memset(board->settings, 0, sizeof board->settings);
    board->settings[SETTING_CONTRAST].value = (uint8_t)board->bench->is.volume;
    board->enable = (tracked){0};
    board->run.least_repairs = board->run.doubtful_repairs = 0;
    board->run.counted_at = 0;
}

/* A T6963C's start line beyond the picture counts as 0. */
static uint8_t start_line_wanted(const jobs *board) {
    uint8_t line = board->settings[SETTING_START_LINE].value;
    return board->bench->is.t6963c && line >= board->bench->is.height ? 0 : line;
}

static void check_display(jobs *board) {
    mirror_check_ram(board->copy, board->bench);
    if (!board->disturbed) {
        glass_check(board->bench, &board->picture, !board->powered || board->asleep);
    }
}

static void begin_pass(jobs *board) {
    const design *rtl = board->bench->design;
    pass_kind kind = PASS_ALL;
    if (board->current == JOB_UPDATE) {
        kind = rtl->partial ? PASS_LINE : PASS_PICTURE;
    } else if (board->current == JOB_REFRESH) {
        kind = rtl->readback ? PASS_VERIFY : PASS_ALL;
    } else if (board->bench->is.t6963c) {
        board->picture.inverse = board->settings[SETTING_INVERSE].value;
        board->picture.start_line = start_line_wanted(board);
    }
    pass_begin(&board->run, kind);
}

static void end_job(jobs *board) {
    job ended = board->current;
    board->finished[ended]++;
    board->current = JOB_NONE;
    if (ended == JOB_POWER_ON || ended == JOB_REFRESH) {
        board->powered = true;
        board->whole_ended_at = board->bench->cycle;
        board->disturbed &= !board->healing;
    }
    /* The lines of a partial update are not frames; the rest that follows them checks all. */
    if (ended != JOB_UPDATE || !board->bench->design->partial) {
        check_display(board);
    }
}

static void begin_part(jobs *board, const part *plan) {
    static const verse_name VERSES[] = {[PART_RECOVER] = VERSE_RECOVER,
                                        [PART_SETUP] = VERSE_SETUP,
                                        [PART_SETTINGS] = VERSE_SETTINGS,
                                        [PART_MODE] = VERSE_WAKE};
    board->plan = plan;
    board->step = 0;
    if (*plan == PART_END) {
        end_job(board);
    } else if (*plan == PART_RAM) {
        begin_pass(board);
    } else {
        board->words = verse_of(VERSES[*plan], board->bench, &board->picture);
    }
}

static bool starts(const jobs *board, verse_name name, request found) {
    verse words = verse_of(name, board->bench, &board->picture);
    uint8_t free = words.steps[0].added == SETTING_NONE ? 0 : 0x3F;
    return words.count > 0 && request_matches(found, words.steps[0].sent, free);
}

static job identify(const jobs *board, request found) {
    if (!board->powered) {
        return JOB_POWER_ON;
    }
    if (pass_starts_with(board->bench, found)) {
        bool redraws = board->bench->is.t6963c && board->wishes[JOB_SETTINGS].may;
        return redraws ? JOB_SETTINGS : JOB_UPDATE;
    }
    if (starts(board, VERSE_SLEEP, found) || starts(board, VERSE_WAKE, found)) {
        return JOB_MODE;
    }
    if (starts(board, VERSE_SETTINGS, found)) {
        return JOB_SETTINGS;
    }
    if (!starts(board, VERSE_RECOVER, found)) {
        rig_fail(board->bench, "%s, with which no job starts",
                 request_words(board->bench, found).text);
    }
    return JOB_REFRESH;
}

/* What had to come before `next`, or NULL. A job that may be the power-off yields to nothing. */
static const char *more_urgent(const jobs *board, job next, uint64_t horizon) {
    if (next == JOB_POWER_ON ||
        (next == JOB_MODE && tracked_may_be(&board->enable, false, horizon))) {
        return NULL;
    }
    if (!tracked_may_be(&board->enable, true, horizon)) {
        return "the power-off";
    }
    if (!tracked_may_be(&board->hold, false, horizon) ||
        (board->raw_waits_since && board->raw_waits_since < horizon)) {
        return "the raw port";
    }
    if (next > JOB_MODE && !tracked_may_be(&board->sleep, board->asleep, horizon)) {
        return "sleep or wake";
    }
    for (job other = JOB_SETTINGS; other < next; other++) {
        if (wish_overdue(&board->wishes[other], horizon)) {
            return JOBS[other].name;
        }
    }
    return NULL;
}

static void admit(jobs *board, job next, uint64_t horizon) {
    const char *other = more_urgent(board, next, horizon);
    if (next != JOB_MODE && !board->wishes[next].may) {
        rig_fail(board->bench, "%s starts, which nobody asked for", JOBS[next].name);
    }
    if (other) {
        rig_fail(board->bench, "%s starts before %s", JOBS[next].name, other);
    }
    wish_grant(&board->wishes[next], horizon);
}

/* Power-on covers what came before it. What came after is owed, unless it came too close to say. */
static void cover_wishes(jobs *board) {
    for (job other = JOB_SETTINGS; other < JOB_COUNT; other++) {
        wish_grant(&board->wishes[other], board->covered_until + 1);
    }
    board->due_until =
        board->covered_until > board->due_until ? board->covered_until : board->due_until;
}

static void begin_job(jobs *board, request found) {
    job next = identify(board, found);
    bool by_lines = next == JOB_UPDATE && board->bench->design->partial;
    bool redraws = next == JOB_SETTINGS && board->bench->is.t6963c;
    if (!by_lines) {
        admit(board, next, board->horizon);
        board->run.next_line = 0;
    }
    if (next == JOB_POWER_ON) {
        cover_wishes(board);
    }
    if (next == JOB_POWER_ON || next == JOB_REFRESH) {
        board->whole_ended_at = 0;
        board->healing = board->disturbed;
    }
    board->wishes[JOB_SETTINGS].may &= !redraws;
    board->may_stop = false;
    board->current = next;
    begin_part(board, redraws ? REDRAW : JOBS[next].plan);
}

static void choose_mode(jobs *board, request found) {
    bool asleep = starts(board, VERSE_SLEEP, found);
    bool alone = board->current == JOB_MODE;
    board->may_stop = alone && asleep && tracked_may_be(&board->enable, false, board->horizon);
    bool wanted = tracked_may_be(&board->sleep, asleep, board->horizon) &&
                  !(alone && asleep == board->asleep);
    if (!wanted && !board->may_stop) {
        rig_fail(board->bench, "%s, but the host did not ask for the display to %s",
                 request_words(board->bench, found).text, asleep ? "sleep" : "wake");
    }
    board->asleep = asleep;
    board->words = verse_of(asleep ? VERSE_SLEEP : VERSE_WAKE, board->bench, &board->picture);
}

static void take_verse(jobs *board, request found) {
    if (*board->plan == PART_MODE && board->step == 0) {
        choose_mode(board, found);
    }
    request wanted = board->words.steps[board->step].sent;
    setting added = board->words.steps[board->step].added;
    uint8_t doubt = 0;
    if (added != SETTING_NONE) {
        uint8_t *sent[] = {&board->contrast, &board->picture.inverse, &board->picture.start_line};
        *sent[added] = found.byte ^ wanted.byte;
        wanted.byte |= board->settings[added].value;
        doubt = tracked_doubt(&board->settings[added], board->horizon);
    }
    request_expect(board->bench, JOBS[board->current].name, found, wanted, doubt);
    if (++board->step == board->words.count) {
        begin_part(board, board->plan + 1);
    }
}

static bool take_ram(jobs *board, request found) {
    pass *run = &board->run;
    bool taken = pass_take(run, board->bench, found, board->horizon);
    board->update_bytes += taken && board->current == JOB_UPDATE;
    if (run->searched_anew) {
        run->searched_anew = false;
        admit(board, JOB_UPDATE, run->began_horizon);
    }
    if (run->stage == STAGE_DONE) {
        begin_part(board, board->plan + 1);
    }
    return taken;
}

static void end_open_pass(jobs *board) {
    if (board->current == JOB_UPDATE && pass_try_end(&board->run, board->bench)) {
        end_job(board);
    }
}

/* Raw data would pass for more of an ST7565's run, so tests start a raw burst with a command. */
bool jobs_take_raw(jobs *board, request found) {
    if (board->raw_count == 0 || !request_matches(found, board->raw[0], 0)) {
        return false;
    }
    if (!board->bench->is.t6963c && found.op != LCDREF_DATA_WRITE) {
        end_open_pass(board);
    }
    if (board->current != JOB_NONE || !board->powered) {
        return false;
    }
    memmove(board->raw, board->raw + 1, --board->raw_count * sizeof board->raw[0]);
    board->run.next_line = 0;
    return true;
}

void jobs_take(jobs *board, request found) {
    if (board->current != JOB_NONE && *board->plan == PART_RAM && take_ram(board, found)) {
        return;
    }
    if (board->current == JOB_NONE) {
        if (board->raw_count > 0 && board->bench->design->kind == DUT_CTRL) {
            request_expect(board->bench, "the raw port", found, board->raw[0], 0);
        }
        begin_job(board, found);
    }
    if (*board->plan == PART_RAM) {
        take_ram(board, found);
    } else {
        take_verse(board, found);
    }
}

static void check_settings_sent(jobs *board) {
    rig *bench = board->bench;
    rig_expect(bench, "at rest, sleep", board->asleep, board->sleep.value);
    rig_expect(bench, "at rest, the start line", board->picture.start_line,
               start_line_wanted(board));
    rig_expect(bench, "at rest, inverse", board->picture.inverse,
               board->settings[SETTING_INVERSE].value);
    if (!bench->is.t6963c) {
        rig_expect(bench, "at rest, the contrast", board->contrast,
                   board->settings[SETTING_CONTRAST].value);
    }
}

void jobs_rest(jobs *board) {
    rig *bench = board->bench;
    bool sent_lines = board->run.next_line > 0;
    end_open_pass(board);
    if (board->current != JOB_NONE) {
        rig_fail(bench, "not busy, in the middle of %s", JOBS[board->current].name);
    }
    rig_expect(bench, "at rest, the power", board->powered, board->enable.value);
    for (job each = 0; each < JOB_COUNT; each++) {
        if (board->powered && board->wishes[each].must) {
            rig_fail(bench, "not busy, but %s is still owed", JOBS[each].name);
        }
        board->wishes[each].may = board->wishes[each].must = false;
    }
    board->wishes[JOB_POWER_ON].may = board->enable.value;
    board->run.next_line = 0;
    if (board->powered) {
        rig_expect(bench, "at rest, the count of raw requests unsent", board->raw_count, 0);
        check_settings_sent(board);
        canvas_check_sent(&board->picture, bench, board->due_until);
    }
    if (sent_lines || !board->powered) {
        check_display(board);
    }
}
