"""A plan: the stations in line order, each with its steps in working order."""

from collections.abc import Iterator
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Station:
    steps: tuple[Step, ...]
    workers: int = 1  # they take whole products in turn


Plan = tuple[Station, ...]


def steps_of(plan: Plan) -> Iterator[tuple[int, Step]]:
    """Each step with the number of its station, from 1."""
    return ((number, step) for number, station in enumerate(plan, 1) for step in station.steps)


class Placement(NamedTuple):
    station: int  # from 1
    action: str


def placements(plan: Plan) -> dict[str, Placement]:
    return {task: Placement(number, action) for number, (task, action) in steps_of(plan)}
