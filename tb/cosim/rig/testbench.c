#include "cosim/rig/testbench.h"

#include "cosim/host/host.h"
#include "cosim/host/master.h"

#include <stdlib.h>

static void observe(void *context, uint32_t before, const lcdref_transfer *transfer) {
    testbench *tb = context;
    rig *bench = &tb->rig;
    if (transfer) {
        mirror_follow(&tb->mirror, bench, transfer);
    }
    if (before & ~bench->watched & LCDREF_RES_N) {
        mirror_cut(&tb->mirror, bench, before);
    }
    if (bench->design->kind != DUT_MASTER) {
        conduct_observe(&tb->conduct, before, transfer);
    } else if (transfer) {
        ledger_transfer(&tb->ledger, bench, &tb->mirror, transfer);
    }
}

testbench *testbench_create(const recipe *plan, const lr_config *module, lcdref *lcd,
                            lcdref_error *error) {
    testbench *tb = calloc(1, sizeof *tb);
    if (!tb) {
        lcdref_destroy(lcd);
        lr_fail(error, LCDREF_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    rig *bench = &tb->rig;
    tb->recipe = *plan;
    bench->design = plan->design;
    bench->module = module;
    bench->lcd = lcd;
    bench->random.state = plan->seed;
    bench->deadline = plan->deadline ? plan->deadline : NEVER;
    bench->spotlight = plan->spotlight;
    bench->observe = observe;
    bench->observer = tb;
    plan->factory(&bench->rtl, plan->seed);
    if (plan->wave) {
        if (dump_open(&tb->wave, plan->wave, lcdref_info_get(lcd), &bench->rtl, plan->design->kind,
                      error) != LCDREF_OK) {
            testbench_destroy(tb);
            return NULL;
        }
        bench->wave = &tb->wave;
    }
    return tb;
}

bool testbench_run(testbench *tb, scenario *play) {
    rig *bench = &tb->rig;
    if (setjmp(bench->escape)) {
        return false;
    }
    rig_start(bench);
    wire_check_reset(bench);
    mirror_start(&tb->mirror);
    if (bench->design->kind == DUT_MASTER) {
        master_reset(tb, bench->rtl.rst_ni, 1);
    } else {
        conduct_start(&tb->conduct, bench, &tb->mirror);
        host_reset(tb, 1);
    }
    play(tb);
    return true;
}

void testbench_finish(testbench *tb) {
    lcdref_finish(tb->rig.lcd);
    rig_heed_model(&tb->rig);
    if (!tb->rig.model_only && !tb->mirror.blind) {
        mirror_check_ram(&tb->mirror, &tb->rig);
    }
}

lcdref_status testbench_close(testbench *tb, lcdref_error *error) {
    rig *bench = &tb->rig;
    dump *wave = bench->wave;
    bench->wave = NULL;
    return wave ? dump_close(wave, rig_time(bench) + bench->period_ps, error) : LCDREF_OK;
}

void testbench_destroy(testbench *tb) {
    tb->rig.rtl.destroy(tb->rig.rtl.model);
    lcdref_destroy(tb->rig.lcd);
    free(tb);
}

void testbench_remark(testbench *tb, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(tb->remark, sizeof tb->remark, format, arguments);
    va_end(arguments);
}
