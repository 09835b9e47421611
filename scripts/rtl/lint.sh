#!/bin/bash
# lint.sh verilator|iverilog|yosys
# The tool must take each design in designs.txt without a word, or refuse it for the reason given.
set -euo pipefail
source scripts/rtl/design.sh

tool=$1
verilator=("${VERILATOR:-verilator}" --lint-only -Wall)

# Later Verilators dislike one-line parameter checks and power-up values; earlier ones, these flags.
for flag in -Wno-GENUNNAMED -Wno-PROCASSINIT; do
    if "${verilator[0]}" "$flag" --version &>/dev/null; then verilator+=("$flag"); fi
done

# elaborate TOP NAME=VALUE...
elaborate() {
    local top=$1 given
    shift
    mapfile -t given < <(settings "$@")
    case $tool in
    verilator) "${verilator[@]}" --top-module "$top" "${given[@]/#/-G}" "${sources[@]}" ;;
    iverilog) iverilog -g2012 -Wall -t null -s "$top" "${given[@]/#/-P$top.}" "${sources[@]}" ;;
    yosys)
        yosys -q -p "$(yosys_read "$top" "$@"); proc; check -assert;
            select -assert-none t:\$*latch*"
        ;;
    esac 2>&1
}

status=0
while IFS='!' read -r design reason; do
    read -ra words <<<"$design"
    reason=${reason// /}
    if [[ -z $reason ]]; then
        output=$(elaborate "${words[@]}") && ! grep -qiE 'warning|sorry' <<<"$output" && continue
        echo "$tool does not take: $design"
    else
        ! output=$(elaborate "${words[@]}") && [[ $output == *"lcdref_error_$reason"* ]] && continue
        echo "$tool does not say $reason: $design"
    fi
    echo "$output"
    status=1
done < <(grep '^lcdref_' scripts/rtl/designs.txt)
exit $status
