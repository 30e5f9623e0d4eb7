"""Proves the least exposure under floors on other metrics, by asking for any plan that keeps them and has less.

The relaxation knows nothing of exposure, so as an objective it prunes nothing. In the trial, a metric with a floor is
the objective, and both its bound and the limit on the exposure prune.
"""

from fractions import Fraction

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import stricter
from worker.solver.methods.portfolio import Portfolio
from worker.solver.methods.shares import Role
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline


class ExposureTrial:
    needs = Property.STATE_IS_THE_TASK_SET

    def __init__(self, subproblem: Subproblem) -> None:
        self._subproblem = subproblem
        self._trial: tuple[Fraction, Portfolio] | None = None

    @staticmethod
    def suits(subproblem: Subproblem) -> bool:
        is_the_objective = subproblem.aim.metric is Metric.EXPOSURE and subproblem.counts_exposure
        has_floors = bool(subproblem.floors) or subproblem.most_positions < subproblem.problem.size
        return is_the_objective and has_floors

    def step(self, deadline: Deadline) -> bool:
        own, pool = self._subproblem, self._subproblem.pool
        level = -own.needed if own.achieved is None else pool.coefficients.next_better(Metric.EXPOSURE, -own.achieved)
        if self._trial is None or self._trial[0] != level:
            aim = pool.reaching(stricter(own.aim.keep, {Metric.EXPOSURE: level}))
            self._trial = level, Portfolio(Subproblem(pool, own.graphs, aim, own.rng, own.seconds), {}, Role.PROOFS)
        portfolio = self._trial[1]
        could_help, trial = portfolio.step(deadline), portfolio.subproblem
        if pool.is_refuted(trial.aim):
            own.prove_nothing_better()
        elif trial.incumbent and not trial.aim.broken_by(trial.incumbent.metrics):
            own.offer_if_better(trial.incumbent.arrays)
            return True
        return could_help
