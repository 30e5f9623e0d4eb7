"""`analysis: what_if`: the request and its variations take turns, and each is offered the plans of the others."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Request
from schemas.results.differences import Differences
from schemas.results.result import Result, Status
from worker.solver.analyses.progress import ProgressReporter
from worker.solver.run import Run
from worker.solver.runtime.deadline import Deadline

_UNCHANGED = "as it is"
_TIDYING_SHARE, _MOST_TIDYING_SECONDS = 0.06, 4
_EXCHANGE_SHARE = 0.25  # of a turn
_LEAST_TURN_SECONDS = 0.05
_ENOUGH_PER_TASK = 0.002  # seconds for each part; with less, its plan is often several per cent short
_NOT_REACHED = Result(Status.UNKNOWN, 0, reason="The time limit ran out before this variation's turn.")


@dataclass(eq=False)
class _Part:
    """The request, or one variation."""

    run: Run
    offered: set[Plan] = field(default_factory=set)

    @property
    def best_plan(self) -> Plan | None:
        return found.plan if (found := self.run.untidied_result().evaluated) else None

    def offer(self, plans: Iterable[Plan | None]) -> None:
        for plan in plans:
            if plan is not None and plan not in self.offered:
                self.offered.add(plan)
                self.run.offer([plan])


class WhatIf:
    def __init__(self, request: Request, most_threads: int, starts: Iterable[Plan]) -> None:
        """`starts` are the plans of an earlier attempt."""
        self._posted, self._most_threads, self._starts = request, most_threads, list(starts)
        self._requests = [replace(request, analysis=Analysis.PLAN, variations=(), name=_UNCHANGED), *request.variations]
        self._parts: list[_Part] = []  # those that there was time to set up
        self._seconds_to_check = 0.0  # one plan
        self._set_up_the_next()

    @property
    def reserve(self) -> float:
        """The seconds that `finish` needs."""
        tidying = min(_TIDYING_SHARE * self._posted.options.time_limit, _MOST_TIDYING_SECONDS)
        return tidying + 2 * (len(self._parts) - 1) * self._seconds_to_check

    def _set_up_the_next(self) -> _Part:
        request, posted = self._requests[len(self._parts)], self._posted
        # No method is set up too large for a turn.
        options = replace(posted.options, time_limit=posted.options.time_limit / len(self._requests))
        notes = tuple(dict.fromkeys([*posted.import_notes, *request.import_notes]))
        part = _Part(Run(replace(request, options=options, import_notes=notes), self._most_threads))
        if self._parts and (request.instance, request.goals) == (posted.instance, posted.goals):
            part.run.pool.warn("This variation changes nothing, since the request has these values already.")
        self._parts.append(part)
        return part

    def search(self, reporter: ProgressReporter, deadline: Deadline) -> None:
        """Each part gets a first plan before any gets a turn. The time that some leave over goes to the others."""
        self._find_first_plans(reporter, deadline)
        waiting = self._parts
        while waiting and not deadline.passed:
            cut_short = []
            for left, part in zip(range(len(waiting), 0, -1), waiting, strict=True):
                turn = deadline.within(max(_LEAST_TURN_SECONDS, deadline.remaining / left))
                if not deadline.passed:
                    self._take_turn(part, reporter, turn)
                cut_short += [part] * (turn.passed and not part.run.pool.is_infeasible)
            waiting = cut_short
        if waiting:
            self._warn_of_too_little_time()

    def _find_first_plans(self, reporter: ProgressReporter, deadline: Deadline) -> None:
        for index in range(len(self._requests)):
            if index and deadline.passed:
                return
            part = self._set_up_the_next() if index else self._parts[0]
            part.offer(plan for plan in self._starts if not deadline.passed)
            part.run.find_a_first_plan(deadline)
            if not index:  # to learn how long a check takes
                started = time.monotonic()
                part.offer([part.best_plan])
                self._seconds_to_check = time.monotonic() - started
            reporter.notify(is_new_plan=True)

    def _warn_of_too_little_time(self) -> None:
        needed = _ENOUGH_PER_TASK * sum(len(each.instance.tasks) for each in self._requests)
        if self._posted.options.time_limit < needed:
            self._parts[0].run.pool.warn(
                f"The variations share the time limit, and each had too little for a fair comparison. "
                f"Allow at least {needed:.0f} s, or try fewer."
            )

    def _take_turn(self, part: _Part, reporter: ProgressReporter, turn: Deadline) -> None:
        pool = part.run.pool
        self._offer_the_others_plans(part, turn.share(_EXCHANGE_SHARE))
        reporter.begin(part.run.request.name or "", self._parts.index(part) + 1, len(self._requests))
        pool.listener = _WithoutStages(reporter)
        pool.improved_at = time.monotonic() if pool.latest else pool.improved_at  # patience counts in its own turns
        part.run.search(Deadline(turn.at, lambda: min(turn.sooner(), pool.patience_ends())))
        pool.listener = None

    def _offer_the_others_plans(self, part: _Part, deadline: Deadline) -> None:
        """Those of its neighbours in the list come first, since a sweep makes them most alike."""
        own = self._parts.index(part)
        nearest = sorted(range(len(self._parts)), key=lambda index: abs(index - own))[1:]
        part.offer(self._parts[index].best_plan for index in nearest if not deadline.passed)

    def finish(self, deadline: Deadline) -> None:
        """Plans are passed along the list in both directions, and then between all parts as far as time allows."""
        for giver, taker in (*pairwise(self._parts), *pairwise(reversed(self._parts))):
            if not deadline.passed:
                taker.offer([giver.best_plan])
        exchange = deadline.share(0.5)
        for part in self._parts:
            self._offer_the_others_plans(part, exchange)
        for left, part in zip(range(len(self._parts), 0, -1), self._parts, strict=True):
            part.run.tidier.finish(deadline.share(1 / left))

    def tidy_meanwhile(self) -> bool:
        return any(part.run.tidier.tidy_meanwhile() for part in self._parts if part.run.pool.listener)

    def result(self) -> Result:
        posted, *others = (part.run.tidier.result() for part in self._parts)
        others += [_NOT_REACHED] * (len(self._requests) - len(self._parts))
        variations = tuple(
            replace(
                each,
                name=request.name,
                differences=Differences(posted.evaluated, each.evaluated)
                if posted.evaluated and each.evaluated
                else None,
            )
            for request, each in zip(self._posted.variations, others, strict=True)
        )
        is_open = posted.status is Status.OPTIMAL and not all(each.status.is_proven for each in others)
        status = Status.FEASIBLE if is_open else posted.status
        return replace(posted, status=status, own_status=posted.status, variations=variations)


class _WithoutStages:
    """Passes on a part's news. The job's stage stays the part's name."""

    def __init__(self, reporter: ProgressReporter) -> None:
        self.notify, self.poll = reporter.notify, reporter.poll

    def begin(self, stage: str, number: int, count: int) -> None:
        pass
