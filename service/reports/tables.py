"""Each table of a report, once, for the CSV, the workbook and the HTML."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.checking.metrics import SUMS
from schemas.common.exact import plain
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from service.reports.phrases import PURPOSE, Document, outcome, place, printable, words
from service.reports.subject import Subject

Cell = str | int | float | None
Row = Sequence[Cell]


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Row]

    @property
    def figure_columns(self) -> set[int]:
        return {column for row in self.rows for column, cell in enumerate(row) if isinstance(cell, int | float)}


def _heading(name: str) -> str:
    return words(name).capitalize()


def summary(subject: Subject) -> Table:
    line, rows = subject.line, list[Row]()
    rows.append(("Status", subject.verdict))
    rows += [("Shown", subject.which_line)] * bool(subject.which_line)
    rows += [("Warning", each) for each in subject.result["warnings"]]
    if subject.has_plan:
        rows += [(subject.titled(name), value) for name, value in line["metrics"].items()]
        rows += [(subject.titled(name), line[name]) for name in ("idle_time", "imbalance")]
        rows += [("Parts left in", len(line["not_removed"]))]
        efficiency = line["line_efficiency"]
        rows += [] if efficiency is None else [("Line efficiency, %", round(100 * efficiency, 1))]
    else:
        rows.append(("Reason", line["reason"]))
    return Table("Summary", ("Figure", "Value"), rows)


def profit(subject: Subject) -> Table:
    parts = subject.line["profit_breakdown"]
    costs = {"Tasks": "task_cost", "Parts left in": "transport_cost", "Stations": "station_cost"}
    rows = [("Revenue", parts["revenue"]), *((name, 0 - parts[key]) for name, key in costs.items())]
    return Table(
        "Profit",
        ("Part", printable(subject.units.of("profit")) or "Per period"),
        [*rows, ("Profit", subject.line["metrics"]["profit"])],
    )


def settings(subject: Subject) -> Table:
    instance = subject.request.instance
    rows: list[Row] = [("Model", subject.request.model.value), ("Tasks", len(instance.tasks))]
    for name in ("cycle_time", "max_stations", "station_cost", "transport_cost"):
        value = getattr(instance, name)
        rows += [] if value is None else [(subject.titled(name), plain(Fraction(value)))]
    return Table("Request", ("Setting", "Value"), rows)


def goals(subject: Subject) -> Table:
    listed = subject.line["goals"]
    every = ("priority", "weight", "target", "limit", "value", "shortfall", "membership")
    names = [name for name in every if name in ("target", "value") or any(name in goal for goal in listed)]
    rows = [(subject.titled(goal["metric"]), *map(goal.get, names), outcome(goal)) for goal in listed]
    return Table("Goals", ("Goal", *map(_heading, names), "Outcome"), rows)


def stations(subject: Subject) -> Table:
    rows = [
        (
            each["number"],
            "hazardous" if each["hazardous"] else "clean",
            len(each["tasks"]),
            each["load"],
            each["idle_time"],
        )
        for each in subject.line["stations"]
    ]
    return Table("Stations", ("Station", "Kind", "Tasks", subject.titled("load"), subject.titled("idle_time")), rows)


def work_sheets(subject: Subject) -> Iterator[Table]:
    for station in subject.line["stations"]:
        title = f"Station {station['number']}{' (hazardous)' * station['hazardous']}"
        rows = [
            (step, task["id"], task["name"], PURPOSE[task["action"]], task["start"], task["time"])
            for step, task in enumerate(station["tasks"], 1)
        ]
        yield Table(title, ("Step", "Task", "Part", "Action", subject.titled("start"), subject.titled("time")), rows)


def left_in(subject: Subject) -> Table:
    rows = [(part["id"], part["name"], part["detail"]) for part in subject.line["left_in"]]
    return Table("Parts left in", ("Task", "Part", "What is known"), rows)


def rebalance(subject: Subject) -> list[Table]:
    if not (against := subject.line["rebalance"]):
        return []
    changes = [(each["id"], each["name"], place(each["before"]), place(each["after"])) for each in against["changes"]]
    gains = [
        (subject.titled(name), against["current_metrics"][name], subject.line["metrics"][name], gain)
        for name, gain in against["gains"].items()
    ]
    return [
        Table("Changes", ("Task", "Part", "Today", "New"), changes),
        Table("Gains", ("Metric", "Today", "New", "Gain"), gains),
    ]


def analysis(subject: Subject) -> list[Table]:
    result = subject.result
    if not (subject.has_plan and subject.parts):
        return []
    names = list(dict.fromkeys([*subject.request.goal_metrics, Metric.PROFIT, Metric.STATIONS]))
    figures = [[part["metrics"][name] for name in names] for part in subject.parts]
    if "plans" in result:
        spans = [
            (subject.titled(name), span["best"], "yes" if span["best_proven"] else "no", span["worst"])
            for name, span in result["ranges"].items()
        ]
        return [
            Table("Ranges", ("Metric", "Best", "Best is proven", "Worst"), spans),
            Table(
                "Frontier",
                ("Plan", *map(subject.titled, names)),
                [(index, *row) for index, row in enumerate(figures, 1)],
            ),
        ]
    rows = [
        (", ".join(map(words, part["order"])), part["line_number"], *row, _missed(part), part["status"])
        for part, row in zip(subject.parts, figures, strict=True)
    ]
    return [Table("Priority orders", ("Order", "Line", *map(subject.titled, names), "Missed", "Status"), rows)]


def _missed(scenario: Document) -> str:
    return ", ".join(words(goal["metric"]) for goal in scenario["goals"] if goal["shortfall"]) or "none"


def every_task(subject: Subject) -> Table:
    """A row for each task, under headings that programs can rely on. A part left in has no station.

    Where the request names units, each is in a further column.
    """
    instance, rows = subject.request.instance, list[Row]()
    for station in subject.line["stations"] or ():
        for step, done in enumerate(station["tasks"], 1):
            task, kind = instance.task[done["id"]], ActionKind(done["action"])
            recovered = (SUMS[metric].step(instance, task, kind) for metric in (Metric.RECYCLED, Metric.REUSED))
            figures = (done["start"], done["time"], done["revenue"], done["cost"], *map(plain, recovered))
            what = (task.id, task.name, kind.value, "yes" if task.hazardous else "no")
            rows.append((station["number"], step, *what, *figures, None))
    for part in subject.line.get("left_in") or ():
        what = (part["id"], part["name"], "left_in", "yes" if instance.task[part["id"]].hazardous else "no")
        rows.append((None, None, *what, None, None, 0, plain(instance.transport_cost), 0, 0, part["detail"]))
    headings = "station step id name action hazardous start time revenue cost recycled reused note"
    units = {kind + "_unit" * (kind in ("time", "mass")): label for kind, label in subject.units.named.items()}
    return Table("Plan", [*headings.split(), *units], [(*row, *units.values()) for row in rows])
