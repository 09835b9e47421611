#include "systemc/traffic.h"

#include <assert.h>

enum { READS_A_PAGE = 12 };

static void add(traffic *made, lcdref_transfer_kind kind, unsigned value, unsigned chips) {
    assert(made->count < TRAFFIC_BYTES_MAX);
    made->bytes[made->count++] = (traffic_byte){kind, (uint8_t)value, (uint8_t)chips, false};
}

static unsigned gather(const uint8_t *first, int stride) {
    unsigned byte = 0;
    for (int bit = 0; bit < 8; bit++) {
        byte |= (unsigned)first[bit * stride] << bit;
    }
    return byte;
}

static void st7565_page(traffic *made, const lcdref_info *module, unsigned chip, unsigned page) {
    unsigned columns = module->width / module->chips;
    unsigned chips = TRAFFIC_MASTER << chip;
    const uint8_t *dots = &made->dots[page * 8 * module->width + chip * columns];
    add(made, LCDREF_COMMAND_WRITE, 0xB0 + page, chips);
    add(made, LCDREF_COMMAND_WRITE, 0x10, chips);
    add(made, LCDREF_COMMAND_WRITE, 0x00, chips);
    for (unsigned x = 0; x < columns; x++) {
        add(made, LCDREF_DATA_WRITE, gather(dots + x, (int)module->width), chips);
    }
    if (module->bus == LCDREF_BUS_SPI) {
        return;
    }
    add(made, LCDREF_STATUS_READ, 0x20, chips); /* the display is still off */
    add(made, LCDREF_COMMAND_WRITE, 0x10, chips);
    add(made, LCDREF_COMMAND_WRITE, page, chips);
    add(made, LCDREF_DATA_READ, 0, chips);
    made->bytes[made->count - 1].junk = true;
    for (unsigned x = page; x < page + READS_A_PAGE; x++) {
        add(made, LCDREF_DATA_READ, gather(dots + x, (int)module->width), chips);
    }
}

static void st7565(traffic *made, const lcdref_info *module) {
    static const uint8_t SETUP[] = {0xA2, 0xA0, 0xC0, 0x25, 0x81, 0x24, 0x2F}; /* 9.6 V */
    unsigned all = module->chips == 2 ? TRAFFIC_BOTH : TRAFFIC_MASTER;
    for (size_t i = 0; i < sizeof SETUP; i++) {
        add(made, LCDREF_COMMAND_WRITE, SETUP[i], all);
    }
    for (unsigned page = 0; page < module->height / 8; page++) {
        for (unsigned chip = 0; chip < module->chips; chip++) {
            st7565_page(made, module, chip, page);
        }
    }
    add(made, LCDREF_COMMAND_WRITE, 0xAF, all);
}

static void t6963c_set(traffic *made, unsigned command, unsigned low) {
    add(made, LCDREF_DATA_WRITE, low, TRAFFIC_MASTER);
    add(made, LCDREF_DATA_WRITE, 0, TRAFFIC_MASTER);
    add(made, LCDREF_COMMAND_WRITE, command, TRAFFIC_MASTER);
}

static void t6963c_run(traffic *made, bool write, unsigned length) {
    t6963c_set(made, 0x24, 0);
    add(made, LCDREF_COMMAND_WRITE, write ? 0xB0 : 0xB1, TRAFFIC_MASTER);
    for (unsigned i = 0; i < length; i++) {
        add(made, write ? LCDREF_DATA_WRITE : LCDREF_DATA_READ, gather(&made->dots[8 * i + 7], -1),
            TRAFFIC_MASTER);
    }
    add(made, LCDREF_COMMAND_WRITE, 0xB2, TRAFFIC_MASTER);
}

static void t6963c(traffic *made, const lcdref_info *module) {
    t6963c_set(made, 0x42, 0);
    t6963c_set(made, 0x43, module->width / 8);
    add(made, LCDREF_COMMAND_WRITE, 0x80, TRAFFIC_MASTER);
    t6963c_run(made, true, module->width * module->height / 8);
    t6963c_run(made, false, 8 * READS_A_PAGE);
    add(made, LCDREF_COMMAND_WRITE, 0x98, TRAFFIC_MASTER);
}

void traffic_make(traffic *made, const lcdref_info *module) {
    assert(module->width * module->height <= TRAFFIC_DOTS_MAX);
    uint32_t state = module->width + module->bus;
    for (size_t i = 0; i < TRAFFIC_DOTS_MAX; i++) {
        state = state * 1664525 + 1013904223;
        made->dots[i] = (uint8_t)(state >> 31);
    }
    made->count = 0;
    (module->family == LCDREF_T6963C ? t6963c : st7565)(made, module);
}
