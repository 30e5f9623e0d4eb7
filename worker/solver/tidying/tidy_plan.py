"""Tidies one plan."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from schemas.common.exact import total
from schemas.inputs.metric import Metric
from schemas.results.evaluated_plan import EvaluatedPlan
from worker.solver.aims.aim import Aim
from worker.solver.engines.base import BaseEngine
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import CheckedPlan
from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, NEVER, Floats, Ints, PlanArrays
from worker.solver.problem.layout import Slots
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.annealing.anneal import Placed, Weights, anneal
from worker.solver.search.annealing.editable_plan import EditablePlan
from worker.solver.search.scoring import Scoring
from worker.solver.search.smoothing import Smoother, Workload, as_set
from worker.solver.tidying.selections import equal_selections

# Shares of the time for the fewest stations. Where a station costs something, the solve has already sought them.
_FREE_STATIONS_SHARE, _PAID_STATIONS_SHARE = 0.5, 0.15
_QUICK_SECONDS, _MOST_EXACT_SECONDS = 0.005, 0.6
_FIRST_MOVES_PER_TASK, _MOVES_PER_SECOND = 1_000, 4e6
_MOST_ANNEALING_RUNS = 4
_COST_OF_A_MOVE_TOO_MANY = 100


class TidyPlan:
    """As the pool's collector, it holds the tidiest plan that is no worse than the first on the given metrics."""

    def __init__(
        self, engine: BaseEngine, smoother: Smoother | None, plan: CheckedPlan, metrics: Sequence[Metric]
    ) -> None:
        self._engine, self._smoother, self._pool = engine, smoother, engine.pool
        self._values = {metric: plan.metrics[metric] for metric in metrics}
        self._aim = Aim(Metric.STATIONS, {metric: plan.metrics[metric] for metric in metrics})
        self.best = plan
        self._pool.collectors = [self]

    def keep(self, found: CheckedPlan) -> bool:
        if self._aim.broken_by(found.metrics) or _untidiness(found) >= _untidiness(self.best):
            return False
        self.best = found
        return True

    def candidates(self, _aim: Aim) -> Iterable[CheckedPlan]:
        return [self.best]

    def run(self, deadline: Deadline) -> bool:
        """Returns whether nothing tidier is left to find."""
        problem = self._pool.problem
        if problem.workers_per_position > 1:
            self._have_fewer(Metric.WORKERS, deadline)
            self._aim = Aim(Metric.STATIONS, {**self._aim.keep, Metric.WORKERS: self.best.metrics[Metric.WORKERS]})
        self._have_fewer(Metric.POSITIONS if problem.sides > 1 else Metric.STATIONS, deadline)
        if not self.best.imbalance:
            return True
        subproblem = self._engine.subproblem(self._aim)
        if self._search_exactly(subproblem, deadline.within(_QUICK_SECONDS)):
            return True
        self._anneal(subproblem, deadline.share(0.3 if self._smoother else 1))
        self._smooth_the_clean_stations(subproblem, deadline.within(_MOST_EXACT_SECONDS).share(0.3))
        return self._search_exactly(subproblem, deadline.within(_MOST_EXACT_SECONDS))

    def _have_fewer(self, count: Metric, deadline: Deadline) -> None:
        if count not in self._values and self.best.metrics[count] > 1:
            linears = map(self._pool.coefficients.linear, self._summed)
            is_paid = any(linear.per_worker_at_best for linear in linears)
            share = _PAID_STATIONS_SHARE if is_paid else _FREE_STATIONS_SHARE
            aim = Aim(count, self._aim.keep)
            if count is Metric.POSITIONS:
                self._pool.offer(self._engine.subproblem(aim).shortened(self.best.arrays))
            self._engine.improve(aim, deadline.share(share))

    @property
    def _summed(self) -> dict[Metric, float]:
        return {each: each.sign * float(value) for each, value in self._values.items() if each is not Metric.CYCLE_TIME}

    def _search_exactly(self, subproblem: Subproblem, deadline: Deadline) -> bool:
        """Branch and bound for each choice of tasks and actions of equal worth. Returns whether it was complete."""
        if self._smoother is None:
            return False
        settled, seconds = set[bytes](), _QUICK_SECONDS / 5
        while not deadline.passed:  # in rounds, so that no hard choice takes all the time
            start, is_complete = self.best, True
            for choice, budgets in equal_selections(subproblem, start.arrays, len(start.plan), self._summed):
                if deadline.passed:
                    return False
                if choice.tobytes() in settled:
                    continue
                if self._smooth(subproblem, choice, budgets, deadline.within(seconds)):
                    settled.add(choice.tobytes())
                else:
                    is_complete = False
            if is_complete and self.best is start:  # or else the choices near the new plan are still to be tried
                return True
            seconds *= 8
        return False

    def _smooth(self, subproblem: Subproblem, choice: Ints, budgets: Floats, deadline: Deadline) -> bool:
        assert self._smoother
        workload = self._workload(subproblem, choice, budgets)
        imbalance = float(self.best.imbalance / subproblem.problem.instance.tick**2)
        station, is_complete = self._smoother.improve(workload, imbalance, deadline)
        if station is not None:
            self._pool.offer(PlanArrays.unstaffed(station, choice.clip(0)))
        return is_complete

    def _smooth_the_clean_stations(self, subproblem: Subproblem, deadline: Deadline) -> None:
        """Smooths with the hazardous stations fixed and counted as full, since their idle time loosens the bound."""
        problem, plan, action = subproblem.problem, self.best, self.best.arrays.action
        if (
            not (self._smoother and problem.instance.cycle_time)
            or Metric.MOVES in self._values
            or len(subproblem.tool_uses)
        ):
            return
        workload = self._workload(
            subproblem, np.where(self.best.arrays.station == LEFT_IN, LEFT_IN, action), np.zeros(0)
        )
        imbalance, full = float(plan.imbalance / problem.instance.tick**2), workload.least_pace - workload.capacity
        for number, tasks in enumerate(problem.sequence(self.best.arrays)):
            if problem.zone[tasks[0]] == HAZARDOUS:
                imbalance += full**2 - (workload.least_pace - workload.time[tasks].sum()) ** 2
                workload.earliest[tasks] = workload.latest[tasks] = number
                workload.time[tasks] = [workload.capacity] + [0] * (len(tasks) - 1)
        if (station := self._smoother.improve(workload, imbalance, deadline)[0]) is not None:
            self._pool.offer(PlanArrays.unstaffed(station, action))

    def _workload(self, subproblem: Subproblem, choice: Ints, budgets: Floats) -> Workload:
        problem, steps = subproblem.problem, (np.arange(len(choice)), choice.clip(0))
        task, _, tool = subproblem.tool_uses[choice[subproblem.tool_uses[:, 0]] == subproblem.tool_uses[:, 1]].T
        tools, metrics = np.zeros(len(choice), np.int64), list(self._summed)
        np.add.at(tools, task, 1 << tool)
        return Workload(
            tasks=as_set(np.flatnonzero(choice != LEFT_IN).tolist()),
            time=subproblem.time[steps],
            tools=tools,
            earliest=problem.rules.earliest.copy(),
            latest=problem.rules.latest.copy(),
            station_today=problem.place_today[steps] // 2,
            most_displaced=round(budgets[metrics.index(Metric.MOVES)]) if Metric.MOVES in metrics else len(choice),
            budgets=budgets,
            per_tool=np.column_stack([self._pool.coefficients.linear(metric).per_tool for metric in metrics]),
            stations=len(self.best.plan),
            capacity=subproblem.capacity,
            least_pace=float((problem.instance.cycle_time or 0) / problem.instance.tick),
        )

    def _anneal(self, subproblem: Subproblem, deadline: Deadline) -> None:
        """Each run is longer than the last. It moves tasks between stations, and changes no action."""
        problem = subproblem.problem
        for run in range(_MOST_ANNEALING_RUNS):
            if deadline.passed:
                return
            start, tasks = self.best.arrays, np.array(problem.path(self.best.arrays))
            is_chosen = np.arange(problem.time.shape[1]) == start.action[:, None]
            spec = subproblem.spec._replace(time=np.where(is_chosen, problem.time, NEVER))
            capacity = min(subproblem.capacity, self.best.pace // problem.instance.tick)
            graph = subproblem.graphs.graph(tasks, spec, capacity)._replace(required=np.ones(len(tasks), bool))
            scoring, place = self._scoring().of_tasks(tasks, problem), problem.places(start)[tasks]
            slots, stations = Slots.of(problem.layout, place.max() // 2 + 1), len(self.best.plan)
            plan = EditablePlan.empty(
                graph,
                scoring,
                slots,
                stations,
                subproblem.numbered_positions,
                graph.most_at_a_position,
                is_smoothed=True,
            )
            usual_task = (float(graph.time.min(axis=1).mean()) / max(1, capacity)) ** 2 + 1e-12
            hottest = 0.1 * usual_task * min(1, 30 / len(tasks)) ** 2
            moves = min(_FIRST_MOVES_PER_TASK * len(tasks) * 2**run, 0.8 * deadline.remaining * _MOVES_PER_SECOND)
            weights, temperatures = Weights(0.0, 0.0, 0, smoothing=1.0), (hottest, hottest / 100)
            placed = Placed(place, start.action[tasks])
            if found := anneal(graph, plan, placed, weights, temperatures, int(moves), subproblem.seed(), deadline):
                arrays = problem.staffed(subproblem.plan_from(tasks, *found), capacity)
                if not problem.misses_by_a_hair(arrays, capacity):
                    self._pool.offer(arrays)

    def _scoring(self) -> Scoring:
        """Only a metric that counts moves, tools, exposure or workers can get worse when a task changes its station."""
        coefficients = self._pool.coefficients
        floors = [(coefficients.linear(metric), value) for metric, value in self._summed.items()]
        floors = [
            (linear, value) for linear, value in floors if linear.displaced or linear.exposed or linear.per_tool.any()
        ]
        if Metric.WORKERS in self._aim.keep:
            floors.append((coefficients.linear(Metric.WORKERS), -float(self.best.metrics[Metric.WORKERS])))
        scoring = Scoring.of(coefficients.linear(Metric.POSITIONS), floors, self._pool.problem)
        # By its magnitude, a little more exposure would cost so little that the annealing never came back to the level.
        urgency, is_exposure = self._pool.problem.urgency, [False, *(bool(linear.exposed) for linear, _ in floors)]
        penalty = np.where(is_exposure, 1 / urgency[urgency > 0].min(initial=1), scoring.penalty)
        return scoring._replace(penalty=_COST_OF_A_MOVE_TOO_MANY * penalty)


def _untidiness(plan: EvaluatedPlan) -> tuple[Fraction, ...]:
    """A needless changeover fills idle time, and so would lower the imbalance. It raises the squares of the loads."""
    unevenness = total(load**2 for load in plan.metrics.loads) if plan.instance.has_changeovers else plan.imbalance
    return plan.metrics[Metric.WORKERS], plan.metrics[Metric.POSITIONS], unevenness
