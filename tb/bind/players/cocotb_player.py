"""Plays traffic.txt into cocotb Displays."""

from contextlib import ExitStack
from pathlib import Path

import cocotb
from cocotb.triggers import Timer
from cocotb.types import LogicArray
from lcdref.cocotb import Display


def options(name):
    return f"panel={name}.panel image={name}.pbm json={name}.json"


@cocotb.test()
async def play(dut):
    pins = [dut.p0, dut.p1, dut.p2, dut.p3, dut.p4]
    seen = [dut.i8080_d, dut.m6800_d_i, dut.m6800_d_i, dut.t6963c_d_i, dut.split_d_i]
    displays = [
        *(Display(dut, options(n), prefix=f"{n}_") for n in ("i8080", "m6800", "t6963c", "split")),
        Display(dut, options("serial"), prefix="serial_", pins={"scl": dut.sck, "si": dut.mosi}),
        Display(dut, options("watcher") + " passive strict name=watcher", prefix="i8080_"),
    ]
    with ExitStack() as stack:
        for display in displays:
            stack.enter_context(display)
        for row in Path("traffic.txt").read_text().splitlines():
            delay, lane, word, unknown = map(int, row.split())
            if delay:
                await Timer(delay, "ns")
            if word >> 16:
                print("sample", lane, seen[lane].value, flush=True)
            else:
                bits = zip(f"{word:016b}", f"{unknown:016b}")
                pins[lane].value = LogicArray("".join("X" if x == "1" else b for b, x in bits))
        await Timer(1, "us")
