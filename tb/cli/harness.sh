#!/usr/bin/env bash
# Runs each test_ function of tb/cli/*_tests.sh in an empty folder of its own.
# Usage: harness.sh LCDREF SANITIZED_LCDREF TRACEGEN MAN_PAGE [PART_OF_A_NAME]
set -u

plain=$(realpath "$1") lcdref=$(realpath "$2") tracegen=$(realpath "$3") manual=$(realpath "$4")
filter=${5:-}
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
export plain tracegen manual root

fail() {
    printf '%s\n' "$1" '-- standard output:' "$(head -c 3000 out)" '-- standard error:' \
        "$(head -c 3000 err)"
    exit 1
}

# exits STATUS ARGUMENT... runs lcdref, and leaves what it prints in `out` and `err`.
exits() {
    local wanted=$1 status=0
    shift
    timeout 120 "$lcdref" "$@" >out 2>err || status=$?
    [ "$status" -eq "$wanted" ] || fail "lcdref $*: exit $status, not $wanted"
}

has() {
    grep -qF -- "$2" "$1" || fail "$1 lacks: $2"
}

lacks() {
    ! grep -qF -- "$2" "$1" || fail "$1 has: $2"
}

# make_trace [NAME=VALUE...] writes t.vcd, with its bytes in t.lcd and its picture in t.pbm.
make_trace() {
    "$tracegen" "$@" bytes=t.lcd picture=t.pbm >t.vcd
}

# shows TRACE [OPTION...] demands a strict pass, with the picture and the byte count of t.vcd.
shows() {
    exits 0 check "$@" --glass 128x64 --strict --expect t.pbm
    has out "PASS: $(grep -c -e ^cmd -e ^data t.lcd) transfers"
}

# Each sample of t.vcd at 10 MHz, as sigrok-cli saves it in the given format.
through_sigrok() {
    sigrok-cli -I vcd:downsample=100000 -i t.vcd -o t.sr
    sigrok-cli -i t.sr "$@"
}

for file in "$root"/tb/cli/*_tests.sh; do
    # shellcheck source=/dev/null
    . "$file"
done

passed=0 failed=0
for test in $(compgen -A function test_ | grep -F -- "$filter"); do
    mkdir "$scratch/$test"
    (
        cd "$scratch/$test" && touch out err || exit
        set -eE
        trap 'echo "failed: $BASH_COMMAND"' ERR
        "$test"
    ) >"$scratch/log" 2>&1 </dev/null
    status=$? # not in a condition, where bash would ignore `set -e`
    if [ "$status" -eq 0 ]; then
        passed=$((passed + 1))
    else
        echo "FAIL  $test"
        sed 's/^/      /' "$scratch/log"
        failed=$((failed + 1))
    fi
done
echo "cli: $passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
