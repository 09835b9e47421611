/* A controller driven as firmware would drive it, through a wrapper's registers. */
#include "cosim/host/host.h"
#include "cosim/host/soc.h"

static void ask(testbench *tb, const order *asked) {
    if (asked->write) {
        stroke at = asked->stroke;
        unsigned offset =
            at.text ? LCDREF_REG_TEXT(at.page, at.column) : LCDREF_REG_FRAME(at.page, at.column);
        unsigned lane = offset % 4;
        uint32_t others = dice_word(&tb->rig.random) & ~(0xFFU << 8 * lane);
        soc_access access = {.write = true,
                             .offset = (uint16_t)(offset - lane),
                             .select = (uint8_t)(1 << lane),
                             .data = others | (uint32_t)at.data << 8 * lane};
        soc_run(tb, &access, 1);
    }
    for (setting which = 0; which < SETTING_COUNT; which++) {
        if (asked->set[which] &&
            (which == SETTING_CONTRAST || conduct_can_follow_setting(&tb->conduct))) {
            soc_write(tb, LCDREF_REG_CONTRAST + 4 * which, asked->to[which]);
        }
    }
    if (asked->update || asked->refresh) {
        soc_write(tb, LCDREF_REG_ACTION,
                  (asked->update ? LCDREF_ACTION_UPDATE : 0) |
                      (asked->refresh ? LCDREF_ACTION_REFRESH : 0));
    }
}

static void set_levels(testbench *tb, levels asked) {
    soc_write(tb, LCDREF_REG_CONTROL,
              (tb->shadow.control & LCDREF_CONTROL_AUTO_UPDATE) |
                  (asked.enable ? LCDREF_CONTROL_ENABLE : 0) |
                  (asked.sleep ? LCDREF_CONTROL_SLEEP : 0) |
                  (asked.hold ? LCDREF_CONTROL_RAW_HOLD : 0));
}

/* Returns the status once the bits of `flags` are clear in it. */
static uint32_t poll(testbench *tb, uint32_t flags) {
    uint32_t status = 0;
    while ((status = soc_read(tb, LCDREF_REG_STATUS)) & flags) {
        conduct_check_progress(&tb->conduct);
        rig_run(&tb->rig, dice_below(&tb->rig.random, tb->rig.pace.longest));
    }
    return status;
}

static uint8_t raw(testbench *tb, request asked) {
    soc_write(tb, LCDREF_REG_RAW, (uint32_t)(asked.chips << 10 | asked.op << 8 | asked.byte));
    poll(tb, LCDREF_STATUS_RAW_BUSY);
    tb->shadow.raw_busy = false;
    return (uint8_t)soc_read(tb, LCDREF_REG_RAW);
}

static uint16_t repairs(testbench *tb) {
    return (uint16_t)soc_read(tb, LCDREF_REG_REPAIRS);
}

/* By the time that the status has been read, a periodic refresh may have made it untrue. */
static void settle(testbench *tb) {
    conduct *watch = &tb->conduct;
    uint32_t status = 0;
    do {
        status = poll(tb, LCDREF_STATUS_BUSY | (tb->levels.enable ? LCDREF_STATUS_RAW_BUSY : 0));
    } while (tb->rig.pace.refresh && watch->board.current == JOB_REFRESH &&
             watch->board.plan[0] <= PART_SETUP);
    conduct_rest(watch, status & LCDREF_STATUS_READY);
    conduct_check_repairs(watch, repairs(tb));
}

static void after_reset(testbench *tb) {
    tb->shadow = (shadow){.contrast = (uint8_t)tb->rig.is.volume};
    tb->levels = (levels){0};
    tb->conduct.response = 0;
    conduct_hear_levels(&tb->conduct, tb->levels);
    rig_expect(&tb->rig, "after a reset, irq_o", *tb->rig.rtl.irq_o, false);
}

const host_driver HOST_REGISTERS = {ask, set_levels, raw, settle, repairs, after_reset};
