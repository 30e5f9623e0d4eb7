"""What the two formats of the line balancing literature share: numbered lines of text, and every task required."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from schemas.common.errors import MalformedInputError
from schemas.common.words import quoted

Tasks = dict[str, dict[str, Any]]


class TextLine(NamedTuple):
    number: int
    text: str

    def refuse(self, cause: str) -> MalformedInputError:
        return MalformedInputError(f"Line {self.number}, {quoted(self.text)}: {cause}")

    def parts(self, separator: str, expected: str) -> list[str]:
        parts = re.split(separator, self.text)
        if len(parts) != 2:
            raise self.refuse(f"expected {expected}.")
        return parts

    def read_number(self, text: str) -> float:
        if not re.fullmatch(r"[0-9]{1,20}(\.[0-9]{1,20})?", text):
            raise self.refuse(f"{quoted(text)} is not a number like 12 or 12.5.")
        return float(text) if "." in text else int(text)


def lines_of(text: str) -> Iterator[TextLine]:
    return (TextLine(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip())


def required_task(task: str, time: float) -> dict[str, Any]:
    return {"id": task, "required": True, "actions": {"non_destructive": {"time": time}}, "after_all": []}


def add_links(tasks: Tasks, lines: Iterable[TextLine]) -> None:
    for line in lines:
        earlier, later = line.parts(r"\s*,\s*", "two tasks with a comma between")
        if earlier not in tasks or later not in tasks:
            raise line.refuse("both tasks must be listed, with their times.")
        tasks[later]["after_all"].append(earlier)


def fewest_stations(tasks: Tasks, **line: float) -> dict[str, Any]:
    """A `base` request in which a station costs 1, so that the profit is minus the stations."""
    return {"model": "base", "instance": {"station_cost": 1, **line, "tasks": list(tasks.values())}}
