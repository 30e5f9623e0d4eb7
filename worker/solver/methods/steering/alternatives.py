"""Steering for `splits` and `yields`. The beams choose the route, and the annealing keeps to it."""

from worker.solver.methods.steering.base import Steering
from worker.solver.problem.arrays import Flags


class RouteSteering(Steering):
    @property
    def applies(self) -> bool:
        return bool(self.problem.alternatives.exclusive)

    def annealing_tasks(self, is_done: Flags) -> Flags:
        return self.problem.alternatives.not_excluded_by(is_done)
