/* What the driver needs from a board. On the host, test_display.c supplies it. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

void board_delay_us(unsigned microseconds);
void board_lcd_reset_pin(bool high);
void board_lcd_write(bool is_data, uint8_t byte);
uint8_t board_lcd_read_data(void);

#endif
