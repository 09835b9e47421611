"""A golden model of the ST7565 and T6963C graphic LCD controllers."""

from ._core import ffi as _ffi
from ._core import lib as _lib
from ._model import Error, Model
from ._values import (
    Byte,
    Dot,
    Drive,
    Finding,
    Glass,
    Info,
    Pin,
    Ram,
    Severity,
    Timing,
    Transfer,
    TransferKind,
)

__version__: str = _ffi.string(_lib.lcdref_version()).decode()

__all__ = [
    "Byte",
    "Dot",
    "Drive",
    "Error",
    "Finding",
    "Glass",
    "Info",
    "Model",
    "Pin",
    "Ram",
    "Severity",
    "Timing",
    "Transfer",
    "TransferKind",
]
