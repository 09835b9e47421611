"""Runs the testbench as its users do, and reads and writes their pictures."""

import json
import os
import random
import struct
import subprocess
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
COSIM = "build/sim/cosim"
LCDREF = "build/bin/lcdref"

# What every script needs before an ST7565 shows anything.
POWER_ON = "reset\ncmd A2 A0 C0 26 81 21 2F AF\n"


def run(*command):
    environment = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "MAKELEVEL")}
    return subprocess.run(
        [str(word) for word in command],
        cwd=ROOT,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
        check=False,
    )


def words(variables):
    return [f"{name}={value}" for name, value in variables.items()]


def make(target, **variables):
    return run("make", target, *words(variables))


def cosim(command, **variables):
    return run(COSIM, command, *words(variables))


def check(dump, *flags):
    """The JSON report of `lcdref check`, given no map."""
    report = dump.with_suffix(".checked.json")
    done = run(LCDREF, "check", dump, "--json", report, *flags)
    assert done.returncode in (0, 1), done.stdout
    return json.loads(report.read_text())


def noise(width, height):
    dice = random.Random(width * height)
    return [[dice.getrandbits(1) for _ in range(width)] for _ in range(height)]


def write_pbm(path, rows):
    lines = ["".join(map(str, row)) for row in rows]
    path.write_text("\n".join([f"P1 {len(rows[0])} {len(rows)}", *lines, ""]))
    return path


def read_pbm(path):
    magic, size, body = path.read_bytes().split(b"\n", 2)
    width, height = map(int, size.split())
    if magic == b"P1":
        digits = [int(digit) for digit in "".join(body.decode().split())]
        return [digits[y * width : (y + 1) * width] for y in range(height)]
    stride = (width + 7) // 8
    return [
        [body[y * stride + x // 8] >> (7 - x % 8) & 1 for x in range(width)] for y in range(height)
    ]


def write_png(path, rows, colours):
    def chunk(kind, body):
        sealed = kind + body
        return struct.pack(">I", len(body)) + sealed + struct.pack(">I", zlib.crc32(sealed))

    header = struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 2, 0, 0, 0)
    pixels = b"".join(b"\0" + b"".join(bytes(colours[dot]) for dot in row) for row in rows)
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)
    return path


def declared(dump):
    """Each signal's dotted name, as GTKWave spells it, with its identifier."""
    names, scopes = {}, []
    for line in dump.read_text().partition("$enddefinitions")[0].splitlines():
        fields = line.split()
        if fields[0] == "$scope":
            scopes.append(fields[2])
        elif fields[0] == "$upscope":
            scopes.pop()
        elif fields[0] == "$var":
            names[".".join([*scopes, "".join(fields[4:-1])])] = fields[3]
    return names


def changes(dump, name):
    """The (time in ps, value) of each change of one signal."""
    identifier = declared(dump)[name]
    found, now = [], 0
    for line in dump.read_text().partition("$enddefinitions $end\n")[2].splitlines():
        if line[0] == "#":
            now = int(line[1:])
        elif line[-1] == identifier:
            value = line[1:-2] if line[0] in "bs" else line[0]
            found.append((now, value.replace("\\040", " ")))
    return found
