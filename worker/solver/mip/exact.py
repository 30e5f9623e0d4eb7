"""Answers an aim by solving the whole line on CBC."""

import math
from collections.abc import Callable
from contextlib import closing
from enum import Enum, auto
from functools import partial

import mip
import numpy as np

from schemas.checking.checker import violations
from schemas.checking.metrics import SUMS, Metrics
from schemas.inputs.goals import Blend
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Criterion, is_better, metrics_in, spelled_out, stricter
from worker.solver.mip.changeover_rows import labelled_tasks
from worker.solver.mip.line_model import LineModel
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.problem.arrays import PlanArrays, any_action
from worker.solver.problem.layout import Slots
from worker.solver.problem.problem import Problem
from worker.solver.runtime.cbc import optimize
from worker.solver.runtime.deadline import Deadline
from worker.solver.runtime.isolation import CrashError, isolated

_ACCURACY = 1e-10  # of CBC's objective, against the most that any plan can be worth


class Verdict(Enum):
    """Only a finished search proves anything: the bound CBC gives when it stops on time can be false."""

    OPTIMAL = auto()
    INFEASIBLE = auto()


class ExactSolve:
    """A model that holds every plan at least as good as the start."""

    def __init__(
        self,
        pool: PlanPool,
        aim: Aim,
        start: CheckedPlan | None,
        offer: Callable[[PlanArrays], CheckedPlan],
        threads: int = 1,
    ) -> None:
        self.pool, self.aim, self._best, self._offer, self._threads = pool, aim, start, offer, threads
        self.levels = stricter(aim.keep, {aim.metric: aim.metric.of(start.metrics)} if start else {})
        self.positions = self._count_positions()

    def _count_positions(self) -> int:
        """The most positions that a plan within the levels can pay for."""
        problem = self.pool.problem
        possible = problem.possible_actions(problem.capacity(self.levels))
        most_tasks = problem.alternatives.most_of(np.where(any_action(possible), 1.0, -np.inf))
        count = min(problem.most_positions(self.levels), round(most_tasks))
        for metric, level in spelled_out(self.levels).items():
            if metric in SUMS and (linear := self.pool.coefficients.linear(metric)).per_worker_at_best:
                most_gain = problem.alternatives.most_of(np.where(possible, linear.per_action, -np.inf).max(axis=1))
                spare = most_gain + linear.constant - metric.sign * float(level) + 1e-9 * linear.magnitude
                count = math.floor(min(count, spare / -(linear.per_position + linear.per_worker)))
        return max(0, count)

    @property
    def size(self) -> int:
        """About how many coefficients the model has."""
        problem = self.pool.problem
        grouped = 2 * len(problem.rules.apart) + sum(map(len, problem.rules.together))
        slots = Slots.of(problem.layout, self.positions).slot_count
        timed = (problem.sides - 1) * problem.size**2 * (3 + 4 * (problem.loads.product_count + 1))
        labelled = labelled_tasks(problem, problem.possible_actions(problem.capacity(self.levels)))
        arcs = sum(len(tasks) ** 2 for tasks in labelled)
        return slots * (
            timed
            + 10 * arcs
            + (3 + problem.loads.product_count * (3 if problem.loads.safety_factor else 1)) * problem.time.size
            + 3 * len(problem.tools.uses)
            + 2 * grouped
            + 2 * problem.link_count * slots // problem.sides
        )

    def run(self, deadline: Deadline) -> bool:
        """Returns whether more time could help."""
        pool, aim, problem = self.pool, self.aim, self.pool.problem
        possible = problem.possible_actions(problem.capacity(self.levels))
        # With no position only the empty plan is left, which the start accounts for.
        if not self.positions or not problem.can_do_what_is_required(possible):
            return self._conclude(Verdict.OPTIMAL if self._best else Verdict.INFEASIBLE)
        try:
            with closing(isolated(partial(self._solve, deadline), deadline)) as messages:
                for message in messages:
                    if isinstance(message, Verdict):
                        return self._conclude(message)
                    self._take(self._offer(message))
                    if self._best and pool.is_close_enough(aim, aim.metric.of(self._best.metrics)):
                        return True
        except CrashError as error:
            pool.warn(f"CBC crashed ({error}) while improving {aim.metric}, so that is unproven.")
            return False
        return deadline.passed

    def _take(self, found: CheckedPlan) -> None:
        metric = self.aim.metric
        if not self.aim.broken_by(found.metrics) and (
            self._best is None or is_better(metric, metric.of(found.metrics), metric.of(self._best.metrics))
        ):
            self._best = found

    @property
    def _rounding(self) -> float:
        metric = self.aim.metric
        if any(each is Metric.CYCLE_TIME for each in metrics_in(metric)):
            return 0
        return _ACCURACY * self.pool.coefficients.linear(metric, self.levels).magnitude

    def _conclude(self, verdict: Verdict) -> bool:
        with self.pool.proofs_by("full_model"):
            return self._record(verdict)

    def _record(self, verdict: Verdict) -> bool:
        if verdict is Verdict.OPTIMAL and self._best:
            self.pool.prove(self.aim, self.aim.metric.of(self._best.metrics), self._rounding)
        elif verdict is Verdict.INFEASIBLE and not self._best:
            self.pool.refute(self.aim)
        else:
            return False  # CBC contradicts a checked plan
        return True

    def _solve(self, deadline: Deadline, send: Callable[[PlanArrays | Verdict], None]) -> None:
        """In the forked process. Solutions that are only valid within CBC's tolerances are cut off."""
        problem = self.pool.problem
        line = LineModel(self.pool.coefficients, self.aim, self.levels, self.positions)
        line.model.seed = self.pool.options.seed % 2**31
        line.model.threads = self._threads if self._threads > 1 else 0

        def send_if_valid(arrays: PlanArrays) -> None:
            if not violations(problem.instance, problem.to_plan(arrays)):
                send(arrays)

        while True:
            if self._best:
                line.start_from(self._best.arrays)
            status = optimize(line.model, deadline.at_most + 1, lambda names: send_if_valid(line.plan_from(names)))
            if status == mip.OptimizationStatus.INFEASIBLE:
                send(Verdict.INFEASIBLE)
            if status != mip.OptimizationStatus.OPTIMAL:
                return
            arrays = line.solution()
            if not self._cut_off_if_inexact(line, arrays):
                send(arrays)
                if not self._is_worse_than_the_start(arrays):
                    send(Verdict.OPTIMAL)
                return

    def _is_worse_than_the_start(self, arrays: PlanArrays) -> bool:
        """If it is, CBC has made a mistake, and its claim of optimality is ignored."""
        problem, metric = self.pool.problem, self.aim.metric
        value = metric.of(Metrics(problem.instance, problem.to_plan(arrays)))
        start = self.levels.get(metric, value)
        return metric.shortfall(value, start) > 1e-9 * abs(start)

    def _cut_off_if_inexact(self, line: LineModel, arrays: PlanArrays) -> bool:
        problem: Problem = self.pool.problem
        if overloaded := problem.overloaded_stations(arrays, line.capacity):
            for tasks in overloaded if problem.sides == 1 else ():
                line.forbid_load(arrays, tasks)
            if problem.sides > 1:  # the same steps may fit in another order
                line.forbid_plan(arrays)
            return True
        plan = problem.to_plan(arrays)
        broken = self.aim.broken_by(Metrics(problem.instance, plan))
        if broken and self._depends_on_placement(broken[0]):
            line.forbid_plan(arrays)
        elif broken:
            line.forbid_choice(arrays, len(plan) if self.pool.coefficients.linear(broken[0]).per_worker_at_best else 0)
        return bool(broken)

    def _depends_on_placement(self, criterion: Criterion) -> bool:
        """Whether plans with the same steps and as many stations can differ in it."""
        if isinstance(criterion, Blend) or criterion not in SUMS:
            return True
        if self.pool.problem.workers_per_position > 1 and self.pool.coefficients.linear(criterion).per_worker:
            return True
        parts = SUMS[criterion]
        return bool(parts.displaced or parts.exposed or self.pool.coefficients.counted_tools([criterion]).any())
