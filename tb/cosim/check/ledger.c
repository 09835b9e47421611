#include "cosim/check/ledger.h"

#include "cosim/check/transfer.h"

static uint64_t later(uint64_t left, uint64_t right) {
    return left > right ? left : right;
}

bool ledger_ready(const ledger *book, const rig *bench, request offered) {
    uint64_t edge = bench->cycle + 1;
    return edge >= book->free_at ||
           (edge == book->join_at && request_reach(bench, offered) == book->burst_chips);
}

void ledger_reset(ledger *book, const rig *bench) {
    book->count = 0;
    book->released_at = bench->cycle + 1 + bench->pace.pulse;
    book->free_at = book->released_at + bench->pace.wake;
    book->idle_at = book->free_at - 1;
    book->bus_free_at = book->join_at = book->response_at = book->timeout_at = 0;
}

/* Puts a transfer on the bus as soon after `earliest` as it is free, and returns when that is. */
static uint64_t schedule(ledger *book, const rig *bench, request wanted, bool poll,
                         uint64_t earliest) {
    bool read = op_reads(wanted.op);
    uint64_t start = later(earliest, book->bus_free_at);
    uint64_t due = start + bench->pace.lead[read];
    book->entries[book->count++] = (ledger_entry){wanted, due, poll};
    book->bus_free_at = due + bench->pace.trail[read];
    book->response_at = read && !poll ? due : book->response_at;
    return start;
}

static void send_held(ledger *book, const rig *bench, uint64_t earliest) {
    uint64_t start = schedule(book, bench, book->held, false, earliest);
    book->free_at = op_reads(book->held.op) ? book->response_at + 2 : start + 1;
    book->idle_at = later(book->free_at - 1, book->bus_free_at);
}

static void poll_status(ledger *book, const rig *bench, uint64_t earliest) {
    schedule(book, bench, (request){LCDREF_STATUS_READ, 0, 1}, true, earliest);
    book->free_at = book->idle_at = NEVER;
}

void ledger_take(ledger *book, rig *bench, request asked) {
    uint64_t edge = bench->cycle + 1;
    asked.chips = request_reach(bench, asked);
    if (bench->is.t6963c) {
        book->held = asked;
        book->held_since = edge;
        (asked.op == LCDREF_STATUS_READ ? send_held : poll_status)(book, bench, edge + 1);
    } else if (!bench->is.serial) {
        schedule(book, bench, asked, false, edge);
        book->free_at = book->idle_at = book->bus_free_at;
    } else if (op_reads(asked.op)) {
        book->response_at = edge;
    } else {
        schedule(book, bench, asked, false, edge);
        book->join_at = book->bus_free_at;
        book->burst_chips = asked.chips;
        book->idle_at = book->join_at + bench->pace.tail;
        book->free_at = book->idle_at + 1;
    }
}

/* The master needs a clock to see the status, and one more to act on it. */
static void judge_poll(ledger *book, const rig *bench, const mirror *copy) {
    uint64_t next = bench->cycle + 2;
    if (mirror_status_allows(copy, bench->sampled)) {
        send_held(book, bench, next);
    } else if (bench->cycle < book->held_since + bench->pace.timeout) {
        poll_status(book, bench, next);
    } else {
        book->timeout_at = next - 1;
        book->free_at = next;
        book->idle_at = later(next - 1, book->bus_free_at);
        book->timeouts++;
    }
}

void ledger_transfer(ledger *book, rig *bench, const mirror *copy,
                     const lcdref_transfer *transfer) {
    request found = request_of(transfer);
    if (book->count == 0) {
        rig_fail(bench, "%s, which nobody asked for", request_words(bench, found).text);
    }
    ledger_entry entry = book->entries[0];
    book->entries[0] = book->entries[1];
    book->count--;
    request_expect(bench, "the bus carries", found, entry.wanted, 0);
    rig_expect(bench, "the cycle on which a transfer ends", bench->cycle, entry.due);
    if (entry.poll) {
        judge_poll(book, bench, copy);
    } else if (op_reads(found.op)) {
        transfer_check_response(bench, transfer);
    }
}

void ledger_check(ledger *book, rig *bench) {
    uint64_t now = bench->cycle;
    if (book->count > 0 && now >= book->entries[0].due) {
        rig_fail(bench, "%s should have ended by now",
                 request_words(bench, book->entries[0].wanted).text);
    }
    rig_expect(bench, "lcd_res_no", (bench->watched & LCDREF_RES_N) != 0, now >= book->released_at);
    rig_expect(bench, "idle_o", *bench->rtl.idle_o, now >= book->idle_at);
    rig_expect(bench, "timeout_o", (bench->watched & DUT_TIMEOUT) != 0, now == book->timeout_at);
    rig_expect(bench, "rsp_valid_o", (bench->watched & DUT_RESPONSE) != 0,
               now == book->response_at);
    if (now == book->response_at) {
        book->response = *bench->rtl.rsp_data_o;
        book->responses++;
        if (bench->is.serial) {
            rig_expect(bench, "the response on the serial bus", book->response, 0);
        }
    }
}
