#include "bus/serial.h"

#include <inttypes.h>

static void clear_selection(lr_serial *bus) {
    bus->clocks = 0;
    bus->unknown_bits = 0;
    bus->selected_ps = bus->rose_ps = bus->fell_ps = LR_LONG_AGO;
}

void lr_serial_init(lr_port *port) {
    port->serial = (lr_serial){
        .si = LR_EVER_STABLE,
        .a0 = LR_EVER_STABLE,
        .late_sample = port->config->sample_period_ps > 0,
        .known_scl = LR_MAYBE,
    };
    clear_selection(&port->serial);
}

static void check_whole_bytes(lr_port *port, const char *ending) {
    uint64_t clocks = port->serial.clocks;
    unsigned spare = (unsigned)(clocks % 8);
    if (spare == 0) {
        return;
    }
    bool stray = spare < 4;
    unsigned wrong = stray ? spare : 8 - spare;
    lr_raise(port->findings, LR_PARTIAL_BYTE,
             "%s after %" PRIu64 " clock%s: %u %s clock%s, so the last %u bit%s lost; give SCL "
             "exactly 8 rising edges a byte under select",
             ending, clocks, clocks == 1 ? "" : "s", wrong, stray ? "stray" : "missing",
             wrong == 1 ? "" : "s", spare, spare == 1 ? " is" : "s are");
}

static unsigned complete_byte(lr_port *port, const lr_pin_step *step) {
    lr_serial *bus = &port->serial;
    lr_measure(port->meter, LR_TSAS, bus->a0.since_ps, step->time_ps);
    bus->a0.held_from_ps = step->time_ps;
    lr_port_check_recovery(port, step->time_ps);
    if (step->before.unknown & (LCDREF_A0 | LCDREF_RES_N)) {
        lr_port_raise_unknown(port, step->before, LCDREF_A0 | LCDREF_RES_N,
                              "at a byte's eighth clock");
    }
    port->access = (lr_access){
        .data = lr_high(step->before) & LCDREF_A0,
        .garbled = step->before.unknown & LCDREF_A0,
        .wire = {(uint8_t)(bus->bits & ~bus->unknown_bits), (uint8_t)bus->unknown_bits},
    };
    bus->unknown_bits = 0;
    return LR_EVENT_WRITE;
}

static lr_pins sampled_pins(const lr_serial *bus, const lr_pin_step *step) {
    return bus->late_sample ? step->after : step->before;
}

static inline unsigned clock_rises(lr_port *port, const lr_pin_step *step) {
    lr_serial *bus = &port->serial;
    if (bus->clocks == 0) {
        lr_measure(port->meter, LR_TCSS, bus->selected_ps, step->time_ps);
        port->wiring.strobed_selected = true;
    }
    lr_measure(port->meter, LR_TSCYC, bus->rose_ps, step->time_ps);
    lr_measure(port->meter, LR_TSLW, bus->fell_ps, step->time_ps);
    lr_measure(port->meter, LR_TSDS, bus->si.since_ps, step->time_ps);
    bus->rose_ps = bus->si.held_from_ps = step->time_ps;
    bus->bits = bus->bits << 1 | ((sampled_pins(bus, step).levels & LCDREF_SI) != 0);
    return ++bus->clocks % 8 == 0 ? complete_byte(port, step) : 0;
}

static inline void clock_falls(lr_port *port, const lr_pin_step *step) {
    lr_measure(port->meter, LR_TSHW, port->serial.rose_ps, step->time_ps);
    port->serial.fell_ps = step->time_ps;
}

/* After the clock, so that a change in the same step as an edge is a hold of zero. */
static inline void follow_changes(lr_port *port, const lr_pin_step *step) {
    if (step->changed & LCDREF_SI) {
        lr_stability_end(&port->serial.si, port->meter, LR_TSDH, step->time_ps);
    }
    if (step->changed & LCDREF_A0) {
        lr_stability_end(&port->serial.a0, port->meter, LR_TSAH, step->time_ps);
    }
}

/* Nothing is shifted in during reset, but each eighth clock is a byte that the host has lost. */
static unsigned step_in_reset(lr_port *port, const lr_pin_step *step, unsigned events) {
    lr_serial *bus = &port->serial;
    if (events || port->selected != LR_YES) {
        clear_selection(bus);
        bus->si.held_from_ps = bus->a0.held_from_ps = LR_LONG_AGO;
    } else if ((lr_rose(step) & LCDREF_SCL) && ++bus->clocks % 8 == 0) {
        port->access = (lr_access){.data = lr_high(step->before) & LCDREF_A0};
        return LR_EVENT_WRITE;
    }
    return events;
}

/* An unknown level matters where it hides a clock, or the select at a clock, or a bit. */
static void check_levels(lr_port *port, const lr_pin_step *step, lr_truth was_selected) {
    lr_serial *bus = &port->serial;
    uint32_t select_pins = port->select_low | port->select_high;
    bool rose = lr_rose(step) & LCDREF_SCL;
    bool hidden_rise = (step->before.unknown & lr_high(step->after) & LCDREF_SCL) &&
                       bus->known_scl == LR_NO && was_selected == LR_YES;
    if (hidden_rise) {
        lr_port_raise_unknown(port, step->before, LCDREF_SCL, "on its way up, under select");
    } else if (port->selected == LR_MAYBE && rose) {
        lr_port_raise_unknown(port, step->after, select_pins, "as SCL rises");
    } else if (port->selected == LR_MAYBE && bus->clocks % 8 != 0) {
        lr_port_raise_unknown(port, step->after, select_pins, "in the middle of a byte");
    } else if (was_selected == LR_YES && port->selected == LR_NO && bus->clocks == 0 &&
               bus->selected_ps != LR_LONG_AGO && (step->before.unknown & LCDREF_SCL)) {
        lr_port_raise_unknown(port, step->before, LCDREF_SCL, "throughout a selection");
    }
}

static unsigned step_out_of_reset(lr_port *port, const lr_pin_step *step, lr_truth was_selected) {
    lr_serial *bus = &port->serial;
    bool selects = was_selected == LR_NO && port->selected == LR_YES;
    bool deselects = was_selected == LR_YES && port->selected == LR_NO;
    /* Pins that all leave a simulator's initial zero together are no clock. */
    bool waking = deselects && bus->clocks == 0 && bus->selected_ps == LR_LONG_AGO;
    bool listening = selects || (was_selected == LR_YES && port->selected != LR_MAYBE && !waking);
    check_levels(port, step, was_selected);
    if (selects) {
        bus->selected_ps = step->time_ps;
    }

    unsigned events = 0;
    if (listening && (lr_rose(step) & LCDREF_SCL)) {
        if (sampled_pins(bus, step).unknown & LCDREF_SI) {
            bus->unknown_bits |= 0x80U >> bus->clocks % 8;
            lr_port_raise_unknown(port, sampled_pins(bus, step), LCDREF_SI, "as SCL rises");
        }
        events = clock_rises(port, step);
    } else if (listening && (lr_fell(step) & LCDREF_SCL)) {
        clock_falls(port, step);
    }

    if (deselects) {
        lr_measure(port->meter, LR_TCSH, bus->rose_ps, step->time_ps);
        check_whole_bytes(port, "deselected");
    }
    if (port->selected != LR_YES) {
        clear_selection(bus);
    }
    return events;
}

/* Any step but the plain shifting of bits. */
static unsigned step_in_general(lr_port *port, const lr_pin_step *step) {
    lr_truth was_selected = port->selected;
    unsigned events = step->changed & port->framing_pins ? lr_port_frame(port, step) : 0;
    if (port->in_reset || events) {
        events = step_in_reset(port, step, events);
    } else {
        events = step_out_of_reset(port, step, was_selected);
    }
    follow_changes(port, step);

    if (step->after.unknown & ~step->before.unknown & LCDREF_SCL) {
        port->serial.known_scl = step->before.levels & LCDREF_SCL ? LR_YES : LR_NO;
    }
    port->wiring.strobed_unselected |= port->selected == LR_NO && (lr_rose(step) & LCDREF_SCL);
    return events;
}

unsigned lr_serial_step(lr_port *port, const lr_pin_step *step) {
    if (port->selected != LR_YES || port->in_reset ||
        ((step->changed & port->framing_pins) | step->before.unknown | step->after.unknown)) {
        return step_in_general(port, step);
    }
    unsigned events = 0;
    if (step->changed & step->after.levels & LCDREF_SCL) {
        events = clock_rises(port, step);
    } else if (step->changed & LCDREF_SCL) {
        clock_falls(port, step);
    }
    follow_changes(port, step);
    return events;
}

/* A run that ends while the clock is still going has cut a byte short; the host has not. */
void lr_serial_finish(lr_port *port) {
    int64_t period_ps = port->meter->gauges[LR_TSCYC].timing.worst_ps;
    bool clocking = port->config->passive && port->serial.clocks > 0 && period_ps != LCDREF_NEVER &&
                    (port->findings->now_ps - port->serial.rose_ps) / 4 < period_ps;
    if (!port->in_reset && !clocking) {
        check_whole_bytes(port, "the run ended");
    }
}
