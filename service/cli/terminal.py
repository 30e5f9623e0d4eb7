"""Text and tables in a terminal."""

from collections.abc import Mapping
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table

Document = Mapping[str, Any]


def printable(text: str) -> str:
    """Users' text with its control characters spelled out, so that it cannot drive the terminal."""
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


class Terminal(Console):
    def __init__(self, stderr: bool = False) -> None:
        super().__init__(stderr=stderr, markup=False, emoji=False, highlight=False)

    def say(self, text: str, style: str = "") -> None:
        self.print(printable(text), style=style, soft_wrap=True)


def table(*columns: str | Column) -> Table:
    return Table(*columns, box=box.SIMPLE_HEAD)


def figures(*headers: str) -> list[Column]:
    return [Column(header, justify="right", overflow="fold") for header in headers]


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 100 else f"{value:.6g}"


def count(how_many: int, noun: str) -> str:
    return f"{how_many} {noun}{'' if how_many == 1 else 's'}"


def words(name: str) -> str:
    return name.replace("_", " ")


def headline(metrics: Document) -> str:
    return (
        f"profit {number(metrics['profit'])}, recycled {number(metrics['recycled'])}, "
        f"cycle time {number(metrics['cycle_time'])}, {count(metrics['stations'], 'station')}"
    )
