"""The relaxation that assigns tasks to segments, and leaves out how a segment is split into stations.

CBC solves it, but only its dual values are used. Any prices give a valid bound, and the bound is
computed from them here, so no error of CBC's can make it false.
"""

from collections.abc import Mapping

import mip
import numpy as np

from worker.solver.aims.aim import Criterion
from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.bounds.sizes import station_shares
from worker.solver.problem.arrays import Flags, Floats
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem
from worker.solver.problem.properties import Property
from worker.solver.runtime.cbc import new_model
from worker.solver.runtime.deadline import Deadline

_MOST_LINKS = 20_000  # leaving links out only weakens the bound
_SLACK = 1e-7  # in each link, so that CBC passes back no more worth than it must
_PENALTY = 1e4  # for missing a floor or a required task, against an objective of about 1 per task

Floors = Mapping[Criterion, float]
Terms = dict[int, float]  # coefficients by column


def plain_prices(problem: Problem, objective: Linear, possible: Flags, capacity: int) -> Prices:
    """For `Shape.any_order`, without CBC: each task pays for its time, and precedence is ignored."""
    space = np.where(possible, problem.time, 0) * (-objective.per_station / max(1, capacity))
    allowed = possible & (problem.zone == np.arange(2)[:, None])[..., None]
    worth = np.where(allowed, objective.per_action - space, -np.inf)
    station = np.full(2, -objective.per_station)
    chosen = ((worth > 0) & (worth == worth.max(axis=2, keepdims=True))).astype(float)
    return Prices(
        worth,
        worth,
        np.zeros(allowed.shape[:2]),
        space * allowed,
        station,
        problem.required,
        objective.constant,
        chosen,
        np.zeros(3),
    )


class Relaxation:
    """Columns are the choices (segment, task, action), the station counts, and the surpluses of blends' parts.

    Rows are `terms >= floor`.
    """

    def __init__(
        self,
        problem: Problem,
        objective: Linear,
        floored: Mapping[Criterion, Linear],
        capacity: int,
        segments: tuple[Segment, ...],
    ) -> None:
        self.problem, self.capacity, self.segments = problem, capacity, segments
        self._possible = problem.possible_actions(capacity)
        zone, position = np.array(segments).T
        self._allowed = self._possible & (problem.zone == zone[:, None])[..., None]
        if segments[-1].position:
            self._allowed &= (problem.zone_changes <= position[:, None])[..., None]
        self.choices = np.argwhere(self._allowed)
        self._columns: list[list[tuple[int, int]]] = [[] for _ in range(problem.size)]  # (position, column)
        for column, (segment, task, _) in enumerate(self.choices.tolist()):
            self._columns[task].append((segments[segment].position, column))

        self.model = new_model()
        self.chosen = [self.model.add_var(var_type=mip.BINARY) for _ in range(len(self.choices))]
        self.counts = [self.model.add_var(var_type=mip.INTEGER) for _ in range(len(segments) + 1)]
        self.misses: list[mip.Var] = []
        self._parts = [part for linear in (objective, *floored.values()) for part in linear.parts]
        self._most_surplus = np.array([max(0.0, part.reach + part.constant) / self._unit(part) for part in self._parts])
        self._variables = self.chosen + self.counts + [self.model.add_var(ub=most) for most in self._most_surplus]
        self._rows: list[mip.Constr] = []
        self._entries: list[tuple[int, int, float]] = []

        self._give_each_segment_enough_space()
        self._space_entries = len(self._entries)
        self._do_each_task_at_most_once()
        self._count_all_stations()
        self._surplus_floors = dict(map(self._measure_surplus, self._parts))
        self._floors = {metric: self._add_floor(linear) for metric, linear in floored.items()}
        self._own_entries = len(self._entries)
        self._follow_predecessors()
        self.size = len(self._entries)
        entries = np.array(self._entries).reshape(-1, 3)
        self._row, self._column, self._entry = entries[:, 0].astype(int), entries[:, 1].astype(int), entries[:, 2]
        self._entries.clear()

    # Rules

    def _give_each_segment_enough_space(self) -> None:
        segment, task, action = self.choices.T
        for index in range(len(self.segments)):
            columns = np.flatnonzero(segment == index)
            shares = station_shares(self.problem.time[task[columns], action[columns]], self.capacity)
            for share in shares if Property.TIMES_ADD_UP in self.problem.properties else shares[:1]:
                self._add_row(
                    dict(zip(columns.tolist(), (-share).tolist(), strict=True)) | {len(self.chosen) + index: 1}
                )

    def _do_each_task_at_most_once(self) -> None:
        """Not priced: `Prices.best_worth` keeps this rule exactly."""
        for task, columns in enumerate(self._columns):
            if self.problem.required[task]:
                self.model += self.done(task) + self._new_miss() == 1
            elif len(columns) > 1:
                self.model += self.done(task) <= 1

    def done(self, task: int) -> mip.LinExpr:
        return mip.xsum(self.chosen[column] for _, column in self._columns[task])

    def _follow_predecessors(self) -> None:
        problem, link_ends = self.problem, []
        links = [(task, [earlier]) for task in range(problem.size) for earlier in problem.after_all[task]]
        links += [(task, options) for task, lists in enumerate(problem.or_lists) for options in lists]
        for task, options in links[:: 1 + sum(len(options) for _, options in links) // _MOST_LINKS]:
            if not self.segments[-1].position and problem.required[options].any():
                continue
            for position in dict(self._columns[task]):
                terms = {column: 1.0 for other in options for at, column in self._columns[other] if at <= position}
                terms |= {column: -1.0 for at, column in self._columns[task] if at <= position}
                self._add_row(terms, -_SLACK)
                link_ends += [(len(self._rows) - 1, position, other, 1) for other in options if other != task]
                link_ends.append((len(self._rows) - 1, position, task, -1))
        self._link_ends = np.array(link_ends, np.int64).reshape(-1, 4)

    def _count_all_stations(self) -> None:
        *parts, whole = range(len(self.chosen), len(self.chosen) + len(self.counts))
        for sign in (1.0, -1.0):
            self._add_row(dict.fromkeys(parts, sign) | {whole: -sign})

    def _measure_surplus(self, part: Linear) -> tuple[int, float]:
        """Returns the row and its floor. A part that cannot reach 0 needs no more than a row that never binds."""
        coefficients, scale = self._coefficients(part)
        unit, column = self._unit(part), len(self._variables) - len(self._parts) + self._parts.index(part)
        floor = max(part.constant - part.tolerance, -2 * part.reach) / unit
        self._add_row(dict(enumerate((-scale / unit * coefficients).tolist())) | {column: 1}, floor)
        return len(self._rows) - 1, floor

    def _unit(self, part: Linear) -> float:
        return max(float(np.abs(part.per_action).max()), -part.per_station) or 1.0

    def _add_floor(self, linear: Linear) -> tuple[int, Linear, float]:
        coefficients, scale = self._coefficients(linear)
        self._add_row(dict(enumerate(coefficients.tolist())), miss=self._new_miss())
        return len(self._rows) - 1, linear, scale

    def _add_row(self, terms: Terms, floor: float = 0, miss: mip.Var | None = None) -> None:
        self._entries += ((len(self._rows), column, entry) for column, entry in terms.items())
        expression = {self._variables[column]: entry for column, entry in terms.items() if entry}
        if miss is not None:
            expression[miss] = 1
        self._rows.append(self.model.add_constr(mip.LinExpr(expr=expression, const=-floor, sense=">")))

    def _new_miss(self) -> mip.Var:
        """Keeps the relaxation feasible, so that there are always prices."""
        self.misses.append(self.model.add_var())
        return self.misses[-1]

    def _coefficients(self, linear: Linear) -> tuple[Floats, float]:
        """By column, divided by the largest; and that divisor."""
        per_choice = linear.per_action[self.choices[:, 1], self.choices[:, 2]]
        surpluses = [-self._unit(part) * (part in linear.parts) for part in self._parts]
        coefficients = np.concatenate([per_choice, np.full(len(self.segments), linear.per_station), [0], surpluses])
        scale = float(np.abs(coefficients).max()) or 1.0
        return coefficients / scale, scale

    # Solving

    def maximise(self, objective: Linear, largest: float = 1) -> float:
        """Sets the objective, scaled to this largest coefficient. Returns what one of its units is worth."""
        coefficients, scale = self._coefficients(objective)
        weights = (-largest * coefficients).tolist() + [_PENALTY] * len(self.misses)
        self.model.objective = mip.LinExpr(self._variables + self.misses, weights)
        return scale / largest

    def solution(self) -> Floats:
        return self._by_choice(np.array([chosen.x for chosen in self.chosen]), 0)

    def prices(
        self, objective: Linear, shape: Shape, floors: Floors, deadline: Deadline, fill: float = 1
    ) -> Prices | None:
        """None if CBC did not finish. A `fill` below 1 chooses tasks as if there were fewer stations."""
        row_floors, scale = self._restrict(shape, floors, fill), self.maximise(objective)
        if self.model.optimize(max_seconds=deadline.remaining + 1e-3, relax=True) != mip.OptimizationStatus.OPTIMAL:
            return None
        dual = scale * np.array([row.pi for row in self._rows]).clip(0)
        paid = dual[self._row] * self._entry

        def paid_in_first(entries: int) -> Floats:
            return np.bincount(self._column[:entries], paid[:entries], len(self._variables)).astype(float)

        gross, choices = scale * self._coefficients(objective)[0], len(self.chosen)
        worth, space = gross + paid_in_first(self.size), paid_in_first(self._space_entries)
        per_count, per_surplus = np.split(worth[choices:], [len(self.counts)])
        from_counts = np.maximum(per_count * shape.fewest, per_count * shape.most).sum()
        from_surpluses = per_surplus.clip(0) @ self._most_surplus
        row, position, task, sign = self._link_ends.T
        transfer = np.zeros(self._allowed.shape[:2])
        np.add.at(transfer, (position, task), sign * dual[row])
        rounding = 1e-14 * (np.abs(paid).sum() + dual @ np.abs(row_floors))
        return Prices(
            worth=self._by_choice(worth[:choices], -np.inf),
            own_worth=self._by_choice((gross + paid_in_first(self._own_entries))[:choices], -np.inf),
            transfer=transfer,
            space=self._by_choice(-space[:choices], 0),
            station=space[choices : choices + len(self.segments)],
            required=self.problem.required,
            constant=objective.constant + float(from_counts + from_surpluses - dual @ row_floors + rounding),
            chosen=self.solution(),
            counts=np.array([count.x for count in self.counts]),
        )

    def _restrict(self, shape: Shape, floors: Floors, fill: float) -> Floats:
        """Returns each row's floor."""
        for count, fewest, most in zip(self.counts, shape.fewest, shape.most, strict=True):
            count.lb, count.ub = fewest, fill * most
        row_floors = np.zeros(len(self._rows))
        row_floors[list(self._surplus_floors)] = list(self._surplus_floors.values())
        for metric, (row, linear, scale) in self._floors.items():
            row_floors[row] = (floors[metric] - linear.constant - linear.tolerance) / scale
            self._rows[row].rhs = row_floors[row] - _SLACK
        return row_floors

    def _by_choice(self, values: Floats, elsewhere: float) -> Floats:
        table = np.full(self._allowed.shape, elsewhere, float)
        table[self._allowed] = values
        return table
