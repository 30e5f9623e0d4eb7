"""The objective of the full model, and the rows that keep the levels of earlier stages."""

from functools import cached_property
from itertools import chain

import mip

from schemas.checking.metrics import SUMS
from schemas.inputs.goals import Blend, Goal
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Criterion, Levels
from worker.solver.mip.exposure_rows import exposure
from worker.solver.mip.load_rows import linear_work
from worker.solver.mip.variables import ROW_SCALE, ROW_SLACK, Variables
from worker.solver.problem.arrays import LEFT_IN
from worker.solver.problem.coefficients import Coefficients
from worker.solver.runtime.cbc import OBJECTIVE_SCALE


class Objective:
    def __init__(self, line: Variables, coefficients: Coefficients, aim: Aim, levels: Levels) -> None:
        self._line, self._coefficients, self._aim, self._levels = line, coefficients, aim, levels

    def keep_earlier_levels(self) -> None:
        """Levels on the size of the line and of its stations are kept by the size of the model, and one row."""
        line = self._line
        if line.layout.sides > 1:
            line.model += mip.xsum(line.opened.values()) <= line.problem.most_stations(self._levels)
        for criterion, level in self._aim.keep.items():
            if criterion not in (Metric.CYCLE_TIME, Metric.STATIONS, Metric.POSITIONS):
                self._line.model += (
                    _scaled(self._value(criterion) - criterion.sign * float(level), ROW_SCALE) >= -ROW_SLACK
                )

    def set_objective(self) -> None:
        value = self._value(self._aim.metric)
        self._line.model.objective = mip.minimize(-1 * _scaled(value - value.const, OBJECTIVE_SCALE))

    def _value(self, criterion: Criterion) -> mip.LinExpr:
        """Signed, so that more is better."""
        if isinstance(criterion, Blend):
            return mip.xsum(-float(goal.rate) * self._shortfall(goal) for goal in criterion.goals)
        if criterion is Metric.CYCLE_TIME:
            largest = self._line.model.add_var()
            for work in (*(work for *_, work in linear_work(self._line)), *self._line.ends):
                self._line.model += work <= largest
            return -float(self._line.problem.instance.tick) / self._line.tick * largest
        linear = self._coefficients.linear(criterion, self._levels)
        terms = {variable: float(linear.per_action[key]) for key, variable in self._line.chosen.items()}
        terms |= dict.fromkeys(self._line.opened.values(), linear.per_worker)
        for opened in self._line.position_opened.values():
            terms[opened] = terms.get(opened, 0) + linear.per_position
        terms |= dict.fromkeys(chain(*self._line.further_workers.values()), linear.per_worker)
        for (_, tool, _), holders in (*self._line.equipped.items(), *self._line.further_equipped.items()):
            terms[holders] = float(linear.per_tool[tool])
        for (task, action, slot), placed in self._line.placed.items() if linear.displaced else ():
            if self._line.problem.place_today[task, action] not in (LEFT_IN, self._line.layout.place[slot]):
                terms[placed] = linear.displaced
        value = mip.LinExpr(expr=terms, const=linear.constant)
        return value + linear.exposed * self._exposure if linear.exposed else value

    @cached_property
    def _exposure(self) -> mip.LinExpr:
        return exposure(self._line)

    def _shortfall(self, goal: Goal) -> mip.LinExpr:
        """The part that no plan can avoid is a constant, so that a distant target does not spoil the row's scale."""
        miss = goal.metric.sign * float(goal.target) - self._value(goal.metric)
        unit = max(map(abs, miss.expr.values()), default=0) / ROW_SCALE or 1
        largest_value = self._line.problem.max_workers if goal.metric in SUMS else ROW_SCALE  # of any variable
        reach = sum(abs(weight) for weight in miss.expr.values()) * largest_value
        certain, avoidable = max(0.0, miss.const - reach), self._line.model.add_var()
        if miss.const > -reach:
            self._line.model += avoidable >= (miss - certain) * (1 / unit)
        return unit * avoidable + certain


def _scaled(expression: mip.LinExpr, largest: float) -> mip.LinExpr:
    return expression * (largest / (max(map(abs, expression.expr.values()), default=0) or 1))
