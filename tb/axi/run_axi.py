"""run_axi.py FOLDER ARGUMENT...: runs test_axil.py in Icarus, compiled with the ARGUMENTs."""

import os
import subprocess
import sys
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor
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


def run(chip, folder, arguments):
    """Gives each test's verdict, and then the model's."""
    width, height, options = PANELS[chip]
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
    with log.open("w") as out:
        status = subprocess.call(simulate, cwd=folder, env=environment, stdout=out, stderr=out)

    # The exit status is the model's verdict, and the results file is cocotb's.
    results = folder / "results.xml"
    tests = ET.parse(results).findall(".//testcase") if results.exists() else []
    verdicts = [len(test) == 0 for test in tests if test.find("skipped") is None]
    verdicts.append(status == 0 and bool(verdicts))
    if all(verdicts):
        print(f"pass  AXI4-Lite with the {chip}")
    else:
        print(f"{log.read_text()}FAIL  AXI4-Lite with the {chip}; the log is {log}")
    return verdicts


def main(folder, *arguments):
    with ThreadPoolExecutor() as pool:
        runs = pool.map(lambda chip: run(chip, Path(folder, chip), arguments), PANELS)
        verdicts = [verdict for each in runs for verdict in each]
    print(f"axi: {verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
