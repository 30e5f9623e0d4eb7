"""What a comparison of variations shows, for the table, the chart and the terminal."""

from typing import NamedTuple

from schemas.inputs.metric import Metric
from schemas.results.result import Status
from service.reports.phrases import Document, count, own_status

UNCHANGED = "As it is"


class Compared(NamedTuple):
    name: str
    number: int | None  # among the variations, from 1
    result: Document

    @property
    def is_proven(self) -> bool:
        """That its line is the best, or that there is none."""
        return Status(own_status(self.result)).is_proven

    def value(self, metric: str) -> float | None:
        value: float | None = (self.result["metrics"] or {}).get(metric)
        return value

    def difference(self, metric: str) -> float | None:
        difference: float | None = (self.result.get("differences") or {"metrics": {}})["metrics"].get(metric)
        return difference


def compared(result: Document) -> list[Compared]:
    variations = (Compared(each["name"], number, each) for number, each in enumerate(result["variations"], 1))
    return [Compared(UNCHANGED, None, result), *variations]


def proofs_in_words(result: Document) -> str:
    unproven = sum(not part.is_proven for part in compared(result))
    proofs = f"{unproven} of the answers not proven best" if unproven else "every answer proven"
    return f"{count(len(result['variations']), 'variation')}; {proofs}"


def compared_metrics(result: Document) -> list[str]:
    """The goals' metrics, and the usual ones that some line has. Workers count where they are not just the stations."""
    parts = compared(result)
    of_goals = [goal["metric"] for part in parts for goal in part.result["goals"]]
    usual = [each.value for each in (Metric.PROFIT, Metric.STATIONS, Metric.CYCLE_TIME, Metric.RECYCLED)]
    names = [*of_goals, *(name for name in usual if any(part.value(name) for part in parts))]
    names += [Metric.WORKERS.value] * any(part.value("workers") != part.value("stations") for part in parts)
    return list(dict.fromkeys(names))
