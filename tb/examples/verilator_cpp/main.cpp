#include "Vtop.h"

#include <cstdio>

int main() {
    constexpr uint64_t HALF_PERIOD_PS = 10000;
    constexpr uint64_t TIME_LIMIT_PS = 20000000000;
    VerilatedContext context;
    Vtop top{&context};
    for (top.clk = 0; !top.done && context.time() < TIME_LIMIT_PS; top.clk = !top.clk) {
        top.eval();
        context.timeInc(HALF_PERIOD_PS); // the model reads the time from here
    }
    top.final();
    if (!top.done) {
        std::puts("the controller did not finish");
    }
    return top.done ? 0 : 1;
}
