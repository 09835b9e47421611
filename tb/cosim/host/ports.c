/* A controller driven through its own ports. */
#include "cosim/host/host.h"

static void apply(const dut *rtl, const order *asked) {
    *rtl->fb_we_i = asked->write;
    *rtl->update_i = asked->update;
    *rtl->refresh_i = asked->refresh;
    *rtl->set_contrast_i = asked->set[SETTING_CONTRAST];
    *rtl->set_inverse_i = asked->set[SETTING_INVERSE];
    *rtl->set_start_line_i = asked->set[SETTING_START_LINE];
    if (asked->write) {
        *rtl->fb_text_i = asked->stroke.text;
        *rtl->fb_page_i = asked->stroke.page;
        *rtl->fb_column_i = asked->stroke.column;
        *rtl->fb_data_i = asked->stroke.data;
    }
    uint8_t *values[] = {rtl->contrast_i, rtl->inverse_i, rtl->start_line_i};
    for (setting which = 0; which < SETTING_COUNT; which++) {
        *values[which] = asked->set[which] ? asked->to[which] : *values[which];
    }
}

/* Inputs that nothing qualifies must not matter. */
static void scramble(testbench *tb) {
    const dut *rtl = &tb->rig.rtl;
    if (!tb->stall_odds) {
        return;
    }
    uint32_t bits = dice_word(&tb->rig.random);
    *rtl->fb_text_i = bits & 1;
    *rtl->inverse_i = bits >> 1 & 1;
    *rtl->fb_page_i = bits >> 2 & 0x0F;
    *rtl->req_op_i = bits >> 6 & 3;
    *rtl->fb_column_i = (uint8_t)(bits >> 8);
    *rtl->fb_data_i = *rtl->req_data_i = (uint8_t)(bits >> 16);
    *rtl->contrast_i = bits >> 24 & 0x3F;
    *rtl->start_line_i = (uint8_t)(bits >> 26);
    *rtl->req_chips_i = (uint8_t)(bits >> 30);
    if (!tb->rig.design->raw) {
        *rtl->req_valid_i = bits >> 5 & 1;
    }
}

static void clock_request(testbench *tb, bool makes_busy) {
    rig *bench = &tb->rig;
    rig_run(bench, 1);
    if (makes_busy) {
        rig_expect(bench, "after a request, busy_o", (bench->watched & DUT_BUSY) != 0, true);
    }
    if (!bench->design->raw || !(bench->watched & DUT_READY)) {
        rig_expect(bench, "raw_ready_o", *bench->rtl.req_ready_o, false);
    }
}

static void ask(testbench *tb, const order *asked) {
    const rig *bench = &tb->rig;
    bool makes_work = asked->update || (asked->refresh && bench->pace.refresh) ||
                      (asked->set[SETTING_CONTRAST] && !bench->is.t6963c) ||
                      asked->set[SETTING_INVERSE] || asked->set[SETTING_START_LINE];
    apply(&bench->rtl, asked);
    if (bench->lcd) {
        conduct_hear(&tb->conduct, asked);
    }
    clock_request(tb, makes_work && tb->levels.enable);
    apply(&bench->rtl, &(order){0});
    scramble(tb);
}

static void set_levels(testbench *tb, levels asked) {
    const rig *bench = &tb->rig;
    bool resting = !(bench->watched & DUT_BUSY);
    bool makes_work =
        asked.enable != tb->levels.enable || (asked.enable && asked.sleep != tb->levels.sleep);
    tb->levels = asked;
    *bench->rtl.enable_i = asked.enable;
    *bench->rtl.sleep_i = asked.sleep;
    *bench->rtl.raw_hold_i = asked.hold;
    conduct_hear_levels(&tb->conduct, asked);
    clock_request(tb, makes_work && resting);
}

static uint8_t raw(testbench *tb, request asked) {
    rig *bench = &tb->rig;
    const dut *rtl = &bench->rtl;
    conduct *watch = &tb->conduct;
    uint64_t responses = watch->responses;
    *rtl->req_valid_i = 1;
    *rtl->req_op_i = (uint8_t)asked.op;
    *rtl->req_data_i = asked.byte;
    *rtl->req_chips_i = asked.chips;
    watch->board.raw_waits_since = watch->asked_at = bench->cycle + 1;
    while (!*rtl->req_ready_o) {
        clock_request(tb, false);
        conduct_check_progress(watch);
    }
    conduct_hear_raw(watch, asked);
    clock_request(tb, true);
    watch->board.raw_waits_since = 0;
    *rtl->req_valid_i = 0;
    scramble(tb);
    while (op_reads(asked.op) && watch->responses == responses) {
        rig_await(bench, UINT32_MAX, conduct_patience(watch));
        conduct_check_progress(watch);
    }
    return *rtl->rsp_data_o;
}

static void settle(testbench *tb) {
    rig *bench = &tb->rig;
    while (bench->watched & DUT_BUSY) {
        rig_await(bench, DUT_BUSY, conduct_patience(&tb->conduct));
        if (bench->lcd && bench->watched & DUT_BUSY) {
            conduct_check_progress(&tb->conduct);
        }
    }
}

static uint16_t repairs(testbench *tb) {
    return *tb->rig.rtl.repairs_o;
}

/* The levels outlast a reset, but the controller sees them anew. */
static void after_reset(testbench *tb) {
    rig_expect(&tb->rig, "after a reset, repairs_o", repairs(tb), 0);
    conduct_hear_levels(&tb->conduct, tb->levels);
    clock_request(tb, tb->levels.enable);
}

const host_driver HOST_PORTS = {ask, set_levels, raw, settle, repairs, after_reset};
