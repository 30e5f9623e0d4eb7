"""Every plan of a straight line is a plan of the U-line, and the straight line is much easier to solve well."""

from dataclasses import replace
from functools import cached_property

from schemas.inputs.layout import Layout
from worker.solver.methods.portfolio import Portfolio
from worker.solver.methods.subproblem import Subproblem
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.problem.properties import NOTHING
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.graph_builder import GraphBuilder


class StraightRelative:
    """The same instance on a straight line. Its proofs do not hold for the U-line, so it has a pool of its own."""

    def __init__(self, pool: PlanPool) -> None:
        self._of = pool

    @cached_property
    def pool(self) -> PlanPool:
        pool = PlanPool(replace(self._of.problem.instance, layout=Layout.STRAIGHT), self._of.options)
        pool.offer_baselines()
        return pool

    @cached_property
    def graphs(self) -> GraphBuilder:
        return GraphBuilder(self.pool.problem)


class StraightLine:
    """A method that works on the same aim on the straight line, and hands over its plans, folded."""

    needs = NOTHING

    def __init__(self, subproblem: Subproblem, relative: StraightRelative) -> None:
        self._subproblem, self._relative = subproblem, relative

    @cached_property
    def _portfolio(self) -> Portfolio:
        own, relative = self._subproblem, self._relative
        return Portfolio(Subproblem(relative.pool, relative.graphs, own.aim, own.rng, own.seconds), {})

    def step(self, deadline: Deadline) -> bool:
        straight = self._portfolio.subproblem
        before, could_help = straight.incumbent, self._portfolio.step(deadline)
        if straight.incumbent and straight.incumbent is not before:
            self._subproblem.offer_if_better(self._subproblem.shortened(straight.incumbent.arrays))
        # It can stop once its own bound shows that no straight line is better than the best U-line.
        bound = straight.pool.bound(straight.aim)
        return could_help and (bound is None or straight.aim.metric.sign * bound > self._subproblem.cutoff)
