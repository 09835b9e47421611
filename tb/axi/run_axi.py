"""run_axi.py CHIP FOLDER ARGUMENT...: runs test_axil.py in Icarus, compiled with the ARGUMENTs."""

import os
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import cocotb.config
import find_libpython

HERE = Path(__file__).resolve().parent

# Neither width is a whole number of words.
PANELS = {
    "ST7565": (98, 64, "panel=g986"),
    "T6963C": (42, 16, "panel=wg12864d font=6 glass=42x16"),
}


def last_picture(x, y):
    """What the last test draws. It looks different when shifted or mirrored."""
    return (x * x + 3 * y * y + x * y) % 101 < 50


def main(chip, folder, *arguments):
    width, height, options = PANELS[chip]
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    dots = (str(int(last_picture(x, y))) for y in range(height) for x in range(width))
    (folder / "expected.pbm").write_text(f"P1 {width} {height}\n" + "\n".join(dots) + "\n")
    (folder / "results.xml").unlink(missing_ok=True)

    options += " strict expect=expected.pbm image=glass.png"
    parameters = {"CHIP": f'"{chip}"', "WIDTH": width, "HEIGHT": height, "OPTIONS": f'"{options}"'}
    flags = [f"-Pbench.{name}={value}" for name, value in parameters.items()]
    program = ("-s", "bench", "-o", folder / "bench.vvp", HERE / "bench.sv")
    subprocess.run(["iverilog", "-g2012", *flags, *program, *arguments], check=True)

    environment = {
        "RANDOM_SEED": "1",
        **os.environ,
        "MODULE": "test_axil",
        "TOPLEVEL": "bench",
        "PYTHONPATH": os.pathsep.join(sys.path),
        "LIBPYTHON_LOC": find_libpython.find_libpython(),
    }
    simulate = ["vvp", "-M", cocotb.config.libs_dir, "-m", "libcocotbvpi_icarus", "bench.vvp"]
    log = folder / "run.log"
    with log.open("w") as output:
        status = subprocess.call(simulate, cwd=folder, env=environment, stdout=output, stderr=output)

    # The exit status is the model's verdict, and the results file is cocotb's.
    results = folder / "results.xml"
    tests = ET.parse(results).findall(".//testcase") if results.exists() else []
    ran = [test for test in tests if test.find("skipped") is None]
    if status != 0 or not ran or any(len(test) for test in ran):
        sys.exit(f"{log.read_text()}FAIL AXI4-Lite with the {chip}; the log is {log}")
    print(f"PASS AXI4-Lite with the {chip}: {len(ran)} tests")


if __name__ == "__main__":
    main(*sys.argv[1:])
