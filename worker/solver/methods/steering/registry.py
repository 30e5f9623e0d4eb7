"""Every rule's steering, in the order in which it is applied."""

from worker.solver.methods.steering.alternatives import Alternatives
from worker.solver.methods.steering.base import Steering
from worker.solver.methods.steering.current_plan import CurrentPlan
from worker.solver.methods.steering.groups import Groups
from worker.solver.methods.steering.station_limits import StationLimits
from worker.solver.methods.steering.tools import Tools
from worker.solver.methods.subproblem import Subproblem

_KINDS: tuple[type[Steering], ...] = (Alternatives, Groups, StationLimits, CurrentPlan, Tools)


def steering_for(subproblem: Subproblem) -> list[Steering]:
    return [steering for steering in (kind(subproblem) for kind in _KINDS) if steering.applies]
