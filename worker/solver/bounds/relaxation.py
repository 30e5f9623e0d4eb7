"""The relaxation that assigns tasks to segments, and leaves out how a segment is split into stations.

CBC solves it, but only its dual values are used. Any prices give a valid bound, and the bound is
computed from them here, so no error of CBC's can make it false.
"""

import math
from collections.abc import Iterator, Mapping

import mip
import numpy as np

from worker.solver.aims.aim import Criterion
from worker.solver.bounds.priced_rows import PricedRows
from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.bounds.sizes import station_shares
from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.problem.problem import Problem
from worker.solver.problem.properties import Property
from worker.solver.runtime.cbc import new_model
from worker.solver.runtime.deadline import Deadline

_MOST_LINKS = 20_000  # leaving links out only weakens the bound
_MOST_LATE_POSITIONS = 20
_SLACK = 1e-7  # in each link, so that CBC passes back no more worth than it must
_ACCURACY = 1e-3  # of a bound, against an objective of about 1 per task
_PENALTY = 1e4  # for missing a floor or a required task, against an objective of about 1 per task

Floors = Mapping[Criterion, float]
Terms = dict[int, float]  # coefficients by column


class Relaxation:
    """Columns are the choices (segment, task, action), the counts of workers, the counts of workers with
    each tool in each segment, and the surpluses of blends' parts.

    Rows are `terms >= floor`.
    """

    is_complete = True  # its model holds every plan, so its best solution in whole numbers is a bound

    def __init__(
        self,
        problem: Problem,
        objective: Linear,
        floored: Mapping[Criterion, Linear],
        tool_uses: Ints,
        capacity: int,
        segments: tuple[Segment, ...],
        sizings: tuple[Floats, ...] = (),
    ) -> None:
        """Each of `sizings` is by task and action, and gives shares that add up to 1 at most in any station."""
        self.problem, self.capacity, self.segments, self.sizings = problem, capacity, segments, sizings
        self._possible = problem.possible_actions(capacity)
        self._allowed = np.stack([self._possible & (problem.zone == each.zone)[:, None] for each in segments])
        for allowed, (_, _, most_changes) in zip(self._allowed, segments, strict=True):
            if most_changes is not None:
                allowed[problem.zone_changes > most_changes] = False
        self.choices = np.argwhere(self._allowed)
        self._columns: list[list[tuple[int, int]]] = [[] for _ in range(problem.size)]  # (position, column)
        for column, (segment, task, _) in enumerate(self.choices.tolist()):
            self._columns[task].append((segments[segment].position, column))

        self.model = new_model()
        self.chosen = [self.model.add_var(var_type=mip.BINARY) for _ in range(len(self.choices))]
        self.counts = [self.model.add_var(var_type=mip.INTEGER) for _ in range(len(segments) + 1)]
        self._tool_steps = self._find_steps_by_tool(tool_uses)
        self.tool_counts = [self.model.add_var(var_type=mip.INTEGER) for _ in self._tool_steps]
        self._tool_segment, self._tool = np.array(list(self._tool_steps), np.int64).reshape(-1, 2).T
        self.misses: list[mip.Var] = []
        self._parts = [part for linear in (objective, *floored.values()) for part in linear.parts]
        self._most_surplus = np.array([max(0.0, part.reach + part.constant) / self._unit(part) for part in self._parts])
        surpluses = [self.model.add_var(ub=most) for most in self._most_surplus]
        self._variables = self.chosen + self.counts + self.tool_counts + surpluses
        self._rows: list[mip.Constr] = []
        self._entries: list[tuple[int, int, float]] = []
        self._fixed_floors: dict[int, float] = {}  # by row, where it is not 0

        self._add_space_rows()
        self._space_entries = len(self._entries)
        self._do_each_task_at_most_once()
        self._count_all_stations()
        self._late_rows = dict(self._leave_room_for_late_tasks())
        self._fixed_floors |= dict(map(self._measure_surplus, self._parts))
        self._floors = {metric: self._add_floor(linear) for metric, linear in floored.items()}
        self._do_alternatives_at_most_once()
        for pair in problem.rules.clashing(problem.most_work(capacity)):
            self._do_at_most_one_of(list(pair))
        self._own_entries = len(self._entries)
        self._link_ends: list[tuple[int, int, int, int]] = []  # row, position, task and sign
        self._follow_predecessors()
        self._first_subassembly_row = len(self._rows)
        self._split_only_what_is_there()
        self.size = len(self._entries)
        entries = np.array(self._entries).reshape(-1, 3)
        self._row, self._column, self._entry = entries[:, 0].astype(int), entries[:, 1].astype(int), entries[:, 2]
        self._link_end_table = np.array(self._link_ends, np.int64).reshape(-1, 4)
        self._entries.clear()
        self._link_ends.clear()

    def _find_steps_by_tool(self, tool_uses: Ints) -> dict[tuple[int, int], list[int]]:
        """By segment and tool: the columns of the choices that use it."""
        column = np.full(self._allowed.shape, -1)
        column[self._allowed] = np.arange(len(self.choices))
        steps: dict[tuple[int, int], list[int]] = {}
        for segment, columns in enumerate(column[:, tool_uses[:, 0], tool_uses[:, 1]]):
            for tool, each in zip(tool_uses[columns >= 0, 2].tolist(), columns[columns >= 0].tolist(), strict=True):
                steps.setdefault((segment, tool), []).append(each)
        return steps

    # Rules

    def _add_space_rows(self) -> None:
        self._give_each_tool_enough_stations()
        self._give_each_segment_enough_space()

    def _give_each_tool_enough_stations(self) -> None:
        """A station with a tool can use it for the cycle time, less the tool's own time."""
        time = self.problem.time[self.choices[:, 1], self.choices[:, 2]]
        for count, ((_, tool), columns) in enumerate(self._tool_steps.items(), len(self.chosen) + len(self.counts)):
            share = time[columns] / max(1, self.capacity - self.problem.tools.least_time[tool])
            self._add_row(dict(zip(columns, (-share).tolist(), strict=True)) | {count: 1})

    def _give_each_segment_enough_space(self) -> None:
        """For each product. Sizes that round up hold only where a station has one worker."""
        problem, (segment, task, action) = self.problem, self.choices.T
        sizes, first_tool = problem.sizes(self.capacity)[task, action], len(self.chosen) + len(self.counts)
        for index, product in np.ndindex(len(self.segments), problem.loads.product_count):
            columns, count = np.flatnonzero(segment == index), {len(self.chosen) + index: 1.0}
            plain, *others = station_shares(sizes[columns, product], self.capacity)
            tool_share = problem.tools.least_time_by_product[self._tool, product] / max(1, self.capacity)
            tools = {
                first_tool + each: -tool_share[each] for each in np.flatnonzero(self._tool_segment == index).tolist()
            }
            self._add_row(dict(zip(columns.tolist(), (-plain).tolist(), strict=True)) | count | tools)
            others += [sizing[task[columns], action[columns]] for sizing in self.sizings]
            for share in others if Property.TIMES_ADD_UP in problem.properties else ():
                self._add_row(dict(zip(columns.tolist(), (-share).tolist(), strict=True)) | count)

    def _do_each_task_at_most_once(self) -> None:
        """These rows get no price, since `Prices.best_worth` keeps the rule exactly."""
        for task, columns in enumerate(self._columns):
            if self.problem.required[task]:
                self.model += self.done(task) + self._new_miss() == 1
            elif len(columns) > 1:
                self.model += self.done(task) <= 1

    def done(self, task: int) -> mip.LinExpr:
        return mip.xsum(self.chosen[column] for _, column in self._columns[task])

    def _follow_predecessors(self) -> None:
        problem = self.problem
        links = [(task, [earlier]) for task in range(problem.size) for earlier in problem.after_all[task]]
        links += [
            (number, problem.numbers(task.after_any)) for number, task in enumerate(problem.tasks) if task.after_any
        ]
        for task, options in links[:: 1 + sum(len(options) for _, options in links) // _MOST_LINKS]:
            if self.segments[-1].position or not problem.required[options].any():
                self._add_link([task], options)

    def _add_link(self, later: list[int], earlier: list[int]) -> None:
        """By each position, no more of the later tasks are done than of the earlier ones."""
        for position in sorted({position for task in later for position, _ in self._columns[task]}):
            self._add_row(self._done_by(earlier, position, 1) | self._done_by(later, position, -1), -_SLACK)
            self._link_ends += [(len(self._rows) - 1, position, task, 1) for task in earlier if task not in later]
            self._link_ends += [(len(self._rows) - 1, position, task, -1) for task in later]

    def _done_by(self, tasks: list[int], position: float, sign: float) -> Terms:
        return {column: sign for task in tasks for at, column in self._columns[task] if at <= position}

    def _do_alternatives_at_most_once(self) -> None:
        """For the tasks that yield one subassembly. That limits those that split it too."""
        for each in self.problem.alternatives.subassemblies:
            if len(each.yielders) > 1:
                self._do_at_most_one_of(each.yielders)

    def _do_at_most_one_of(self, tasks: list[int]) -> None:
        if terms := self._done_by(tasks, math.inf, -1):
            self._fixed_floors[len(self._rows)] = -1
            self._add_row(terms, -1 - _SLACK)

    def _split_only_what_is_there(self) -> None:
        """These are the flow rows of a hyperpath, and a required subassembly has one for each direction."""
        for each in self.problem.alternatives.subassemblies:
            if each.yielders:
                self._add_link(each.splitters, each.yielders)
            else:
                self._do_at_most_one_of(each.splitters)
            if each.is_required:
                terms = self._done_by(each.yielders, math.inf, -1) | self._done_by(each.splitters, math.inf, 1)
                self._fixed_floors[len(self._rows)] = floor = 0 if each.yielders else 1
                self._add_row(terms, floor - _SLACK, self._new_miss())

    def _count_all_stations(self) -> None:
        *parts, whole = range(len(self.chosen), len(self.chosen) + len(self.counts))
        for sign in (1.0, -1.0):
            self._add_row(dict.fromkeys(parts, sign) | {whole: -sign})

    def _leave_room_for_late_tasks(self) -> Iterator[tuple[int, int]]:
        """The tasks that must wait for a position must fit the stations from there on. Yields rows and positions."""
        problem, (_, task, action) = self.problem, self.choices.T
        if not problem.rules.earliest.any():
            return
        first = problem.rules.first_positions(problem.most_work(self.capacity))[task]
        sizings = station_shares(problem.sizes(self.capacity)[task, action].min(axis=1), self.capacity)
        positions = np.unique(problem.rules.earliest[problem.rules.earliest > 0])
        for position in positions[:: 1 + len(positions) // _MOST_LATE_POSITIONS].tolist():
            columns = np.flatnonzero(first >= position)
            rounded = max(sizings, key=lambda each: each[columns].sum())
            shares = [sizings[0]]
            if Property.TIMES_ADD_UP in problem.properties:
                shares += [each[task, action] for each in self.sizings] + ([] if rounded is sizings[0] else [rounded])
            for share in shares:
                yield len(self._rows), position
                self._add_row(
                    dict(zip(columns.tolist(), (-share[columns]).tolist(), strict=True)), miss=self._new_miss()
                )

    def _measure_surplus(self, part: Linear) -> tuple[int, float]:
        """Returns the row and its floor. A part that cannot reach 0 needs no more than a row that never binds."""
        coefficients, scale = self._coefficients(part)
        unit, column = self._unit(part), len(self._variables) - len(self._parts) + self._parts.index(part)
        floor = max(part.constant - part.tolerance, -2 * part.reach) / unit
        self._add_row(dict(enumerate((-scale / unit * coefficients).tolist())) | {column: 1}, floor)
        return len(self._rows) - 1, floor

    def _unit(self, part: Linear) -> float:
        return max(float(np.abs(part.per_action).max()), -part.per_worker_at_best, -part.per_tool.min(initial=0)) or 1.0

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
        """A slack variable with a high penalty. It keeps the relaxation feasible, so that there are always prices."""
        self.misses.append(self.model.add_var())
        return self.misses[-1]

    def _coefficients(self, linear: Linear) -> tuple[Floats, float]:
        """The coefficients by column, divided by the largest of them, and that divisor."""
        per_choice = linear.per_action[self.choices[:, 1], self.choices[:, 2]]
        surpluses = [-self._unit(part) if part in linear.parts else 0 for part in self._parts]
        per_count = [linear.per_worker_at_best] * len(self.segments) + [0]
        coefficients = np.concatenate([per_choice, per_count, linear.per_tool[self._tool], surpluses])
        scale = float(np.abs(coefficients).max()) or 1.0
        return coefficients / scale, scale

    def rule_out(self, core: Flags) -> None:
        """Adds a row against doing a marked action of every marked task. `core` is by task and action."""
        columns = np.flatnonzero(core[self.choices[:, 1], self.choices[:, 2]])
        row, floor = len(self._rows), 1 - int(core.any(axis=1).sum())
        self._fixed_floors[row] = floor
        self._add_row(dict.fromkeys(columns.tolist(), -1), floor - _SLACK, self._new_miss())
        self._entries.clear()
        self._row, self._column = np.append(self._row, np.full(len(columns), row)), np.append(self._column, columns)
        self._entry, self.size = np.append(self._entry, -np.ones(len(columns))), self.size + len(columns)

    # Solving

    def maximise(self, objective: Linear, largest: float = 1) -> float:
        """Sets the objective, scaled to this largest coefficient. Returns what one of its units is worth."""
        coefficients, scale = self._coefficients(objective)
        weights = (-largest * coefficients).tolist() + [_PENALTY] * len(self.misses)
        self.model.objective = mip.LinExpr(self._variables + self.misses, weights)
        return scale / largest

    def solution(self) -> Floats:
        return self._by_choice(np.array([chosen.x for chosen in self.chosen]), 0)

    def solution_tools(self) -> Ints:
        """Of a solution in whole numbers: each tool, once for each worker who has it."""
        return np.repeat(self._tool, [round(count.x) for count in self.tool_counts])

    def prices(
        self,
        objective: Linear,
        shape: Shape,
        floors: Floors,
        deadline: Deadline,
        fill: float = 1,
        cutoff: float = -math.inf,
    ) -> Prices | None:
        """None if CBC did not finish. A `fill` below 1 chooses tasks as if there were fewer stations.

        It may stop early once the bound is no higher than `cutoff`.
        """
        row_floors, scale = self._restrict(shape, floors, fill), self.maximise(objective)
        if (dual := self._solve(scale, deadline)) is None:
            return None
        gross, solution = scale * self._coefficients(objective)[0], self._solution()
        prices = self._prices_from(dual, gross, objective.constant, shape, row_floors, solution)
        if self._first_subassembly_row == len(self._rows) or self.segments[-1].position:
            return prices
        # Off the relaxation's own route, CBC's prices for subassemblies are arbitrary. Exact ones steer better.
        dual[self._first_subassembly_row :] = 0
        exact = self._prices_from(dual, gross, objective.constant, shape, row_floors, solution)
        exact = exact.with_subassemblies_priced(self.problem)
        return exact if exact.bound <= prices.bound + _ACCURACY * scale else prices

    def priced_rows(
        self, objective: Linear, shape: Shape, floors: Floors, is_allowed: Flags, deadline: Deadline
    ) -> PricedRows | None:
        """For a fixed shape, with no tools and no blends. None if CBC did not finish, or found no solution.

        `is_allowed` is by task and action, with one more column for being left in.
        """
        row_floors, steps = self._restrict(shape, floors, fill=1), (self.choices[:, 1], self.choices[:, 2])
        is_ruled_out = ~is_allowed[steps]
        is_sure = ~is_ruled_out & (is_allowed.sum(axis=1) == 1)[steps[0]]
        narrowed = [(self.chosen[column], is_sure[column]) for column in np.flatnonzero(is_ruled_out | is_sure)]
        for variable, value in narrowed:
            variable.lb = variable.ub = float(value)
        dual = self._solve(self.maximise(objective), deadline)
        chosen = None if dual is None else self.solution().sum(axis=0)
        for variable, _ in narrowed:
            variable.lb, variable.ub = 0, 1
        if dual is None or chosen is None:
            return None
        is_step = self._column < len(self.chosen)
        of_counts = self._entry[~is_step] * np.array(shape.most)[self._column[~is_step] - len(self.chosen)]
        row_floors -= np.bincount(self._row[~is_step], of_counts, len(row_floors))
        _, task, action = self.choices[self._column[is_step]].T
        return PricedRows(task, action, self._row[is_step], self._entry[is_step], row_floors, dual, chosen)

    def _solve(self, scale: float, deadline: Deadline) -> Floats | None:
        """The dual values, in the objective's own unit."""
        if self.model.optimize(max_seconds=deadline.remaining + 1e-3, relax=True) != mip.OptimizationStatus.OPTIMAL:
            return None
        dual: Floats = scale * np.array([row.pi for row in self._rows], float).clip(0)
        return dual

    def _solution(self) -> tuple[Floats, Floats]:
        return self.solution(), np.array([count.x for count in self.counts])

    def _prices_from(
        self,
        dual: Floats,
        gross: Floats,
        constant: float,
        shape: Shape,
        row_floors: Floats,
        solution: tuple[Floats, Floats],
    ) -> Prices:
        """`gross` is the objective by column, and `constant` is the objective's."""
        paid = dual[self._row] * self._entry

        def paid_in_first(entries: int) -> Floats:
            return np.bincount(self._column[:entries], paid[:entries], len(self._variables)).astype(float)

        ends = np.cumsum([len(self.chosen), len(self.counts), len(self.tool_counts)])
        worth, per_count, per_tool, per_surplus = np.split(gross + paid_in_first(self.size), ends)
        space, station_space, tool_space, _ = np.split(paid_in_first(self._space_entries), ends)
        constant += np.maximum(per_count * shape.fewest, per_count * shape.most).sum()
        constant += per_tool.clip(0) @ np.array(shape.most)[self._tool_segment]
        constant += per_surplus.clip(0) @ self._most_surplus - dual @ row_floors
        row, position, task, sign = self._link_end_table.T
        transfer = np.zeros(self._allowed.shape[:2])
        np.add.at(transfer, (position, task), sign * dual[row])
        rounding = 1e-14 * (np.abs(paid).sum() + dual @ np.abs(row_floors))
        return Prices(
            worth=self._by_choice(worth, -np.inf),
            own_worth=self._by_choice((gross + paid_in_first(self._own_entries))[: ends[0]], -np.inf),
            space=self._by_choice(-space, 0),
            chosen=solution[0],
            tool=self._by_tool(tool_space),
            tool_worth=self._by_tool(per_tool.clip(max=0)),
            transfer=transfer,
            station=station_space[:-1],
            counts=solution[1],
            required=self.problem.required,
            constant=float(constant + rounding),
        )

    def _restrict(self, shape: Shape, floors: Floors, fill: float) -> Floats:
        """Returns each row's floor."""
        for count, fewest, most in zip(self.counts, shape.fewest, shape.most, strict=True):
            count.lb, count.ub = fewest, fill * most
        row_floors = np.zeros(len(self._rows))
        row_floors[list(self._fixed_floors)] = list(self._fixed_floors.values())
        for row, position in self._late_rows.items():
            row_floors[row] = self._rows[row].rhs = -max(0, shape.most[-1] - position)
        for metric, (row, linear, scale) in self._floors.items():
            row_floors[row] = (floors[metric] - linear.constant - linear.tolerance) / scale
            self._rows[row].rhs = row_floors[row] - _SLACK
        return row_floors

    def _by_choice(self, values: Floats, elsewhere: float) -> Floats:
        table = np.full(self._allowed.shape, elsewhere, float)
        table[self._allowed] = values
        return table

    def _by_tool(self, values: Floats) -> Floats:
        table = np.zeros((len(self.segments), self.problem.tools.count))
        table[self._tool_segment, self._tool] = values
        return table
