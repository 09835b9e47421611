#include "chessboard.h"

#include <lcdref_systemc.h>

using namespace sc_core;

SC_MODULE(controller) {
    sc_signal<bool> cs_n{"cs_n", true}, a0{"a0"}, scl{"scl"}, si{"si"}, res_n{"res_n"};
    sc_time half_bit{25, SC_NS};

    SC_CTOR(controller) {
        SC_THREAD(run);
    }

    void send(bool is_data, int byte) {
        a0 = is_data;
        for (int bit = 7; bit >= 0; bit--) {
            si = (byte >> bit & 1) != 0;
            wait(half_bit);
            scl = true;
            wait(half_bit);
            scl = false;
        }
    }

    void run() {
        wait(1, SC_US);
        res_n = true;
        wait(1, SC_US);
        cs_n = false;
        draw_chessboard([this](bool is_data, int byte) { send(is_data, byte); });
    }
};

int sc_main(int argc, char *argv[]) {
    controller dut("dut");
    if (argc > 1 && argv[1] == std::string("1")) {
        dut.half_bit = sc_time(20, SC_NS); // the planted bug
    }

    lcdref_sc_st7565_spi lcd("lcd", "panel=g986 image=glass.png");
    lcd.cs_n(dut.cs_n);
    lcd.a0(dut.a0);
    lcd.scl(dut.scl);
    lcd.si(dut.si);
    lcd.res_n(dut.res_n);

    sc_start();
    return 0;
}
