"""The metrics that add up, and blends of them, as tables by task and action. All are signed: more is better."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from schemas.checking.metrics import SUMS
from schemas.common.exact import ZERO, common_unit, total
from schemas.inputs.goals import Blend
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Criterion, Levels, spelled_out
from worker.solver.problem.arrays import Flags
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem
from worker.solver.problem.values import Values

_LEAST_SHARE = 1e-8
_NEGLIGIBLE = 5e-3  # of one unit, or of the smallest amount if that is less


class _Exact(NamedTuple):
    gains: list[list[Fraction]]  # of each action, against not doing the task
    per_position: Fraction
    per_worker: Fraction
    per_tool: list[Fraction]
    constant: Fraction
    displaced: Fraction
    exposed: Fraction


class Coefficients:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._exact, self._floats, self.values = cache(self._tabulate), cache(self._in_floats), cache(self._values)

    def linear(self, criterion: Criterion, levels: Levels | None = None) -> Linear:
        """For a search that has no use for plans below the levels. A blend must not hold the cycle time."""
        levels = spelled_out(levels or {})
        if isinstance(criterion, Blend):
            parts = [
                self.linear(goal.metric, levels).surplus(goal.metric.sign * float(goal.target), float(goal.rate))
                for goal in criterion.goals
            ]
            return Linear.blend(
                parts, self.problem.time.shape, self.problem.tools.count, self.problem.workers_per_position
            )
        linear = self._floats(criterion)
        return linear.above(criterion.sign * float(levels[criterion])) if criterion in levels else linear

    def counted_tools(self, metrics: Iterable[Metric]) -> Flags:
        """By tool: whether it counts in any of these metrics."""
        is_counted = np.zeros(self.problem.tools.count, bool)
        for metric in set(metrics) & set(SUMS) if len(is_counted) else ():
            is_counted |= self._floats(metric).per_tool != 0
        return is_counted

    def is_blurred(self, blend: Blend) -> bool:
        """Whether one goal counts for so little beside the others that rounding could hide it."""
        longest = float(self.problem.total_work * self.problem.instance.tick)
        reaches = [
            longest if goal.metric is Metric.CYCLE_TIME else self._floats(goal.metric).reach for goal in blend.goals
        ]
        sizes = [
            (float(goal.rate), reach, abs(float(goal.target))) for goal, reach in zip(blend.goals, reaches, strict=True)
        ]
        whole = sum(rate * (reach + target) for rate, reach, target in sizes)
        return any(0 < rate * reach < _LEAST_SHARE * whole for rate, reach, _ in sizes)

    def can_hide_a_gain(self, criterion: Criterion, rounding: float) -> bool:
        """Whether two plans can differ by less than this, and by an amount that anyone would care about."""
        if isinstance(criterion, Blend) or criterion not in SUMS or self.values(criterion).step > rounding:
            return False
        linear = self._floats(criterion)
        sizes = np.abs(
            [*linear.per_action.ravel(), linear.per_worker, *linear.per_tool, *linear.exposed * self.problem.urgency]
        )
        return rounding > _NEGLIGIBLE * min(1, sizes[sizes > 0].min(initial=1))

    def next_better(self, metric: Metric, value: Fraction) -> Fraction:
        """No plan's value lies between a plan's and this."""
        return value + metric.sign * self.values(metric).step

    def _tabulate(self, metric: Metric) -> _Exact:
        """Whether a subassembly stays whole is linear too: a task that yields it adds 1, and one that splits it -1."""
        problem, instance, parts = self.problem, self.problem.instance, SUMS[metric]
        left_in = [parts.left_in(instance, task) for task in problem.tasks]
        forgone, constant = list(left_in), total(left_in)
        for each in problem.alternatives.subassemblies if (whole := parts.left_whole(instance)) else ():
            for task in each.splitters:
                forgone[task] += whole
            for task in each.yielders if each.splitters else ():
                forgone[task] -= whole
            constant += ZERO if each.yielders else whole

        def signed(value: Fraction) -> Fraction:
            return value if metric.sign > 0 else -value

        gains = [
            [signed(parts.step(instance, task, action) - otherwise) for action in task.actions]
            for task, otherwise in zip(problem.tasks, forgone, strict=True)
        ]
        per_tool = [signed(parts.tool(tool)) for tool in instance.tool.values()]
        # A station of a two-sided line has one worker. Any other station is a position.
        as_worker = parts.station(instance) if problem.sides > 1 else ZERO
        as_position = parts.station(instance) - as_worker
        return _Exact(
            gains,
            signed(parts.position(instance) + as_position),
            signed(parts.worker(instance) + as_worker),
            per_tool,
            signed(constant),
            signed(parts.displaced),
            signed(parts.exposed),
        )

    def _in_floats(self, metric: Metric) -> Linear:
        exact, width = self._exact(metric), self.problem.time.shape[1]
        per_action = np.array([row + [ZERO] * (width - len(row)) for row in exact.gains], float)
        per_tool = np.array(exact.per_tool, float)
        return Linear(
            per_action,
            float(exact.per_position),
            float(exact.per_worker),
            per_tool,
            float(exact.constant),
            self.problem.workers_per_position,
            float(exact.displaced),
            float(exact.exposed),
            float(self.problem.urgency.sum()) * self.problem.size,
        )

    def _values(self, criterion: Criterion) -> Values:
        if criterion is Metric.CYCLE_TIME:
            return Values(ZERO, self.problem.instance.tick)
        if isinstance(criterion, Blend):
            steps = []
            for goal in criterion.goals:
                offset, step = self.values(goal.metric)
                steps += [goal.rate * step, goal.rate * (offset - goal.metric.sign * goal.target)]
            return Values(ZERO, common_unit(steps))
        exact = self._exact(criterion)
        is_required = self.problem.required.tolist()
        options = (row if required else [ZERO, *row] for required, row in zip(is_required, exact.gains, strict=True))
        repeated = [exact.per_position, exact.per_worker, exact.displaced, *exact.per_tool]
        repeated += [exact.exposed * task.own_urgency for task in self.problem.tasks] if exact.exposed else []
        return Values.of(options, repeated, exact.constant)
