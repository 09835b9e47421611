"""Plays traffic.txt into the Python pin API."""

import sys
from pathlib import Path

from lcdref import Model, Pin

HOST_OE, SAMPLE = 1 << 15, 1 << 16


def display(name, more=""):
    lcd = Model(f"name={name} panel={name}.panel image={name}.pbm json={name}.json {more}")
    lcd.watch_findings(lambda finding: print(f"lcdref {name}: {finding}"))
    return lcd


lanes = [display(name) for name in ("i8080", "m6800", "serial", "t6963c", "split")]
watcher = display("watcher", "passive strict")
pins, drives, now = {}, {}, 0


def step(lane, time):
    levels, unknown = pins[lane]
    drive = drives[lane] = lanes[lane].step(time, levels, unknown)
    lanes[lane].settle()
    if lane == 0:
        if drive.driving:
            levels, unknown = levels | drive.data.value | drive.data.unknown, drive.data.unknown
        watcher.step(time, levels, unknown)
        watcher.settle()


for row in Path("traffic.txt").read_text().splitlines():
    delay, lane, word, unknown = map(int, row.split())
    now += delay * 1000
    while lane in drives and (due := drives[lane].next_ps) is not None and due <= now:
        step(lane, due)
    if word & SAMPLE:
        data = drives[lane].data
        bits = "x" * 8 if data.unknown else f"{data.value:08b}"
        print("sample", lane, bits if drives[lane].driving else "z" * 8)
    else:
        pins[lane] = (word | unknown, unknown) if word & HOST_OE else (word >> 8 << 8, Pin.D)
        step(lane, now)

verdicts = [lcd.conclude() for lcd in (*lanes, watcher)]
sys.exit(0 if all(verdicts) else 1)
