"""Text and tables in a terminal."""

from rich import box
from rich.console import Console
from rich.table import Column, Table

from schemas.inputs.layout import Layout
from service.reports.phrases import Document, count, measured, printable, units_of, words


class Terminal(Console):
    def __init__(self, stderr: bool = False) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False)

    def say(self, text: str, style: str = "") -> None:
        self.print(printable(text), style=style, soft_wrap=True)


def table(*columns: str | Column) -> Table:
    return Table(*columns, box=box.SIMPLE_HEAD)


def figures(*headers: str) -> list[Column]:
    return [Column(header, justify="right", overflow="fold") for header in headers]


def headline(line: Document) -> str:
    metrics, units = line["metrics"], units_of(line)
    figures = (f"{words(name)} {measured(metrics[name], name, units)}" for name in ("profit", "recycled", "cycle_time"))
    tools = f", {count(metrics['tools'], 'tool')}" if metrics.get("tools") else ""
    workers = f", {count(metrics['workers'], 'worker')}" if metrics.get("workers", 0) > metrics["stations"] else ""
    stations = count(metrics["stations"], "station")
    stations += {
        Layout.U: " in a U",
        Layout.TWO_SIDED: f" at {count(metrics.get('positions', 0), 'position')}",
        Layout.PARALLEL: " on parallel lines",
    }.get(line.get("layout", Layout.STRAIGHT), "")
    return f"{', '.join(figures)}, {stations}{workers}{tools}"
