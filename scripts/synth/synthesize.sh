#!/bin/bash
# synthesize.sh OUT TOP [NAME=VALUE...]
# Maps a design to iCE40 cells: OUT.json for nextpnr, OUT.v for simulators, and OUT.log.
set -euo pipefail
source scripts/rtl/design.sh

out=$1
top=$2
shift 2
yosys -q -l "$out.log" -p "$(yosys_read "$top" "$@"); rename -top $top; synth_ice40 -top $top;
    write_json $out.json; splitnets; opt_clean -purge; write_verilog -noattr $out.v"
