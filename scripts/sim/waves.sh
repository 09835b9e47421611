#!/bin/bash
# Opens the last run in GTKWave, at its first error or warning, or else at its first write.
# usage: waves.sh SIM_FOLDER
set -euo pipefail

last=$1/last-run
save=$1/last-run.gtkw

refuse() {
    echo "$1" >&2
    exit 2
}

[[ -f $last ]] || refuse "there is no run to show yet: run 'make sim'"
{
    read -r view focus_ps byte_ps
    dump=$(cat)
} <"$last"
[[ -f $dump ]] || refuse "$dump is gone: run 'make sim' again"
[[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] ||
    refuse "GTKWave needs a display; on a machine with one, open $dump with waves/$view.gtkw"

# A zoom of -n puts 2^n ps on 200 pixels, which is room for one transfer's name.
awk -v focus="$focus_ps" -v byte="$byte_ps" '
    /^\[timestart\]/ { $2 = sprintf("%.0f", focus > 2 * byte ? focus - 2 * byte : 0) }
    /^\*/            { $0 = sprintf("*%.3f %s", -log(byte) / log(2), focus) }
    { print }' "waves/$view.gtkw" >"$save"

exec gtkwave --rcvar 'splash_disable on' --rcvar 'do_initial_zoom_fit off' \
    --rcvar 'hide_sst on' --dump "$dump" --save "$save"
