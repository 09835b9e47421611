#include "cosim/host/master.h"

static request noise(rig *bench) {
    uint32_t bits = dice_word(&bench->random);
    return (request){(lcdref_transfer_kind)(bits & 3), (uint8_t)(bits >> 8), bits >> 2 & 3};
}

/* One clock. Returns whether the request was taken. */
static bool offer(testbench *tb, request asked, bool valid) {
    rig *bench = &tb->rig;
    const dut *rtl = &bench->rtl;
    bool resetting = !*rtl->rst_ni || *rtl->reset_i;
    *rtl->req_valid_i = valid;
    *rtl->req_op_i = (uint8_t)asked.op;
    *rtl->req_data_i = asked.byte;
    *rtl->req_chips_i = asked.chips;
    rig_fall(bench);

    bool taken = valid && *rtl->req_ready_o;
    if (tb->rig.model_only) {
        rig_rise(bench);
        return taken;
    }
    if (bench->cycle > 0) {
        rig_expect(bench, "req_ready_o", *rtl->req_ready_o,
                   ledger_ready(&tb->ledger, bench, asked));
    }
    if (resetting) {
        ledger_reset(&tb->ledger, bench);
    } else if (taken) {
        ledger_take(&tb->ledger, bench, asked);
    }
    rig_rise(bench);
    ledger_check(&tb->ledger, bench);
    return taken;
}

/* A stalling host also makes requests that it withdraws before they can be taken. */
static void idle_clock(testbench *tb) {
    rig *bench = &tb->rig;
    if (!tb->stall_odds) {
        offer(tb, (request){*bench->rtl.req_op_i, *bench->rtl.req_data_i, *bench->rtl.req_chips_i},
              false);
        return;
    }
    request junk = noise(bench);
    offer(tb, junk, junk.byte & 1 && !ledger_ready(&tb->ledger, bench, junk));
}

void master_pause(testbench *tb, uint64_t clocks) {
    for (uint64_t i = 0; i < clocks; i++) {
        idle_clock(tb);
    }
}

/* The ledger ends any wait that goes wrong. This ends those that it does not watch. */
static void check_patience(testbench *tb, uint64_t since) {
    const pace *takes = &tb->rig.pace;
    if (tb->rig.cycle - since >
        2 * (takes->pulse + takes->wake + takes->longest + takes->timeout)) {
        rig_fail(&tb->rig, "the master hangs");
    }
}

void master_drain(testbench *tb) {
    for (uint64_t since = tb->rig.cycle; !*tb->rig.rtl.idle_o; check_patience(tb, since)) {
        idle_clock(tb);
    }
}

void master_complete(testbench *tb) {
    while (tb->ledger.count > 0) {
        idle_clock(tb);
    }
}

void master_send(testbench *tb, request asked) {
    rig *bench = &tb->rig;
    if (tb->stall_odds && dice_one_in(&bench->random, tb->stall_odds)) {
        master_pause(tb, dice_below(&bench->random, 2 * (bench->pace.lead[0] +
                                                         bench->pace.trail[0] + bench->pace.tail)));
    }
    for (uint64_t since = bench->cycle; !offer(tb, asked, true);) {
        check_patience(tb, since);
    }
}

uint8_t master_read(testbench *tb, request asked) {
    rig *bench = &tb->rig;
    master_send(tb, asked);
    for (uint64_t since = bench->cycle; !(bench->watched & (DUT_RESPONSE | DUT_TIMEOUT));) {
        idle_clock(tb);
        check_patience(tb, since);
    }
    return *bench->rtl.rsp_data_o;
}

void master_reset(testbench *tb, uint8_t *port, unsigned clocks) {
    rig *bench = &tb->rig;
    bool active_low = port == bench->rtl.rst_ni;
    *port = !active_low;
    for (unsigned i = 0; i < clocks; i++) {
        request junk = noise(bench);
        offer(tb, junk, tb->stall_odds && junk.byte & 1);
    }
    *port = active_low;
}

void master_command(testbench *tb, unsigned byte) {
    master_send(tb, (request){LCDREF_COMMAND_WRITE, (uint8_t)byte, 3});
}

void master_data(testbench *tb, unsigned byte) {
    master_send(tb, (request){LCDREF_DATA_WRITE, (uint8_t)byte, 3});
}
