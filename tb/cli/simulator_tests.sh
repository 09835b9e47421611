# Dumps that real simulators write, of the designs in tb/cli/designs.
# shellcheck shell=bash disable=SC2154 # harness.sh sets the paths

# draw BYTE BIT writes t.pbm, in which dot (x, y) is that bit of byte n, which is 7 * n + 1.
draw() {
    local x y
    echo P1 16 8
    for y in {0..7}; do
        for x in {0..15}; do
            : "$x$y"
            echo $(((7 * ($1) + 1) >> ($2) & 1))
        done
    done
} >t.pbm

# icarus TIMESCALE [ARGUMENT...] writes `dump`. TIMESCALE may be empty.
icarus() {
    draw x y
    echo "${1:+\`timescale $1}" >first.sv
    iverilog -g2012 first.sv "$root/tb/cli/designs/serial_tb.sv"
    vvp -n a.out "${@:2}" >/dev/null
    for file in dump.*; do [ ! -f "$file" ] || mv "$file" dump; done
}

shows_the_design() {
    exits 0 check dump --glass 16x8 --strict --expect t.pbm "$@"
}

test_icarus_dumps_need_no_map_and_may_end_within_a_byte() {
    for format in -vcd -fst; do
        icarus 1ns/1ps $format
        shows_the_design
        has out 'scl=serial_tb.lcd_sclk,si=serial_tb.lcd_sda,res_n=serial_tb.lcd_rstn'
        has out 'PASS: 95 transfers'
        lacks out trust
    done
}

test_dumpoff_may_hide_the_set_up_or_cut_a_byte() {
    for format in -vcd -fst; do
        for times in 1:30210 100:30330 3000:30425 20260:30610 20275:30175; do
            icarus 1ns/1ps $format "+off=${times%:*}" "+on=${times#*:}"
            shows_the_design
            has out 'is not in the dump'
        done
        icarus 1ns/1ps $format +off=60260 +on=99000
        shows_the_design
    done
}

test_a_dump_with_no_real_timescale_is_questioned() {
    icarus ''
    shows_the_design
    has out 'its timing is not tested until --timescale'
    exits 1 check dump --timescale 100ps
    has out 'SCL was high for 5 ns'
    icarus 1ps/1ps
    exits 1 check dump
    has out "give a step's length with --timescale"
    shows_the_design --timescale 1ns
    lacks out timescale
}

test_ghdl_dumps_with_weak_levels_and_reads() {
    draw '2 * y + x / 8' '7 - x % 8'
    ghdl -a "$root/tb/cli/designs/parallel_tb.vhd"
    for format in vcd fst; do
        ghdl --elab-run parallel_tb --$format=dump
        shows_the_design --chip t6963c
        has out 'lcd_nrst,d='
        has out 'PASS: 56 transfers'
    done
    "$lcdref" check dump >out || true
    has out 'add --chip t6963c'
}
