"""Compilation of the kernels, and where it is cached."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])

_PACKAGE = Path(__file__).parent


def _cache_directory() -> Path:
    """Named after every kernel's source, since numba does not notice a change in a callee's file."""
    sources = [*sorted(_PACKAGE.glob("*.py")), _PACKAGE.parent / "problem.py"]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    beside_code = _PACKAGE / "__pycache__" / f"kernels-{digest}"
    if os.access(beside_code if beside_code.exists() else _PACKAGE, os.W_OK):
        return beside_code
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dlbp" / beside_code.name


numba.config.CACHE_DIR = str(_cache_directory())

# Kernels allocate nothing, so they need no reference counting, which would dominate their time.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A compiled function that only other kernels call."""
    return cast(Function, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def kernel_entry(function: Function) -> Function:
    """A compiled function that Python calls."""
    return cast(Function, numba.njit(function, cache=True, **_OPTIONS))
