"""What a caller asks for: an instance, a model, goals and options."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from schemas.exact import ZERO
from schemas.instance import Instance
from schemas.metrics import Metric


class Model(StrEnum):
    BASE = "base"
    GP = "gp"
    FGP = "fgp"


class Engine(StrEnum):
    AUTO = "auto"
    CBC = "cbc"


@dataclass(frozen=True)
class Goal:
    metric: Metric
    target: Fraction
    limit: Fraction | None = None

    def membership(self, value: Fraction) -> Fraction | None:
        """For a fuzzy goal: 1 at the target or better, 0 at the limit or worse, linear between."""
        if self.limit is None:
            return None
        shortfall = self.metric.shortfall(value, self.target)
        return max(ZERO, 1 - shortfall / abs(self.target - self.limit))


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
class Request:
    model: Model
    instance: Instance
    goals: tuple[Goal, ...] = ()
    options: Options = Options()
    name: str | None = None
    callback_url: str | None = None
