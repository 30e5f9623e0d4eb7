"""More cores: forked copies of the solver that search with other seeds, and trade their best plans."""

import mmap
import os
import signal
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.isolation import fork
from worker.solver.problem import Layout
from worker.solver.scoreboard import Scoreboard


class _Noticeboard:
    """Shared memory with one slot for each process. Checksums reveal half-written slots, so there is no lock."""

    def __init__(self, slots: int, size: int) -> None:
        memory = np.frombuffer(mmap.mmap(-1, 8 * slots * (2 + 2 * size)), np.int64)
        self._heads, self._plans = memory[: 2 * slots].reshape(slots, 2), memory[2 * slots :].reshape(slots, 2, size)
        self._seen = [0] * slots
        self._posted: Layout | None = None

    def post(self, slot: int, layout: Layout) -> None:
        if layout is not self._posted:
            self._posted, self._plans[slot] = layout, layout
            self._seen[slot] += 1
            self._heads[slot] = self._seen[slot], zlib.crc32(self._plans[slot])

    def news(self) -> Iterator[Layout]:
        for slot, (version, checksum) in enumerate(self._heads.tolist()):
            if version != self._seen[slot] and zlib.crc32(plan := self._plans[slot].copy()) == checksum:
                self._seen[slot] = version
                yield Layout(*plan)


class _Poster:
    """Stands in for the bulletin in a helper, which reports to nobody."""

    def __init__(self, post: Callable[[], None]) -> None:
        self._post = post

    def begin(self, stage: str, number: int, count: int) -> None:
        pass

    def hear(self, is_new_plan: bool) -> None:
        self._post()

    def pulse(self) -> None:
        pass


@contextmanager
def crew(board: Scoreboard, helpers: int, work: Callable[[int], None], deadline: Deadline) -> Iterator[None]:
    """Runs `work(1)`, `work(2)` and so on in helper processes. Their plans are checked like any other."""
    notices = _Noticeboard(1 + helpers, board.problem.size)
    children: list[int] = []

    def trade(slot: int) -> None:
        if board.latest:
            notices.post(slot, board.latest.layout)
        for layout in notices.news():
            board.offer(layout)

    def help_out(slot: int) -> None:
        board.trade = lambda: trade(slot)
        board.listener = _Poster(lambda: notices.post(slot, board.latest.layout) if board.latest else None)
        work(slot)

    try:
        children += (fork(partial(help_out, slot), deadline) for slot in range(1, 1 + helpers))
        if helpers:
            board.trade = lambda: trade(0)
        yield
        board.trade()
    finally:
        for child in children:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
