"""One aim at one cycle time, with what its methods share: the incumbent, the relaxation and its prices.

The aim is on a metric that adds up, or on a blend of such metrics. The levels to keep on the others are its *floors*.
"""

from fractions import Fraction
from functools import cached_property, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from schemas.checking.metrics import Metrics
from schemas.common.exact import ZERO
from schemas.inputs.layout import Layout
from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Criterion, stricter
from worker.solver.bounds.load_relaxation import Load, LoadRelaxation, tool_importance
from worker.solver.bounds.prices import Prices, plain_prices
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.bounds.station_knapsack import StationKnapsack
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.problem.arrays import LEFT_IN, NEVER, ZONES, Floats, Ints, PlanArrays, any_action
from worker.solver.problem.folding import folded
from worker.solver.problem.layout import plan_at
from worker.solver.problem.linear import Linear
from worker.solver.problem.pairing import paired
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.dominance import dominated_actions
from worker.solver.search.graph_builder import GraphBuilder, GraphSpec
from worker.solver.search.scoring import Scoring

_KEPT_BY_SIZE = (Metric.CYCLE_TIME, Metric.STATIONS, Metric.POSITIONS)  # of a station, and of the line
_MOST_KEPT_STEPS = 6_000_000  # width times tasks, which a beam's memory grows with
_WIDEST = 200_000
_LARGE_SHARE = 0.26  # of a station, for the usual step
_MOST_TASKS_PRICED, _TASKS_PRICED_PER_SECOND = 300, 12


class Incumbent(NamedTuple):
    """The subproblem's best plan: the nearest to the floors, and then worth the most."""

    found: CheckedPlan
    standing: tuple[Fraction, Fraction]

    @property
    def arrays(self) -> PlanArrays:
        return self.found.arrays

    @property
    def metrics(self) -> Metrics:
        return self.found.metrics


class Subproblem:
    def __init__(
        self, pool: PlanPool, graphs: GraphBuilder, aim: Aim, rng: np.random.Generator, seconds: float
    ) -> None:
        """`seconds` is about how long it will get."""
        self.pool, self.graphs, self.aim, self.rng, self.seconds = pool, graphs, aim, rng, seconds
        self.problem = problem = pool.problem
        self.capacity, self.most_positions = problem.capacity(aim.keep), problem.most_positions(aim.keep)
        self.most_stations, self.most_workers = problem.most_stations(aim.keep), problem.most_workers(aim.keep)
        self.possible = problem.possible_actions(self.capacity)
        counted_tools = pool.coefficients.counted_tools([Metric.PROFIT, *aim.metrics])
        self.tool_uses = problem.tools.uses_of(counted_tools | (problem.tools.time > 0), self.possible)
        self.spec = graphs.spec(self.possible, self.tool_uses)
        self.time = np.where(self.possible, problem.time, 0)
        self.share: Floats = np.where(self.possible, problem.sizes(self.capacity).mean(axis=2), 0) / max(
            1, self.capacity
        )
        self.floors = {
            metric: metric.sign * float(level)
            for metric, level in aim.keep.items()
            if metric != aim.metric and metric not in _KEPT_BY_SIZE
        }
        fewest = problem.rules.fewest_positions(problem.most_work(self.capacity))
        self.shape = Shape.any_order(self.most_workers)
        if 0 < fewest <= self.most_positions:
            self.shape = self.shape._replace(fewest=(0, 0, int(fewest)))
        self.widest = min(_WIDEST, _MOST_KEPT_STEPS // problem.size)
        self.incumbent: Incumbent | None = None
        self.has_missed_by_a_hair = False  # a search found a plan that fits only in floating point
        self.starts: list[PlanArrays] = []  # valid plans that the annealing has yet to start from
        self._known_loads: set[Load] = set()
        self._sizings: list[Floats] = []
        self._considered: list[CheckedPlan] = []
        self.catch_up()
        levels = stricter(aim.keep, {} if self.achieved is None else {aim.metric: aim.metric.sign * self.achieved})
        self.linear = {
            each: pool.coefficients.linear(each, levels) for each in (aim.metric, Metric.PROFIT, *self.floors)
        }
        self.objective = self.linear[aim.metric]
        self.counts_moves = any(linear.displaced for linear in self.linear.values())
        self.counts_exposure = any(linear.exposed for linear in self.linear.values()) and bool(problem.urgency.any())
        self.properties = problem.properties | self._own_properties()
        if self.counts_exposure and problem.layout is Layout.U:  # which leg a task is on would belong to the state
            self.properties &= ~Property.STATE_IS_THE_TASK_SET
        self.prices = plain_prices(problem, self.objective, self.possible, self.tool_uses, self.capacity)
        if not problem.can_do_what_is_required(self.possible) or self.capacity < 0 or fewest > self.most_positions:
            pool.refute(aim)
        elif self.most_positions == 0 or not self.possible.any():
            self.prove_nothing_better()
        else:
            self.prove_bound(self.prices.bound)

    def _own_properties(self) -> Property:
        counted = [self.objective, *self._floored().values()]
        holds = {
            Property.ONLY_THE_LINE_COUNTS: not any(
                each.per_action.any() or each.per_tool.any() or each.displaced or each.exposed or each.parts
                for each in counted
            ),
            Property.PLAIN_SUMS: self.problem.loads.is_sum and self.capacity > 0,
            Property.NO_TOOLS: not len(self.tool_uses),
            Property.NO_MOVES: not self.counts_moves,
            Property.NO_EXPOSURE: not self.counts_exposure,
            Property.NO_BLEND: not any(linear.parts for linear in self.linear.values()),
            Property.EVERY_TASK_IS_DONE: self.problem.essential.all(),
        }
        return reduce(or_, (each for each, is_so in holds.items() if is_so), Property(0))

    @cached_property
    def scoring(self) -> Scoring:
        """Profit is always summed, so that of two partial plans that are otherwise equal, the richer stays."""
        floors = {Metric.PROFIT: -np.inf} | self.floors
        kept = [(self.linear[metric], floor) for metric, floor in floors.items() if metric != self.aim.metric]
        return Scoring.of(self.objective, kept, self.problem)

    @cached_property
    def beam_spec(self) -> GraphSpec:
        """Without the dominated actions. The annealing keeps them, since it may start from a plan that has some."""
        is_dominated = dominated_actions(self.spec, self.scoring, self.problem.tools.time, self.problem.max_workers)
        return self.spec._replace(time=np.where(is_dominated, NEVER, self.spec.time))

    @property
    def numbered_positions(self) -> int:
        """How many of the first positions must keep their numbers, for an earliest station or for today's line."""
        today = int(self.problem.task_place_today.max()) // 2 + 1 if self.counts_moves else 0
        return max(today, int(self.problem.rules.earliest[any_action(self.possible)].max(initial=0)))

    @property
    def has_actions_to_choose(self) -> bool:
        return bool((self.possible.sum(axis=1) > 1).any())

    @property
    def is_reversible(self) -> bool:
        return Property.REVERSIBLE | Property.NO_MOVES | Property.NO_EXPOSURE in self.properties and bool(
            self.problem.required.all()
        )

    def station_price(self, prices: Prices) -> float:
        """What a station of one worker is worth. Where stations are free it is small, so that loads still fill up."""
        usual_gain = float(np.abs(self.objective.per_action).mean())
        return max(float(prices.station.max()), -self.objective.per_worker_at_best, 0.01 * usual_gain) or 1.0

    # The search's progress. Values are signed, so that more is better.

    @property
    def achieved(self) -> Fraction | None:
        """The incumbent's value, if it keeps the floors."""
        return self.incumbent.standing[1] if self.incumbent and not self.incumbent.standing[0] else None

    @property
    def needed(self) -> Fraction:
        """The least value that the aim's levels allow."""
        level = self.aim.keep.get(self.aim.metric)
        return -Fraction(self.objective.magnitude) - 1 if level is None else self.aim.metric.sign * level

    @property
    def cutoff(self) -> float:
        """A plan must be worth more than this to matter."""
        useful = float(self.needed) - self.objective.tolerance
        return useful if self.achieved is None else max(useful, float(self.achieved) + self.least_gain)

    @cached_property
    def least_gain(self) -> float:
        step = self.pool.coefficients.values(self.aim.metric).step
        return max(float(step) - self.objective.tolerance, self.objective.tolerance)

    @property
    def is_over(self) -> bool:
        if self.achieved is None or self.achieved < self.needed:
            return self.pool.is_refuted(self.aim)
        return self.pool.is_close_enough(self.aim, self.aim.metric.sign * self.achieved)

    def prove_bound(self, bound: float) -> None:
        """The bound is widened against rounding, and then rounded down to a value that a plan can have."""
        self._prove(self.pool.coefficients.values(self.aim.metric).at_most(Fraction(bound + self.objective.tolerance)))

    def prove_nothing_better(self) -> None:
        """Call this once every plan above the cutoff has been ruled out."""
        self._prove(self.achieved, rounding=2 * self.objective.tolerance)

    def _prove(self, value: Fraction | None, rounding: float = 0) -> None:
        if value is None or value < self.needed:
            self.pool.refute(self.aim)
        else:
            self.pool.prove(self.aim, self.aim.metric.sign * value, rounding)

    # Plans

    def offer(self, arrays: PlanArrays) -> CheckedPlan:
        self._consider(found := self.pool.offer(arrays))
        return found

    def catch_up(self) -> None:
        """Takes in the plans that other subproblems, or other processes, have found."""
        self.pool.poll()
        candidates = self.pool.candidates(self.aim)
        for found in candidates:
            if found not in self._considered:
                self._consider(found)
        self._considered = candidates

    def _consider(self, found: CheckedPlan) -> None:
        metrics, aim = found.metrics, self.aim
        if metrics[Metric.CYCLE_TIME] > self.capacity * self.problem.instance.tick:
            return
        if metrics[Metric.STATIONS] > self.most_stations or metrics[Metric.POSITIONS] > self.most_positions:
            return
        deficit = sum((metric.shortfall(metric.of(metrics), aim.keep[metric]) for metric in self.floors), ZERO)
        standing = (-deficit, aim.metric.sign * aim.metric.of(metrics))
        if self.incumbent is None or standing > self.incumbent.standing:
            self.incumbent = Incumbent(found, standing)

    def estimate(self, arrays: PlanArrays, metric: Criterion) -> float:
        """The plan's signed value in floating point, which is far quicker than the checker."""
        done = np.flatnonzero(arrays.station != LEFT_IN)
        station, action, displaced = arrays.station[done], arrays.action[done], 0
        if self.linear[metric].displaced:
            today = self.problem.place_today[done, action]
            displaced = int(np.count_nonzero((today != LEFT_IN) & (today != self.problem.places(arrays)[done])))
        workers, tools = np.zeros(station.max(initial=0) + 1, np.int64), done[:0]
        workers[station] = arrays.workers[done]
        if len(self.tool_uses):
            equipped, tools = self.problem.tools.at_stations(arrays)
            tools = np.repeat(tools, workers[equipped])
        positions = int(np.count_nonzero(np.bincount(station // self.problem.sides)))
        exposure = self.problem.exposure(arrays) if self.linear[metric].exposed else 0
        return self.linear[metric].value(done, action, positions, int(workers.sum()), tools, displaced, exposure)

    def standing(self, arrays: PlanArrays) -> tuple[float, float]:
        """Minus the shortfall from the floors, and then the value. The better plan has the larger pair."""
        shortfalls = (
            floor - self.estimate(arrays, metric) - self.linear[metric].tolerance
            for metric, floor in self.floors.items()
        )
        return -sum(max(0.0, shortfall) for shortfall in shortfalls), self.estimate(arrays, self.aim.metric)

    def offer_if_better(self, arrays: PlanArrays) -> None:
        is_better = self.incumbent is None or self.standing(arrays) > self.standing(self.incumbent.arrays)
        if is_better and self.problem.misses_by_a_hair(arrays, self.capacity):
            self.has_missed_by_a_hair = True
        elif is_better:
            self.offer(arrays)

    # Bounds

    @cached_property
    def prices_loads(self) -> bool:
        """Whether column generation is worth its time.

        Tools and changeovers make the plain relaxation loose. So do several products or normal times, where a station
        holds few tasks.
        """
        if len(self.tool_uses) or self.problem.changeovers.has_few_setups:
            return self.can_price_loads(least_step=-1)
        return not self.problem.loads.is_sum and self.can_price_loads(_LARGE_SHARE)

    def can_price_loads(self, least_step: float) -> bool:
        """Whether the product is small enough, and its usual step takes more than this share of a station."""
        is_small = self.problem.size <= min(_MOST_TASKS_PRICED, _TASKS_PRICED_PER_SECOND * self.seconds)
        has_large_steps = self.share.sum() > least_step * self.possible.sum()
        return bool(is_small and has_large_steps and Property.TIMES_ADD_UP in self.problem.properties)

    def _floored(self) -> dict[Criterion, Linear]:
        return {metric: self.linear[metric] for metric in self.floors}

    def new_relaxation(self, segments: tuple[Segment, ...], *sizings: Floats) -> Relaxation:
        """The tightest relaxation that is worth its time."""
        return self.new_load_relaxation(segments, ZONES) if self.prices_loads else self._plain(segments, sizings)

    def relaxation_of_steps(self, segments: tuple[Segment, ...], sizings: tuple[Floats, ...]) -> Relaxation:
        """The plain relaxation without tools, whose only open choices are the steps once its counts are fixed."""
        no_tools = self.tool_uses[:0]
        return Relaxation(self.problem, self.objective, self._floored(), no_tools, self.capacity, segments, sizings)

    def new_load_relaxation(self, segments: tuple[Segment, ...], zones: tuple[int, ...]) -> LoadRelaxation:
        arguments = self.problem, self.objective, self._floored(), self.tool_uses, self.capacity, segments
        return LoadRelaxation(*arguments, zones, self._known_loads)

    def _plain(self, segments: tuple[Segment, ...], sizings: tuple[Floats, ...]) -> Relaxation:
        arguments = self.problem, self.objective, self._floored(), self.tool_uses, self.capacity, segments
        return Relaxation(*arguments, (*self._sizings, *sizings))

    @cached_property
    def relaxation(self) -> Relaxation:
        """The plain relaxation, which is quick to solve again with another objective."""
        return self._plain(self.shape.segments, ())

    def adopt_sizing(self, sizing: Floats, deadline: Deadline) -> None:
        """Every plain relaxation from now on has rows for it."""
        self._sizings.append(sizing)
        del self.relaxation
        self.tighten_prices(deadline)

    @cached_property
    def knapsacks(self) -> list[StationKnapsack]:
        """One for each zone."""
        problem, importance = self.problem, tool_importance(self.problem, self.objective)
        in_zone = ((self.beam_spec.time < NEVER) & (problem.zone == zone)[:, None] for zone in ZONES)
        return [StationKnapsack(problem, allowed, self.tool_uses, self.capacity, importance) for allowed in in_zone]

    def tighten_prices(self, deadline: Deadline) -> None:
        if prices := self.relaxation.prices(self.objective, self.shape, self.floors, deadline):
            self.adopt_prices(prices)

    def adopt_prices(self, prices: Prices) -> None:
        """Takes prices that were found for the subproblem's own shape, and proves their bound."""
        self.prices = prices
        self.prove_bound(prices.bound)

    def plan_from(self, tasks: Ints, place: Ints, action: Ints, turn: Ints | None = None) -> PlanArrays:
        """From what a search found, by the order of `tasks`. By default, they take their turns in that order."""
        return self.shortened(self.as_placed(tasks, place, action, turn))

    def as_placed(self, tasks: Ints, place: Ints, action: Ints, turn: Ints | None) -> PlanArrays:
        """Like `plan_from`, but it need not be a valid plan, since it is not shortened."""
        places, actions = self.problem.empty_plan()[:2]
        places[tasks], actions[tasks] = place, action
        arrays = plan_at(self.problem.layout, places, actions)
        if self.problem.sides > 1 or self.problem.changeovers.take_time:  # elsewhere, the tasks' own order reads best
            arrays.turn[tasks] = np.arange(len(tasks)) if turn is None else turn
        return self.problem.staffed(arrays, self.capacity)

    def shortened(self, arrays: PlanArrays) -> PlanArrays:
        """With stations joined, or set to face each other, where the layout allows it and their numbers do not matter.

        Stations that face each other are harder for the annealing to change, so they wait until the length counts.
        """
        problem = self.problem
        if problem.rules.has_windows or self.counts_moves or self.counts_exposure:
            return arrays
        if problem.layout is Layout.U:
            return problem.staffed(folded(problem, arrays, self.capacity), self.capacity)
        return paired(problem, arrays) if problem.sides > 1 and Metric.POSITIONS in self.aim.metrics else arrays

    def seed(self) -> int:
        return int(self.rng.integers(2**62))
