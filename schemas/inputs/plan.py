"""A plan: the stations in line order, each with its steps in working order."""

from enum import StrEnum
from typing import NamedTuple


class ActionKind(StrEnum):
    """Decides how an action earns and what it counts for. These are also the names of the two usual actions."""

    NON_DESTRUCTIVE = "non_destructive"
    DESTRUCTIVE = "destructive"


USUAL_ACTIONS = tuple(kind.value for kind in ActionKind)


class Step(NamedTuple):
    task: str
    action: str  # its name


Station = tuple[Step, ...]
Plan = tuple[Station, ...]


class Placement(NamedTuple):
    station: int  # from 1
    action: str


def placements(plan: Plan) -> dict[str, Placement]:
    return {task: Placement(number, action) for number, steps in enumerate(plan, 1) for task, action in steps}
