"""Runs cocotb_player.py on the given Verilog file, and exits with 1 if it fails."""

import sys

try:
    from cocotb_tools.runner import get_results, get_runner
except ImportError:  # before cocotb 2
    from cocotb.runner import get_results, get_runner

runner = get_runner("icarus")
runner.build(sources=sys.argv[1:], hdl_toplevel="cocotb_lanes")
results = runner.test("cocotb_player", "cocotb_lanes", test_dir=".")
sys.exit(0 if get_results(results) == (1, 0) else 1)
