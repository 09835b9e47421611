/* A Wishbone B4 master: pipelined or classic, with gaps, and now and then giving up on a write. */
#include "cosim/host/soc.h"

typedef struct cycle {
    soc_access *next, *end;
    soc_access *owed; /* taken and not yet answered */
    uint64_t taken_at;
    bool classic, strobing;
} cycle;

static bool stalls(testbench *tb) {
    return tb->stall_odds && dice_one_in(&tb->rig.random, tb->stall_odds);
}

static void drive(testbench *tb, const soc_access *access, bool open) {
    const dut *rtl = &tb->rig.rtl;
    uint32_t junk = tb->stall_odds ? dice_word(&tb->rig.random) : 0;
    *rtl->wb_cyc_i = open;
    *rtl->wb_stb_i = access || (!open && junk & 1);
    *rtl->wb_we_i = access ? access->write : junk >> 1 & 1;
    *rtl->wb_adr_i = access ? access->offset / 4 : junk >> 8 & 0x0F;
    *rtl->wb_sel_i = access ? access->select : junk >> 4 & 0x0F;
    *rtl->wb_dat_i = access && access->write ? access->data : junk;
}

static void take_answer(testbench *tb, cycle *bus) {
    rig *bench = &tb->rig;
    const dut *rtl = &bench->rtl;
    if (!*rtl->wb_ack_o && !*rtl->wb_err_o) {
        if (bench->cycle > bus->taken_at + SOC_LATENCY_MAX && (bus->owed || *rtl->wb_stall_o)) {
            rig_fail(bench, "Wishbone: an access takes more than %d clocks", SOC_LATENCY_MAX);
        }
        return;
    }
    if (!bus->owed || (*rtl->wb_ack_o && *rtl->wb_err_o)) {
        rig_fail(bench, "Wishbone: an answer too many");
    }
    soc_answered(tb, bus->owed, *rtl->wb_err_o, *rtl->wb_dat_o);
    bus->owed = NULL;
}

static void clock_cycle(testbench *tb, cycle *bus) {
    rig *bench = &tb->rig;
    bool holding = bus->classic && bus->owed;
    bus->strobing = bus->strobing || (!holding && bus->next < bus->end && !stalls(tb));
    drive(tb, holding ? bus->owed : bus->strobing ? bus->next : NULL, true);
    rig_fall(bench);
    bool taken = *bench->rtl.wb_stb_i && !*bench->rtl.wb_stall_o;
    if (taken && bus->owed) {
        rig_fail(bench, "Wishbone: a second access is taken before the first is answered");
    }
    take_answer(tb, bus);
    if (taken) {
        bus->owed = bus->next++;
        bus->taken_at = bench->cycle;
        bus->strobing = false;
        soc_taken(tb, bus->owed);
    }
    rig_rise(bench);
}

static void clock_closed(testbench *tb, cycle *bus) {
    bus->owed = NULL;
    bus->strobing = false;
    drive(tb, NULL, false);
    rig_fall(&tb->rig);
    take_answer(tb, bus);
    rig_rise(&tb->rig);
}

void wishbone_run(testbench *tb, soc_access *accesses, size_t count) {
    cycle bus = {.next = accesses, .end = accesses + count, .taken_at = tb->rig.cycle};
    bus.classic = tb->stall_odds && dice_one_in(&tb->rig.random, 3);
    while (bus.next < bus.end || bus.owed) {
        if (bus.owed && bus.owed->write && stalls(tb) && stalls(tb)) {
            clock_closed(tb, &bus);
        } else {
            clock_cycle(tb, &bus);
        }
    }
    do {
        clock_closed(tb, &bus);
    } while (*tb->rig.rtl.wb_stall_o);
}
