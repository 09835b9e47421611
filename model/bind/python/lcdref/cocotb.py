"""A display on the pins of a cocotb design. Works with cocotb 1.9 and 2."""

from __future__ import annotations

import atexit
import importlib
import logging
import os
from collections.abc import Mapping
from types import TracebackType
from typing import Any

from ._model import Error, Model
from ._values import Byte, Drive, Finding, Pin, Severity

# Untyped, as the two major versions differ in their types and only one of them ships any.
_cocotb: Any = importlib.import_module("cocotb")
_triggers: Any = importlib.import_module("cocotb.triggers")
_types: Any = importlib.import_module("cocotb.types")
_utils: Any = importlib.import_module("cocotb.utils")
_simulator: Any = importlib.import_module("cocotb.simulator")

_CONTROLS = {
    ("st7565", "8080"): ("res_n", "cs_n", "a0", "wr_n", "rd_n"),
    ("st7565", "6800"): ("res_n", "cs_n", "a0", "rw", "e"),
    ("st7565", "spi"): ("res_n", "cs_n", "a0", "scl", "si"),
    ("t6963c", "8080"): ("res_n", "ce_n", "cd", "wr_n", "rd_n"),
}
_SELECTS = ("cs2", "cs_slave_n")
_DATA = ("d", "d_o", "d_oe", "d_i")
_SHARED_PIN = {"rw": "wr_n", "e": "rd_n"}
_LOG_LEVELS = {
    Severity.NOTE: logging.INFO,
    Severity.WARNING: logging.WARNING,
    Severity.ERROR: logging.ERROR,
}
_LEVELS = str.maketrans("01ZLHXUW-", "010011111")
_UNKNOWN = str.maketrans("01ZLHXUW-", "001001111")
_EARLY_PASSES = ("TestSuccess", "EndTest")  # what cocotb raises to end a test without a failure
_TASK_ENDINGS = ("GeneratorExit", "CancelledError")  # and to end a task, which then has no say
_ALL_HIGH = 0x7FFF
_ALL_X, _RELEASED = (0xFF, 0xFF), (0x00, 0xFF)
_BITS = {name.lower(): int(bit) for name, bit in Pin.__members__.items()}


def _spellings(pin: str) -> list[str]:
    """The plain name, then with a port's direction: wr_n, wr_n_o, wr_no."""
    shared = _spellings(_SHARED_PIN[pin]) if pin in _SHARED_PIN else []
    return [pin] if pin == "d" else [pin, f"{pin}_o", f"{pin}o", *shared]


def _sample(signal: Any) -> tuple[int, int]:
    text = str(signal.value).upper()
    return int(text.translate(_LEVELS), 2), int(text.translate(_UNKNOWN), 2)


_unconcluded: dict[Display, None] = {}  # a set that keeps its order


@atexit.register
def _conclude_the_rest() -> None:
    """No test answers for a block that never ended, so the simulator's exit status must."""
    passed = True
    for display in _unconcluded:
        name = display.model.info.name
        try:
            passed &= display.model.conclude()
        except Error as error:
            passed = False
            print(f"lcdref {name}: {error}")
        cause = "did not end" if display._tasks else "was never entered"
        print(f"lcdref {name}: its `with` block {cause}\n{display.model.summary()}", flush=True)
    if not passed:
        os._exit(1)


class Display:
    """Runs a Model on the design's pins within a `with` block, and fails the test if it fails.

    Pins are found in `scope` by `prefix` and their name, or given as handles in `pins`. The data
    bus is an inout `d`, or else the design's output `d_o`, its enable `d_oe` and its input `d_i`.
    """

    def __init__(
        self,
        scope: Any,
        options: str = "",
        *,
        prefix: str = "lcd_",
        pins: Mapping[str, Any] | None = None,
    ) -> None:
        self._scope, self._prefix, self._given = scope, prefix, dict(pins or {})
        name = f"{scope._path}.{prefix}".rstrip("._").replace('"', '""')
        self.model = Model(f'name="{name}" {options}')
        self.log = logging.getLogger(f"cocotb.lcdref.{self.model.info.name}")
        self.log.setLevel(logging.INFO)
        self.pins = self._bind()
        self._tasks: list[Any] = []
        self._alarm: tuple[int, Any] | None = None
        self._stepped = _triggers.Event()
        self._drive = Drive(Byte(0, 0xFF), False, None)
        self._put_last = "Z" * 8
        self._free_ps, self._rests_high = 0, False
        self._four_state = "verilator" not in _cocotb.SIM_NAME.lower()
        self._ticks_per_second: int = 10 ** -_simulator.get_precision()
        if self._ticks_per_second <= 1:
            raise Error(f"{scope._path} counts time in seconds; has it a timescale?")
        self.model.watch_findings(self._report)
        _unconcluded[self] = None

    def _find(self, pin: str) -> Any:
        if pin in self._given:
            return self._given[pin]
        names = (self._prefix + spelling for spelling in _spellings(pin))
        return next((getattr(self._scope, n) for n in names if hasattr(self._scope, n)), None)

    def _bind(self) -> dict[str, Any]:
        controls = _CONTROLS[self.model.info.family, self.model.info.bus]
        known = (*controls, *_SELECTS, *_DATA)
        found = {pin: signal for pin in known if (signal := self._find(pin)) is not None}
        if "d_o" in found:
            found.pop("d", None)
        on_data_pins = "d" in found or "d_o" in found  # as SCL and SI may be
        missing = [
            p for p in controls if p not in found and not (on_data_pins and p in ("scl", "si"))
        ]
        if self.model.info.bus != "spi" and not on_data_pins:
            missing.append("d")
        if missing:
            names = ", ".join(self._prefix + pin for pin in missing)
            raise Error(f"{self._scope._path} has no {names}; name them with prefix= or pins=")
        if unused := sorted(self._given.keys() - known):
            raise Error(f"this bus has no pin {unused[0]}; it has {', '.join(known)}")
        for pin, signal in found.items():
            width = 8 if pin in ("d", "d_o", "d_i") else 1
            if len(str(signal.value)) != width:
                raise Error(f"{signal._path} cannot be {pin}, whose width is {width}")
        return found

    def __enter__(self) -> Model:
        if self._tasks:
            raise Error("a Display runs once; make another")
        self.log.info("pins: %s", " ".join(f"{p}={s._name}" for p, s in self.pins.items()))
        inputs = [signal for pin, signal in self.pins.items() if pin != "d_i"]
        self._tasks = [_cocotb.start_soon(self._follow(signal)) for signal in inputs]
        self._tasks.append(_cocotb.start_soon(self._judge()))
        self._step()
        return self.model

    def __exit__(
        self,
        kind: type[BaseException] | None,
        raised: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if kind is not None and kind.__name__ in _TASK_ENDINGS:
            return
        del _unconcluded[self]
        for task in self._tasks:
            self._stop(task)
        self._set_alarm(None)
        passed = self.model.conclude()
        self.log.info("summary\n%s", self.model.summary().rstrip())
        if not passed and (kind is None or kind.__name__ in _EARLY_PASSES):
            rules = ", ".join(self.model.findings)
            raise AssertionError(f"{self.model.info.name} failed: {rules}")

    def _report(self, finding: Finding) -> None:
        if finding.count == 1:
            self.log.log(_LOG_LEVELS[finding.severity], "%s", finding)

    @staticmethod
    def _stop(task: Any) -> None:
        task.kill() if _cocotb.__version__.startswith("1.") else task.cancel()

    async def _follow(self, signal: Any) -> None:
        change = getattr(_triggers, "ValueChange", None) or _triggers.Edge
        while True:
            await change(signal)
            self._step()

    async def _judge(self) -> None:
        """Pins are final in the read-only phase, so findings need not wait for the next change."""
        while True:
            await self._stepped.wait()
            await _triggers.ReadOnly()
            self._stepped.clear()
            self.model.settle()

    def _set_alarm(self, time_ps: int | None) -> None:
        if self._alarm and self._alarm[0] == time_ps:
            return
        if self._alarm:
            self._stop(self._alarm[1])
        self._alarm = (
            None if time_ps is None else (time_ps, _cocotb.start_soon(self._ring(time_ps)))
        )

    async def _ring(self, time_ps: int) -> None:
        ticks = -(-time_ps * self._ticks_per_second // 10**12)
        await _triggers.Timer(ticks - _utils.get_sim_time("step"), "step")
        self._alarm = None
        self._step()

    def _host_data(self, samples: Mapping[str, tuple[int, int]]) -> tuple[int, int]:
        """What the design drives. A write to an inout hides its drivers until they next change."""
        if "d" in samples and self._drive.driving:
            own = self._drive.data
            levels, unknown = samples["d"]
            carries_ours = (levels & ~unknown, unknown) == (own.value & ~own.unknown, own.unknown)
            pulled_up = own.unknown == 0xFF and self._rests_high
            return _RELEASED if carries_ours or pulled_up else _ALL_X
        enable, enable_unknown = samples.get("d_oe", (1, 0))
        if enable_unknown or not enable:
            return _ALL_X if enable_unknown else _RELEASED
        return samples.get("d_o") or samples.get("d", (0, 0))

    def _pin_word(self, samples: Mapping[str, tuple[int, int]]) -> tuple[int, int]:
        data, unknown = self._host_data(samples)
        levels = _ALL_HIGH & ~0xFF | data
        for pin, sample in samples.items():
            unconnected = pin in _SELECTS and sample == (0, 1)
            if pin not in _DATA and not unconnected:
                bit = _BITS[pin]
                levels = levels & ~bit | bit * sample[0]
                unknown = unknown & ~bit | bit * sample[1]
        return levels, unknown

    def _step(self) -> None:
        now_ps = _utils.get_sim_time("step") * 10**12 // self._ticks_per_second
        samples = {pin: _sample(signal) for pin, signal in self.pins.items() if pin != "d_i"}
        if not self._drive.driving:
            self._free_ps = now_ps
        # All ones since before a read began are taken for a pull-up.
        self._rests_high = samples.get("d") == (0xFF, 0) and (
            self._rests_high or now_ps == self._free_ps
        )
        before, self._drive = self._drive, self.model.step(now_ps, *self._pin_word(samples))
        if self._drive != before:  # the wire may not move when the model's drive does
            self.model.step(now_ps, *self._pin_word(samples))
            self._set_alarm(self._drive.next_ps)
            self._put()
        self._stepped.set()

    def _put(self) -> None:
        data, driving = self._drive.data, self._drive.driving
        target = self.pins.get("d_i", self.pins.get("d"))
        if self.model.info.passive or target is None:
            return
        if not self._four_state:
            if driving:
                target.value = data.value
            return
        # X on an inout would hide the design's own drive.
        filler = "X" if driving and "d_i" in self.pins else "Z"
        unknown = f"{data.unknown if driving else 0xFF:08b}"
        bits = "".join(filler if x == "1" else b for b, x in zip(f"{data.value:08b}", unknown))
        if bits != self._put_last:
            self._put_last = bits
            target.value = _types.LogicArray(bits)
