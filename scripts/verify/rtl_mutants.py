"""Yosys mutants of one configuration of a public module, and proofs that one changes nothing."""

from __future__ import annotations

import json
import math
import re
from pathlib import Path

import prover

# A fault on a clock pin makes a second clock, which neither the cycle-based testbench nor the
# equivalence proof would judge rightly. A memory's resets are Yosys's, and not in the source.
# Mutating Q would cost a flip-flop its initial value even while another mutant is selected; its D
# takes the same faults.
NOT_MUTATED = re.compile(r"-port (\w*CLK|RD_[AS]RST|Q) ")
PROOF_SECONDS = 20
SELECT_BITS = 16

SELECTOR = "LCDREF_MUTANT"
SELECT_FROM_ENVIRONMENT = f"""  reg [15:0] chosen;
  initial chosen = $c16("atoi(getenv(\\"{SELECTOR}\\"))");
  assign mutsel = chosen;
endmodule"""

# Outputs that mean something only while another is high: those of docs/rtl.md, then a memory's.
QUALIFIED_BY = {
    "lcd_d_o": "lcd_d_oe_o",
    "rsp_data_o": "rsp_valid_o",
    "WR_ADDR": "WR_EN",
    "WR_DATA": "WR_EN",
    "RD_ADDR": "RD_EN",
}


def generate(folder: Path, design: list[str], count: int, seed: int) -> None:
    """Writes the mutations, mutants.v in which SELECTOR picks one of them, and miter.aig."""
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

    selected = [f"{line} -ctrl mutsel {SELECT_BITS} {n}\n" for n, line in enumerate(mutations, 1)]
    (folder / "mutants.ys").write_text("".join(selected))
    load = [f"read_rtlil {folder}/design.il", f"script {folder}/mutants.ys"]
    netlist = folder / "mutants.v"
    prover.yosys([*load, "delete -port w:mutsel", f"write_verilog -noattr {netlist}"])
    netlist.write_text(netlist.read_text().replace("endmodule", SELECT_FROM_ENVIRONMENT))
    write_miter(folder, top, load)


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


def miter(ports_file: Path) -> str:
    """Resets both designs on the first clock, then compares all outputs that have a meaning."""
    ((top, module),) = json.loads(ports_file.read_text())["modules"].items()
    inputs, wires, differences = [], [], []
    connections: dict[str, list[str]] = {"original": [], "mutant": []}
    for name, port in module["ports"].items():
        wire = re.sub(r"\W", "_", name)
        width = f"[{len(port['bits']) - 1}:0]"
        if port["direction"] == "input":
            inputs.append(f"input {width} {wire}")
            special = {"rst_ni": ["rst_ni && begun"] * 2, "mutsel": [f"{SELECT_BITS}'d0", wire]}
            signals = special.get(name, [wire] * 2)
        else:
            signals = [wire, f"mutant_{wire}"]
            wires.append(f"wire {width} {', '.join(signals)};")
            valid = [wire.replace(a, b) for a, b in QUALIFIED_BY.items() if wire.endswith(a)]
            differences.append(" && ".join([*valid, " != ".join(signals)]))
        for connected, signal in zip(connections.values(), signals):
            connected.append(f".\\{name} ({signal})")
    lines = [f"module miter({', '.join(inputs)}, output differ);", "reg begun = 0;", *wires]
    lines += [f"{top} u_{name}({', '.join(ports)});" for name, ports in connections.items()]
    lines += ["always @(posedge clk_i) begun <= 1;"]
    lines += [f"assign differ = begun && ({' || '.join(differences)});"]
    return "\n".join([*lines, "endmodule\n"])


def write_miter(folder: Path, top: str, load: list[str]) -> None:
    # Memories stay outside: the two designs must use them alike, and then they read the same.
    load = [*load, "expose -evert t:$mem_v2"]
    prover.yosys([*load, f"blackbox {top}", f"write_json {folder}/ports.json"])
    (folder / "miter.sv").write_text(miter(folder / "ports.json"))

    script = [*load, "setundef -zero -init", "opt_clean", "techmap", "aigmap"]
    script += [f"read_verilog -sv {folder}/miter.sv"]
    script += ["hierarchy -top miter", "proc -noopt", "techmap miter", "aigmap miter", "flatten"]
    script += ["setundef -undriven -zero", f"write_aiger -zinit -symbols {folder}/miter.aig"]
    prover.yosys(script)


def is_equivalent(folder: Path, number: int) -> bool | None:
    """None if that is not settled in time. Flip-flops start at 0, as an FPGA's do."""
    select = [f"cof mutsel[{bit}] {number >> bit & 1}" for bit in range(SELECT_BITS)]
    tidy = ["strash", "scleanup", "&get", "&lcorr", "&scorr", "&put", "dc2", "scorr -F 2"]
    answer = prover.abc(
        [f"read {folder}/miter.aig", "logic", *select, *tidy, f"pdr -T {PROOF_SECONDS}"]
    )
    if prover.PROVED.search(answer):
        return True
    if prover.REFUTED.search(answer):
        return False
    if "UNDECIDED" not in answer:
        raise prover.ToolError(f"ABC gave no answer:\n{answer}")
    return None
