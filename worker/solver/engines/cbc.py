"""`engine: cbc`: the full model on CBC alone, from a quick start."""

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Levels
from worker.solver.engines.base import BaseEngine
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.mip.exact import ExactSolve
from worker.solver.runtime.deadline import Deadline

_LARGEST_MODEL_SIZE = 3_000_000  # coefficients; past this, CBC needs gigabytes


class CbcEngine(BaseEngine):
    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        subproblem = self.subproblem(Aim(Metric.PROFIT, targets))
        if not subproblem.is_over and not deadline.passed:
            subproblem.tighten_prices(deadline)
            RandomizedBeam(subproblem).step(deadline)

    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        if self.pool.is_answered(aim):
            return True
        exact = ExactSolve(self.pool, aim, self.pool.best_for(aim), self.pool.offer, self.threads)
        if exact.size <= _LARGEST_MODEL_SIZE:
            return exact.run(deadline)
        self.pool.warn(
            f"This instance is beyond engine 'cbc': its model would have millions of coefficients "
            f"({self.pool.problem.size:,} tasks). It was not built, and any plan is from the quick start. "
            "Use engine 'auto'."
        )
        return False
