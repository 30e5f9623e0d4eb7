"""`analysis: what_if`: the request and its variations take turns, and each is offered the plans of the others."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Request, Variation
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
_SET_UP_MARGIN = 1.5  # a variation must be read too, and the request was read before its set-up was timed
_SET_UP_SECONDS_PER_TASK = 0.0005  # for each task that a variation has more than any part before it
_REPORT_MARGIN = 1.3  # later plans have differences too, and more memory makes each slower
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
        self._count = 1 + len(request.variations)
        self._parts: list[_Part] = []  # those that there was time to set up
        self._seconds_to_check = 0.0  # one plan
        self._seconds_to_report = 0.0  # one plan that no report has had
        self._seconds_to_start = 0.0  # the most that a part has taken to be read, set up and given a first plan
        started = time.monotonic()
        self._set_up_the_next()
        self._seconds_of_first_set_up = time.monotonic() - started

    @property
    def reserve(self) -> float:
        """The seconds that `finish` needs."""
        tidying = min(_TIDYING_SHARE * self._posted.options.time_limit, _MOST_TIDYING_SECONDS)
        return tidying + 2 * (len(self._parts) - 1) * self._seconds_to_check

    @property
    def report_reserve(self) -> float:
        """The seconds that a report needs if every part has a new plan, as in the last one."""
        return _REPORT_MARGIN * self._seconds_to_report * len(self._parts)

    def _set_up_the_next(self) -> _Part:
        posted = self._posted
        if self._parts:
            request = posted.variations[len(self._parts) - 1].request
        else:
            request = replace(posted, analysis=Analysis.PLAN, variations=(), name=_UNCHANGED)
        # No method is set up too large for a turn.
        options = replace(posted.options, time_limit=posted.options.time_limit / self._count)
        notes = tuple(dict.fromkeys([*posted.import_notes, *request.import_notes]))
        part = _Part(Run(replace(request, options=options, import_notes=notes), self._most_threads))
        if self._parts and (request.instance, request.goals) == (posted.instance, posted.goals):
            part.run.pool.warn("This variation changes nothing, since the request has these values already.")
        self._parts.append(part)
        return part

    def search(self, reporter: ProgressReporter, deadline: Deadline) -> None:
        """Each part gets a first plan before any gets a turn. The time that some leave over goes to the others."""
        reports = _Reports(reporter, lambda: deadline.remaining >= self.report_reserve)
        self._find_first_plans(reports, deadline)
        waiting = self._parts
        while waiting and not deadline.passed:
            cut_short = []
            for left, part in zip(range(len(waiting), 0, -1), waiting, strict=True):
                turn = deadline.within(max(_LEAST_TURN_SECONDS, deadline.remaining / left))
                if not deadline.passed:
                    self._take_turn(part, reports, turn)
                cut_short += [part] * (turn.passed and not part.run.pool.is_infeasible)
            waiting = cut_short
        if waiting or len(self._parts) < self._count:
            self._warn_of_too_little_time()

    def _find_first_plans(self, reports: "_Reports", deadline: Deadline) -> None:
        reported = 0
        for index in range(self._count):
            if index and deadline.remaining <= self._seconds_to_expect(self._posted.variations[index - 1]):
                return
            began = time.monotonic() - (0 if index else self._seconds_of_first_set_up)
            part = self._set_up_the_next() if index else self._parts[0]
            part.offer(plan for plan in self._starts if not deadline.passed)
            part.run.find_a_first_plan(deadline)
            if not index:  # to learn how long a check takes
                started = time.monotonic()
                part.offer([part.best_plan])
                self._seconds_to_check = time.monotonic() - started
            self._seconds_to_start = max(self._seconds_to_start, time.monotonic() - began)
            if seconds := reports.time_a_report():
                self._seconds_to_report = max(self._seconds_to_report, seconds / (index + 1 - reported))
                reported = index + 1

    def _seconds_to_expect(self, variation: Variation) -> float:
        """Reading a variation and setting it up cannot be broken off, so they begin only if this much time is left."""
        largest = max(len(part.run.request.instance.undivided.tasks) for part in self._parts)
        more_tasks = max(0, variation.task_count - largest)
        return _SET_UP_MARGIN * self._seconds_to_start + self._seconds_to_report + _SET_UP_SECONDS_PER_TASK * more_tasks

    def _warn_of_too_little_time(self) -> None:
        tasks = sum(len(part.run.request.instance.tasks) for part in self._parts)
        tasks += sum(each.task_count for each in self._posted.variations[len(self._parts) - 1 :])
        needed = max(_ENOUGH_PER_TASK * tasks, self._count * (self._seconds_to_start + 2 * self._seconds_to_report))
        if self._posted.options.time_limit < needed:
            self._parts[0].run.pool.warn(
                f"The variations share the time limit, and each had too little for a fair comparison. "
                f"Allow at least {needed:.0f} s, or try fewer."
            )

    def _take_turn(self, part: _Part, reports: "_Reports", turn: Deadline) -> None:
        pool = part.run.pool
        self._offer_the_others_plans(part, turn.share(_EXCHANGE_SHARE))
        reports.begin_turn(part.run.request.name or "", self._parts.index(part) + 1, self._count)
        pool.listener = reports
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
        if missing := self._count - len(self._parts):  # any report can stand as the last, so each one says so
            others += [_NOT_REACHED] * missing
            warning = (
                f"The time limit ran out before the turn of {missing} of the variations, so they have no plan. "
                "Allow more time, or try fewer."
            )
            posted = replace(posted, warnings=(*posted.warnings, warning))
        variations = tuple(
            replace(
                each,
                name=variation.name,
                differences=Differences(posted.evaluated, each.evaluated)
                if posted.evaluated and each.evaluated
                else None,
            )
            for variation, each in zip(self._posted.variations, others, strict=True)
        )
        is_open = posted.status is Status.OPTIMAL and not all(each.status.is_proven for each in others)
        status = Status.FEASIBLE if is_open else posted.status
        return replace(posted, status=status, own_status=posted.status, variations=variations)


class _Reports:
    """Passes on the parts' news while there is time for it, since a report cannot be broken off.

    The job's stage stays the name of the part whose turn it is.
    """

    def __init__(self, reporter: ProgressReporter, has_time: Callable[[], bool]) -> None:
        self._reporter, self._has_time = reporter, has_time

    def time_a_report(self) -> float:
        """Tells of a new plan, and returns the seconds that its report took, or 0 if none was due."""
        before = self._reporter.reserve
        self.notify(is_new_plan=True)
        return 0 if self._reporter.reserve == before else self._reporter.reserve

    def begin_turn(self, name: str, number: int, count: int) -> None:
        if self._has_time():
            self._reporter.begin(name, number, count)

    def notify(self, is_new_plan: bool) -> None:
        if self._has_time():
            self._reporter.notify(is_new_plan)

    def poll(self) -> None:
        if self._has_time():
            self._reporter.poll()

    def begin(self, stage: str, number: int, count: int) -> None:
        pass
