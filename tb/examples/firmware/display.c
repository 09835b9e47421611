#include "display.h"

#include "board.h"

#if BUG
enum { RESET_US = 1 }; /* enough at 3.3 V, but not at 3.0 V */
#else
enum { RESET_US = 2 };
#endif

static void command(unsigned byte) {
    board_lcd_write(false, (uint8_t)byte);
}

static void move_to(unsigned page, unsigned column) {
    command(0xB0 | page);
    command(0x10 | column >> 4);
    command(column & 0x0F);
}

void display_start(void) {
    static const uint8_t SETUP[] = {0xA2, 0xA0, 0xC0, 0x26, 0x81, 0x21, 0x2F};
    board_lcd_reset_pin(false);
    board_delay_us(RESET_US);
    board_lcd_reset_pin(true);
    board_delay_us(2);
    for (unsigned i = 0; i < sizeof SETUP; i++) {
        command(SETUP[i]);
    }
    for (unsigned page = 0; page < DISPLAY_HEIGHT / 8; page++) {
        move_to(page, 0);
        for (unsigned column = 0; column < DISPLAY_WIDTH; column++) {
            board_lcd_write(true, 0);
        }
    }
    command(0xAF);
}

void display_set_dot(unsigned x, unsigned y) {
    if (x >= DISPLAY_WIDTH || y >= DISPLAY_HEIGHT) {
        return;
    }
    move_to(y / 8, x);
    command(0xE0);
    board_lcd_read_data(); /* the chip's first read is a dummy */
    board_lcd_write(true, (uint8_t)(board_lcd_read_data() | 1U << y % 8));
    command(0xEE);
}
