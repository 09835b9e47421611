"""Takes a Verilog file, a module and its cocotb test, and exits with 1 if that fails."""

import sys

try:
    from cocotb_tools.runner import get_results, get_runner
except ImportError:  # before cocotb 2
    from cocotb.runner import get_results, get_runner

runner = get_runner("icarus")
runner.build(sources=[sys.argv[1]], hdl_toplevel="cocotb_lanes")
results = runner.test(sys.argv[2], "cocotb_lanes", testcase=sys.argv[3], test_dir=".")
sys.exit(0 if get_results(results) == (1, 0) else 1)
