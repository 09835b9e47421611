/*
 * The fast way through a VCD's changes: eight bytes at a time, with its state in registers.
 *
 * It never reports an error and never reads more of the file. At anything out of the ordinary it
 * stops, and vcd_changes.c takes that one item. The zeros after the window are such a thing, so
 * nothing here needs a test for the end.
 */
#include "io/trace/vcd.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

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

/* False unless all eight bytes are digits. */
static inline bool read_eight(const char *at, uint64_t *number) {
#ifdef __SSE2__ /* the same steps, in half the instructions */
    __m128i values = _mm_sub_epi8(_mm_loadl_epi64((const void *)at), _mm_set1_epi8('0'));
    __m128i joined = _mm_unpacklo_epi8(values, _mm_setzero_si128());
    joined = _mm_madd_epi16(joined, _mm_set1_epi32(1 << 16 | 10));
    joined = _mm_madd_epi16(_mm_packs_epi32(joined, joined), _mm_set1_epi32(1 << 16 | 100));
    joined = _mm_madd_epi16(_mm_packs_epi32(joined, joined), _mm_set1_epi32(1 << 16 | 10000));
    *number = (uint32_t)_mm_cvtsi128_si32(joined);
    return !(uint8_t)_mm_movemask_epi8(_mm_adds_epu8(values, _mm_set1_epi8(0x76)));
#else
    uint64_t values = load(at) ^ EACH_BYTE('0');
    *number = eight_digits(values);
    return !non_digit_marks(values);
#endif
}

/*
 * A timestamp nearly always has the length of the one before, and the same digits but for the last
 * eight. To count on that also lets the processor start on the next line before this one is read.
 */
typedef struct stamp_pattern {
    size_t length;            /* from '#' to the line end */
    uint64_t head, head_mask; /* '#' and the digits before the last eight */
    int64_t head_ps, tick_ps;
} stamp_pattern;

#define NO_PATTERN ((stamp_pattern){.head = 1})

static inline stamp_pattern pattern_of(const lr_vcd *vcd, const char *at, const char *end,
                                       uint64_t ticks) {
    enum { TAIL_TICKS = 100000000 };
    size_t length = (size_t)(end - at);
    if (length <= 8 || length > 16 || *end != '\n' || vcd->odd_fs > 0 ||
        vcd->ticks_max - ticks < TAIL_TICKS) {
        return NO_PATTERN;
    }
    uint64_t mask = UINT64_MAX >> 8 * (16 - length);
    return (stamp_pattern){length, load(at) & mask, mask,
                           lr_vcd_time(vcd, ticks - ticks % TAIL_TICKS), (int64_t)vcd->tick_ps};
}

static inline bool follows(const stamp_pattern *pattern, const char *at, int64_t *time_ps) {
    uint64_t tail = 0;
    if ((load(at) & pattern->head_mask) != pattern->head || at[pattern->length] != '\n' ||
        !read_eight(at + pattern->length - 8, &tail)) {
        return false;
    }
    *time_ps = pattern->head_ps + (int64_t)tail * pattern->tick_ps;
    return true;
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

/* Where the scan has got to. */
typedef struct cursor {
    const char *at;
    uint64_t line;
    int64_t now_ps;
    uint32_t pins, sent;
    lr_sample *sample, *limit;
} cursor;

/* Sends the pins, if they have changed, as they were until `next_ps`. */
static inline bool move_on(cursor *now, int64_t next_ps) {
    if (next_ps <= now->now_ps || now->sample == now->limit) {
        return false;
    }
    if (now->pins != now->sent) {
        *now->sample++ = lr_sample_of(now->now_ps, now->pins);
        now->sent = now->pins;
    }
    now->now_ps = next_ps;
    return true;
}

/* All that a dump of a few wires has: such timestamps, and scalars whose code is one byte. */
LR_OUT_OF_LINE static cursor scan_run(const lr_vcd *vcd, cursor now, stamp_pattern pattern) {
    int64_t next_ps = 0;
    while (follows(&pattern, now.at, &next_ps) && move_on(&now, next_ps)) {
        now.at += pattern.length + 1;
        now.line++;
        for (; now.at[2] == '\n'; now.at += 3, now.line++) {
            const lr_effect *effect = &vcd->effects[(uint16_t)load(now.at)];
            if (!effect->kept) {
                return now;
            }
            now.pins = (now.pins & effect->kept) | effect->set;
        }
    }
    return now;
}

static inline const char *scan_time(const lr_vcd *vcd, cursor *now, stamp_pattern *pattern) {
    uint64_t ticks = 0;
    const char *end = scan_number(now->at + 1, &ticks);
    if (!end || !ends_item(*end) || ticks > vcd->ticks_max ||
        !move_on(now, lr_vcd_time(vcd, ticks))) {
        return NULL;
    }
    *pattern = pattern_of(vcd, now->at, end, ticks);
    return end;
}

void lr_vcd_scan(lr_vcd *vcd, lr_input *input, lr_feed *feed) {
    const lr_codes codes = vcd->codes;
    cursor now = {input->next, input->line, vcd->time_ps, feed->pins,
                  feed->sent,  feed->next,  feed->limit};
    stamp_pattern pattern = NO_PATTERN;
    for (;;) {
        if (*now.at == '#' && pattern.length > 0) {
            now = scan_run(vcd, now, pattern);
        }
        const char *end = NULL;
        if (*now.at == '#') {
            end = scan_time(vcd, &now, &pattern);
        } else if (lr_logic_values[(uint8_t)*now.at].valid) {
            end = scan_scalar(vcd, &codes, now.at, &now.pins);
        } else if (*now.at == 'b' || *now.at == 'r' || *now.at == 's') {
            end = scan_vector(feed, &codes, now.at, &now.pins);
        } else if (ends_item(*now.at)) {
            end = now.at;
        }
        if (!end) {
            break;
        }
        now.line += *end == '\n';
        now.at = end + 1;
    }

    input->next += now.at - input->next;
    input->line = now.line;
    vcd->time_ps = now.now_ps;
    feed->pins = now.pins;
    feed->sent = now.sent;
    feed->next = now.sample;
}
