"""Proves that a mutant drives its outputs, and uses its memories, exactly as the original does.

A miter of two whole controllers is often too much for ABC. But most harmless faults never get far,
so the two designs first share every register that the fault does not feed, and the proof also shows
that both give those registers the same next value. Then the fault's reach is widened step by step.
Making the distant registers free inputs only adds behaviour, and cuts off the rest of the design.
"""

from __future__ import annotations

import tempfile
from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from pathlib import Path

import prover

SELECT = "mutsel"
CUT_STEPS, UNCUT_STEPS = 4, 2
STEP_SECONDS, LONG_SECONDS = 2, 5
MOST_REGISTERS_FOR_BDDS = 24

# Outputs that mean something only while another is high: those of docs/rtl.md, then a memory's.
QUALIFIED_BY = {
    "lcd_d_o": "lcd_d_oe_o",
    "rsp_data_o": "rsp_valid_o",
    "WR_ADDR": "WR_EN",
    "WR_DATA": "WR_EN",
    "RD_ADDR": "RD_EN",
}

FALSE, TRUE = 0, 1  # As in AIGER, a signal is twice a node's number, plus one if it is inverted.


class Graph:
    """AND gates, inputs, and registers that start at 0. Equal gates are one gate."""

    def __init__(self) -> None:
        self.last = FALSE
        self.inputs: list[int] = []
        self.next: dict[int, int] = {}
        self.gates: dict[tuple[int, int], int] = {}

    def node(self) -> int:
        self.last += 2
        return self.last

    def input(self) -> int:
        self.inputs.append(self.node())
        return self.last

    def both(self, a: int, b: int) -> int:
        a, b = sorted((a, b))
        if a in (FALSE, b ^ 1):
            return FALSE
        if a in (TRUE, b):
            return b
        if (a, b) not in self.gates:
            self.gates[a, b] = self.node()
        return self.gates[a, b]

    def any(self, signals: Iterable[int]) -> int:
        return reduce(self.both, (signal ^ 1 for signal in signals), TRUE) ^ 1

    def differ(self, a: int, b: int) -> int:
        return self.any([self.both(a, b ^ 1), self.both(a ^ 1, b)])

    def blif(self, output: int) -> str:
        def gate(name: str, *signals: int) -> str:
            levels = "".join("10"[signal & 1] for signal in signals)
            return f".names {' '.join(f'n{s & ~1}' for s in signals)} {name}\n{levels} 1"

        lines = [".model miter", f".inputs {' '.join(f'n{i}' for i in self.inputs)}"]
        lines += [".outputs differ", f".names n{FALSE}", gate("differ", output)]
        lines += [gate(f"n{node}", *pair) for pair, node in self.gates.items()]
        lines += [f".latch d{q} n{q} 0\n{gate(f'd{q}', d)}" for q, d in self.next.items()]
        return "\n".join([*lines, ".end\n"])


class Design:
    """An ASCII AIGER file with symbols, in which the input SELECT picks a mutant, or 0 none."""

    def __init__(self, path: Path) -> None:
        rows = (line.split() for line in path.read_text().splitlines())
        counts = [int(word) for word in next(rows)[2:6]]
        self.inputs, self.registers, self.outputs, self.gates = (
            [[int(word) for word in next(rows)] for _ in range(count)] for count in counts
        )
        self.names = {row[0]: row[1] for row in rows if len(row) > 1}

    def port(self, key: str) -> tuple[str, int]:
        """The name and the bit of an input or output, such as i3 or o0."""
        name, _, bit = self.names[key].partition("[")
        return name, int(bit.rstrip("]") or 0)

    def feeding(self, registers: Collection[int]) -> set[int]:
        """These registers, and those on which their next values depend."""
        signals = {self.registers[r][1] & ~1 for r in registers}
        for node, a, b in reversed(self.gates):
            if node in signals:
                signals.update((a & ~1, b & ~1))
        return {*registers, *(r for r, row in enumerate(self.registers) if row[0] in signals)}

    def place(
        self, graph: Graph, number: int, inputs: Sequence[int], state: Sequence[int]
    ) -> tuple[list[int], list[int]]:
        """Copies mutant `number` into `graph`, and returns its next state and its outputs."""
        placed = {FALSE: FALSE, **{row[0]: q for row, q in zip(self.registers, state)}}
        for index, (row, signal) in enumerate(zip(self.inputs, inputs)):
            name, bit = self.port(f"i{index}")
            placed[row[0]] = number >> bit & 1 if name == SELECT else signal

        def find(signal: int) -> int:
            return placed[signal & ~1] ^ signal & 1

        for node, a, b in self.gates:
            placed[node] = graph.both(find(a), find(b))
        return [find(row[1]) for row in self.registers], [find(row[0]) for row in self.outputs]


def meaningful_differences(
    design: Design, graph: Graph, original: list[int], mutant: list[int]
) -> Iterable[int]:
    ports: dict[str, list[int]] = {}
    for index in range(len(original)):
        ports.setdefault(design.port(f"o{index}")[0], []).append(index)
    for name, bits in ports.items():
        differs = graph.any(graph.differ(original[bit], mutant[bit]) for bit in bits)
        for data, valid in QUALIFIED_BY.items():
            if name.endswith(data):
                enables = (original[bit] for bit in ports[name.replace(data, valid)])
                differs = graph.both(differs, graph.any(enables))
        yield differs


def miter(
    design: Design, number: int, apart: Collection[int], kept: Collection[int]
) -> tuple[str, set[int]]:
    """Resets both designs on the first clock, and compares their outputs from the next.

    Each has its own copy of the registers in `apart`. They share the others, which are inputs
    unless they are `kept`. Also returns the shared registers that the fault feeds.
    """
    graph = Graph()
    begun = graph.node()
    graph.next[begun] = TRUE
    inputs = [
        graph.both(graph.input(), begun if design.port(f"i{index}")[0] == "rst_ni" else TRUE)
        for index in range(len(design.inputs))
    ]
    registers = range(len(design.registers))
    state = [graph.node() if r in kept else graph.input() for r in registers]
    its_state = [graph.node() if r in apart else state[r] for r in registers]
    following, outputs = design.place(graph, 0, inputs, state)
    its_following, its_outputs = design.place(graph, number, inputs, its_state)
    graph.next.update((state[r], following[r]) for r in kept)
    graph.next.update((its_state[r], its_following[r]) for r in apart)

    fed = {r for r in registers if r not in apart and following[r] != its_following[r]}
    differences = [graph.differ(following[r], its_following[r]) for r in sorted(fed)]
    seen = graph.any(meaningful_differences(design, graph, outputs, its_outputs))
    return graph.blif(graph.any([*differences, graph.both(begun, seen)])), fed


def never_differs(blif: str, engine: str) -> bool | None:
    with tempfile.NamedTemporaryFile("w", suffix=".blif") as file:
        file.write(blif)
        file.flush()
        tidy = ["strash", "scleanup", "&get", "&lcorr", "&scorr", "&put", "dc2"]
        answer = prover.abc([f"read {file.name}", *tidy, engine])
    if prover.PROVED.search(answer):
        return True
    if prover.REFUTED.search(answer):
        return False
    if "timeout" not in answer.lower():
        raise prover.ToolError(f"ABC gave no answer:\n{answer}")
    return None


def prove(path: Path, number: int) -> bool | None:
    """False if the two can differ, and None if that is not settled in time."""
    design = Design(path)
    everything = range(len(design.registers))
    steps: list[set[int]] = [set()]
    while len(steps) < CUT_STEPS and (fed := miter(design, number, steps[-1], steps[-1])[1]):
        steps.append(steps[-1] | fed)

    def holds(apart: Collection[int], kept: Collection[int]) -> bool | None:
        blif, _ = miter(design, number, apart, kept)
        answer = never_differs(blif, f"{prover.PDR} -T {STEP_SECONDS}")
        if answer is None and len(kept) <= MOST_REGISTERS_FOR_BDDS:
            return never_differs(blif, f"{prover.REACHABILITY} -T {LONG_SECONDS}")
        return answer

    if any(holds(apart, apart) or holds(apart, design.feeding(apart)) for apart in steps):
        return True
    if any(holds(apart, everything) for apart in steps[:UNCUT_STEPS]):
        return True
    whole, _ = miter(design, number, everything, everything)
    return never_differs(whole, f"scorr -F 2; {prover.PDR} -T {LONG_SECONDS}")
