"""Ways to use a Display that could hide its failure. Each must fail the run."""

import cocotb
from cocotb.triggers import Timer
from lcdref.cocotb import Display


async def watch(dut):
    with Display(dut, prefix="i8080_"):
        await Timer(1, "sec")


@cocotb.test()
async def in_a_task_that_the_test_outlives(dut):
    cocotb.start_soon(watch(dut))
    await Timer(1, "us")


@cocotb.test()
async def in_a_test_that_passes_early(dut):
    with Display(dut, prefix="i8080_"):
        await Timer(1, "us")
        if cocotb.__version__.startswith("1."):
            raise cocotb.result.TestSuccess
        cocotb.end_test()


@cocotb.test()
async def never_entered(dut):
    Display(dut, prefix="i8080_")
    await Timer(1, "us")


@cocotb.test()
async def on_pins_that_do_not_exist(dut):
    with Display(dut, prefix="nothing_"):
        await Timer(1, "us")
