"""Text and tables in a terminal."""

from rich import box
from rich.console import Console
from rich.table import Column, Table

from service.reports.phrases import Document, count, number, printable


class Terminal(Console):
    def __init__(self, stderr: bool = False) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False)

    def say(self, text: str, style: str = "") -> None:
        self.print(printable(text), style=style, soft_wrap=True)


def table(*columns: str | Column) -> Table:
    return Table(*columns, box=box.SIMPLE_HEAD)


def figures(*headers: str) -> list[Column]:
    return [Column(header, justify="right", overflow="fold") for header in headers]


def headline(metrics: Document) -> str:
    return (
        f"profit {number(metrics['profit'])}, recycled {number(metrics['recycled'])}, "
        f"cycle time {number(metrics['cycle_time'])}, {count(metrics['stations'], 'station')}"
    )
