# The command's verdicts, outputs and usage.
# shellcheck shell=bash disable=SC2154 # harness.sh sets the paths

test_a_planted_fault_fails_and_still_gets_its_reports() {
    make_trace bus=8080 setup=40
    shows t.vcd
    exits 1 check t.vcd --margin 1ps
    make_trace bus=8080 setup=39
    exits 1 check t.vcd --glass 128x64 --json r.json --junit r.xml --image g.pbm --ram r.bin
    has out 'error tDS8'
    has r.json '"worst_ps": 39000'
    has r.xml '<failure type="tDS8"'
    cmp g.pbm t.pbm
    [ "$(wc -c <r.bin)" -eq $((9 * 132)) ]
    exits 0 check t.vcd --waive tDS8
}

test_warnings_fail_only_when_strict_and_name_the_scripts_line() {
    printf 'reset\n\ncmd 30\n' >t.lcd
    exits 0 check t.lcd
    has out '(t.lcd:3)'
    exits 1 check --strict t.lcd
}

test_a_run_with_no_traffic_fails() {
    make_trace
    exits 1 check t.vcd --map cs_n=1
    has out 'error no-transfers'
}

test_a_scripts_reads_are_compared() {
    printf 'reset\ndata 5A\ncmd 00\nread ?? 5A\n' >t.lcd
    exits 0 check t.lcd
    sed -i 's/?? 5A/?? 5B/' t.lcd
    exits 1 check t.lcd
    has out 'expects data 5B, but the chip gives 5A'
    exits 2 check t.lcd --bus spi
    has err 't.lcd:4: read: the serial bus has no reads'
}

test_its_own_png_serves_as_the_expected_picture() {
    make_trace
    exits 0 check t.lcd --panel pcog12864p --image g.png
    exits 0 check t.vcd --glass 128x64 --expect g.png
    exits 1 check t.vcd --glass 128x64 --expect g.png --flip x --diff d.png
    has out mirrored
    has d.png PNG
}

test_standard_output_carries_one_report_and_nothing_else() {
    make_trace
    exits 0 check t.vcd --json - --log
    [ "$(head -c 1 out)$(tail -n 1 out)" = '{}' ]
    has err 'PASS: '
    exits 2 check t.vcd --json - --junit -
}

test_unusable_input_writes_nothing_and_spares_every_input() {
    make_trace
    sed '20000s/.*/damage/' t.vcd >bad.vcd
    echo old >r.json
    exits 2 check bad.vcd --json r.json --image g.png
    has err "lcdref: bad.vcd:20000: 'damage'"
    [ "$(cat r.json)" = old ]
    [ "$(find . -type f | wc -l)" -eq 7 ]
    cp t.vcd f-0001.png
    ln -s f-0001.png link
    exits 2 check f-0001.png --json link
    exits 2 check - --ram link <f-0001.png
    exits 2 check link --frames f.png
    cmp t.vcd f-0001.png
    exits 2 check t.vcd --json /dev/full
    has err 'No space left'
}

test_odd_file_names_stay_text() {
    make_trace
    name="-a \"b\" \$c <&> %s 'é'.vcd"
    mv t.vcd "./$name"
    exits 0 check --json="$name.json" --junit r.xml -- "$name"
    has "./$name.json" "\"-a \\\"b\\\" \$c <&> %s 'é'.vcd\""
    has r.xml '&#60;&#38;&#62; %s'
}

test_the_log_and_the_terminal_picture() {
    printf 'reset\ncmd 2F AF B0\ndata 01 02 03 00\ncmd 30\n' >t.lcd
    exits 0 check t.lcd --log --show --glass 5x2
    grep -Eq '^line 2 +cmd +B0 +page address set' out
    grep -Eq '^line 4 +warning undefined-command' out
    has out '|▀▄█ ░|'
}

test_colour_only_on_a_terminal() {
    make_trace
    exits 0 check t.lcd --show
    lacks out $'\033'
    export COMMAND=$lcdref TERM=xterm
    NO_COLOR='' script -qc "\"\$COMMAND\" check t.lcd" /dev/null >out
    has out $'\033[1;32mPASS'
    NO_COLOR=1 script -qc "\"\$COMMAND\" check t.lcd" /dev/null >out
    lacks out $'\033[1'
}

test_a_picture_for_each_frame() {
    make_trace frames=2
    mv t.pbm second.pbm
    make_trace frames=3
    exits 0 check t.vcd --glass 128x64 --frames f.pbm
    has out 'frames  3 written'
    cmp f-0002.pbm second.pbm
    cmp f-0003.pbm t.pbm
    printf 'wait 20ms\ncmd A7\nwait 20ms\ncmd A6\n' >>t.lcd
    exits 0 check t.lcd --frames g
    [ -f g-0005.png ]
}

test_usage_errors_name_their_cause() {
    make_trace
    while IFS='|' read -r arguments message; do
        read -ra words <<<"$arguments"
        exits 2 "${words[@]}"
        has err "$message"
        [ ! -s out ]
    done <<'END'
|no command
judge|'judge' is not a command
check|needs a trace
check t.vcd t.lcd|one trace
check t.vcd --nope|unknown option 'nope'
check t.vcd --json --log|needs a value
check t.vcd --vdd 9|vdd
check t.vcd --timescale 0ns|is not a time
check t.lcd --timescale 1ns|is for VCD and FST
check missing.vcd|missing.vcd: cannot open
check .|Is a directory
check t.lcd --map scl=x|no signals
check t.vcd --map scl=x|the trace has: tb.lcd_cs_n
check t.vcd --chip t6963c|cannot find the display's pins
rules all|no arguments
END
}

test_the_listings_the_man_page_and_the_docs_agree() {
    exits 0 --version
    grep -Eq '^lcdref [0-9]+\.[0-9]+\.[0-9]+$' out
    exits 0 panels
    has out wg12864d
    exits 0 check --help
    MANWIDTH=200 LC_ALL=C man --warnings -l "$manual" >page 2>err
    [ ! -s err ]
    [ "$(grep -c '^  --' out)" -gt 30 ]
    awk '/^  --/ { print $1 }' out | while read -r flag; do
        has page "$flag"
        has "$root/docs/check.md" "\`$flag"
    done
    exits 0 rules
    [ "$(wc -l <out)" -gt 50 ]
    awk 'NR > 1 { print $1 }' out | while read -r rule; do
        has "$root/docs/rules.md" "\`$rule\`"
    done
}

test_the_corpus_runner_passes_only_the_listed_errors() {
    make_trace
    row() {
        printf 'trace\tpicture\toptions\tmap\terrors\torigin\r\n' >cases.tsv
        printf 't.vcd\tt.pbm\t--glass 128x64 %s\tscl=lcd_sck\t%s\there\r\n' "$1" "$2" >>cases.tsv
        "$root/scripts/corpus.sh" "$lcdref" . results >out || true
    }
    row '' -
    has out '2 passed, 0 failed'
    row '--flip x' picture-mismatch
    has out '2 passed, 0 failed'
    row '--flip x' -
    has out '0 passed, 2 failed'
    row '' tSDS
    has out '0 passed, 2 failed'
    row --nope -
    has out '0 passed, 2 failed'
}
