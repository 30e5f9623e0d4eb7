"""Compilation of the kernels."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from worker.solver.search.kernel_cache import cache_directory

Function = TypeVar("Function", bound=Callable[..., object])

numba.config.CACHE_DIR = str(cache_directory())

# Kernels allocate nothing, so they need no reference counting, which would dominate their time.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A compiled function that only other kernels call."""
    return cast(Function, numba.njit(function, forceinline=True, no_cpython_wrapper=True, **_OPTIONS))


def kernel_entry(function: Function) -> Function:
    """A compiled function that Python calls."""
    return cast(Function, numba.njit(function, cache=True, **_OPTIONS))
