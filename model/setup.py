"""Compiles the C model into lcdref._core. cffi reads lcdref.h, so no declaration is typed twice."""

from __future__ import annotations

import re
import shlex
import subprocess
import sys
from pathlib import Path

from cffi import FFI
from setuptools import setup

HEADER = Path("include/lcdref.h").read_text(encoding="utf-8")
LIMITS = "static const int64_t LCDREF_NEVER; static const int32_t LCDREF_NO_REGISTER;"


def library_files(pattern: str) -> list[str]:
    folders = ("include", "bus", "chip", "device", "io")
    return sorted(str(path) for folder in folders for path in Path(folder).glob(pattern))


def package_flags(kind: str) -> list[str]:
    try:
        flags = subprocess.check_output(["pkg-config", kind, "libpng", "jansson"], text=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit("lcdref needs the packages pkg-config, libpng-dev and libjansson-dev")
    return shlex.split(flags)


def binding() -> FFI:
    directives = r"^#ifdef __cplusplus$.*?^#endif$|^#[^\n]*"
    ffi = FFI()
    ffi.cdef(re.sub(directives, "", HEADER, flags=re.MULTILINE | re.DOTALL) + LIMITS)
    ffi.cdef('extern "Python" lcdref_transfer_callback on_transfer;')
    ffi.cdef('extern "Python" lcdref_finding_callback on_finding;')
    ffi.set_source(
        "lcdref._core",
        '#include "lcdref.h"',
        sources=library_files("*.c"),
        depends=library_files("*.h"),
        include_dirs=["include", "."],
        define_macros=[("_XOPEN_SOURCE", "700")],
        extra_compile_args=["-O2", "-g0", "-fvisibility=hidden", *package_flags("--cflags")],
        extra_link_args=["-Wl,-Bsymbolic", *package_flags("--libs")],
    )
    return ffi


if __name__ == "__main__":
    setup(
        version=re.findall(r'LCDREF_VERSION "(.*)"', HEADER)[0],
        cffi_modules=["setup.py:binding"],
        options={"bdist_wheel": {"py_limited_api": "cp39"}},
    )
