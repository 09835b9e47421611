# Each way to get a blank or a wrong screen: its rule, its cause, and that the advised fix works.
# shellcheck shell=bash disable=SC2154 # harness.sh sets the paths

# says FILE RULE WORDS [OPTION...] demands that a strict run fails, with WORDS in RULE's finding.
says() {
    exits 1 check "$1" --glass 128x64 --strict "${@:4}"
    grep -E "^(error|warning) $2[ :]" out >finding || fail "$1 does not break $2"
    has finding "$3"
}

# rewire PIN FROM TO writes bad.vcd, with that pin's levels translated, as `tr` would.
rewire() {
    local code
    code=$(awk -v name="lcd_$1" '$5 == name { print $4 }' t.vcd)
    sed "/^[01][$code]\$/y/$2/$3/" t.vcd >bad.vcd
}

# edit SED_SCRIPT writes bad.lcd from t.lcd.
edit() {
    sed "$1" t.lcd >bad.lcd
}

test_diagnosis_of_the_select_and_the_enable() {
    for bus in spi 8080 6800; do
        make_trace bus=$bus
        rewire cs_n 0 1
        says bad.vcd no-transfers 'never selected: cs_n never goes low'
        rewire cs_n 01 10
        says bad.vcd no-transfers 'the select looks inverted'
    done
    rewire e 01 10
    exits 1 check bad.vcd --strict
    has out 'the enable looks inverted'
}

test_diagnosis_of_the_reset() {
    for bus in spi 8080; do
        make_trace bus=$bus
        rewire rst_n 1 0
        says bad.vcd access-in-reset 'held in reset; release res_n'
        rewire rst_n 01 10
        says bad.vcd no-transfers 'res_n may be inverted'
        rewire rst_n 0 1
        says bad.vcd no-reset 'never reset'
    done
    # As from a harness that first dumps after its first clock.
    sed -i 's/^#0$/#5000/' bad.vcd
    says bad.vcd no-reset 'never reset'
}

test_diagnosis_of_a_floating_pin() {
    make_trace
    for pins in a0:a0 mosi:si sck:scl cs_n:cs_n rst_n:res_n; do
        rewire "${pins%:*}" 01 zz
        says bad.vcd unknown-level "${pins#*:} is floating"
    done
    make_trace bus=8080
    sed 's/^b\(..\)./b\1z/' t.vcd >bad.vcd
    says bad.vcd unknown-level 'd (bits 20) is floating'
}

test_diagnosis_of_stray_and_missing_clocks() {
    make_trace
    awk '$0 == "0$" && ++falls == 20 { next } 1' t.vcd >bad.vcd
    says bad.vcd partial-byte 'after 63 clocks: 1 missing clock'
    awk '/^#/ { now = substr($0, 2) } 1
        $0 == "1$" && ++rises == 20 { print "#" now + 60000 "\n0$\n#" now + 120000 "\n1$" }' \
        t.vcd >bad.vcd
    says bad.vcd partial-byte 'after 65 clocks: 1 stray clock'
    # With the select tied low, only the end of the run can show it.
    echo '#9000000000' >>bad.vcd
    says bad.vcd partial-byte 'the run ended' --map cs_n=0
}

test_diagnosis_of_a_blank_screen() {
    make_trace
    while IFS='|' read -r change cause fix; do
        edit "$change"
        says bad.lcd blank-screen "$cause"
        has finding "send $fix"
        says bad.lcd picture-mismatch "$cause" --expect t.pbm
        echo "cmd $fix" >>bad.lcd
        exits 0 check bad.lcd --glass 128x64 --strict --expect t.pbm
    done <<'END'
/cmd AF/d|the display is off|AF
$a cmd AE A5|power save|A4 AF
s/cmd 2F/cmd 2B/|the booster is off|2F
s/cmd 2F/cmd 2D/|the regulator is off|2F
s/cmd 2F/cmd 2E/|the follower is off|2F
END
}

test_diagnosis_of_a_blank_screen_needs_no_reset_pin() {
    make_trace bus=8080
    sed '/lcd_rst_n/d; /^[01]#$/d; s/^b00101111/b11100011/' t.vcd >bad.vcd
    says bad.vcd blank-screen 'booster, regulator and follower are off'
}

test_diagnosis_of_the_drive_voltage_and_the_bias() {
    make_trace
    # 5.5 * (99 + 32) / 162 * 2.1 V
    says t.lcd contrast '9.34 V' --panel pcog12864p
    has finding 'too faint'
    fix=$(sed 's/.*send ratio \(..\) and volume \(81 ..\).*/cmd \1 \2/' finding)
    edit "\$a $fix"
    exits 0 check bad.lcd --strict --panel pcog12864p
    edit 's/cmd 25/cmd 27/'
    says bad.lcd contrast 'too dark' --panel g986
    edit 's/cmd A2/cmd A3/'
    says bad.lcd bias 'is 1/7 (A3) but the glass wants 1/9; send A2' --panel g986
}

test_diagnosis_of_a_wrong_picture() {
    make_trace
    while IFS='|' read -r change options cause fix mend; do
        read -ra flags <<<"$options"
        edit "$change"
        says bad.lcd picture-mismatch "$cause" --expect t.pbm "${flags[@]}"
        has finding "$fix"
        sed -i "$mend" bad.lcd
        exits 0 check bad.lcd --glass 128x64 --strict --expect t.pbm "${flags[@]}"
    done <<'END'
|--glass 128x64+4+0|shifted 4 columns left|send 10 04|s/cmd 00/cmd 04/
s/cmd 00/cmd 04/||shifted 4 columns right|send 10 00|s/cmd 04/cmd 00/
|--glass 128x64+0+32|shifted 32 rows|start line 60|$a cmd 60
s/cmd 40/cmd 43/||shifted 3 rows up|start line 40|$a cmd 40
|--glass 128x64+4+0 --flip x|mirrored|send A1|s/cmd A0/cmd A1/
|--flip y|upside down|send C8|$a cmd C8
$a cmd A7||inverted|send A6|$a cmd A6
$a cmd A5||all points are on|send A4|$a cmd A4
END
}

test_diagnosis_of_reversed_bits_and_pages() {
    make_trace
    edit '/^data/ { s/ \(.\)\(.\)/ \2\1/; y/0123456789ABCDEF/084C2A6E195D3B7F/ }'
    says bad.lcd picture-mismatch 'bit order reversed' --expect t.pbm
    edit '/^cmd B/y/01234567/76543210/'
    says bad.lcd picture-mismatch 'page order reversed' --expect t.pbm
}

test_diagnosis_of_a_t6963cs_area_and_cell_width() {
    make_trace
    {
        printf 'reset\ndata 0 0\ncmd 42\ndata 10 0\ncmd 43\ndata 0 0\ncmd 24 B0\n'
        tail -n +3 t.pbm | fold -w 8 | while read -r bits; do
            printf 'data %X\n' $((2#$bits))
        done
        printf 'cmd B2 98\n'
    } >t.lcd
    flags=(--chip t6963c --expect t.pbm)
    exits 0 check t.lcd --glass 128x64 --strict "${flags[@]}"
    edit 's/^data 10 0$/data 14 0/'
    says bad.lcd picture-mismatch 'wrong graphic area: it is 20' "${flags[@]}"
    has finding 'send data 10 00, command 43'
    says t.lcd picture-mismatch 'wrong cell width' "${flags[@]}" --font 6
    edit 's/B2 98/B2/'
    says bad.lcd blank-screen 'send 98' "${flags[@]}"
    edit 's/^data 10 0$/data 10/'
    says bad.lcd operand-missing '43 (set graphic area) needs 2 operands' "${flags[@]}"
}

test_diagnosis_of_unwritten_ram_a_forgotten_operand_and_an_overrun() {
    make_trace
    says t.vcd unwritten-ram 'columns 128 to 131 of pages 0 to 7' --glass 128x64+4+0
    edit '/^cmd 20/d; /^cmd 2F/d'
    says bad.lcd operand-range 'the operand was forgotten'
    edit "\$a cmd 81\ndata 20"
    says bad.lcd operand-missing '81 was waiting'
    edit '/^cmd B[1-7]/,+2d'
    says bad.lcd column-overrun 'send the page and the column (B1 10 00)'
}

test_a_dump_that_is_cut_off_anywhere_breaks_no_bus_rule() {
    make_trace bus=8080
    # Between 81 and its operand, which is 20.
    sed '/^b00100000/q' t.vcd | head -c -4 >cut.vcd
    exits 0 check cut.vcd --strict --waive blank-screen
    has out 'PASS: 5 transfers'
    sed '/^b00100000/q' t.vcd >whole.vcd
    says whole.vcd operand-missing 'the end of the run'
}
