"""More cores: forked copies of the solver that search with other seeds, and exchange their best plans."""

import mmap
import os
import signal
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from worker.solver.pool.plan_pool import PlanPool
from worker.solver.problem.arrays import PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import fork

_FIELDS = len(PlanArrays._fields)


class _PlanExchange:
    """Shared memory with one slot for each process. Checksums reveal half-written slots, so there is no lock."""

    def __init__(self, slots: int, size: int) -> None:
        memory = np.frombuffer(mmap.mmap(-1, 8 * slots * (2 + _FIELDS * size)), np.int64)
        self._heads, self._plans = (
            memory[: 2 * slots].reshape(slots, 2),
            memory[2 * slots :].reshape(slots, _FIELDS, size),
        )
        self._seen = [0] * slots
        self._posted: PlanArrays | None = None

    def post(self, slot: int, arrays: PlanArrays) -> None:
        if arrays is not self._posted:
            self._posted, self._plans[slot] = arrays, arrays
            self._seen[slot] += 1
            self._heads[slot] = self._seen[slot], zlib.crc32(self._plans[slot])

    def updates(self) -> Iterator[PlanArrays]:
        for slot, (version, checksum) in enumerate(self._heads.tolist()):
            if version != self._seen[slot] and zlib.crc32(plan := self._plans[slot].copy()) == checksum:
                self._seen[slot] = version
                yield PlanArrays(*plan)


class _HelperListener:
    """Stands in for the reporter in a helper, which reports to nobody."""

    def __init__(self, post: Callable[[], None]) -> None:
        self._post = post

    def begin(self, stage: str, number: int, count: int) -> None:
        pass

    def notify(self, is_new_plan: bool) -> None:
        self._post()

    def poll(self) -> None:
        pass


@contextmanager
def helper_processes(pool: PlanPool, helpers: int, work: Callable[[int], None], deadline: Deadline) -> Iterator[None]:
    """Runs `work(1)`, `work(2)` and so on in helper processes. Their plans are checked like any other."""
    exchange = _PlanExchange(1 + helpers, pool.problem.size)
    children: list[int] = []

    def exchange_plans(slot: int) -> None:
        if pool.latest:
            exchange.post(slot, pool.latest.arrays)
        for arrays in exchange.updates():
            pool.offer(arrays)

    def help_out(slot: int) -> None:
        pool.exchange_plans = lambda: exchange_plans(slot)
        pool.listener = _HelperListener(lambda: exchange.post(slot, pool.latest.arrays) if pool.latest else None)
        work(slot)

    try:
        children += (fork(partial(help_out, slot), deadline) for slot in range(1, 1 + helpers))
        if helpers:
            pool.exchange_plans = lambda: exchange_plans(0)
        yield
        pool.exchange_plans()
    finally:
        for child in children:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
