"""Compilation of the kernels."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.types.misc import unliteral
from numba.cpython import slicing
from numba.extending import intrinsic

from worker.solver.search.kernel_cache import cache_directory

Function = TypeVar("Function", bound=Callable[..., object])

numba.config.CACHE_DIR = str(cache_directory())


def is_cache_empty() -> bool:
    return not any(Path(numba.config.CACHE_DIR).glob("*/*.nbi"))


class _WithoutWraparound(Compiler):
    """Compiles indexing without the test for a negative index, which takes a tenth of a kernel's time.

    So a kernel must never count from the end of an array. Cython has an option for this, and numba has none.
    """

    def compile_extra(self, func: Callable[..., object]) -> Any:
        usual, slicing.fix_index = slicing.fix_index, lambda _builder, index, _size: index
        try:
            return super().compile_extra(func)
        finally:
            slicing.fix_index = usual


class _OnlyForLinking(JITCodeLibrary):
    """Holds a kernel that only other kernels call, and neither optimises it nor makes machine code of it.

    Otherwise each kernel would be compiled again for every caller on the way up to an entry.
    """

    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()
        for module, linkage in ((self._shared_module, "linkonce_odr"), (self._final_module, "available_externally")):
            for function in module.functions:
                if not function.is_declaration and function.linkage.name in ("external", "linkonce_odr"):
                    function.linkage = linkage


class _Inner(_WithoutWraparound):
    def compile_extra(self, func: Callable[..., object]) -> Any:
        self.state.library = _OnlyForLinking(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)


class _QuickCache(FunctionCache):
    """Loads a kernel without first importing all that numba needs to compile one, which takes longer than loading."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            with self._guard_against_spurious_io_errors():
                return self._load_overload(sig, target_context)
        except Exception:  # a file that is cut short or garbled can fail anywhere in unpickling
            self.flush()
            return None


# Kernels allocate nothing, so they need no reference counting, which would dominate their time.
_OPTIONS = {
    "nogil": True,
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """A compiled function that only other kernels call."""
    return _inner(function, forceinline=True)


def rare_kernel(function: Function) -> Function:
    """Like `kernel`, but never inlined, so that it does not slow its caller on the lines that never need it."""
    return _inner(function, forceinline=False)


def _inner(function: Function, forceinline: bool) -> Function:
    """numba would compile it again for each constant that a caller passes, so constants get their plain types."""
    inner = numba.njit(function, forceinline=forceinline, no_cpython_wrapper=True, pipeline_class=_Inner, **_OPTIONS)
    template_for = inner.get_call_template
    inner.get_call_template = lambda arguments, keywords: template_for(tuple(map(unliteral, arguments)), keywords)
    return cast(Function, inner)


def kernel_entry(function: Function) -> Function:
    """A compiled function that Python calls."""
    entry = numba.njit(function, pipeline_class=_WithoutWraparound, **_OPTIONS)
    entry._cache = _QuickCache(function)
    return cast(Function, entry)


@intrinsic
def usually(_typing_context: Any, _condition: Any) -> Any:
    """In a kernel: the condition itself. The compiler then favours the code for the case that it holds."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        flag = arguments[0].type
        expect = builder.module.declare_intrinsic("llvm.expect", [flag], ir.FunctionType(flag, [flag, flag]))
        return builder.call(expect, [arguments[0], flag(1)])

    return numba.boolean(numba.boolean), generate
