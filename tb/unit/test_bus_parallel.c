/* The 8080, 6800 and T6963C front ends: what counts as an access, and what a read drives. */
#include "unit/wires.h"

static const char *const BUSES[] = {"bus=8080", "bus=6800"};

static void begin_write(uint8_t byte) {
    aim(true, false);
    put(byte);
    after(1 * US);
    strobe(false, true);
    after(1 * US);
}

static void begin_read(bool is_data) {
    aim(is_data, true);
    release(D);
    after(1 * US);
    strobe(true, true);
}

TEST(bytes_go_in_and_come_back) {
    for (size_t i = 0; i < COUNT(BUSES); i++) {
        wire_up_selected("%s", BUSES[i]);
        write_cycle(true, 0xC3);
        write_cycle(false, 0x00);
        assert_string_equal(hex(read_cycle(true)), "??");
        assert_string_equal(hex(read_cycle(true)), "C3");
        assert_string_equal(hex(read_cycle(false)), "20");
        assert_int_equal(lcdref_transfer_count(lcd), 5);
        assert_rules("");
    }
}

TEST(both_selects_are_needed) {
    wire_up_selected("bus=8080");
    high(CS_N);
    write_cycle(true, 0x11);
    low(CS_N | CS2);
    write_cycle(true, 0x22);
    begin_read(false);
    assert_string_equal(driven(), "Z");
    assert_int_equal(lcdref_transfer_count(lcd), 0);

    wire_up_selected("chip=t6963c");
    low(CS2); /* which it does not have */
    write_cycle(false, 0x90);
    assert_int_equal(lcdref_transfer_count(lcd), 1);
}

TEST(the_select_can_be_the_strobe) {
    for (size_t i = 0; i < COUNT(BUSES); i++) {
        wire_up_selected("%s", BUSES[i]);
        high(CS_N);
        begin_write(0x42);
        low(CS_N);
        after(79 * NS);
        high(CS_N);
        assert_string_equal(ram_at(0, 2), "42 ??");
        assert_rules(i == 0 ? "tCCLW" : "tEWHW");
    }
}

TEST(a_write_takes_the_pins_from_before_its_last_step) {
    wire_up_selected("bus=8080");
    begin_write(0x42);
    put(0xFF);
    low(A0);
    high(WR_N);
    assert_string_equal(ram_at(0, 1), "42");
    assert_int_equal(timing_of("tDH8")->worst_ps, 0);
    assert_int_equal(timing_of("tAH8")->worst_ps, 0);
    assert_rules("");
}

TEST(a_glitch_within_one_instant_is_no_edge) {
    wire_up_selected("bus=8080");
    low(WR_N);
    high(WR_N);
    after(1 * US);
    assert_int_equal(lcdref_transfer_count(lcd), 0);
}

TEST(an_access_under_way_at_the_first_instant_is_none) {
    wire_up("bus=8080");
    low(CS_N | WR_N);
    after(1 * US);
    high(WR_N);
    after(1 * US);
    assert_int_equal(lcdref_transfer_count(lcd), 0);

    wire_up("bus=8080");
    low(CS_N | RD_N);
    after(1 * US);
    assert_string_equal(driven(), "Z");

    wire_up("bus=8080"); /* as registers start in a simulator without X */
    low(CS_N | WR_N | RD_N);
    after(1 * US);
    high(CS_N | WR_N | RD_N);
    assert_rules("");
}

TEST(first_levels_have_stood_for_ever) {
    wire_up("start=running chip=t6963c");
    put(0x90);
    high(A0);
    after(1 * NS);
    low(CS_N | WR_N);
    after(80 * NS);
    high(WR_N);
    assert_rules("");
    assert_int_equal(timing_of("tCDS")->count + timing_of("tDS")->count, 0);
}

TEST(a_change_inside_an_access_goes_to_the_nearer_edge) {
    static const struct {
        int64_t at_ps, width_ps;
        const char *rule;
        int64_t worst_ps;
    } CASES[] = {{499999, 1000000, "tAW8", -499999},
                 {500000, 1000000, "tAH8", -500000},
                 {500000, 1000001, "tAW8", -500000}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        wire_up_selected("bus=8080");
        low(WR_N);
        after(CASES[i].at_ps);
        high(A0);
        after(CASES[i].width_ps - CASES[i].at_ps);
        high(WR_N);
        after(1 * US);
        low(A0);
        assert_rules(CASES[i].rule);
        assert_int_equal(timing_of(CASES[i].rule)->worst_ps, CASES[i].worst_ps);
        assert_int_equal(timing_of("tAH8")->count, 1);
    }
    wire_up_selected("bus=8080");
    low(WR_N);
    after(100 * NS);
    high(A0);
    after(800 * NS);
    low(A0);
    after(100 * NS);
    high(WR_N);
    assert_rules("tAW8 tAH8");
}

TEST(rw_is_an_address_pin_on_the_6800) {
    wire_up_selected("bus=6800");
    begin_write(0x42);
    release(D);
    high(RW);
    after(10 * NS);
    low(E);
    assert_rules("tAH6");
    assert_int_equal(lcdref_transfer_count(lcd), 1);
}

TEST(a_read_straight_after_a_write_is_a_second_access) {
    wire_up_selected("bus=8080");
    begin_write(0x42);
    release(D);
    high(WR_N);
    low(RD_N);
    after(1 * US);
    high(RD_N);
    assert_rules("tCCHW");
    assert_int_equal(lcdref_transfer_count(lcd), 2);
}

TEST(both_strobes_are_a_conflict) {
    wire_up_selected("bus=8080");
    begin_write(0x42);
    low(RD_N);
    after(1 * US);
    put(0);
    after(1 * US);
    high(WR_N | RD_N);
    assert_rules("bus-conflict");
    assert_int_equal(times_broken("bus-conflict"), 1);
    assert_int_equal(lcdref_transfer_count(lcd), 0);

    wire_up("bus=8080");
    low(CS_N | WR_N);
    after(1 * US);
    low(RD_N);
    assert_rules("bus-conflict");
}

TEST(read_data_is_valid_only_inside_its_window) {
    static const struct {
        const char *options, *status;
        int access_ns, hold_ns, release_ns;
    } CASES[] = {{"vdd=3.3", "20", 70, 5, 50},
                 {"vdd=2.7 bus=6800", "20", 140, 10, 100},
                 {"vdd=1.8", "20", 240, 10, 200},
                 {"chip=t6963c", "A3", 150, 10, 50}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        wire_up_selected("%s", CASES[i].options);
        begin_read(false);
        assert_string_equal(driven(), "X");
        assert_int_equal(drive.next_ps, lcdref_time_get(lcd) + CASES[i].access_ns * NS);
        after(CASES[i].access_ns * NS - 1);
        lcdref_byte early = drive.data;
        assert_int_equal(early.unknown, 0xFF);
        after(1);
        assert_string_equal(driven(), CASES[i].status);
        assert_int_equal(early.value ^ drive.data.value, 0xFF);
        assert_int_equal(drive.next_ps, LCDREF_NEVER);

        after(1 * US);
        strobe(true, false);
        assert_int_equal(drive.next_ps, lcdref_time_get(lcd) + CASES[i].hold_ns * NS);
        after(CASES[i].hold_ns * NS - 1);
        assert_string_equal(driven(), CASES[i].status);
        after(1);
        after((CASES[i].release_ns - CASES[i].hold_ns) * NS - 1);
        assert_string_equal(driven(), "X");
        assert_int_equal(drive.next_ps, lcdref_time_get(lcd) + 1);
        after(1);
        assert_string_equal(driven(), "Z");
        assert_int_equal(drive.next_ps, LCDREF_NEVER);
        assert_rules("");
    }
}

TEST(a_read_that_ends_before_tacc_never_gives_data) {
    for (int64_t width = 70 * NS - 1; width <= 70 * NS; width++) {
        wire_up_selected("bus=8080");
        begin_read(false);
        after(width);
        high(RD_N);
        after(2 * NS);
        assert_string_equal(driven(), width < 70 * NS ? "X" : "20");
    }
}

/* The T6963C times C/D to the end of the access, so it may change within a read. */
TEST(a_late_address_changes_the_answer_and_delays_it) {
    static const int CHANGE_NS[] = {20, 500};
    static const int VALID_NS[] = {150, 600};
    for (size_t i = 0; i < COUNT(CHANGE_NS); i++) {
        wire_up_selected("chip=t6963c");
        begin_read(true);
        after(CHANGE_NS[i] * NS);
        aim(false, true);
        after((VALID_NS[i] - CHANGE_NS[i]) * NS - 1);
        assert_string_equal(driven(), "X");
        after(1);
        assert_string_equal(driven(), "A3");
        high(RD_N);
        assert_rules("");
    }
}

TEST(an_st7565_takes_a_whole_tacc_to_follow_a_late_address) {
    static const struct {
        const char *vdd;
        int access_ns;
    } CASES[] = {{"3.3", 70}, {"2.7", 140}, {"1.8", 240}};
    for (size_t i = 0; i < COUNT(CASES); i++) {
        wire_up_selected("vdd=%s", CASES[i].vdd);
        begin_read(true);
        after(1 * US);
        aim(false, true);
        after(CASES[i].access_ns * NS - 1);
        assert_string_equal(driven(), "X");
        after(1);
        assert_string_equal(driven(), "20");
    }
}

TEST(the_host_must_keep_off_d_until_toh) {
    wire_up_selected("bus=8080");
    for (uint64_t round = 1; round <= 2; round++) {
        put(0);
        low(RD_N);
        after(1 * US);
        put(1);
        after(1 * US);
        high(RD_N);
        after(1 * US);
        assert_int_equal(times_broken("bus-conflict"), round);
    }
    assert_says("bus-conflict", "the host drives D during a read");

    for (int64_t gap = 50 * NS - 1; gap <= 50 * NS; gap++) {
        wire_up_selected("bus=8080");
        begin_read(false);
        after(1 * US);
        high(RD_N);
        after(gap);
        low(0x01);
        assert_message("bus-conflict", gap == 50 * NS
                                           ? "(not raised)"
                                           : "the host drives D 49.999 ns after a read ended; "
                                             "ST7565R at 3.3 V may drive it for 50 ns (tOH)");
    }
}

static void read_wire(bool is_data, int wire, int64_t width_ps) {
    begin_read(is_data);
    if (wire >= 0) {
        put((uint8_t)wire);
    }
    after(width_ps);
    high(RD_N);
    after(1 * NS);
}

TEST(a_shared_wire_must_carry_the_answer) {
    wire_up_selected("shared-d");
    read_wire(false, 0x20, 1 * US);
    read_wire(true, 0x55, 1 * US); /* a dummy read may give anything */
    assert_rules("");
    read_wire(false, 0x21, 1 * US);
    assert_says("bus-conflict", "D does not carry the chip's 20 in a status read");

    /* At exactly tACC the wire turns valid in the step that ends the read, which is too late. */
    for (int64_t width = 70 * NS; width <= 70 * NS + 1; width++) {
        wire_up_selected("shared-d waive=tCCLR");
        read_wire(false, 0x21, width);
        assert_rules(width == 70 * NS ? "" : "bus-conflict");
    }
}

TEST(a_passive_model_compares_reads_and_drives_nothing) {
    wire_up_selected("passive");
    begin_read(false);
    after(1 * US);
    assert_string_equal(driven(), "Z");
    put(0x20);
    after(1 * US);
    high(RD_N);
    assert_rules("");
    read_wire(false, 0x60, 1 * US);
    assert_message("read-mismatch", "a status read finds 60 on D where the chip would give 20");
    assert_true(lcdref_passing(lcd));
}

TEST(a_trace_with_no_display_on_it_still_shows_contention) {
    wire_up_selected("passive");
    read_wire(false, -1, 1 * US);
    assert_rules("read-mismatch");
    assert_says("read-mismatch", "is there no display on this bus?");
    read_wire(false, 0x20, 1 * US);
    assert_rules("read-mismatch");
    read_wire(false, -1, 1 * US);
    put(0);
    assert_rules("read-mismatch bus-conflict");
}

TEST(a_real_chip_may_be_ready_sooner_than_the_model) {
    wire_up_selected("passive");
    low(RES_N);
    after(10 * US);
    read_wire(false, 0xB0, 200 * NS);
    high(RES_N);
    low(RD_N);
    after(200 * NS);
    put(0x20);
    after(100 * NS);
    high(RD_N);
    after(100 * NS);
    assert_int_equal(times_broken("read-mismatch"), 0);
    low(RES_N);
    read_wire(false, 0x20, 200 * NS);
    assert_int_equal(times_broken("read-mismatch"), 1);
    read_wire(false, 0xB1, 200 * NS);
    high(RES_N);
    read_wire(false, 0x00, 200 * NS); /* only BUSY and RESET may clear early */
    assert_int_equal(times_broken("read-mismatch"), 3);

    wire_up_selected("passive chip=t6963c");
    write_cycle(false, 0x90);
    read_wire(false, 0x23, 200 * NS);
    write_cycle(false, 0x90);
    assert_rules("");
    read_wire(false, 0x20, 200 * NS);
    write_cycle(false, 0x90);
    assert_rules("busy");
    read_wire(false, 0x63, 200 * NS);
    read_wire(false, 0x03, 200 * NS);
    assert_int_equal(times_broken("read-mismatch"), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_go_in_and_come_back),
        cmocka_unit_test(both_selects_are_needed),
        cmocka_unit_test(the_select_can_be_the_strobe),
        cmocka_unit_test(a_write_takes_the_pins_from_before_its_last_step),
        cmocka_unit_test(a_glitch_within_one_instant_is_no_edge),
        cmocka_unit_test(an_access_under_way_at_the_first_instant_is_none),
        cmocka_unit_test(first_levels_have_stood_for_ever),
        cmocka_unit_test(a_change_inside_an_access_goes_to_the_nearer_edge),
        cmocka_unit_test(rw_is_an_address_pin_on_the_6800),
        cmocka_unit_test(a_read_straight_after_a_write_is_a_second_access),
        cmocka_unit_test(both_strobes_are_a_conflict),
        cmocka_unit_test(read_data_is_valid_only_inside_its_window),
        cmocka_unit_test(a_read_that_ends_before_tacc_never_gives_data),
        cmocka_unit_test(a_late_address_changes_the_answer_and_delays_it),
        cmocka_unit_test(an_st7565_takes_a_whole_tacc_to_follow_a_late_address),
        cmocka_unit_test(the_host_must_keep_off_d_until_toh),
        cmocka_unit_test(a_shared_wire_must_carry_the_answer),
        cmocka_unit_test(a_passive_model_compares_reads_and_drives_nothing),
        cmocka_unit_test(a_trace_with_no_display_on_it_still_shows_contention),
        cmocka_unit_test(a_real_chip_may_be_ready_sooner_than_the_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
