/* Plays traffic.txt into lanes.v, built without --timing and with a precision of 1 ns. */
#include "Vlanes.h"
#include "rows.h"

int main() {
    VerilatedContext context;
    Vlanes top{&context};
    uint16_t *pins[LANES] = {&top.p0, &top.p1, &top.p2, &top.p3, &top.p4};
    const uint8_t *seen[LANES] = {&top.seen0, &top.seen1, &top.seen1, &top.seen3, &top.seen4};

    FILE *file = fopen("traffic.txt", "r");
    for (row next; row_read(file, &next);) {
        if (next.delay_ns != 0) {
            top.eval();
            context.timeInc(next.delay_ns);
        }
        if (next.word & SAMPLE) {
            top.eval();
            sample_print(next.lane, *seen[next.lane], 0, true);
        } else {
            *pins[next.lane] = static_cast<uint16_t>(next.word);
        }
    }
    top.eval();
    return 0; // without top.final(), which many harnesses leave out
}
