"""The solver's top level. docs/method.md explains it."""

import time
from collections.abc import Iterable

from schemas.inputs.plan import Plan
from schemas.inputs.request import Analysis, Request
from schemas.results.result import Result
from worker.solver.analyses.progress import ProgressReporter, Report
from worker.solver.run import Run
from worker.solver.runtime.deadline import Deadline
from worker.solver.what_if import WhatIf


def solve(
    request: Request,
    report: Report = lambda _progress, _result: None,
    started: float | None = None,
    most_threads: int = 1,
    starts: Iterable[Plan] = (),
) -> Result:
    """`report` gets each better result. The time limit counts from `started`, on the monotonic clock."""
    started = started or time.monotonic()
    if request.analysis is Analysis.WHAT_IF:
        return _solve_variations(request, report, started, most_threads, starts)
    run, ends = Run(request, most_threads), started + request.options.time_limit
    pool, tidier = run.pool, run.tidier
    run.offer(starts)
    pool.listener = reporter = ProgressReporter(report, started, tidier, request.analysis is not Analysis.PLAN)

    def search_ends() -> float:
        return min(pool.patience_ends(), ends - reporter.reserve - (tidier.reserve if pool.latest else 0))

    run.search(Deadline(ends, sooner=search_ends))
    tidier.finish(Deadline(ends - reporter.reserve))
    return reporter.result()


def _solve_variations(
    request: Request, report: Report, started: float, most_threads: int, starts: Iterable[Plan]
) -> Result:
    what_if, ends = WhatIf(request, most_threads, starts), started + request.options.time_limit
    reporter = ProgressReporter(report, started, what_if, plans_can_wait=True)

    def work_ends() -> float:
        return ends - max(reporter.reserve, what_if.report_reserve)

    what_if.search(reporter, Deadline(ends, sooner=lambda: work_ends() - what_if.reserve))
    what_if.finish(Deadline(work_ends()))
    return reporter.result()
