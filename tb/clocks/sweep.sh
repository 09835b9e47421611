#!/bin/bash
# sweep.sh FOLDER 'MHZ...' ARGUMENT...: runs sweep.sv at each clock, compiled with the ARGUMENTs.
set -uo pipefail

folder=$1
clocks=$2
shift 2
arguments=("$@")
mkdir -p "$folder"

# simulate MHZ TOLD_MHZ LOG
simulate() {
    iverilog -g2012 -s sweep -Psweep.MHZ="$1" -Psweep.TOLD_MHZ="$2" -o "$folder/sweep.vvp" \
        tb/clocks/*.sv "${arguments[@]}" &>"$3" && vvp -n "$folder/sweep.vvp" &>"$3"
}

passed=0
failed=0
for mhz in $clocks; do
    log=$folder/$mhz.log
    if simulate "$mhz" "$mhz" "$log"; then
        passed=$((passed + 1))
    else
        grep -iE ': (error|warning)|fatal' "$log"
        echo "FAIL  $mhz MHz; the log is $log"
        failed=$((failed + 1))
    fi
done

# The control: with the clock 2 % fast, all ten models must fail.
log=$folder/control.log
if ! simulate 102 100 "$log" && [[ $(grep -c '^FAIL' "$log") == 10 ]]; then
    passed=$((passed + 1))
else
    echo "FAIL  a fast clock was not caught on every bus; the log is $log"
    failed=$((failed + 1))
fi

echo "clocks: $passed passed, $failed failed"
[[ $failed == 0 ]]
