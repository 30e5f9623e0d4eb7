"""One aim on a metric that adds up, or a blend of such metrics, at one cycle time."""

from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from schemas.checking.metrics import Metrics
from schemas.common.exact import ZERO
from schemas.inputs.metric import Metric
from schemas.results.evaluated_plan import EvaluatedPlan
from worker.solver.aim import Aim, Criterion, stricter
from worker.solver.bounds.relaxation import Relaxation, plain_prices
from worker.solver.bounds.shape import Segment, Shape
from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, Floats, Layout, any_action
from worker.solver.scoreboard import Found, Scoreboard
from worker.solver.search.graph import Network
from worker.solver.search.scoring import Scoring

_KEPT_BY_SIZE = (Metric.CYCLE_TIME, Metric.STATIONS)  # of a station, and of the line
_MOST_KEPT_STEPS = 6_000_000  # width times tasks, which a beam's memory grows with
_WIDEST = 200_000


class Leader(NamedTuple):
    """The campaign's best plan: the nearest to the floors, and then worth the most."""

    found: Found
    standing: tuple[Fraction, Fraction]

    @property
    def layout(self) -> Layout:
        return self.found.layout

    @property
    def metrics(self) -> Metrics:
        return self.found.metrics


class Campaign:
    def __init__(self, board: Scoreboard, network: Network, aim: Aim, rng: np.random.Generator, seconds: float) -> None:
        """`seconds` is about how long it will get."""
        self.board, self.network, self.aim, self.rng, self.seconds = board, network, aim, rng, seconds
        self.problem = problem = board.problem
        self.capacity, self.most_stations = problem.capacity(aim.keep), problem.most_stations(aim.keep)
        self.possible = problem.possible_actions(self.capacity)
        self.wiring = network.wiring(self.possible)
        self.time = np.where(self.possible, problem.time, 0)
        self.share: Floats = self.time / max(1, self.capacity)
        self.floors = {
            metric: metric.sign * float(level)
            for metric, level in aim.keep.items()
            if metric != aim.metric and metric not in _KEPT_BY_SIZE
        }
        fewest = problem.rules.fewest_stations(self.capacity)
        self.shape = Shape.any_order(self.most_stations)
        if 0 < fewest <= self.most_stations:
            self.shape = self.shape._replace(fewest=(0, 0, int(fewest)))
        self.widest = min(_WIDEST, _MOST_KEPT_STEPS // problem.size)
        self.leader: Leader | None = None
        self._considered: list[EvaluatedPlan] = []
        self.catch_up()
        levels = stricter(aim.keep, {} if self.achieved is None else {aim.metric: aim.metric.sign * self.achieved})
        self.linear = {each: board.worth.linear(each, levels) for each in (aim.metric, Metric.PROFIT, *self.floors)}
        self.objective = self.linear[aim.metric]
        self.counts_moves = any(linear.displaced for linear in self.linear.values())
        self.prices = plain_prices(problem, self.objective, self.possible, self.capacity)
        if (problem.required & ~any_action(self.possible)).any() or self.capacity < 0 or fewest > self.most_stations:
            board.refute(aim)
        elif self.most_stations == 0 or not self.possible.any():
            self.prove_nothing_better()
        else:
            self.prove_bound(self.prices.bound)

    @cached_property
    def scoring(self) -> Scoring:
        """Profit is always summed, so that of two partial lines that are otherwise equal, the richer stays."""
        floors = {Metric.PROFIT: -np.inf} | self.floors
        kept = [(self.linear[metric], floor) for metric, floor in floors.items() if metric != self.aim.metric]
        return Scoring.of(self.objective, kept, self.problem.home)

    @property
    def numbered_stations(self) -> int:
        """How many of the first stations cannot be closed without harm to those after them, which would move up."""
        today = len(self.problem.instance.current_plan or ()) if self.counts_moves else 0
        return max(today, int(self.problem.rules.earliest[any_action(self.possible)].max(initial=0)))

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
        step = self.board.worth.values(self.aim.metric).step
        return max(float(step) - self.objective.tolerance, self.objective.tolerance)

    @property
    def is_over(self) -> bool:
        if self.achieved is None or self.achieved < self.needed:
            return self.board.is_refuted(self.aim)
        return self.board.is_close_enough(self.aim, self.aim.metric.sign * self.achieved)

    def prove_bound(self, bound: float) -> None:
        """It is widened against rounding, and then cut to a value that a plan can have."""
        self._prove(self.board.worth.values(self.aim.metric).at_most(Fraction(bound + self.objective.tolerance)))

    def prove_nothing_better(self) -> None:
        """For when nothing above the cutoff is left."""
        self._prove(self.achieved)

    def _prove(self, value: Fraction | None) -> None:
        if value is None or value < self.needed:
            self.board.refute(self.aim)
        else:
            self.board.prove(self.aim, self.aim.metric.sign * value)

    # Plans

    def offer(self, layout: Layout) -> Found:
        self._consider(found := self.board.offer(layout))
        return found

    def catch_up(self) -> None:
        """With plans that other campaigns, or other processes, have found."""
        self.board.pulse()
        candidates = self.board.candidates(self.aim)
        for found in candidates:
            if found.line not in self._considered:
                self._consider(found)
        self._considered = [found.line for found in candidates]

    def _consider(self, found: Found) -> None:
        metrics, aim = found.metrics, self.aim
        if metrics[Metric.CYCLE_TIME] > self.capacity * self.problem.instance.tick:
            return
        if metrics[Metric.STATIONS] > self.most_stations:
            return
        deficit = sum((metric.shortfall(metric.of(metrics), aim.keep[metric]) for metric in self.floors), ZERO)
        standing = (-deficit, aim.metric.sign * aim.metric.of(metrics))
        if self.leader is None or standing > self.leader.standing:
            self.leader = Leader(found, standing)

    def estimate(self, layout: Layout, metric: Criterion) -> float:
        """In floating point, and far quicker than the checker."""
        done = np.flatnonzero(layout.station != LEFT_IN)
        station, action, displaced = layout.station[done], layout.action[done], 0
        is_open = np.bincount(station) > 0
        if self.linear[metric].displaced:
            home = self.problem.home[done, action]
            displaced = int(np.count_nonzero((home != LEFT_IN) & (home != np.cumsum(is_open)[station] - 1)))
        return self.linear[metric].value(done, action, int(is_open.sum()), displaced)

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
        floored = {metric: self.linear[metric] for metric in self.floors}
        return Relaxation(self.problem, self.objective, floored, self.capacity, segments)

    @cached_property
    def relaxation(self) -> Relaxation:
        return self.new_relaxation(self.shape.segments)

    def tighten_prices(self, deadline: Deadline) -> None:
        if prices := self.relaxation.prices(self.objective, self.shape, self.floors, deadline):
            self.prices = prices
            self.prove_bound(prices.bound)

    def seed(self) -> int:
        return int(self.rng.integers(2**62))
