/*
 * The fast way through a VCD's changes: eight bytes at a time, with its state in registers.
 *
 * It never reports an error and never reads more of the file. At anything out of the ordinary it
 * stops, and vcd_changes.c takes that one item. The zeros after the window are such a thing, so
 * nothing here needs a test for the end.
 */
#include "io/trace/vcd.h"

#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* The first byte is the lowest. */
static inline uint64_t load(const char *at) {
    uint64_t bytes = 0;
    memcpy(&bytes, at, sizeof bytes);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bytes = __builtin_bswap64(bytes);
#endif
    return bytes;
}

/* The top bit of the first byte that is a space or below. Those after it may be set too. */
static inline uint64_t blank_marks(uint64_t bytes) {
    return (bytes - EACH_BYTE('!')) & ~bytes & EACH_BYTE(0x80);
}

/* The same for the first byte that is no digit, given the bytes XOR '0'. */
static inline uint64_t non_digit_marks(uint64_t values) {
    return ((values + EACH_BYTE(0x76)) | values) & EACH_BYTE(0x80);
}

static inline unsigned first_marked(uint64_t marks) {
    return (unsigned)__builtin_ctzll(marks) / 8;
}

static inline bool ends_item(char character) {
    return character == '\n' || character == ' ';
}

/* Joins neighbours three times over: digits to pairs, pairs to fours, fours to eight. */
static inline uint64_t eight_digits(uint64_t values) {
    values = (values * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    values = (values * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return (values * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Takes up to 19 digits and returns what follows them; or NULL if there are none, or more. */
static inline const char *scan_number(const char *at, uint64_t *number) {
    static const uint64_t POWERS[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    const char *start = at;
    uint64_t values = load(at) ^ EACH_BYTE('0');
    uint64_t marks = non_digit_marks(values);
    for (*number = 0; !marks; marks = non_digit_marks(values)) {
        *number = *number * 100000000 + eight_digits(values);
        at += 8;
        values = load(at) ^ EACH_BYTE('0');
    }
    unsigned count = first_marked(marks);
    *number = *number * POWERS[count] + eight_digits(values << 8 << (56 - 8 * count));
    at += count;
    return (size_t)(at - start) - 1 < 19 ? at : NULL;
}

/* Takes a code of up to seven bytes, and returns what follows it. */
static inline const char *scan_code(const lr_codes *codes, const char *at, uint8_t *use) {
    uint64_t bytes = load(at);
    uint64_t marks = blank_marks(bytes) | UINT64_C(1) << 63;
    *use = lr_codes_get(codes, bytes & ((marks ^ (marks - 1)) >> 8));
    return at + first_marked(marks);
}

static inline const char *skip_word(const char *at) {
    uint64_t marks = 0;
    for (; !(marks = blank_marks(load(at))); at += 8) {
    }
    return at + first_marked(marks);
}

/* Each of these takes one item and returns its last byte, or returns NULL and changes nothing. */

static inline const char *scan_scalar(const lr_vcd *vcd, const lr_codes *codes, const char *at,
                                      uint32_t *pins) {
    uint8_t use = 0;
    const char *end = scan_code(codes, at + 1, &use);
    uint32_t mask = vcd->scalar_pins[use];
    if (mask == LR_NOT_SCALAR || !ends_item(*end)) {
        return NULL;
    }
    *pins = lr_pins_set(*pins, mask, lr_logic_values[(uint8_t)*at].state);
    return end;
}

static inline const char *scan_vector(const lr_feed *feed, const lr_codes *codes, const char *at,
                                      uint32_t *pins) {
    const char *space = skip_word(at + 1);
    uint8_t use = 0;
    const char *end = scan_code(codes, space + 1, &use);
    if (*space != ' ' || !ends_item(*end) || use == LR_CODE_UNDECLARED) {
        return NULL;
    }
    if (use == LR_CODE_IGNORED) {
        return end;
    }
    uint32_t changed = *pins;
    bool fits = *at == 'b' && lr_vcd_apply(&feed->taps[use - LR_CODE_FIRST_TAP], at + 1,
                                           (size_t)(space - at - 1), &changed);
    *pins = changed;
    return fits ? end : NULL;
}

void lr_vcd_scan(lr_vcd *vcd, lr_input *input, lr_feed *feed) {
    const lr_codes codes = vcd->codes;
    const uint64_t tick_ps = vcd->tick_fs % 1000 == 0 ? vcd->tick_fs / 1000 : 0;
    const char *at = input->next;
    uint64_t line = input->line;
    int64_t now_ps = vcd->time_ps;
    uint32_t pins = feed->pins;
    uint32_t sent = feed->sent;
    lr_sample *sample = feed->next;

    for (;;) {
        const char *end = NULL;
        if (*at == '#') {
            uint64_t ticks = 0;
            end = scan_number(at + 1, &ticks);
            if (!end || !ends_item(*end) || ticks > vcd->ticks_max || sample == feed->limit) {
                break;
            }
            int64_t next_ps =
                tick_ps ? vcd->zero_ps + (int64_t)(ticks * tick_ps) : lr_vcd_time(vcd, ticks);
            if (next_ps <= now_ps) {
                break;
            }
            *sample = lr_sample_of(now_ps, pins);
            sample += pins != sent;
            sent = pins;
            now_ps = next_ps;
        } else if (lr_logic_values[(uint8_t)*at].valid) {
            end = scan_scalar(vcd, &codes, at, &pins);
        } else if (*at == 'b' || *at == 'r' || *at == 's') {
            end = scan_vector(feed, &codes, at, &pins);
        } else if (ends_item(*at)) {
            end = at;
        }
        if (!end) {
            break;
        }
        line += *end == '\n';
        at = end + 1;
    }

    input->next += at - input->next;
    input->line = line;
    vcd->time_ps = now_ps;
    feed->pins = pins;
    feed->sent = sent;
    feed->next = sample;
}
