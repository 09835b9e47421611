"""The processor's side of the bench: cocotbext-axi's master, and the names in lcdref_regs.h."""

import logging
import random
import re
from pathlib import Path
from types import SimpleNamespace

from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp

HEADER = Path(__file__).resolve().parents[2] / "rtl/lcdref_regs.h"


def read_header():
    """Without their suffixes and comments, the macros are Python too."""
    text = re.sub(r"(?<=[0-9A-F])u\b|/\*.*?\*/", "", HEADER.read_text(), flags=re.DOTALL)
    macros = re.findall(r"^#define LCDREF_(\w+)(?:\((.*?)\))? +(.+)", text, re.MULTILINE)
    values = {name: f"lambda {args}: {body}" if args else body for name, args, body in macros}
    return SimpleNamespace(**{name: eval(value) for name, value in values.items()})


C = read_header()


def stalls():
    """Runs of stalled and free clocks, so that each channel is at times the last to move."""
    while True:
        yield from [random.random() < 0.5] * random.choice((1, 1, 2, 12))


class Host:
    def __init__(self, dut):
        self.dut = dut
        bus = AxiLiteBus.from_prefix(dut, "s_axil")
        self.axi = AxiLiteMaster(bus, dut.clk_i, dut.rst_ni, reset_active_level=False)
        for side in (self.axi.write_if, self.axi.read_if):
            side.log.setLevel(logging.ERROR)

    def stall(self):
        writer, reader = self.axi.write_if, self.axi.read_if
        for channel in (writer.aw_channel, writer.w_channel, writer.b_channel):
            channel.set_pause_generator(stalls())
        for channel in (reader.ar_channel, reader.r_channel):
            channel.set_pause_generator(stalls())

    async def reset(self):
        self.dut.rst_ni.value = 0
        await ClockCycles(self.dut.clk_i, 2)
        self.dut.rst_ni.value = 1
        await RisingEdge(self.dut.clk_i)

    async def store(self, address, data, expect=AxiResp.OKAY):
        assert (await self.axi.write(address, data)).resp == expect, f"writing {address:04X}"

    async def load(self, address, length, expect=AxiResp.OKAY):
        answer = await self.axi.read(address, length)
        assert answer.resp == expect, f"reading {address:04X}"
        return answer.data

    async def write(self, address, value, expect=AxiResp.OKAY):
        await self.store(address, value.to_bytes(4, "little"), expect)

    async def read(self, address, expect=AxiResp.OKAY):
        return int.from_bytes(await self.load(address, 4, expect), "little")

    async def interrupt(self, cause):
        """Sleeps until `cause` interrupts, and clears it."""
        await self.write(C.REG_IRQ_ENABLE, cause)
        if not self.dut.irq_o.value:
            await RisingEdge(self.dut.irq_o)
        assert await self.read(C.REG_IRQ_STATUS) & cause
        await self.write(C.REG_IRQ_STATUS, cause)
        assert not self.dut.irq_o.value

    async def finish(self, address, value):
        """Writes a register, and waits until the display has what was asked for."""
        await self.write(address, value)
        await self.interrupt(C.IRQ_DONE)

    async def raw(self, *requests):
        """Sends each request in turn, and gives the last byte read."""
        for request in requests:
            await self.write(C.REG_RAW, request)
            await self.interrupt(C.IRQ_RAW_DONE)
        return await self.read(C.REG_RAW)
