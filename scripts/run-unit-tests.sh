#!/usr/bin/env bash
# Runs cmocka programs: a line for each, and the whole output of one that fails or runs no test.
set -u

passed=0
failed=0
for program in "$@"; do
    output=$(timeout 300 "$program" 2>&1)
    status=$?
    count=$(grep -c '^\[       OK \]' <<<"$output")
    passed=$((passed + count))
    if [ "$status" -eq 0 ] && [ "$count" -gt 0 ]; then
        printf 'pass  %-44s %3d tests\n' "$program" "$count"
    else
        grep -v -e '^\[ RUN      \]' -e '^\[       OK \]' <<<"$output"
        printf 'FAIL  %s (exit %d)\n' "$program" "$status"
        failed=$((failed + 1))
    fi
done
echo "unit: $passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
