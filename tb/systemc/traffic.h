/* Bytes that draw a random picture and read some of it back, with what each read must give. */
#ifndef TB_SYSTEMC_TRAFFIC_H
#define TB_SYSTEMC_TRAFFIC_H

#include <lcdref.h>

enum { TRAFFIC_BYTES_MAX = 4096, TRAFFIC_DOTS_MAX = 240 * 64 };
enum { TRAFFIC_MASTER = 1, TRAFFIC_SLAVE = 2, TRAFFIC_BOTH = 3 };

typedef struct traffic_byte {
    lcdref_transfer_kind kind;
    uint8_t value;
    uint8_t chips;
    bool junk; /* a dummy read */
} traffic_byte;

typedef struct traffic {
    size_t count;
    traffic_byte bytes[TRAFFIC_BYTES_MAX];
    uint8_t dots[TRAFFIC_DOTS_MAX];
} traffic;

void traffic_make(traffic *made, const lcdref_info *module);

#endif
