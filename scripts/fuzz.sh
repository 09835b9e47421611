#!/usr/bin/env bash
# Fuzzes each reader for a while. What it learns stays in OUTPUT_DIR for the next run.
# Usage: fuzz.sh FUZZER OUTPUT_DIR SECONDS READER...
set -u

fuzzer=$1 output=$2 seconds=$3
shift 3
failed=0
for reader in "$@"; do
    mkdir -p "$output/$reader"
    log=$output/$reader.log
    if FUZZ_READER=$reader "$fuzzer" -max_total_time="$seconds" -max_len=4096 -timeout=20 \
        -malloc_limit_mb=256 -artifact_prefix="$output/$reader-" \
        "$output/$reader" "tb/fuzz/seeds/$reader" >"$log" 2>&1; then
        printf 'pass  %-8s %s\n' "$reader" "$(grep '^Done' "$log")"
    else
        tail -n 40 "$log"
        printf 'FAIL  %-8s see %s\n' "$reader" "$log"
        failed=1
    fi
done
exit "$failed"
