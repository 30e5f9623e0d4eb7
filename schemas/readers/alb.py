"""The .alb format of the assembly line balancing literature: do every task, on the fewest stations."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from schemas.errors import MalformedInputError
from schemas.readers.text import decode
from schemas.wire.fields import quoted

_NEEDED = ("number of tasks", "cycle time", "task times")
_KNOWN = (*_NEEDED, "order strength", "precedence relations", "end")


class _Line(NamedTuple):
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


def parse_alb(content: bytes) -> dict[str, Any]:
    """A `base` request in which a station costs 1, so that the profit is minus the stations."""
    sections = _sections(decode(content))
    tasks: dict[str, dict[str, Any]] = {}
    for line in sections["task times"]:
        task, time = line.parts(r"\s+", "a task and its time")
        if task in tasks:
            raise line.refuse("this task already has a time.")
        actions = {"non_destructive": {"time": line.read_number(time)}}
        tasks[task] = {"id": task, "required": True, "actions": actions, "after_all": []}
    for line in sections.get("precedence relations", []):
        earlier, later = line.parts(r"\s*,\s*", "two tasks with a comma between")
        if earlier not in tasks or later not in tasks:
            raise line.refuse("both tasks must be listed under <task times>.")
        tasks[later]["after_all"].append(earlier)
    if _lone_number(sections["number of tasks"]) != len(tasks):
        raise sections["number of tasks"][0].refuse(f"<task times> lists {len(tasks)} tasks.")
    instance = {"station_cost": 1, "cycle_time": _lone_number(sections["cycle time"]), "tasks": list(tasks.values())}
    return {"model": "base", "instance": instance}


def _lone_number(lines: list[_Line]) -> float:
    if len(lines) > 1:
        raise lines[1].refuse("this section takes one number.")
    return lines[0].read_number(lines[0].text)


def _sections(text: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    current = None
    for line in _lines(text):
        if "end" in sections:
            raise line.refuse("nothing may follow <end>.")
        if line.text.startswith("<"):
            name = " ".join(line.text.strip("<>").lower().split())
            if name not in _KNOWN or name in sections:
                raise line.refuse(f"expected each of these sections once at most: {', '.join(_KNOWN)}.")
            current = sections[name] = []
        elif current is None:
            raise line.refuse("expected a section such as <number of tasks>.")
        else:
            current.append(line)
    for name in _NEEDED:
        if not sections.get(name):
            raise MalformedInputError(f"The section <{name}> is missing or empty.")
    if "end" not in sections:
        raise MalformedInputError("There is no <end>, so the file may have been cut short.")
    return sections


def _lines(text: str) -> Iterator[_Line]:
    return (_Line(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip())
