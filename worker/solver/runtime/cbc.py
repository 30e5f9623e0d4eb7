"""How CBC is set up and run."""

from collections.abc import Callable, Sequence
from typing import Any

import mip
from mip.cbc import cbclib, ffi

# CBC's tolerances are absolute, so an objective is scaled until this is its largest coefficient.
OBJECTIVE_SCALE = 1e6

# cffi looks a function up on first use, under a lock. If the garbage collector then frees an old
# model, and this one is not known yet, the process waits for that lock forever.
_DELETE_MODEL = cbclib.Cbc_deleteModel


def new_model() -> mip.Model:
    """Always minimise: given a start, CBC can cut off the better plans of a maximisation (Cbc 787)."""
    model = mip.Model(sense=mip.MINIMIZE, solver_name=mip.CBC)
    model.verbose = 0
    model.max_mip_gap = 0
    model.integer_tol = 1e-9
    model.preprocess = 0  # it gains nothing here, and has called feasible models infeasible (Cbc 740)
    return model


def optimize(model: mip.Model, seconds: float, found: Callable[[Sequence[str]], None]) -> mip.OptimizationStatus:
    """Solves, and passes on each better solution as the names of its variables that are near 1.

    python-mip declares CBC's incumbent callback but does not connect it.
    """

    @ffi.callback("int (void *, double, int, char **, double *, void *)")
    def on_incumbent(_model: Any, _objective: float, count: int, names: Any, values: Any, _data: Any) -> int:
        found([ffi.string(names[index]).decode() for index in range(count) if values[index] > 0.5])
        return 0

    cbclib.Cbc_addIncCallback(model.solver._model, on_incumbent, ffi.NULL)
    return model.optimize(max_seconds=seconds)
