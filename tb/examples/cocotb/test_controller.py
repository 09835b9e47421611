import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge
from lcdref import Dot
from lcdref.cocotb import Display

DATA = 0x100


def chessboard():
    yield from (0xA2, 0xA0, 0xC0, 0x25, 0x81, 0x24, 0x2F)
    for page in range(8):
        yield from (0xB0 + page, 0x10, 0x00)
        yield from (DATA + (page + column // 8) % 2 * 0xFF for column in range(98))
    yield 0xAF


async def reset_and_send(dut, requests):
    cocotb.start_soon(Clock(dut.clk, 20, "ns").start())
    dut.reset.value = 1
    await ClockCycles(dut.clk, 60)
    dut.reset.value = 0
    for request in requests:
        dut.request.value = request
        await FallingEdge(dut.lcd_e)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def draws_a_chessboard(dut):
    with Display(dut, "panel=g986 bus=6800 image=glass.png") as lcd:
        await reset_and_send(dut, chessboard())
        await ClockCycles(dut.clk, 1)
    assert lcd.glass()[8, 0] == Dot.LIT
