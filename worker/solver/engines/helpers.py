"""More cores: forked copies of the solver, which exchange their best plans and their proofs."""

import hashlib
import mmap
import os
import pickle
import signal
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from worker.solver.pool.plan_pool import PlanPool, SharedSet
from worker.solver.problem.arrays import PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import fork

_DIGESTS, _DIGEST_BYTES = 1 << 17, 24
_SPARE_BYTES = 4096
_BYTES_OF_PROOFS = 1 << 18


class _Slots:
    """Shared memory in which each process posts its latest value. Checksums reveal half-written slots, so there is no
    lock, and a process that is killed blocks no other."""

    def __init__(self, count: int, size: int) -> None:
        self._heads = np.frombuffer(mmap.mmap(-1, 8 * 3 * count), np.int64).reshape(count, 3)
        self._bodies = [mmap.mmap(-1, size) for _ in range(count)]
        self._seen = [0] * count

    def post(self, slot: int, value: object) -> None:
        """A value that is too large is left out."""
        if len(content := pickle.dumps(value)) <= len(self._bodies[slot]):
            self._bodies[slot][: len(content)] = content
            self._seen[slot] += 1
            self._heads[slot, 1:] = len(content), zlib.crc32(content)
            self._heads[slot, 0] = self._seen[slot]

    def news(self) -> Iterator[tuple[int, Any]]:
        for slot, (version, length, checksum) in enumerate(self._heads.tolist()):
            if version > self._seen[slot] and zlib.crc32(content := self._bodies[slot][:length]) == checksum:
                self._seen[slot] = version
                yield slot, pickle.loads(content)


class _SharedSet:
    """Digests in shared memory. A new one may push out an old one, and a half-written one matches nothing."""

    def __init__(self) -> None:
        self._memory = mmap.mmap(-1, _DIGEST_BYTES * _DIGESTS)

    def add(self, key: bytes) -> None:
        digest, place = self._find(key)
        self._memory[place] = digest

    def __contains__(self, key: bytes) -> bool:
        digest, place = self._find(key)
        return self._memory[place] == digest

    def _find(self, key: bytes) -> tuple[bytes, slice]:
        digest = hashlib.blake2b(key, digest_size=_DIGEST_BYTES).digest()
        start = _DIGEST_BYTES * (int.from_bytes(digest) % _DIGESTS)
        return digest, slice(start, start + _DIGEST_BYTES)


class _Exchange:
    def __init__(self, pool: PlanPool, processes: int) -> None:
        self._pool, self._slot, self._pid = pool, 0, os.getpid()
        self._plans = _Slots(processes, 8 * len(PlanArrays._fields) * pool.problem.size + _SPARE_BYTES)
        self._proofs = _Slots(processes, _BYTES_OF_PROOFS)
        self.packings: SharedSet = _SharedSet()
        self._posted_plan, self._posted_proofs = pool.latest, pool.latest_proofs()

    def move_to(self, slot: int) -> None:
        self._slot, self._pid = slot, os.getpid()

    def post(self) -> None:
        pool = self._pool
        if pool.latest and pool.latest is not self._posted_plan:
            self._posted_plan = pool.latest
            self._plans.post(self._slot, pool.latest.arrays)
        if (proofs := pool.latest_proofs()) != self._posted_proofs:
            self._posted_proofs = proofs
            self._proofs.post(self._slot, proofs)

    def receive(self) -> None:
        if os.getpid() != self._pid:  # a process that runs CBC
            return
        for _, arrays in self._plans.news():
            if (found := self._pool.offer(arrays)) is self._pool.latest:
                self._posted_plan = found
        for slot, proofs in self._proofs.news():
            self._pool.adopt(proofs, source=slot)


class _HelperListener:
    """Stands in for the reporter in a helper, which reports to nobody."""

    def __init__(self, exchange: _Exchange) -> None:
        self._exchange = exchange

    def begin(self, stage: str, number: int, count: int) -> None:
        pass

    def notify(self, is_new_plan: bool) -> None:
        self._exchange.post()

    def poll(self) -> None:
        pass


@contextmanager
def helper_processes(pool: PlanPool, helpers: int, work: Callable[[int], None], deadline: Deadline) -> Iterator[None]:
    """Runs `work(1)`, `work(2)` and so on in helper processes. Their plans are checked like any other."""
    if not helpers:
        yield
        return
    exchange = pool.exchange = _Exchange(pool, 1 + helpers)
    children: list[int] = []

    def help_out(slot: int) -> None:
        exchange.move_to(slot)
        pool.listener = _HelperListener(exchange)
        work(slot)

    try:
        children += (fork(partial(help_out, slot), deadline) for slot in range(1, 1 + helpers))
        yield
        exchange.receive()
    finally:
        pool.exchange = None
        for child in children:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
