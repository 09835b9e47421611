/* Each ST7565 command, both resets, the status byte and the variants. */
#include "unit/display.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    int32_t after_reset, most;
    bool soft; /* E2 resets it too */
} REGISTERS[] = {
    {"page", 0, 15, true},
    {"column", 0, 255, true},
    {"start-line", 0, 63, true},
    {"adc", 0, 1, false},
    {"com", 0, 1, true},
    {"inverse", 0, 1, false},
    {"all-points", 0, 1, false},
    {"display-on", 0, 1, false},
    {"bias", 0, 1, false},
    {"power", 0, 7, false},
    {"ratio", 4, 7, true},
    {"volume", 0x20, 63, true},
    {"booster", 0, 3, false},
    {"indicator", 0, 1, true},
    {"indicator-mode", 0, 3, true},
    {"read-modify-write", 0, 1, true},
    {"test-mode", 0, 1, true},
};

/* The registers that differ from their reset values. */
static const char *changes(void) {
    static char text[512];
    size_t length = 0;
    text[1] = '\0';
    for (size_t i = 0; i < COUNT(REGISTERS); i++) {
        if (reg(REGISTERS[i].name) != REGISTERS[i].after_reset) {
            length += (size_t)snprintf(text + length, sizeof text - length, " %s=%d",
                                       REGISTERS[i].name, reg(REGISTERS[i].name));
        }
    }
    return text + 1;
}

TEST(each_command_sets_its_register_and_no_other) {
    static const struct {
        const char *bytes, *changes, *words;
    } CASES[] = {
        {"0F", "column=15", "column address set, lower bits: 15"},
        {"1F 0F 00", "column=240", "column address set, lower bits: 0"},
        {"0F 1F 10", "column=15", "column address set, upper bits: 0"},
        {"07 15", "column=87", "column address set, upper bits: 5"},
        {"20", "ratio=0", "regulator resistor ratio set: 0"},
        {"27", "ratio=7", "regulator resistor ratio set: 7"},
        {"2F 28", "", "power control set: booster off, regulator off, follower off"},
        {"29", "power=1", "power control set: booster off, regulator off, follower on"},
        {"2A", "power=2", "power control set: booster off, regulator on, follower off"},
        {"2C", "power=4", "power control set: booster on, regulator off, follower off"},
        {"2F", "power=7", "power control set: booster on, regulator on, follower on"},
        {"7F", "start-line=63", "display start line set: 63"},
        {"7F 40", "", "display start line set: 0"},
        {"81", "", "electronic volume mode set"},
        {"81 3F", "volume=63", "electronic volume register set: 63"},
        {"81 00", "volume=0", "electronic volume register set: 0"},
        {"A1", "adc=1", "ADC select: reverse"},
        {"A1 A0", "", "ADC select: normal"},
        {"A3", "bias=1", "LCD bias set: 1/7"},
        {"A3 A2", "", "LCD bias set: 1/9"},
        {"A5", "all-points=1", "display all points: on"},
        {"A5 A4", "", "display all points: off"},
        {"A7", "inverse=1", "display normal/reverse: reverse"},
        {"A7 A6", "", "display normal/reverse: normal"},
        {"AD", "indicator=1", "static indicator: on"},
        {"AD 03", "indicator=1 indicator-mode=3", "static indicator register set: 3"},
        {"AD 00 AC", "", "static indicator: off"},
        {"AC 01", "column=1", "column address set, lower bits: 1"},
        {"AF", "display-on=1", "display on/off: on"},
        {"AF AE", "", "display on/off: off"},
        {"BF", "page=15", "page address set: 15"},
        {"B3 B0", "", "page address set: 0"},
        {"C8", "com=1", "common output mode select: reverse"},
        {"CF", "com=1", "common output mode select: reverse"},
        {"C8 C0", "", "common output mode select: normal"},
        {"C8 C7", "", "common output mode select: normal"},
        {"E0", "read-modify-write=1", "read/modify/write"},
        {"E0 EE", "", "end of read/modify/write"},
        {"05 EE", "column=5", "end of read/modify/write"},
        {"B3 E2", "", "reset"},
        {"E3", "", "NOP"},
        {"F8", "", "booster ratio mode set"},
        {"F8 01", "booster=1", "booster ratio register set: 1"},
        {"F8 03", "booster=3", "booster ratio register set: 3"},
        {"F8 03 F8 00", "", "booster ratio register set: 0"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        power_up_and_reset("waive=power-up-order");
        command("%s", CASES[i].bytes);
        assert_string_equal(changes(), CASES[i].changes);
        assert_string_equal(described(), CASES[i].words);
        assert_rules("");
    }
}

static bool is_defined(unsigned byte) {
    return byte <= 0x2F || (byte >= 0x40 && byte <= 0x7F) || (byte >= 0xA0 && byte <= 0xA7) ||
           (byte >= 0xAC && byte <= 0xCF) || byte >= 0xF0 || byte == 0x81 || byte == 0xE0 ||
           byte == 0xE2 || byte == 0xE3 || byte == 0xEE;
}

TEST(every_other_byte_is_undefined_or_test_mode) {
    for (unsigned byte = 0; byte < 256; byte++) {
        char name[4];
        snprintf(name, sizeof name, "%02X ", byte);
        power_up_and_reset("waive=power-up-order");
        command("%02X", byte);
        if (byte >= 0xF0 && byte != 0xF8) {
            assert_says("test-mode", name);
            assert_string_equal(described(), "test");
            assert_string_equal(changes(), "test-mode=1");
            command("E3");
            assert_string_equal(changes(), "");
        } else if (!is_defined(byte)) {
            assert_says("undefined-command", name);
            assert_string_equal(described(), "undefined command");
            assert_string_equal(changes(), "");
        } else {
            assert_rules("");
        }
    }
}

static void upset_every_register(void) {
    power_up_and_reset("bus=8080");
    data("5A");
    for (size_t i = 0; i < COUNT(REGISTERS); i++) {
        const char *name = REGISTERS[i].name;
        assert_int_equal(lcdref_fault_set_register(lcd, 0, name, REGISTERS[i].most + 1),
                         LCDREF_ERROR_ARGUMENT);
        assert_int_equal(lcdref_fault_set_register(lcd, 0, name, REGISTERS[i].most), LCDREF_OK);
    }
}

TEST(e2_resets_some_registers_and_the_pin_all) {
    upset_every_register();
    command("E2");
    for (size_t i = 0; i < COUNT(REGISTERS); i++) {
        assert_int_equal(reg(REGISTERS[i].name),
                         REGISTERS[i].soft ? REGISTERS[i].after_reset : REGISTERS[i].most);
    }
    assert_string_equal(ram_at(0, 1), "5A");

    upset_every_register();
    command("81");
    lcdref_reset_pulse(lcd);
    assert_string_equal(changes(), "");
    assert_string_equal(ram_at(0, 1), "5A");
    command("05");
    assert_string_equal(changes(), "column=5");
}

TEST(an_operand_out_of_range_is_cut_and_reported) {
    static const struct {
        const char *bytes, *changes, *message;
    } CASES[] = {
        {"81 AF", "volume=47",
         "the electronic volume operand after 81 is AF; send 00 to 3F; if AF was meant as a "
         "command (display on/off), the operand was forgotten"},
        {"81 80", "volume=0", "the electronic volume operand after 81 is 80; send 00 to 3F"},
        {"F8 02", "booster=2", "the booster ratio operand after F8 is 02; send 00, 01 or 03"},
        {"F8 31", "booster=1", "the booster ratio operand after F8 is 31; send 00, 01 or 03"},
        {"AD 30", "indicator=1", "the static indicator operand after AD is 30; send 00 to 03"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        power_up_and_reset("bus=8080");
        command("%s", CASES[i].bytes);
        assert_string_equal(changes(), CASES[i].changes);
        assert_message("operand-range", CASES[i].message);
    }
}

TEST(an_operand_must_come_next) {
    power_up_and_reset("bus=8080");
    command("81");
    lcdref_status_read(lcd);
    assert_rules("");
    data("20");
    assert_says("operand-missing", "a data write came while 81 was waiting for its electronic");

    light_st7565("bus=8080");
    command("F8");
    assert_false(lcdref_finish(lcd));
    assert_says("operand-missing", "the end of the run came while F8 was waiting");
}

TEST(status_shows_adc_and_display) {
    power_up_and_reset("bus=8080");
    assert_string_equal(hex(lcdref_status_read(lcd)), "20");
    assert_string_equal(described(), "status read: ready, display off");
    command("A1 AF");
    assert_string_equal(hex(lcdref_status_read(lcd)), "40");
    assert_string_equal(described(), "status read: ready, display on");
}

TEST(power_save_is_display_off_with_all_points_on) {
    static const struct {
        const char *bytes;
        int32_t power_save;
    } CASES[] = {{"AE", 0},          {"A5", 0},       {"AE A5", 2},    {"A5 AE", 2},
                 {"AD 03 AE A5", 1}, {"AE A5 A4", 0}, {"AE A5 AF", 0}, {"AD 03 AE A5 E2", 2}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        light_st7565("bus=8080");
        command("%s", CASES[i].bytes);
        assert_int_equal(reg("power-save"), CASES[i].power_save);
        assert_int_equal(reg("dof-n"), CASES[i].power_save == 0);
        assert_int_equal(reg("vlcd-mv") == 0, CASES[i].power_save != 0);
        data("77");
        assert_string_equal(ram_at(0, 1), "77");
    }
}

TEST(the_static_indicator_blinks_by_its_mode) {
    static const char *const QUARTER_SECONDS[] = {"........", "####....", "##..##..", "########"};
    for (unsigned mode = 0; mode < COUNT(QUARTER_SECONDS); mode++) {
        light_st7565("bus=8080");
        command("AD %02X", mode);
        for (const char *lit = QUARTER_SECONDS[mode]; *lit; lit++) {
            assert_int_equal(reg("indicator-lit"), *lit == '#');
            lcdref_time_wait(lcd, 250 * MS);
        }
        command("AC");
        assert_int_equal(reg("indicator-lit"), 0);
    }
}

TEST(the_p_v2_3_inverts_adc_in_status_and_has_no_indicator) {
    power_up_and_reset("chip=st7565p-v2.3");
    assert_string_equal(hex(lcdref_status_read(lcd)), "60");
    command("A1 AC AD 03");
    assert_string_equal(hex(lcdref_status_read(lcd)), "20");
    assert_int_equal(times_broken("undefined-command"), 2);
    assert_string_equal(changes(), "column=3 adc=1");
}

TEST(the_r_v2_0_takes_an_operand_after_ac) {
    power_up_and_reset("chip=st7565r-v2.0");
    command("AC 01");
    assert_string_equal(changes(), "indicator-mode=1");
    command("AC 30");
    assert_says("operand-range", "after AC is 30");
}

TEST(a_run_may_start_with_the_display_running) {
    power_up("start=running glass=128x64 vlcd=5..6 bias=7");
    data("11");
    command("B1 12");
    data("22");
    assert_string_equal(hex(lcdref_status_read(lcd)), "??");
    assert_int_equal(dots_that_are(LCDREF_DOT_UNKNOWN), 128 * 64);
    command("03 2F");
    data("FF");
    assert_string_equal(dots_across(34, 8, 3), "?#?");
    assert_true(lcdref_finish(lcd));
    assert_rules("");
    lcdref_reset_pulse(lcd);
    assert_string_equal(hex(lcdref_status_read(lcd)), "20");
}

TEST(start_auto_stops_assuming_when_the_set_up_comes) {
    static const struct {
        const char *bytes, *changes;
    } CASES[] = {{"E3", "display-on=1 power=7"},
                 {"E2", ""},
                 {"2C", "power=4"},
                 {"A3", "bias=1"},
                 {"25", "ratio=5"},
                 {"AF E2", "display-on=1"},
                 {"AE 2F", "power=7"},
                 {"2F AF E2", "display-on=1 power=7"}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        power_up("start=auto");
        command("%s", CASES[i].bytes);
        assert_string_equal(changes(), CASES[i].changes);
        data("11");
        assert_string_equal(ram_at(0, 1), i == 0 ? "??" : "11");
        assert_string_equal(strchr(hex(lcdref_status_read(lcd)), '?') ? "?" : "", i ? "" : "?");
        assert_rules("");
    }
}

TEST(only_its_own_command_makes_a_part_of_the_address_known) {
    static const struct {
        const char *others;
        unsigned first;
    } PARTS[] = {{"10 00", 0xB0}, {"B0 10", 0x00}, {"B0 00", 0x10}};
    for (size_t i = 0; i < COUNT(PARTS); i++) {
        for (unsigned byte = 0; byte < 256; byte++) {
            if (byte / 16 != PARTS[i].first / 16 || byte == PARTS[i].first) {
                power_up("start=running");
                command("%s %02X", PARTS[i].others, byte);
                data("11");
                assert_string_equal(ram_at(0, 1),
                                    byte == PARTS[i].first || byte == 0xE2 ? "11" : "??");
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_command_sets_its_register_and_no_other),
        cmocka_unit_test(every_other_byte_is_undefined_or_test_mode),
        cmocka_unit_test(e2_resets_some_registers_and_the_pin_all),
        cmocka_unit_test(an_operand_out_of_range_is_cut_and_reported),
        cmocka_unit_test(an_operand_must_come_next),
        cmocka_unit_test(status_shows_adc_and_display),
        cmocka_unit_test(power_save_is_display_off_with_all_points_on),
        cmocka_unit_test(the_static_indicator_blinks_by_its_mode),
        cmocka_unit_test(the_p_v2_3_inverts_adc_in_status_and_has_no_indicator),
        cmocka_unit_test(the_r_v2_0_takes_an_operand_after_ac),
        cmocka_unit_test(a_run_may_start_with_the_display_running),
        cmocka_unit_test(start_auto_stops_assuming_when_the_set_up_comes),
        cmocka_unit_test(only_its_own_command_makes_a_part_of_the_address_known),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
