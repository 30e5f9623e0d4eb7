"""What every analysis does."""

from abc import ABC, abstractmethod

from schemas.inputs.request import Request
from schemas.results.result import Result
from worker.solver.engines.base import BaseEngine
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.runtime.deadline import Deadline


class BaseAnalysis(ABC):
    def __init__(self, request: Request, pool: PlanPool) -> None:
        self.request, self.pool = request, pool

    def resume(self, found: CheckedPlan) -> None:  # noqa: B027
        """Takes note of a plan that an earlier attempt reported."""

    @abstractmethod
    def work(self, engine: BaseEngine, deadline: Deadline) -> None:
        """Starts once there is a plan, and goes on until everything is settled or the time is up."""

    @abstractmethod
    def result(self, without_plan: Result) -> Result:
        """What is known so far. `without_plan` has the warnings, and stands for any part that has no plan."""
