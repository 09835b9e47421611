"""Adafruit's CircuitPython driver, a client that we did not write, on the model's serial pins."""

import random
from types import SimpleNamespace

import adafruit_st7565
import pytest
from lcdref import Dot, Model, Pin, Severity

PS = 10**12
GPIO_PS = 1_000_000  # a fast interpreter takes about this long to move a pin

# The driver reverses the segments and starts at column 0, so x = 0 is SEG 131.
MODULE = "bus=spi glass=128x64+4+0 flip=x"


class Board:
    """Stands in for busio.SPI, and makes stand-ins for digitalio.DigitalInOut."""

    def __init__(self, lcd):
        self.lcd, self.now, self.levels = lcd, 0, Pin.CS2 | Pin.CS_N | Pin.RES_N
        self.set(Pin.SCL, False, GPIO_PS)

    def set(self, pin, high, duration):
        self.levels = self.levels | pin if high else self.levels & ~int(pin)
        self.lcd.step(self.now, self.levels)
        self.now += duration

    def sleep(self, seconds):
        self.now += round(seconds * PS)

    def gpio(self, pin):
        def switch_to_output(_, value):
            self.set(pin, value, GPIO_PS)

        members = {"switch_to_output": switch_to_output, "value": property(None, switch_to_output)}
        return type("Gpio", (), members)()

    def try_lock(self):
        return True

    def unlock(self):
        pass

    def configure(self, baudrate, polarity, phase):
        assert (polarity, phase) == (0, 0)
        self.half_bit = PS // baudrate // 2

    def write(self, data):
        for bit in "".join(f"{byte:08b}" for byte in data):
            self.set(Pin.SI, bit == "1", self.half_bit)
            self.set(Pin.SCL, True, self.half_bit)
            self.set(Pin.SCL, False, 0)


@pytest.fixture
def connect(monkeypatch):
    def connect(**settings):
        board = Board(Model(MODULE))
        monkeypatch.setattr(adafruit_st7565, "time", SimpleNamespace(sleep=board.sleep))
        pins = map(board.gpio, (Pin.A0, Pin.CS_N, Pin.RES_N))
        return adafruit_st7565.ST7565(board, *pins, **settings), board.lcd

    return connect


def frame_buffer(driver):
    return bytes(driver.pixel(x, y) ^ driver.invert for y in range(64) for x in range(128))


def test_the_glass_follows_the_frame_buffer(connect):
    driver, lcd = connect(contrast=13)
    chance = random.Random(1)
    for frame in range(3):
        driver.circle(40 + 20 * frame, 30, 25, 1)
        driver.fill_rect(3, 5 + 17 * frame, 30, 9, 1)
        for _ in range(200):
            driver.pixel(chance.randrange(128), chance.randrange(64), chance.getrandbits(1))
        assert lcd.glass().dots != frame_buffer(driver)
        driver.invert = frame == 1
        driver.show()
        assert lcd.glass().dots == frame_buffer(driver)
        assert {Dot.LIT, Dot.UNLIT} == set(lcd.glass().dots)

    lcd.check()
    assert lcd.register("volume") == 13
    assert all(finding.severity == Severity.NOTE for finding in lcd.findings.values())


def test_a_baud_rate_above_20_mhz_fails(connect):
    driver, lcd = connect(baudrate=25_000_000)
    driver.show()
    assert not lcd.conclude()
    assert lcd.timing["tSCYC"].worst_ps == 40_000
    assert lcd.findings["tSCYC"].severity == Severity.ERROR
