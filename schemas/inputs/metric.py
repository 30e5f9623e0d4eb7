"""The figures of a plan that a goal can name. `schemas/checking/metrics.py` computes them."""

from enum import StrEnum
from fractions import Fraction
from typing import Protocol

from schemas.common.exact import ZERO

HIGHER, LOWER = 1, -1


class Metric(StrEnum):
    sign: int  # which way is better
    meaning: str

    def __new__(cls, name: str, sign: int = HIGHER, meaning: str = "") -> "Metric":
        metric = str.__new__(cls, name)
        metric._value_, metric.sign, metric.meaning = name, sign, meaning
        return metric

    PROFIT = "profit", HIGHER, "Revenue less the costs of tasks, parts left in, stations and tools."
    RECYCLED = "recycled", HIGHER, "Mass recovered from non-hazardous parts, per period."
    CYCLE_TIME = "cycle_time", LOWER, "The largest station load; 0 for the empty plan."
    STATIONS = "stations", LOWER, "The number of stations."
    REUSED = "reused", HIGHER, "Pieces recovered for reuse, per period."
    OPERATING_COST = "operating_cost", LOWER, "The costs of tasks, stations and tools."
    MOVES = "moves", LOWER, "With a `current_plan`: tasks added, dropped, or given another place or action."
    TOOLS = "tools", LOWER, "The number of tools on the line. A tool counts once for each worker whose station uses it."
    WORKERS = "workers", LOWER, "The number of workers, over all stations."
    POSITIONS = "positions", LOWER, "The line's length. Two stations of a two-sided line can share a position."
    EXPOSURE = "exposure", LOWER, "How late hazards come out: each task's urgency times the stations before it, summed."

    @property
    def is_count(self) -> bool:
        return self in (Metric.STATIONS, Metric.MOVES, Metric.TOOLS, Metric.WORKERS, Metric.POSITIONS)

    def of(self, metrics: "MetricValues") -> Fraction:
        return metrics[self]

    def shortfall(self, value: Fraction, target: Fraction) -> Fraction:
        return max(ZERO, target - value if self.sign == HIGHER else value - target)


class MetricValues(Protocol):
    def __getitem__(self, metric: Metric, /) -> Fraction: ...
