"""What a report is about: a request, its result, and one of the result's lines."""

from dataclasses import dataclass
from functools import cached_property

from schemas.inputs.request import Proposal, Request
from schemas.inputs.units import Units
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema, read_plan
from service.reports.phrases import Document, own_status, printable, titled, verdict, words

_ADDED_SINCE = (
    *("metrics", "stations", "left_in", "left_whole", "profit_breakdown", "rebalance", "imbalance"),
    *("on_time_chance", "products", "demand_spans", "layout", "waiting_time"),
    *("volume", "capacity", "profit_per_product", "better_actions", "changeover_time"),
)


class NothingToShowError(Exception):
    pass


@dataclass(frozen=True)
class Subject:
    posted: Request
    result: Document
    number: int | None = None  # among the `plans`, `scenarios` or `variations`, from 1; None for the result's own line

    def __post_init__(self) -> None:
        if self.number is not None and not 1 <= self.number <= len(self.parts):
            raise NothingToShowError(f"There is no plan {self.number}: the result lists {len(self.parts)}.")

    @property
    def request(self) -> Request:
        """The one that the line was made for."""
        variations = self.posted.variations
        return variations[self.number - 1].request if variations and self.number else self.posted

    @property
    def warnings(self) -> list[str]:
        return list((self.result if self.request is self.posted else self.line)["warnings"])

    @property
    def parts(self) -> list[Document]:
        return list(self.result.get("plans") or self.result.get("scenarios") or self.result.get("variations") or ())

    @property
    def title(self) -> str:
        return printable(self.posted.name or "Disassembly line")

    @property
    def units(self) -> Units:
        return self.request.instance.units

    def titled(self, figure: str, title: str | None = None) -> str:
        return titled(figure, self.units, title)

    @property
    def has_plan(self) -> bool:
        return (self.result if self.number is None else self.parts[self.number - 1])["stations"] is not None

    @cached_property
    def line(self) -> Document:
        line = self.result if self.number is None else self.parts[self.number - 1]
        if "changeover_time" in line or not self.has_plan:
            return line
        # An earlier release stored it with fewer fields.
        again = EvaluationSchema().dump(evaluate(Proposal(self.request.instance, read_plan(line["stations"]))))
        return {**line, **{name: again[name] for name in _ADDED_SINCE}}

    @cached_property
    def shown_number(self) -> int | None:
        """Which of the parts the line is."""
        if self.posted.variations:
            return self.number
        same = (number for number, part in enumerate(self.parts, 1) if part["stations"] == self.result["stations"])
        return self.number or next(same, None)

    @property
    def which_line(self) -> str | None:
        if self.posted.variations:
            return printable(f"The variation “{self.request.name}”") if self.number else "The line with no variation"
        if not (self.has_plan and self.shown_number):
            return None
        part = self.parts[self.shown_number - 1]
        if "order" in part:
            return f"The line for the order {', '.join(map(words, part['order']))}"
        return f"Plan {self.shown_number} of {len(self.parts)} on the frontier"

    @property
    def verdict(self) -> str:
        line = {**self.line, "status": own_status(self.line)}
        text = verdict(line if self.posted.variations else self.result)
        return text[0].upper() + text[1:]
