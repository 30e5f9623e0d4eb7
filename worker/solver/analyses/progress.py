"""Tells the caller of progress, without letting a large result eat the time limit."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from schemas.results.result import Progress, Result

Report = Callable[[Progress, Result], None]

_MOST_SHARE = 0.1  # of the time, for reports that can wait


class Source(Protocol):
    """Where the results come from."""

    def result(self) -> Result: ...

    def tidy_meanwhile(self) -> bool: ...


class ProgressReporter:
    def __init__(self, report: Report, started: float, source: Source, plans_can_wait: bool) -> None:
        self._report, self._started, self._source, self._plans_can_wait = report, started, source, plans_can_wait
        self._stage = ("first plan", 1, 1)
        self._last: tuple[tuple[str, int, int], Result] | None = None
        self._has_update, self._due_at = False, 0.0
        self.reserve = 0.0  # the seconds to hold back for the last report

    def begin(self, stage: str, number: int, count: int) -> None:
        self._stage, self._has_update = (stage, number, count), True
        self._publish(at_once=not self._plans_can_wait)

    def notify(self, is_new_plan: bool) -> None:
        self._has_update |= is_new_plan or self._last is not None  # a bound alone is not worth a first report
        self._publish(at_once=is_new_plan and not self._plans_can_wait)

    def poll(self) -> None:
        self._has_update |= self._source.tidy_meanwhile()
        self._publish(at_once=False)

    def result(self) -> Result:
        return self._timed(self._source.result())

    def _timed(self, result: Result) -> Result:
        seconds = round(time.monotonic() - self._started, 3)
        parts = {
            name: tuple(replace(part, solve_seconds=seconds) for part in getattr(result, name))
            for name in ("scenarios", "plans", "variations")
            if getattr(result, name)
        }
        return replace(result, solve_seconds=seconds, **parts)  # type: ignore[arg-type]

    def _publish(self, at_once: bool) -> None:
        began = time.monotonic()
        if self._has_update and (at_once or began >= self._due_at):
            self._has_update, state = False, (self._stage, self._source.result())
            if state != self._last:
                self._last, result = state, self._timed(state[1])
                self._report(Progress(*self._stage, result.solve_seconds), result)
            cost = time.monotonic() - began
            self._due_at, self.reserve = began + cost / _MOST_SHARE, cost * self._plans_can_wait
