# One trace in every format, and what is left of it when it is cut or damaged.
# shellcheck shell=bash disable=SC2154 # harness.sh sets the paths

test_each_bus_and_the_script_give_the_picture() {
    for bus in spi 8080 6800; do
        make_trace bus=$bus others=50
        shows t.vcd
        has out "$bus bus"
        has out res_n=tb.lcd_rst_n
    done
    shows t.lcd
}

test_vcd_gzipped_piped_and_saved_on_windows() {
    make_trace
    gzip <t.vcd >packed
    shows packed
    shows - <packed
    { head -n 999 t.vcd | gzip && tail -n +1000 t.vcd | gzip; } | shows -
    sed 's/$/\r/' t.vcd | iconv -t UTF-16 >windows.txt
    shows windows.txt
    tr '\n' ' ' <t.vcd >one-line
    shows one-line
}

test_fst_in_each_packing() {
    make_trace bus=8080 others=200
    for packing in --fourpack --fastpack --zlibpack --compress; do
        vcd2fst $packing t.vcd dump >/dev/null
        shows dump
        gzip <dump | shows -
    done
}

test_sigrok_session_csv_and_vcd() {
    make_trace
    through_sigrok -O csv >rows.csv
    through_sigrok -O csv:time=true:dedup=true:label=channel >timed.csv
    through_sigrok -O vcd >sigrok.vcd
    for capture in t.sr rows.csv timed.csv sigrok.vcd; do
        shows $capture
        has out 'a sample every 100 ns'
    done
    gzip <t.sr | shows -
}

# as_saleae GRID_NS writes t.vcd as Logic 2 would, sampled on that grid and triggered at 1 ms.
as_saleae() {
    awk -v grid="$1" 'BEGIN { print "Time [s],CS,A0,RST,SCK,SDA" }
        function row() {
            printf "%.9f,%d,%d,%d,%d,%d\n", now / 1e9 - 0.001,
                v["!"], v["\""], v["#"], v["$"], v["%"]
        }
        /^#/ { ns = int(substr($0, 2) / 1000 / grid) * grid; if (ns > now) row(); now = ns }
        /^[01]/ { v[substr($0, 2)] = substr($0, 1, 1) }
        END { row() }' t.vcd
}

test_saleae_csv_with_negative_times() {
    make_trace
    as_saleae 10 >t.csv
    shows t.csv
    tr ',.' ';,' <t.csv | shows -
}

test_a_capture_leaves_open_what_it_cannot_settle() {
    make_trace setup=10
    as_saleae 10 >t.csv
    exits 1 check t.csv
    has out 'error tSDS'
    exits 0 check t.csv --sample-period 40ns --json r.json
    has out 'UNRESOLVED at this sample rate: tSDS'
    has r.json '"rule": "unresolved"'
    lacks out 'TOO SLOW'
}

test_a_capture_too_slow_for_its_clock_says_so() {
    make_trace
    as_saleae 200 >t.csv
    "$lcdref" check t.csv --json r.json >out || [ $? -eq 1 ]
    has out 'CAPTURE TOO SLOW'
    has r.json '"too_slow": true'
}

test_a_capture_may_start_within_a_byte_and_lack_a_reset() {
    make_trace frames=2
    for last in 5000 5003 5010; do
        as_saleae 10 | sed 2,${last}d | cut -d, -f1-3,5,6 >t.csv
        exits 0 check t.csv --glass 128x64 --strict --expect t.pbm
    done
    has out 'starts within a byte'
    has out 'no res_n'
    has out 'taken on trust'
    lacks out stuck
    exits 0 check t.csv --map a0=1
    has out 'is A0 or C/D stuck?'
}

test_a_cut_off_dump_is_checked_with_a_warning() {
    make_trace
    head -c -6 t.vcd >cut.vcd
    shows cut.vcd
    has err "cut.vcd: warning: the file is cut off in line $(wc -l <t.vcd)"
}

test_damaged_packing_is_unusable() {
    make_trace
    gzip -k t.vcd
    vcd2fst t.vcd t.fst >/dev/null
    through_sigrok --show >/dev/null
    for file in t.vcd.gz t.fst t.sr; do
        size=$(wc -c <$file)
        head -c $((size - 9)) $file >short
        exits 2 check short
        has err 'lcdref: short'
        cp $file holed
        dd if=/dev/zero of=holed bs=1 seek=$((size / 8)) count=$((size * 3 / 4)) conv=notrunc
        exits 2 check holed
        has err 'lcdref: holed'
    done
}

test_memory_stays_flat_and_endless_input_is_refused() {
    ulimit -d 40000 # KiB; the sanitizers need more
    "$tracegen" frames=150 | "$plain" check - >out
    has out 'PASS: 157358 transfers'
    for start in 'cmd ' 'Time [s],A,B' "\$comment "; do
        { printf %s "$start" && tr '\0' 0 </dev/zero; } | lcdref=$plain exits 2 check -
        has err 'limit of 1 MiB'
    done
}

# --log keeps the model on the reader's thread.
test_a_long_trace_gives_the_same_report_on_two_threads() {
    make_trace frames=12 setup=15
    awk '/^#/ && ++steps == 150000 { print "$dumpoff $end\n" $0 "\n$dumpon $end"; next } 1' \
        t.vcd >paused.vcd
    for trace in t.vcd paused.vcd; do
        exits 1 check $trace --json one.json --ram one.bin --log
        exits 1 check $trace --json two.json --ram two.bin
        cmp one.json two.json
        cmp one.bin two.bin
    done
    exits 0 check t.vcd --glass 128x64 --expect t.pbm --waive tSDS
    echo damage >>t.vcd
    exits 2 check t.vcd
}

# Prints the bytes of the last --log, as "cmd A2".
logged_bytes() {
    awk '$2 == "us" && ($3 == "cmd" || $3 == "data") { print $3, $4 }' out
}

test_serial_bytes_agree_with_sigrok() {
    make_trace
    decoder=spi:clk=lcd_sck:mosi=lcd_mosi:miso=lcd_a0:cs=lcd_cs_n:cpol=1:cpha=1
    through_sigrok -P $decoder -A spi=mosi-data | cut -d' ' -f2 >bytes
    through_sigrok -P $decoder -A spi=miso-data | sed 's/.*00/cmd/; s/.*FF/data/' >kinds
    exits 0 check t.vcd --log
    [ "$(wc -l <bytes)" -eq 1057 ]
    logged_bytes | diff - <(paste -d' ' kinds bytes)
}

test_parallel_bytes_agree_with_sigrok() {
    for form in 8080:wr_n:rising 6800:e:falling; do
        IFS=: read -r bus strobe edge <<<$form
        make_trace bus="$bus"
        # sigrok reads no vectors, so each bit becomes a wire.
        awk '/lcd_d / { for (i = 0; i < 8; i++) print "$var wire 1", i, "D" i, "$end"; next }
            /^b/ { for (i = 0; i < 8; i++) print substr($1, 9 - i, 1) i; next } 1' t.vcd >wires
        mv wires t.vcd
        wires=$(for i in {0..7}; do printf ':d%d=D%d' "$i" "$i"; done)
        # That decoder gives a byte once it has seen the next, and may crash as it exits.
        through_sigrok -P "parallel:clk=lcd_$strobe:clock_edge=$edge$wires" -A parallel=items \
            2>/dev/null | awk '/^parallel/ { print toupper($2) }' >bytes
        exits 0 check t.vcd --log
        [ "$(wc -l <bytes)" -ge 1056 ]
        logged_bytes | cut -d' ' -f2 | head -n "$(wc -l <bytes)" | diff - bytes
    done
}
