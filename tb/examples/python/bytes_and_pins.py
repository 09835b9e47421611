"""Draws one picture on a 98x64 ST7565 twice: as bytes, then on the pins of its serial bus."""

import sys

from lcdref import Dot, Model, Pin

NS = 1000
HALF_BIT = 20 * NS if sys.argv[1:] == ["1"] else 25 * NS  # 1 plants a bug; the chip needs 25 ns


def draw_chessboard(write_command, write_data):
    write_command(0xA2, 0xA0, 0xC0, 0x25, 0x81, 0x24, 0x2F)
    for page in range(8):
        write_command(0xB0 + page, 0x10, 0x00)
        write_data(*((page + column // 8) % 2 * 0xFF for column in range(98)))
    write_command(0xAF)


class BitBanger:
    def __init__(self, lcd):
        self.lcd, self.now = lcd, 0
        self.hold(Pin.CS_N, 1000 * NS)
        self.hold(Pin.CS_N | Pin.RES_N, 1000 * NS)

    def hold(self, pins, duration):
        self.lcd.step(self.now, pins | Pin.CS2)
        self.now += duration

    def send(self, a0, data):
        for bit in "".join(f"{byte:08b}" for byte in data):
            pins = Pin.RES_N | a0 | Pin.SI * int(bit)
            self.hold(pins, HALF_BIT)
            self.hold(pins | Pin.SCL, HALF_BIT)


lcd = Model("panel=g986")
lcd.reset()
draw_chessboard(lcd.write_command, lcd.write_data)
lcd.check()
assert lcd.glass()[8, 0] == Dot.LIT

serial = Model("panel=g986 bus=spi image=glass.png")
bus = BitBanger(serial)
draw_chessboard(lambda *data: bus.send(0, data), lambda *data: bus.send(Pin.A0, data))
serial.check()
assert serial.glass() == lcd.glass()
print(serial.summary(), end="")
