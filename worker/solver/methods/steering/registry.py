"""Every rule's steering, in the order in which it is applied."""

from worker.solver.methods.steering.alternatives import RouteSteering
from worker.solver.methods.steering.base import Steering
from worker.solver.methods.steering.changeovers import ChangeoverSteering
from worker.solver.methods.steering.current_plan import CurrentPlanSteering
from worker.solver.methods.steering.exit_leg import ExitLegSteering
from worker.solver.methods.steering.exposure import ExposureSteering
from worker.solver.methods.steering.groups import GroupSteering
from worker.solver.methods.steering.products import ProductSteering
from worker.solver.methods.steering.station_limits import StationLimitSteering
from worker.solver.methods.steering.tools import ToolSteering
from worker.solver.methods.steering.two_sides import TwoSidedSteering
from worker.solver.methods.subproblem import Subproblem

_KINDS: tuple[type[Steering], ...] = (
    RouteSteering,
    TwoSidedSteering,
    GroupSteering,
    ExitLegSteering,
    StationLimitSteering,
    CurrentPlanSteering,
    ToolSteering,
    ProductSteering,
    ChangeoverSteering,
    ExposureSteering,
)


def steering_for(subproblem: Subproblem) -> list[Steering]:
    return [steering for steering in (kind(subproblem) for kind in _KINDS) if steering.applies]
