"""A plan: the stations in line order, each with its steps in working order."""

from typing import NamedTuple

from schemas.instance import ActionKind


class Step(NamedTuple):
    task: str
    action: ActionKind


Station = tuple[Step, ...]
Plan = tuple[Station, ...]
