#include "io/trace/feed.h"

static lr_tap *tap_for(lr_feed *feed, const lr_signal *signal) {
    for (size_t i = 0; i < feed->tap_count; i++) {
        if (feed->taps[i].code == signal->code) {
            return &feed->taps[i];
        }
    }
    lr_tap *tap = &feed->taps[feed->tap_count++];
    *tap = (lr_tap){.code = signal->code, .width = signal->width};
    return tap;
}

static void start_recording(lr_feed *feed) {
    feed->sent = LR_ALL_X; /* no pin word, since one bit has no pin */
    feed->next = feed->batch;
    feed->limit = feed->batch + LR_FIRST_BATCH;
}

void lr_feed_init(lr_feed *feed, const lr_pinmap *map, lr_sample_sink *sink, void *context) {
    feed->tap_count = 0;
    feed->pins = LCDREF_CS2 | LCDREF_CS_SLAVE_N | LCDREF_WR_N | LCDREF_RD_N | LCDREF_RES_N;
    start_recording(feed);
    feed->sink = sink;
    feed->context = context;
    for (unsigned position = 0; position < LR_PIN_COUNT; position++) {
        lr_wire wire = map->wires[position];
        uint32_t mask = LR_PACKED(1U << position);
        if (wire.signal) {
            lr_tap *tap = tap_for(feed, wire.signal);
            tap->bits[tap->count] = wire.bit;
            tap->pins[tap->count++] = mask;
            tap->all_pins |= mask;
            feed->pins |= mask;
        } else if (map->mapped >> position & 1) {
            feed->pins = lr_pins_set(feed->pins, mask, wire.bit ? LR_ALL_HIGH : LR_ALL_LOW);
        }
    }
}

static lcdref_status flush(lr_feed *feed, bool gap_follows, lcdref_error *error) {
    lr_batch batch = {feed->batch, (size_t)(feed->next - feed->batch), gap_follows};
    feed->next = feed->batch;
    feed->limit = feed->batch + LR_BATCH;
    return feed->sink(feed->context, &batch, error);
}

static lcdref_status send(lr_feed *feed, int64_t time_ps, lcdref_error *error) {
    lcdref_status status = feed->next == feed->limit ? flush(feed, false, error) : LCDREF_OK;
    *feed->next++ = lr_sample_of(time_ps, feed->pins);
    feed->sent = feed->pins;
    return status;
}

lcdref_status lr_feed_step(lr_feed *feed, int64_t time_ps, lcdref_error *error) {
    return feed->pins == feed->sent ? LCDREF_OK : send(feed, time_ps, error);
}

lcdref_status lr_feed_pause(lr_feed *feed, int64_t time_ps, lcdref_error *error) {
    lcdref_status status = send(feed, time_ps, error);
    status = status ? status : flush(feed, true, error);
    start_recording(feed);
    return status;
}

lcdref_status lr_feed_end(lr_feed *feed, int64_t time_ps, lcdref_error *error) {
    lcdref_status status = send(feed, time_ps, error);
    return status ? status : flush(feed, false, error);
}
