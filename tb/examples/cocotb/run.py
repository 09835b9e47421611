"""Runs the test in Icarus. Unlike cocotb 1.9's makefiles, this exits with 1 if it fails."""

import sys

try:
    from cocotb_tools.runner import get_results, get_runner
except ImportError:  # before cocotb 2
    from cocotb.runner import get_results, get_runner

runner = get_runner("icarus")
top = {"hdl_toplevel": "controller"}
runner.build(sources=["controller.v"], parameters={"BUG": sys.argv[1]}, always=True, **top)
tests, failures = get_results(runner.test(test_module="test_controller", test_dir=".", **top))
sys.exit(0 if tests > 0 and failures == 0 else 1)
