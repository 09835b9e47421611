/* A driver for a 128x64 ST7565 at 3.0 V. It has no frame buffer: it reads the chip's RAM back. */
#ifndef DISPLAY_H
#define DISPLAY_H

enum { DISPLAY_WIDTH = 128, DISPLAY_HEIGHT = 64 };

void display_start(void);

/* Ignores a dot that is off the glass. */
void display_set_dot(unsigned x, unsigned y);

#endif
