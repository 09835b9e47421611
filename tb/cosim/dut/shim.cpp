// The only C++: hands a Verilated cosim_top to the C testbench.
#include "Vcosim_top.h"
#include "cosim/dut/dut.h"

#if VM_COVERAGE
#include "verilated_cov.h"
#include <unistd.h>
#endif

namespace {

template <int level> void set_clock(void *model) {
    auto *top = static_cast<Vcosim_top *>(model);
    top->clk_i = level;
    top->eval();
}

uint64_t run(void *model, uint64_t limit, uint32_t mask) {
    const uint32_t &watched = static_cast<Vcosim_top *>(model)->watched_o;
    const uint32_t before = watched;
    uint64_t clocks = 0;
    do {
        set_clock<0>(model);
        set_clock<1>(model);
    } while (++clocks < limit && ((watched ^ before) & mask) == 0);
    return clocks;
}

void destroy(void *model) {
    auto *top = static_cast<Vcosim_top *>(model);
    VerilatedContext *context = top->contextp();
    top->final();
#if VM_COVERAGE
    static unsigned written = 0;
    if (const char *prefix = getenv("LCDREF_COVERAGE_FILE")) {
        std::string number = std::to_string(getpid()) + "." + std::to_string(written++);
        context->coveragep()->write((std::string(prefix) + "." + number).c_str());
    }
#endif
    delete top;
    delete context;
}

} // namespace

extern "C" __attribute__((visibility("default"))) void dut_create(dut *made, uint32_t seed) {
    auto *context = new VerilatedContext;
    context->threads(1);
    context->randReset(2);
    context->randSeed(static_cast<int>(seed % INT32_MAX) + 1); // 0 would mean the time of day
    auto *top = new Vcosim_top(context);

    made->model = top;
    made->fall = set_clock<0>;
    made->rise = set_clock<1>;
    made->run = run;
    made->destroy = destroy;
#define CONNECT(bits, name, width, kinds) *(made->name = &top->name) = 0;
    DUT_PORTS(CONNECT)
}
