"""Yosys mutants of one configuration of a public module."""

from __future__ import annotations

import math
import re
from pathlib import Path

import prover
from equivalence import SELECT

# A fault on a clock pin makes a second clock, which neither the cycle-based testbench nor the
# equivalence proof would judge rightly. A memory's resets are Yosys's, and not in the source.
# Mutating Q would cost a flip-flop its initial value even while another mutant is selected; its D
# takes the same faults.
NOT_MUTATED = re.compile(r"-port (\w*CLK|RD_[AS]RST|Q) ")

SELECTOR = "LCDREF_MUTANT"
SELECT_FROM_ENVIRONMENT = f"""  reg [15:0] chosen;
  initial chosen = $c16("atoi(getenv(\\"{SELECTOR}\\"))");
  assign {SELECT} = chosen;
endmodule"""


def generate(folder: Path, design: list[str], count: int, seed: int) -> None:
    """Writes the mutations, mutants.v in which SELECTOR picks one of them, and mutants.aag."""
    top, *settings = design
    prover.yosys(
        [
            *prover.elaborate(prover.rtl_sources(), top, settings),
            f"rename -top {top}",
            "proc",
            "flatten",
            "memory_collect",
            "opt -mux_undef -nodffe -nosdff",
            "opt_dff -nosdff t:$mem_v2 %co4 t:$dff %i",  # the read register, for memory_dff
            "opt_clean",
            "memory_dff",
            "wreduce",
            "setundef -zero",
            "opt_clean",
            f"write_rtlil {folder}/design.il",
            f"mutate -list {2 * count + 10} -seed {seed} -o {folder}/candidates.txt",
        ]
    )
    candidates = (folder / "candidates.txt").read_text().splitlines()
    mutations = [line for line in candidates if not NOT_MUTATED.search(line)][:count]
    (folder / "mutations.txt").write_text("".join(f"{line}\n" for line in mutations))

    selected = [f"{line} -ctrl {SELECT} 16 {n}\n" for n, line in enumerate(mutations, 1)]
    (folder / "mutants.ys").write_text("".join(selected))
    # A fault can select two of a case's branches. As a tree, both netlists take the same one.
    load = [f"read_rtlil {folder}/design.il", f"script {folder}/mutants.ys", "pmuxtree"]
    netlist = folder / "mutants.v"
    prover.yosys([*load, f"delete -port w:{SELECT}", f"write_verilog -noattr {netlist}"])
    netlist.write_text(netlist.read_text().replace("endmodule", SELECT_FROM_ENVIRONMENT))

    # Memories stay outside: two designs that use them alike read the same from them.
    # Flip-flops start at 0, as an FPGA's do.
    gates = ["expose -evert t:$mem_v2", "setundef -zero -init", "techmap", "dffunmap", "aigmap"]
    gates += ["setundef -undriven -zero", "opt_clean"]
    prover.yosys([*load, *gates, f"write_aiger -zinit -ascii -symbols {folder}/mutants.aag"])


def read(folder: Path) -> list[str]:
    return (folder / "mutations.txt").read_text().splitlines()


def option(mutation: str, name: str) -> str:
    match = re.search(rf"-{name} (\S+)", mutation)
    return match[1] if match else ""


def describe(mutation: str) -> str:
    # The places are those on the way down the hierarchy, of which the cell's own is the narrowest.
    spans = re.findall(r"-src (rtl/[\w/]+\.sv):(\d+)\.\d+-(\d+)", mutation)
    own = re.search(r"rtl/[\w/]+\.sv:\d+", option(mutation, "cell"))
    spans.sort(key=lambda span: int(span[2]) - int(span[1]) if span[1] != "0" else math.inf)
    place = own[0] if own else ":".join(spans[0][:2]) if spans else "rtl"
    kind = re.findall(r"\$(?!rtl|flatten)(?:proc)?([a-z_]+)", option(mutation, "cell"))[-1:]
    words = [
        place,
        option(mutation, "mode"),
        "on",
        *kind,
        f"{option(mutation, 'port')}[{option(mutation, 'portbit')}]",
    ]
    if option(mutation, "wire"):
        words.append(f"({option(mutation, 'wire')}[{option(mutation, 'wirebit')}])")
    return " ".join(words)
