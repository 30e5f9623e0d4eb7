"""A plan: the stations in line order, each with its steps in working order."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from schemas.inputs.layout import Leg, Side


class ActionKind(StrEnum):
    """Decides how an action earns and what it counts for. An action with one of these names needs no kind."""

    NON_DESTRUCTIVE = "non_destructive"
    DESTRUCTIVE = "destructive"
    DISPOSAL = "disposal"
    WORK = "work"


KINDS = tuple(kind.value for kind in ActionKind)
USUAL_ACTIONS = (ActionKind.NON_DESTRUCTIVE.value, ActionKind.DESTRUCTIVE.value)  # always of the kind that they name


class Step(NamedTuple):
    task: str
    action: str  # its name
    leg: Leg | None = None  # on a U-line; without one, the step is on the entry leg


@dataclass(frozen=True)
class Station:
    steps: tuple[Step, ...]
    workers: int = 1  # they take whole products in turn
    position: int | None = None  # on a two-sided line, like the next; from 1
    side: Side | None = None


Plan = tuple[Station, ...]


def steps_of(plan: Plan) -> Iterator[tuple[int, Step]]:
    """Each step with the number of its station, from 1."""
    return ((number, step) for number, station in enumerate(plan, 1) for step in station.steps)


class Placement(NamedTuple):
    station: int  # from 1
    action: str
    leg: Leg | None = None
    position: int | None = None
    side: Side | None = None

    @property
    def place(self) -> tuple[int, Side | None, bool]:
        """Where on the floor the work is done. A station of a two-sided line can get a new number without moving."""
        return self.position or self.station, self.side, self.leg is Leg.EXIT


def placements(plan: Plan) -> dict[str, Placement]:
    return {
        step.task: Placement(number, step.action, step.leg, station.position, station.side)
        for number, station in enumerate(plan, 1)
        for step in station.steps
    }
