"""`engine: cbc`: the full model on CBC alone, from a quick start."""

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, Levels
from worker.solver.engines.base import BaseEngine
from worker.solver.engines.cycle_sweep import blend_with_cycle_time
from worker.solver.methods.full_model import exact_solve_of
from worker.solver.methods.randomized_beam import RandomizedBeam
from worker.solver.methods.subproblem import Subproblem
from worker.solver.mip.exact import ExactSolve
from worker.solver.mip.load_rows import has_linear_loads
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
            if has_linear_loads(self.pool.problem) or not (
                aim.metric is Metric.CYCLE_TIME or blend_with_cycle_time(aim)
            ):
                return exact.run(deadline)
            self._improve_by_subproblems(aim, deadline)
            return True
        self.pool.warn(
            f"This instance is beyond engine 'cbc': its model would have millions of coefficients "
            f"({self.pool.problem.size:,} tasks). It was not built, and any plan is from the quick start. "
            "Use engine 'auto'."
        )
        return False

    def _work_on(self, aim: Aim, deadline: Deadline) -> Subproblem:
        subproblem = self.subproblem(aim)
        if not subproblem.is_over and (exact := exact_solve_of(subproblem)).size <= _LARGEST_MODEL_SIZE:
            exact.run(deadline)
        return subproblem
