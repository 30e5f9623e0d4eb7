"""`analysis: what_if`: the request and its variations take turns, and each is offered the plans of the others."""

import time
from collections.abc import Iterable
from dataclasses import replace

from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Request
from schemas.results.differences import Differences
from schemas.results.result import Result, Status
from worker.solver.analyses.progress import ProgressReporter
from worker.solver.run import Run
from worker.solver.runtime.deadline import Deadline

_UNCHANGED = "as it is"
_TIDYING_SHARE, _MOST_TIDYING_SECONDS = 0.06, 4  # they cover the last exchange of plans too
_LEAST_TURN_SECONDS = 0.05
_PROVEN = (Status.OPTIMAL, Status.INFEASIBLE)


class WhatIf:
    def __init__(self, request: Request, most_threads: int) -> None:
        requests = [replace(request, analysis=Analysis.PLAN, variations=(), name=_UNCHANGED), *request.variations]
        # No method is set up too large for a turn.
        options = replace(request.options, time_limit=request.options.time_limit / len(requests))
        self._runs = [Run(replace(each, options=options), most_threads) for each in requests]
        self._offered: dict[Run, set[Plan]] = {run: set() for run in self._runs}
        self.reserve = min(_TIDYING_SHARE * request.options.time_limit, _MOST_TIDYING_SECONDS)

    def offer(self, plans: Iterable[Plan]) -> None:
        plans = list(plans)
        for run in self._runs:
            self._offer_to(run, plans)

    def search(self, reporter: ProgressReporter, deadline: Deadline) -> None:
        """The time that some leave over goes to those that were cut short."""
        for run in self._runs:
            run.find_a_first_plan(deadline)
        waiting = self._runs
        while waiting and not deadline.passed:
            cut_short = []
            for left, run in zip(range(len(waiting), 0, -1), waiting, strict=True):
                turn = deadline.within(max(_LEAST_TURN_SECONDS, deadline.remaining / left))
                if not deadline.passed:
                    self._take_turn(run, reporter, turn)
                cut_short += [run] * (turn.passed and not run.pool.is_infeasible)
            waiting = cut_short

    def _take_turn(self, run: Run, reporter: ProgressReporter, turn: Deadline) -> None:
        pool = run.pool
        self._offer_to(run, self._best_plans())
        reporter.begin(run.request.name or "", self._runs.index(run) + 1, len(self._runs))
        pool.listener = _WithoutStages(reporter)
        pool.improved_at = time.monotonic() if pool.latest else pool.improved_at  # patience counts in its own turns
        run.search(Deadline(turn.at, lambda: min(turn.sooner(), pool.patience_ends())))
        pool.listener = None

    def finish(self, deadline: Deadline) -> None:
        """No part should end with a worse plan than one of another part that is valid for it."""
        plans = self._best_plans()
        for run in self._runs:
            self._offer_to(run, (plan for plan in plans if not deadline.passed))
        for left, run in zip(range(len(self._runs), 0, -1), self._runs, strict=True):
            run.tidier.finish(deadline.share(1 / left))

    def _best_plans(self) -> list[Plan]:
        return [found.plan for run in self._runs if (found := run.untidied_result().evaluated)]

    def _offer_to(self, run: Run, plans: Iterable[Plan]) -> None:
        for plan in plans:
            if plan not in self._offered[run]:
                self._offered[run].add(plan)
                run.offer([plan])

    def tidy_meanwhile(self) -> bool:
        return any(run.tidier.tidy_meanwhile() for run in self._runs if run.pool.listener)

    def result(self) -> Result:
        posted, *others = results = [run.tidier.result() for run in self._runs]
        variations = tuple(
            replace(
                each,
                name=run.request.name,
                warnings=tuple(warning for warning in each.warnings if warning not in posted.warnings),
                differences=Differences(posted.evaluated, each.evaluated)
                if posted.evaluated and each.evaluated
                else None,
            )
            for run, each in zip(self._runs[1:], others, strict=True)
        )
        is_open = posted.status is Status.OPTIMAL and any(each.status not in _PROVEN for each in results)
        return replace(
            posted,
            status=Status.FEASIBLE if is_open else posted.status,
            own_status=posted.status,
            variations=variations,
        )


class _WithoutStages:
    """Passes on a part's news. The job's stage stays the part's name."""

    def __init__(self, reporter: ProgressReporter) -> None:
        self.notify, self.poll = reporter.notify, reporter.poll

    def begin(self, stage: str, number: int, count: int) -> None:
        pass
