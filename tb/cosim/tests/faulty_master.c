/* Negative tests: a master that is a clock short, or has the wrong clock, and the model alone. */
#include "cosim/host/master.h"
#include "cosim/tests/tests.h"

static void test_caught(testbench *tb) {
    rig *bench = &tb->rig;
    bench->model_only = bench->tolerant = true;
    master_drain(tb);
    master_reset(tb, bench->rtl.reset_i, 1);
    for (unsigned i = 0; i < 2; i++) {
        master_command(tb, 0xA0);
        master_send(tb, (request){LCDREF_STATUS_READ, 0, 1});
        master_send(tb, (request){LCDREF_STATUS_READ, 0, 1});
    }
    (bench->is.t6963c ? t6963c_show_card : st7565_show_card)(tb);

    const lcdref_finding *finding = lcdref_finding_find(bench->lcd, bench->design->breaks);
    if (!finding || lcdref_passing(bench->lcd)) {
        rig_fail(bench, "%s lets this faulty master pass", bench->design->breaks);
    }
    testbench_remark(tb, "%s: %s", finding->rule, finding->message);
}

const test FAULTY_MASTER_TESTS[] = {
    {"caught", test_caught, DUT_MASTER, NEEDS_FAULT, "glass=16x8"},
    {NULL, NULL, 0, 0, NULL},
};
