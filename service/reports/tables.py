"""Each table of a report, once, for the CSV, the workbook and the HTML."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.common.exact import plain
from schemas.inputs.metric import Metric
from service.reports.phrases import (
    Document,
    action_name,
    joined,
    left_undone,
    measured,
    outcome,
    place,
    printable,
    shown_metrics,
    split_in_words,
    words,
)
from service.reports.subject import Subject

Cell = str | int | float | None
Row = Sequence[Cell]


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Row]
    remark: str = ""  # stands under the title

    @property
    def figure_columns(self) -> set[int]:
        return {column for row in self.rows for column, cell in enumerate(row) if isinstance(cell, int | float)}


def _without(table: Table, is_unused: Mapping[str, bool]) -> Table:
    """Drops the columns of features that the request does not use."""
    kept = [column for column, heading in enumerate(table.headings) if not is_unused.get(heading)]
    headings, rows = [table.headings[at] for at in kept], [[row[at] for at in kept] for row in table.rows]
    return table._replace(headings=headings, rows=rows)


def _heading(name: str) -> str:
    return words(name).capitalize()


def summary(subject: Subject) -> Table:
    line, rows = subject.line, list[Row]()
    rows.append(("Status", subject.verdict))
    rows += [("Shown", subject.which_line)] * bool(subject.which_line)
    rows += [("Warning", each) for each in subject.result["warnings"]]
    if subject.has_plan:
        rows += [(subject.titled(name), value) for name, value in shown_metrics(line).items()]
        rows += [(subject.titled(name), line[name]) for name in ("idle_time", "imbalance")]
        rows += [("Parts left in", sum(task["splits"] is None for task in line["left_in"]))]
        rows += [("Subassemblies left whole", len(line["left_whole"]))] * bool(line["left_whole"])
        efficiency = line["line_efficiency"]
        rows += [] if efficiency is None else [("Line efficiency, %", round(100 * efficiency, 1))]
    else:
        rows.append(("Reason", line["reason"]))
    return Table("Summary", ("Figure", "Value"), rows)


def profit(subject: Subject) -> Table:
    parts = subject.line["profit_breakdown"]
    costs = {"Tasks": "task_cost", "Parts left in": "transport_cost", "Stations": "station_cost"}
    costs |= {"Tools": "tool_cost"} if parts["tool_cost"] else {}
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
            joined(each["tools"]),
        )
        for each in subject.line["stations"]
    ]
    headings = ("Station", "Kind", "Tasks", subject.titled("load"), subject.titled("idle_time"), "Tools")
    return _without(Table("Stations", headings, rows), {"Tools": not subject.line["metrics"]["tools"]})


def work_sheets(subject: Subject) -> Iterator[Table]:
    headings = ("Step", "Task", "Part", "Splits", "Action", "Tools", subject.titled("start"), subject.titled("time"))
    is_unused = {"Splits": not subject.request.instance.subassembly, "Tools": not subject.line["metrics"]["tools"]}
    for station in subject.line["stations"]:
        title = f"Station {station['number']}{' (hazardous)' * station['hazardous']}"
        rows = [
            (
                step,
                task["id"],
                task["name"],
                split_in_words(task),
                action_name(task["action"]),
                joined(task["tools"]),
                task["start"],
                task["time"],
            )
            for step, task in enumerate(station["tasks"], 1)
        ]
        yield _without(Table(title, headings, rows, _tools_in_words(subject, station)), is_unused)


def _tools_in_words(subject: Subject, station: Document) -> str:
    time = f" Time for tools in each cycle: {measured(station['tool_time'], 'time', subject.units)}."
    return f"Tools: {joined(station['tools'])}." + time * bool(station["tool_time"]) if station["tools"] else ""


def left_in(subject: Subject) -> Table:
    rows = [(part["id"], part["name"], part["detail"]) for part in left_undone(subject.line)]
    return Table(
        "Parts left in" + " or left whole" * bool(subject.line["left_whole"]), ("Task", "Part", "What is known"), rows
    )


def rebalance(subject: Subject) -> list[Table]:
    if not (against := subject.line["rebalance"]):
        return []
    changes = [(each["id"], each["name"], place(each["before"]), place(each["after"])) for each in against["changes"]]
    gains = [
        (subject.titled(name), against["current_metrics"][name], subject.line["metrics"][name], gain)
        for name, gain in against["gains"].items()
        if name in shown_metrics(subject.line)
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
    """A row for each task, under headings that programs can rely on. A task that is not done has no station.

    The columns for kinds, tools and subassemblies are there only if the request uses those. Where the request names
    units, each is in a further column.
    """
    instance, rows = subject.request.instance, list[Row]()
    for station in subject.line["stations"] or ():
        for step, done in enumerate(station["tasks"], 1):
            task, action = instance.task[done["id"]], done["action"]
            recovered = (task.amounts[action].recycled, task.amounts[action].reused)
            figures = (done["start"], done["time"], done["revenue"], done["cost"], *map(plain, recovered))
            what = (task.id, task.name, action, "yes" if task.hazardous else "no")
            how = (done["kind"], "; ".join(done["tools"]) or None, task.splits, "; ".join(task.yields) or None)
            rows.append((station["number"], step, *what, *figures, None, *how))
    to_be_charged = set(subject.line.get("left_whole") or ())  # each on the first task that could split it
    for part in subject.line.get("left_in") or ():
        task = instance.task[part["id"]]
        cost = plain(instance.transport_cost) if task.splits is None or task.splits in to_be_charged else 0
        to_be_charged.discard(task.splits)
        what = (task.id, task.name, "left_in", "yes" if task.hazardous else "no")
        rows.append(
            (
                None,
                None,
                *what,
                None,
                None,
                0,
                cost,
                0,
                0,
                part["detail"],
                None,
                None,
                task.splits,
                "; ".join(task.yields) or None,
            )
        )
    headings = (
        "station step id name action hazardous start time revenue cost recycled reused note kind tools splits yields"
    )
    has_own_names = any(name != action.kind for task in instance.tasks for name, action in task.actions.items())
    is_unused = {"kind": not has_own_names, "tools": not instance.tool} | dict.fromkeys(
        ("splits", "yields"), not instance.subassembly
    )
    units = {kind + "_unit" * (kind in ("time", "mass")): label for kind, label in subject.units.named.items()}
    return _without(Table("Plan", [*headings.split(), *units], [(*row, *units.values()) for row in rows]), is_unused)
