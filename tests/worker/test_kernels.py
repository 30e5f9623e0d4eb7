"""The compiled kernels: their cache, their warm-up and their indices."""

import importlib
import os
import shutil
import subprocess
import sys

import numba
import pytest

from benchmarks.kinds import KINDS
from tests.support.documents import ROOT, solved
from worker.solver.search import kernel_cache
from worker.solver.search.jit import _QuickCache

WARM_UP = """
from tests.worker.test_kernels import entries
from worker.solver.warm_up import warm_up
warm_up()
assert not (cold := [name for name, entry in entries().items() if not entry.signatures]), cold
"""


def entries():
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in kernel_cache.kernel_sources())
    found = (item for name in names for item in vars(importlib.import_module(name)).items())
    return {name: each for name, each in found if isinstance(getattr(each, "_cache", None), _QuickCache)}


def test_the_warm_up_covers_every_kernel():
    assert {"best_load", "pack", "find_next"} <= entries().keys()
    done = subprocess.run([sys.executable, "-c", WARM_UP], cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_no_request_makes_a_kernel_compile_again():
    for kind in ("tools", "limits", "workers", "u", "two-sided", "parallel", "products"):
        solved(KINDS[kind].generate(16, 1, 3), time_limit=0.3)
    assert {name: len(entry.signatures) for name, entry in entries().items()} == dict.fromkeys(entries(), 1)


def test_the_cache_is_named_after_every_file_that_a_kernel_imports_from():
    names = {path.relative_to(ROOT).as_posix() for path in kernel_cache.kernel_sources()}
    assert {"worker/solver/problem/arrays.py", "worker/solver/problem/layout.py"} <= names


@pytest.mark.parametrize("damaged", ["*.nbi", "*.nbc"])
def test_an_empty_file_in_the_cache_is_a_miss(tmp_path, monkeypatch, damaged):
    entry = entries()["find_dominated"]
    shutil.copytree(numba.config.CACHE_DIR, tmp_path / "cache")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    cache = _QuickCache(entry.py_func)
    assert cache.load_overload(entry.signatures[0], entry.targetctx)
    for path in tmp_path.rglob(damaged):
        path.write_bytes(b"")
    assert cache.load_overload(entry.signatures[0], entry.targetctx) is None


@pytest.mark.slow
def test_no_kernel_reads_or_writes_outside_an_array():
    """It compiles every kernel again, with its indices checked, and runs the solver's quick tests on them."""
    names = ("proofs", "selections", "layouts", "loads", "decisions", "tidying", "order", "sequences")
    tests = [f"tests/worker/test_{name}.py" for name in names]
    command = [sys.executable, "-m", "pytest", "-q", "-x", "-m", "not slow", *tests]
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    done = subprocess.run(command, cwd=ROOT, env=checked, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-4000:]
