#include "board.h"
#include "display.h"

#include <lcdref.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

static lcdref *lcd;

void board_lcd_write(bool is_data, uint8_t byte) {
    (is_data ? lcdref_data_write : lcdref_command_write)(lcd, byte);
}

uint8_t board_lcd_read_data(void) {
    return lcdref_data_read(lcd).value;
}

void board_delay_us(unsigned microseconds) {
    lcdref_time_wait(lcd, microseconds * INT64_C(1000000));
}

/* Firmware times this pin itself, so it goes through the pin API, which checks the pulse. */
void board_lcd_reset_pin(bool high) {
    uint32_t idle = LCDREF_CS_N | LCDREF_CS2 | LCDREF_WR_N | LCDREF_RD_N;
    lcdref_pins_step(lcd, lcdref_time_get(lcd), idle | (high ? LCDREF_RES_N : 0), LCDREF_D, NULL);
}

static int power_on(void **state) {
    (void)state;
    lcd = lcdref_open("panel=pcog12864p strict image=glass.png", NULL);
    if (!lcd) {
        return -1;
    }
    board_lcd_reset_pin(true);
    board_delay_us(100);
    return 0;
}

static int power_off(void **state) {
    (void)state;
    lcdref_destroy(lcd);
    return 0;
}

static void assert_datasheet_kept(void) {
    char summary[4096];
    assert_int_equal(lcdref_conclude(lcd, NULL), LCDREF_OK);
    lcdref_summary_format(lcd, summary, sizeof summary);
    fputs(summary, stdout);
    assert_true(lcdref_passing(lcd));
}

static void a_dot_off_the_glass_sends_nothing(void **state) {
    (void)state;
    display_start();
    uint64_t before = lcdref_transfer_count(lcd);
    display_set_dot(DISPLAY_WIDTH, 0);
    assert_int_equal(lcdref_transfer_count(lcd), before);
    assert_datasheet_kept();
}

static void dots_in_one_byte_keep_each_other(void **state) {
    (void)state;
    uint8_t expected[DISPLAY_HEIGHT][DISPLAY_WIDTH] = {{0}};
    display_start();
    for (unsigned y = 0; y < DISPLAY_HEIGHT; y++) {
        display_set_dot(48 + y / 2, y);
        expected[y][48 + y / 2] = 1;
    }
    assert_true(lcdref_glass_expect(lcd, &expected[0][0], DISPLAY_WIDTH, DISPLAY_HEIGHT));
    assert_datasheet_kept();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_dot_off_the_glass_sends_nothing, power_on, power_off),
        cmocka_unit_test_setup_teardown(dots_in_one_byte_keep_each_other, power_on, power_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
