#!/usr/bin/env python3
"""Measures the unit tests by how many faults in the model's bus and chip code they catch."""

from __future__ import annotations

import argparse
import os
import random
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import c_mutants
import jobs
import mutation

FOLDER = jobs.BUILD / "mutate" / "model"
LIBRARY = jobs.BUILD / "lib" / "liblcdref.a"
OBJECTS = jobs.BUILD / "obj"
ARTWORK = "t6963c_rom.c"  # glyphs, which the sheets do not define
COMPILER = [
    *shlex.split(os.environ.get("CC", "cc")),
    "-std=c11",
    "-w",
    "-Imodel/include",
    "-Imodel",
]
LIBRARIES = ["-lcmocka", "-lpng", "-ljansson", "-lm"]
HANG_CPU_SECONDS = 10  # of CPU time, which a busy machine does not stretch


def sources() -> list[Path]:
    paths = [*Path("model/bus").glob("*.c"), *Path("model/chip").glob("*.c")]
    return sorted(path for path in paths if path.name != ARTWORK)


def unit_objects() -> tuple[list[Path], list[Path]]:
    """The core's test programs, and their helpers."""
    objects = [OBJECTS / path.with_suffix(".o") for path in sorted(Path("tb/unit").glob("*.c"))]
    tests = [path for path in objects if path.name.startswith("test_")]
    helpers = [path for path in objects if path not in tests]
    return [path for path in tests if not path.name.startswith("test_io_")], helpers


def compile_source(source: str, optimization: str, target: Path) -> bool:
    command = [*COMPILER, optimization, "-x", "c", "-c", "-o", str(target), "-"]
    done = subprocess.run(command, input=source, text=True, capture_output=True, check=False)
    return done.returncode == 0


def first_failure(mutated: Path, likely: Path) -> str | None:
    """The linker takes `mutated` in place of the library's own copy."""
    tests, helpers = unit_objects()
    words = {*likely.stem.split("_"), likely.parent.name}
    tests.sort(key=lambda test: -len(words.intersection(test.stem.split("_"))))
    program = mutated.with_name("test")
    for test in tests:
        inputs = map(str, [test, *helpers, mutated, LIBRARY])
        subprocess.run([*COMPILER, "-s", "-o", str(program), *inputs, *LIBRARIES], check=True)
        status = subprocess.run(
            [program],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "CMOCKA_TEST_ABORT": "1"},
            check=False,
        ).returncode
        if status in (-signal.SIGKILL, -signal.SIGTERM):
            jobs.fail(f"{test.stem} was stopped from outside")
        if status:
            return test.stem + (" hangs" if status == -signal.SIGXCPU else "")
    return None


def same_machine_code(mutant: c_mutants.Mutant, scratch: Path) -> bool:
    compile_source(mutant.path.read_text(), "-O2", scratch / "a.o")
    compile_source(mutant.apply(), "-O2", scratch / "b.o")
    return (scratch / "a.o").read_bytes() == (scratch / "b.o").read_bytes()


def judge(mutant: c_mutants.Mutant) -> str:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (HANG_CPU_SECONDS, 2 * HANG_CPU_SECONDS))
    with tempfile.TemporaryDirectory(dir=FOLDER) as name:
        scratch = Path(name)
        if not compile_source(mutant.apply(), "-O0", scratch / "mutated.o"):
            return f"{mutation.INVALID}: it does not compile"
        if test := first_failure(scratch / "mutated.o", mutant.path):
            return f"{mutation.KILLED}: {test}"
        if same_machine_code(mutant, scratch):
            return f"{mutation.EQUIVALENT}: it compiles to the same code"
        return f"{mutation.SURVIVED}: every test passes"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--judge", nargs=4, metavar=("FILE", "START", "END", "TEXT"))
    mutation.add_options(parser, count=400, goal=95)
    options = parser.parse_args()
    FOLDER.mkdir(parents=True, exist_ok=True)
    if options.judge:
        path, start, end, text = options.judge
        print(judge(c_mutants.Mutant(Path(path), int(start), int(end), text.strip())))
        return 0

    unchanged = jobs.script(__file__, "--judge", sources()[0], 0, 0, "")
    if mutation.EQUIVALENT not in subprocess.check_output(unchanged, text=True):
        jobs.fail("the unit tests fail with no mutant: run 'make unit'")

    population = [mutant for path in sources() for mutant in c_mutants.find(path)]
    sample = random.Random(options.seed).sample(population, min(options.count, len(population)))
    print(
        f"{len(sample)} of the model's {len(population)} mutants, seed {options.seed}", flush=True
    )
    plan = [
        # The space keeps a replacement such as "-=" from looking like an option.
        jobs.Job(
            m.describe(),
            jobs.script(__file__, "--judge", m.path, m.start, m.end, f" {m.replacement}"),
        )
        for m in sample
    ]
    tests, helpers = unit_objects()
    results = jobs.Campaign(FOLDER, plan, [LIBRARY, *sources(), *tests, *helpers]).run(options)
    return 0 if mutation.conclude(FOLDER, "mutate-model", results, options.goal) else 1


if __name__ == "__main__":
    sys.exit(main())
