"""What a caller asks for: an instance, a model, goals and options."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any

from schemas.common.exact import ZERO
from schemas.inputs.goals import Goal
from schemas.inputs.instance import Instance
from schemas.inputs.metric import Metric
from schemas.inputs.plan import Plan


class Model(StrEnum):
    BASE = "base"
    GP = "gp"
    FGP = "fgp"


class Engine(StrEnum):
    AUTO = "auto"
    CBC = "cbc"


class Analysis(StrEnum):
    PLAN = "plan"
    PRIORITY_ORDERS = "priority_orders"
    FRONTIER = "frontier"
    WHAT_IF = "what_if"


@dataclass(frozen=True)
class Options:
    time_limit: float = 60
    engine: Engine = Engine.AUTO
    tie_break: Metric = Metric.PROFIT
    threads: int = 1
    seed: int = 0
    gap: Fraction = ZERO
    patience: float | None = None


@dataclass(frozen=True)
class Variation:
    """One variation of a what-if analysis. It is read only when its request is first asked for."""

    name: str
    task_count: int  # as listed, in the request or in the variation's own `instance`
    load: Callable[[], "Request"] = field(compare=False, repr=False)

    @cached_property
    def request(self) -> "Request":
        """The whole request that it stands for, under its name."""
        return self.load()


@dataclass(frozen=True)
class Request:
    model: Model
    instance: Instance
    goals: tuple[Goal, ...] = ()
    options: Options = Options()
    name: str | None = None
    callback_url: str | None = None
    metadata: Mapping[str, Any] | None = None
    analysis: Analysis = Analysis.PLAN
    goal_metrics: tuple[Metric, ...] = ()  # of every goal listed; for a frontier, `goals` has only those with a target
    import_notes: tuple[str, ...] = field(default=(), compare=False)
    variations: tuple[Variation, ...] = ()  # of a what-if analysis


@dataclass(frozen=True)
class Proposal:
    """A line to check."""

    instance: Instance
    plan: Plan
    goals: tuple[Goal, ...] = ()
    numbers: tuple[int | None, ...] = ()  # what its stations call themselves
    import_notes: tuple[str, ...] = ()
