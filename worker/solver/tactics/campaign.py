"""One aim on a metric that adds up (profit, recycled mass or stations), at one cycle time."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from schemas.metrics import Metric, Metrics
from worker.solver.aim import Aim, stricter
from worker.solver.bounds.prices import Prices
from worker.solver.bounds.relaxation import Relaxation, plain_prices
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, NEVER, Flags, Floats, Ints, Layout
from worker.solver.scoreboard import Scoreboard
from worker.solver.search.beam import Outcome, beam_search
from worker.solver.search.graph import Network
from worker.solver.search.layer import MASS, PROFIT
from worker.solver.search.state import Effort, Finish, Guide, sums_table

_SUM_OF = {Metric.PROFIT: PROFIT, Metric.RECYCLED: MASS}
_MOST_KEPT_STEPS = 6_000_000  # width times tasks, which a beam's memory grows with
_WIDEST = 200_000
_MOST_STEPS = 2_000_000  # in one dive, during which the clock is not read


class Leader(NamedTuple):
    """The campaign's best plan: the nearest to the floors, and then worth the most."""

    layout: Layout
    metrics: Metrics
    standing: tuple[Fraction, Fraction]


class Campaign:
    def __init__(self, board: Scoreboard, network: Network, aim: Aim, rng: np.random.Generator) -> None:
        self.board, self.network, self.aim, self.rng = board, network, aim, rng
        self.problem = problem = board.problem
        self.capacity, self.most_stations = problem.capacity(aim.keep), problem.most_stations(aim.keep)
        self.possible = problem.possible_actions(self.capacity)
        self.time = np.where(self.possible, problem.time, 0)
        self.share: Floats = self.time / max(1, self.capacity)
        self.floors = {
            metric: float(aim.keep[metric]) for metric in _SUM_OF if metric in aim.keep and metric is not aim.metric
        }
        self.shape = Shape.any_order(self.most_stations)
        self.widest = min(_WIDEST, _MOST_KEPT_STEPS // problem.size)
        self.leader: Leader | None = None
        self.catch_up()
        reached = {} if self.achieved is None else {aim.metric: aim.metric.sign * self.achieved}
        self.linear = problem.linear_for(stricter(aim.keep, reached))
        self.objective = self.linear[aim.metric]
        self.prices = plain_prices(problem, self.objective, self.possible, self.capacity)
        if (problem.required & ~self.possible.any(axis=1)).any():
            self.prove_nothing_better()
        else:
            self.prove_bound(self.prices.bound)

    # Where it stands. Values are signed, so that more is better.

    @property
    def achieved(self) -> Fraction | None:
        """The leader's value, if it keeps the floors."""
        return self.leader.standing[1] if self.leader and not self.leader.standing[0] else None

    @property
    def needed(self) -> Fraction:
        """A plan worth less is of no use, however good the leader."""
        level = self.aim.keep.get(self.aim.metric)
        return -Fraction(self.objective.magnitude) - 1 if level is None else self.aim.metric.sign * level

    @property
    def cutoff(self) -> float:
        """A plan must be worth more than this to matter."""
        useful = float(self.needed) - self.objective.tolerance
        return useful if self.achieved is None else max(useful, float(self.achieved) + self.least_gain)

    @cached_property
    def least_gain(self) -> float:
        return max(
            float(self.problem.values[self.aim.metric].step) - self.objective.tolerance, self.objective.tolerance
        )

    @property
    def is_refuted(self) -> bool:
        bound = self.board.bound(self.aim)
        return bound is not None and self.aim.metric.sign * bound < self.needed

    @property
    def is_over(self) -> bool:
        if self.is_refuted or self.achieved is None:
            return self.is_refuted
        metric, value = self.aim.metric, self.aim.metric.sign * self.achieved
        levels = (level for level in (self.aim.enough, self.board.bound(self.aim)) if level is not None)
        is_useful = self.achieved >= self.needed
        return any(not metric.shortfall(value, level) for level in levels) or (
            is_useful and self.board.is_close_enough(self.aim, value)
        )

    def prove_bound(self, bound: float) -> None:
        """It is widened against rounding, and then cut to a value that a plan can have."""
        value = self.problem.values[self.aim.metric].at_most(Fraction(bound + self.objective.tolerance))
        self.board.prove(self.aim, self.aim.metric.sign * value)

    def prove_nothing_better(self) -> None:
        """For when nothing above the cutoff is left."""
        below_needed = self.problem.values[self.aim.metric].below(self.needed)
        value = below_needed if self.achieved is None else max(below_needed, self.achieved)
        self.board.prove(self.aim, self.aim.metric.sign * value)

    # Plans

    def offer(self, layout: Layout) -> None:
        self._consider(layout, self.board.offer(layout))

    def catch_up(self) -> None:
        """With plans that other campaigns, or other processes, have found."""
        self.board.trade()
        if self.board.best:
            self._consider(self.board.best.layout, self.board.best.metrics)

    def _consider(self, layout: Layout, metrics: Metrics) -> None:
        if metrics.cycle_time > self.capacity * self.problem.instance.tick or metrics.stations > self.most_stations:
            return
        deficit = sum((metric.shortfall(metrics[metric], self.aim.keep[metric]) for metric in self.floors), Fraction(0))
        standing = (-deficit, self.aim.metric.sign * metrics[self.aim.metric])
        if self.leader is None or standing > self.leader.standing:
            self.leader = Leader(layout, metrics, standing)

    def estimate(self, layout: Layout, metric: Metric) -> float:
        """In floating point, and far quicker than the checker."""
        linear, done = self.linear[metric], np.flatnonzero(layout.station != LEFT_IN)
        stations = np.count_nonzero(np.bincount(layout.station[done]))
        return (
            float(linear.per_action[done, layout.action[done]].sum()) + linear.per_station * stations + linear.constant
        )

    def standing(self, layout: Layout) -> tuple[float, float]:
        shortfalls = (
            floor - self.estimate(layout, metric) - self.linear[metric].tolerance
            for metric, floor in self.floors.items()
        )
        return -sum(max(0.0, shortfall) for shortfall in shortfalls), self.estimate(layout, self.aim.metric)

    def offer_if_better(self, layout: Layout) -> None:
        if self.leader is None or self.standing(layout) > self.standing(self.leader.layout):
            self.offer(layout)

    # Bounds

    def new_relaxation(self, segments: tuple[Segment, ...]) -> Relaxation:
        return Relaxation(
            self.problem, {metric: self.linear[metric] for metric in self.floors}, self.capacity, segments
        )

    @cached_property
    def relaxation(self) -> Relaxation:
        return self.new_relaxation(self.shape.segments)

    def tighten_prices(self, deadline: Deadline) -> None:
        if prices := self.relaxation.prices(self.objective, self.shape, self.floors, deadline):
            self.prices = prices
            self.prove_bound(prices.bound)

    # Beam searches

    def base_tables(self) -> tuple[Floats, Floats]:
        """A guide's `step` and `opening`, with PROFIT and MASS filled in."""
        step, opening = sums_table(self.possible.shape), sums_table((2,))
        for metric, which in _SUM_OF.items():
            if metric in (Metric.PROFIT, self.aim.metric, *self.floors):
                linear = self.linear[metric]
                step[..., which], opening[:, which] = linear.per_action, linear.per_station
        return step, opening

    def surely_wanted(self, prices: Prices) -> Flags:
        """The tasks that some best plan does whenever it has room: it must, or they do no harm."""
        gain = np.where(self.possible, self.linear[Metric.PROFIT].per_action, -np.inf).max(axis=1)
        profit_matters = Metric.PROFIT in (self.aim.metric, *self.floors)
        indispensable = prices.bound - prices.claims[0] < self.cutoff
        wanted: Flags = self.problem.required | (gain >= 0) | indispensable | (not profit_matters)
        return wanted

    def finish(self, tasks: Ints, prices: Prices, wanted: Flags, cutoff: float) -> Finish:
        weight, floor = sums_table(()), sums_table(()) - np.inf
        for metric, which in _SUM_OF.items():
            linear = self.linear[metric]
            weight[which] = metric is self.aim.metric
            floor[which] = self.floors.get(metric, -np.inf) - linear.constant - linear.tolerance
        return Finish(
            weight=weight,
            per_station=-float(self.aim.metric is Metric.STATIONS),
            floor=floor,
            sure_time=np.where(wanted, self.time.max(axis=1), NEVER)[tasks],
            bound=prices.bound - self.objective.constant,
            cutoff=cutoff - self.objective.constant,
            least_gain=self.least_gain,
        )

    def in_order(self, priority: Floats) -> Ints:
        """The tasks that can be done, the highest priority first."""
        tasks = np.flatnonzero(self.possible.any(axis=1))
        return tasks[np.argsort(-priority[tasks], kind="stable")]

    def beam(
        self,
        tasks: Ints,
        guides: Iterable[Guide],
        finish: Finish,
        effort: Effort,
        deadline: Deadline,
        backwards: bool = False,
    ) -> Outcome:
        """Offers what it finds. The outcome is exhaustive only if the checker agrees about the floors."""
        graph = self.network.graph(tasks, self.possible, self.capacity, backwards)
        effort = Effort(min(effort.width, self.widest), min(effort.steps, _MOST_STEPS), effort.dives)
        found, is_exhaustive = beam_search(graph, guides, finish, effort, self.seed(), deadline)
        if found is None:
            return Outcome(None, is_exhaustive)
        layout = self.problem.empty_layout()
        layout.station[tasks] = len(tasks) + 1 - found.station if backwards else found.station
        layout.action[tasks] = found.action
        self.offer_if_better(layout)
        return Outcome(layout, is_exhaustive and self.is_accounted_for(layout))

    def is_accounted_for(self, layout: Layout) -> bool:
        """False for a plan that keeps the floors in floating point, but misses one by a hair."""
        deficit, value = self.standing(layout)
        return (
            bool(deficit)
            or value <= self.cutoff
            or (self.achieved is not None and value <= self.achieved + self.least_gain)
        )

    def seed(self) -> int:
        return int(self.rng.integers(2**62))
