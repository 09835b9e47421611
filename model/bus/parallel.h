/* The strobed buses: the ST7565's 8080 and 6800, and the T6963C's. */
#ifndef LR_BUS_PARALLEL_H
#define LR_BUS_PARALLEL_H

#include "bus/port.h"

void lr_parallel_init(lr_port *port);

/* Returns a set of LR_EVENT_*. */
unsigned lr_parallel_step(lr_port *port, const lr_step *step);

/* The read window as it would be after a step to `pins`. It changes nothing. */
lr_window lr_parallel_window(const lr_port *port, lr_pins pins, int64_t time_ps);

/* What a chip with this window and answer has on D. */
lcdref_drive lr_window_drive(const lr_window *window, lcdref_byte answer, int64_t time_ps);

#endif
