"""What is known about an instance: checked plans, and proofs. Engines offer both, and never make a result."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

from schemas.checking.checker import check, violations
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.request import Options
from schemas.results.evaluated_plan import EvaluatedPlan
from schemas.results.result import relative_gap
from worker.solver.aims.aim import Aim, Criterion, Levels, is_better
from worker.solver.pool.proofs import Proof, Proofs
from worker.solver.pool.tree_bounds import TreeBounds
from worker.solver.problem.arrays import PlanArrays
from worker.solver.problem.coefficients import Coefficients
from worker.solver.problem.problem import Problem

_AIMS_WITH_TREES, _PROOFS_PASSED_ON = 8, 8

_REPORT_IT = "This is a fault in dlbp: please report it, with the request."

Tree = str | tuple[int, str]  # its name; and the process, if that is another

_NEVER_STEERS = (Metric.CYCLE_TIME, Metric.EXPOSURE)  # the relaxation knows neither
_STEERS_BEST = (Metric.PROFIT, Metric.RECYCLED, Metric.REUSED)


@dataclass(frozen=True, eq=False)
class CheckedPlan(EvaluatedPlan):
    """A plan that has passed the checker, in the solver's own form too."""

    arrays: PlanArrays


class Collector(Protocol):
    """Holds the plans that one analysis has a use for."""

    def keep(self, found: CheckedPlan) -> bool:
        """Returns whether it was better than what is held."""

    def candidates(self, aim: Aim) -> Iterable[CheckedPlan]:
        """The plans held that suit the aim best."""


class Listener(Protocol):
    def begin(self, stage: str, number: int, count: int) -> None: ...

    def notify(self, is_new_plan: bool) -> None: ...

    def poll(self) -> None: ...


class SharedSet(Protocol):
    """It may forget a key, but never has one that no process added."""

    def add(self, key: bytes) -> None: ...

    def __contains__(self, key: bytes) -> bool: ...


class Exchange(Protocol):
    packings: SharedSet  # those that some process has begun, or has refuted

    def post(self) -> None: ...

    def receive(self) -> None: ...


class LatestProofs(NamedTuple):
    """What one process tells the others."""

    proofs: list[Proof]
    tree_bounds: list[tuple[Aim, str, TreeBounds]]


class PlanPool:
    def __init__(self, instance: Instance, options: Options, coefficients: Coefficients | None = None) -> None:
        self.coefficients = coefficients or Coefficients(Problem(instance))
        self.problem, self.options = self.coefficients.problem, options
        self.collectors: list[Collector] = []
        self.listener: Listener | None = None
        self.exchange: Exchange | None = None  # with helper processes, if there are any
        self.latest: CheckedPlan | None = None  # of the plans kept
        self.warnings: list[str] = []
        self.updates = 0  # grows with each plan kept and each proof
        self.baselines: list[CheckedPlan] = []  # candidates for every aim
        self.proofs, self.method = Proofs(), "relaxation"  # the method is the one that is at work
        self._unresolved = defaultdict[Criterion, Fraction](Fraction)  # by how much rounding has widened its bounds
        self._tree_bounds: dict[Aim, dict[Tree, TreeBounds]] = {}  # the latest aim last
        self.improved_at = math.inf

    def blank(self, options: Options) -> "PlanPool":
        """For the same instance, with no plans and no proofs."""
        return PlanPool(self.problem.instance, options, self.coefficients)

    # What engines tell it

    def offer_baselines(self) -> None:
        """Offers today's plan and the empty one, if valid. Proofs need the empty plan, and no search builds it."""
        instance = self.problem.instance
        for plan in dict.fromkeys([instance.current_plan or (), ()]):
            if not violations(instance, plan):
                self.baselines.append(self.offer(self.problem.to_arrays(plan)))

    def offer(self, arrays: PlanArrays) -> CheckedPlan:
        """Checks a plan, and passes it to the collectors. An invalid plan is a bug, and raises."""
        arrays = self.problem.entering_where_possible(arrays)
        instance, plan = self.problem.instance, self.problem.to_plan(arrays)
        found = CheckedPlan(instance, plan, check(instance, plan), arrays)
        if self.proofs.audit(found.metrics):
            self._announce(is_new_plan=False)
        if sum(collector.keep(found) for collector in self.collectors) or self.latest is None:
            self.latest, self.improved_at = found, time.monotonic()
            self._announce(is_new_plan=True)
        return found

    def prove(self, aim: Aim, value: Fraction, rounding: float = 0) -> None:
        """Records that no plan within the aim's levels is better than the value, as far as rounding lets one tell."""
        metric, error = aim.metric, Fraction(rounding)
        if rounding and self.coefficients.can_hide_a_gain(metric, rounding):
            value, self._unresolved[metric] = value + metric.sign * error, max(error, self._unresolved[metric])
            self.warn(f"The amounts differ too much in size to prove the best {metric} to within {rounding:.2g}.")
        is_refuted = metric in aim.keep and is_better(metric, aim.keep[metric], value)
        self._add(Proof(aim, None if is_refuted else value, self.method, error))

    def refute(self, aim: Aim) -> None:
        """Records that no plan keeps the aim's levels."""
        self._add(Proof(aim, None, self.method))

    def _add(self, proof: Proof) -> None:
        if self.proofs.add(proof, (found.metrics for found in self.candidates(proof.aim))):
            self._announce(is_new_plan=False)

    @contextmanager
    def proofs_by(self, method: str) -> Iterator[None]:
        outer, self.method = self.method, method
        try:
            yield
        finally:
            self.method = outer

    def latest_proofs(self) -> LatestProofs:
        latest_aim = list(self._tree_bounds.items())[-1:]
        own = [(aim, tree, each) for aim, trees in latest_aim for tree, each in trees.items() if isinstance(tree, str)]
        return LatestProofs(self.proofs.listed[-_PROOFS_PASSED_ON:], own)

    def adopt(self, latest: LatestProofs, source: int) -> None:
        """Takes in another process's proofs."""
        for proof in latest.proofs:
            self._add(proof)
        for aim, tree, bounds in latest.tree_bounds:
            if aim not in self._tree_bounds:
                self.tree_bounds(aim)
            self._tree_bounds[aim][source, tree] = bounds

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def begin(self, stage: str, number: int, count: int) -> None:
        if self.listener:
            self.listener.begin(stage, number, count)

    def poll(self) -> None:
        """Engines call this between steps."""
        if self.exchange:
            self.exchange.post()
            self.exchange.receive()
        if self.listener:
            self.listener.poll()

    def _announce(self, is_new_plan: bool) -> None:
        self.updates += 1
        if proof := self.proofs.false_proof:
            self.warn(f"A bound from {proof.method!r} was wrong, so nothing is proven. The plan is valid. {_REPORT_IT}")
        if self.listener:
            self.listener.notify(is_new_plan)

    # What engines ask it

    def candidates(self, aim: Aim) -> list[CheckedPlan]:
        held = [found for collector in self.collectors for found in collector.candidates(aim)]
        every = [*held, *([self.latest] if self.latest else ()), *self.baselines]
        return list(dict.fromkeys(every))

    def best_for(self, aim: Aim) -> CheckedPlan | None:
        keeping = (found for found in self.candidates(aim) if not aim.broken_by(found.metrics))
        return max(keeping, key=lambda found: aim.metric.sign * aim.metric.of(found.metrics), default=None)

    def bound(self, aim: Aim) -> Fraction | None:
        return self.proofs.about(aim).bound

    def tree_bounds(self, aim: Aim) -> dict[Tree, TreeBounds]:
        """By tree. Each tree writes its own entry. They are kept for the last few aims only."""
        self._tree_bounds[aim] = self._tree_bounds.pop(aim, {})
        if len(self._tree_bounds) > _AIMS_WITH_TREES:
            del self._tree_bounds[next(iter(self._tree_bounds))]
        return self._tree_bounds[aim]

    def is_refuted(self, aim: Aim) -> bool:
        return self.proofs.about(aim).is_refuted

    def is_settled(self, aim: Aim, value: Fraction) -> bool:
        """Whether a plan with this value reaches the aim's target or its bound."""
        levels = (level for level in (aim.enough, self.bound(aim)) if level is not None)
        return any(not is_better(aim.metric, level, value) for level in levels)

    def is_close_enough(self, aim: Aim, value: Fraction) -> bool:
        """Whether the search may stop: the gap allows it, or rounding would hide any gain."""
        if (bound := self.bound(aim)) is None or self.is_settled(aim, value):
            return self.is_settled(aim, value)
        return relative_gap(value, bound) <= self.options.gap or abs(bound - value) <= self._unresolved[aim.metric]

    def is_answered(self, aim: Aim) -> bool:
        best = self.best_for(aim)
        return self.is_close_enough(aim, aim.metric.of(best.metrics)) if best else self.is_refuted(aim)

    def reaching(self, levels: Levels) -> Aim:
        """The aim of finding any plan that keeps these levels."""
        levels = {**levels, Metric.STATIONS: Fraction(self.problem.most_stations(levels))}
        metric = next(each for each in (*_STEERS_BEST, *levels) if each in levels and each not in _NEVER_STEERS)
        return Aim(metric, levels, enough=levels[metric])

    @property
    def is_infeasible(self) -> bool:
        return self.latest is None and self.is_refuted(self.reaching({}))

    def patience_ends(self) -> float:
        """When `options.patience` runs out. It counts from the last better plan, and never ends before the first."""
        return self.improved_at + (self.options.patience or math.inf)
