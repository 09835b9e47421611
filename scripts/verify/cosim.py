"""How the campaigns drive the co-simulation testbench."""

from __future__ import annotations

import subprocess
from collections.abc import Sequence
from pathlib import Path

import jobs

PROGRAM = jobs.BUILD / "sim" / "cosim"
KIT = jobs.BUILD / "sim" / "kit"


def ask(*arguments: str) -> list[str]:
    done = subprocess.run([PROGRAM, *arguments], stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        jobs.fail(f"{PROGRAM} {' '.join(arguments)} failed\n{done.stdout}".strip())
    return done.stdout.splitlines()


def designs(*choice: str) -> list[str]:
    return list(dict.fromkeys(line.partition("/")[0] for line in ask("list", *choice)))


def module(design: str) -> list[str]:
    """The public module that a design stands for, then its parameters as NAME=VALUE."""
    return ask("parameters", f"DESIGN={design}")[0].split()


def build(design: str, target: Path, verilator_arguments: Sequence[str]) -> None:
    """Verilates a stand-in for a design, which `suite` then runs."""
    words = ask("parameters", f"DESIGN={design}")[1].split()
    command = ["scripts/sim/build-variant.sh", str(KIT), str(target), *words]
    if subprocess.run([*command, "--", *verilator_arguments], check=False).returncode:
        jobs.fail(f"{target} does not build")


def suite(design: str, stand_in: Path) -> list[str]:
    """The command that runs every test that suits a design, as far as the first failure."""
    return [str(PROGRAM), "suite", f"DESIGN={design}", f"DUT={stand_in}", "JOBS=1"]
