/* The ST7565's four-wire serial bus. */
#ifndef LR_BUS_SERIAL_H
#define LR_BUS_SERIAL_H

#include "bus/port.h"

void lr_serial_init(lr_port *port);

/* Returns a set of LR_EVENT_*. */
unsigned lr_serial_step(lr_port *port, const lr_pin_step *step);

/* Reports a byte that the run left unfinished. */
void lr_serial_finish(lr_port *port);

#endif
