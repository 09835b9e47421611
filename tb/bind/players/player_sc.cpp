/* Plays traffic.txt into the pin-level SystemC modules. */
#include "rows.h"

#include <lcdref_systemc.h>

using namespace sc_core;

static std::string options(const std::string &name) {
    return "panel=" + name + ".panel image=" + name + ".pbm json=" + name + ".json";
}

SC_MODULE(player) {
    sc_signal<bool> pin[LANES][16];
    sc_signal_rv<8> wire[LANES];
    sc_signal<uint32_t> host_d1, lcd_d1;
    sc_signal<sc_dt::sc_uint<8>> host_d4, lcd_d4;

    lcdref_sc_st7565<> i8080{"i8080", options("i8080")};
    lcdref_sc_st7565<> watcher{"watcher", options("watcher") + " passive strict"};
    lcdref_sc_st7565<> m6800{"m6800", options("m6800")};
    lcdref_sc_st7565_spi serial{"serial", options("serial")};
    lcdref_sc_t6963c<> t6963c{"t6963c", options("t6963c")};
    lcdref_sc_t6963c<sc_dt::sc_uint<8>> split{"split", options("split")};

    template <typename Lcd>
    void bind(Lcd & lcd, sc_in<bool> & select, sc_in<bool> & address, int lane) {
        select(pin[lane][8]);
        address(pin[lane][10]);
        lcd.wr_n(pin[lane][11]);
        lcd.rd_n(pin[lane][12]);
        lcd.res_n(pin[lane][13]);
        if (lane == 0 || lane == 3) {
            lcd.d(wire[lane]);
        } else {
            lcd.host_d_oe(pin[lane][15]);
        }
    }

    SC_CTOR(player) {
        bind(i8080, i8080.cs_n, i8080.a0, 0);
        bind(watcher, watcher.cs_n, watcher.a0, 0);
        bind(m6800, m6800.cs_n, m6800.a0, 1);
        m6800.cs2(pin[1][9]);
        m6800.host_d(host_d1);
        m6800.lcd_d(lcd_d1);
        serial.scl(pin[2][6]);
        serial.si(pin[2][7]);
        serial.cs_n(pin[2][8]);
        serial.a0(pin[2][10]);
        serial.res_n(pin[2][13]);
        serial.cs_slave_n(pin[2][14]);
        bind(t6963c, t6963c.ce_n, t6963c.cd, 3);
        bind(split, split.ce_n, split.cd, 4);
        split.host_d(host_d4);
        split.lcd_d(lcd_d4);
        SC_THREAD(play);
    }

    void move(const row &next) {
        sc_dt::sc_lv<8> data(sc_dt::SC_LOGIC_Z);
        for (int bit = 0; bit < 16; bit++) {
            bool high = next.word >> bit & 1;
            pin[next.lane][bit] = high;
            if (bit < 8 && next.word & HOST_OE) {
                data[bit] = next.unknown >> bit & 1 ? sc_dt::SC_LOGIC_X : sc_dt::sc_logic(high);
            }
        }
        wire[next.lane] = data;
        if (next.lane == 1) {
            host_d1 = next.word & LCDREF_D;
        } else if (next.lane == 4) {
            host_d4 = next.word & LCDREF_D;
        }
    }

    void play() {
        FILE *file = fopen("traffic.txt", "r");
        for (row next; row_read(file, &next);) {
            if (next.delay_ns != 0) {
                wait(next.delay_ns, SC_NS);
            }
            if (!(next.word & SAMPLE)) {
                move(next);
            } else if (next.lane == 1 || next.lane == 4) {
                sample_print(next.lane, next.lane == 1 ? lcd_d1 : lcd_d4.read().to_uint(), 0, true);
            } else {
                printf("sample %u %s\n", next.lane, wire[next.lane].read().to_string().c_str());
            }
        }
        fclose(file);
    }
};

/* The argument is the time resolution in femtoseconds. The player is left to leak, as many are. */
int sc_main(int /*argc*/, char *argv[]) {
    sc_set_time_resolution(std::stod(argv[1]), SC_FS);
    static const auto *top = new player("player");
    sc_start();
    return top ? 0 : 1;
}
