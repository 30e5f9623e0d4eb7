"""Progress and results in a terminal."""

from collections.abc import Mapping
from typing import Any, Self

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from schemas.instance import ActionKind

Document = Mapping[str, Any]

_PURPOSE = {ActionKind.NON_DESTRUCTIVE: "reuse", ActionKind.DESTRUCTIVE: "recycle"}


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive the terminal."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def _console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def _number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 100 else f"{value:.6g}"


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _metrics(metrics: Document) -> str:
    return (
        f"profit {_number(metrics['profit'])}, recycled {_number(metrics['recycled'])}, "
        f"cycle time {_number(metrics['cycle_time'])}, {_count(metrics['stations'], 'station')}"
    )


class ProgressDisplay:
    """On standard error: one live line in a terminal, or else a line for each change."""

    def __init__(self) -> None:
        self._console = _console(stderr=True)
        self._status = self._console.status("")
        self._last = ""

    def __enter__(self) -> Self:
        if self._console.is_terminal:
            self._status.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._status.stop()

    def say(self, message: str, lasting: bool = False) -> None:
        if self._console.is_terminal and not lasting:
            self._status.update(Text(message))
        else:
            self._console.print(message, soft_wrap=True)

    def show(self, progress: Document, result: Document | None) -> None:
        best = _metrics(result["metrics"]) if result and result["metrics"] else "no plan yet"
        state = f"{printable(progress['stage'])} | {best}"
        if self._console.is_terminal or state != self._last:
            self.say(f"{progress['elapsed_seconds']:.1f} s | {state}")
        self._last = state


def show_result(result: Document, request: Document) -> None:
    console = _console()

    def line(text: str, style: str = "") -> None:
        console.print(printable(text), style=style, soft_wrap=True)

    title = f"{request['name']}: " if request.get("name") else ""
    line(f"{title}{_verdict(result)}, in {result['solve_seconds']:.2f} s", "bold")
    if result["stations"] is None:
        line(result["reason"])
    else:
        line(_metrics(result["metrics"]).capitalize())
        if result["stations"]:
            console.print(_station_table(result))
        if result["goals"]:
            console.print(_goal_table(result["goals"]))
        names = {str(task["id"]): task.get("name") for task in request["instance"]["tasks"]}
        line(f"Left in: {', '.join(_label(task, names[task]) for task in result['not_removed']) or 'nothing'}")
        parts = {name: _number(value) for name, value in result["profit_breakdown"].items()}
        line(
            "Revenue {revenue}, less tasks {task_cost}, parts left in {transport_cost}, stations {station_cost}".format(
                **parts
            )
        )
        if result["line_efficiency"] is not None:
            line(f"Line efficiency {result['line_efficiency']:.0%} at a pace of {_number(result['pace'])}")
    for warning in result["warnings"]:
        line(f"Warning: {warning}", "yellow")


def _verdict(result: Document) -> str:
    if result["status"] == "feasible":
        reach = (
            ""
            if result["bound"] is None
            else f"; no plan earns over {_number(result['bound'])}, gap {result['gap']:.2%}"
        )
        return f"feasible (not proven best{reach})"
    return (
        "optimal (tie-breaks not proven)"
        if result["status"] == "optimal" and not result["efficient"]
        else str(result["status"])
    )


def _label(task_id: str, name: str | None) -> str:
    return printable(f"{task_id} ({name})" if name else task_id)


def _figures(*headers: str) -> list[Column]:
    return [Column(header, justify="right") for header in headers]


def _station_table(result: Document) -> Table:
    table = Table(
        "Station",
        *_figures("Load", "Idle"),
        Column("Task", overflow="fold"),
        "Action",
        *_figures("Time"),
        box=box.SIMPLE_HEAD,
    )
    for station in result["stations"]:
        heading = [
            f"{station['number']}{' hazardous' * station['hazardous']}",
            _number(station["load"]),
            _number(station["idle_time"]),
        ]
        for task in station["tasks"]:
            table.add_row(*heading, _label(task["id"], task["name"]), _PURPOSE[task["action"]], _number(task["time"]))
            heading = [""] * len(heading)
    return table


def _goal_table(goals: list[Document]) -> Table:
    columns = [name for name in ("target", "limit", "value", "membership") if name in goals[0]]
    table = Table("Goal", *_figures(*map(str.capitalize, columns)), "Outcome", box=box.SIMPLE_HEAD)
    for goal in goals:
        figures = (_number(round(goal[name], 3) if name == "membership" else goal[name]) for name in columns)
        missed = f"missed by {_number(goal['shortfall'])} ({'proven' if goal['proven'] else 'unproven'})"
        table.add_row(goal["metric"], *figures, "met" if goal["achieved"] else missed)
    return table
