"""`engine: cbc`: the full model on CBC alone, from a quick start."""

from schemas.inputs.metric import Metric
from worker.solver.aim import Aim, Levels
from worker.solver.deadline import Deadline
from worker.solver.engines.base import BaseEngine
from worker.solver.mip.exact import ExactSolve
from worker.solver.tactics.explore import Explore

_LARGEST_MODEL_SIZE = 3_000_000  # coefficients; past this, CBC needs gigabytes


class CbcEngine(BaseEngine):
    def try_all_targets(self, targets: Levels, deadline: Deadline) -> None:
        campaign = self.campaign(Aim(Metric.PROFIT, targets))
        if not campaign.is_over and not deadline.passed:
            campaign.tighten_prices(deadline)
            Explore(campaign).step(deadline)

    def improve(self, aim: Aim, deadline: Deadline) -> bool:
        if self.board.is_answered(aim):
            return True
        exact = ExactSolve(self.board, aim, self.board.best_for(aim), self.board.offer, self.threads)
        if exact.size <= _LARGEST_MODEL_SIZE:
            return exact.run(deadline)
        self.board.warn(
            f"This instance is beyond engine 'cbc': its model would have millions of coefficients "
            f"({self.board.problem.size:,} tasks). It was not built, and any plan is from the quick start. "
            "Use engine 'auto'."
        )
        return False
