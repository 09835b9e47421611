#!/usr/bin/env bash
# Runs each row of DIR/cases.tsv through `lcdref check`, and a pin trace also without its map.
# A row passes if the errors raised are exactly those that it lists. docs/check.md has the format.
# Usage: corpus.sh LCDREF DIR OUTPUT_DIR
set -uo pipefail

lcdref=$1 corpus=$2 output=$3
if [ ! -f "$corpus/cases.tsv" ]; then
    echo "make corpus: '$corpus' has no cases.tsv; give its folder as CORPUS=DIR" >&2
    exit 2
fi
rm -rf "$output" && mkdir -p "$output" || exit 2
passed=0 failed=0

sorted() {
    tr ', ' '\n' | grep -vx -e '' -e - | sort -u | paste -sd, -
}

# run_case LABEL [FLAG...] checks the current row.
run_case() {
    local label=$1 stem status raised wanted flags=()
    shift
    stem=$output/$((passed + failed + 1))-$(basename -- "$trace")
    [ "${options:--}" = - ] || mapfile -t flags < <(xargs printf '%s\n' <<<"$options")
    [ "${picture:--}" = - ] || flags+=(--expect "$corpus/$picture" --diff "$stem.diff.png")
    timeout 600 "$lcdref" check "${flags[@]}" "$@" --image "$stem.png" --json "$stem.json" \
        -- "$corpus/$trace" >"$stem.txt" 2>&1 </dev/null
    status=$?
    raised=$(sed -n 's/^error \([A-Za-z0-9-]*\).*/\1/p' "$stem.txt" | sorted)
    wanted=$(sorted <<<"$errors")
    if [ "$raised" = "$wanted" ] && [ "$status" -eq "$((${#wanted} > 0))" ]; then
        printf 'pass  %s%s%s\n' "$trace" "$label" "${wanted:+: $wanted, as listed}"
        passed=$((passed + 1))
    else
        printf 'FAIL  %s%s: exit %d with errors %s; the list says %s\n' \
            "$trace" "$label" "$status" "${raised:--}" "${wanted:--}"
        sed 's/^/      /' "$stem.txt"
        failed=$((failed + 1))
    fi
}

# `read` would merge empty fields between tabs, so another character parts them.
while IFS=$'\037' read -r trace picture options map errors _; do
    case $trace in '' | '#'* | trace) continue ;; esac
    if [ "${map:--}" = - ]; then
        run_case ''
    else
        run_case '' --map "$map"
        run_case ' (pins found by name)'
    fi
done < <({ sed $'1s/^\xEF\xBB\xBF//' "$corpus/cases.tsv" && echo; } | tr '\t\r' '\037\n')

echo "corpus: $passed passed, $failed failed; pictures and reports are in $output"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
