"""The .alb format of the assembly line balancing literature: do every task, on the fewest stations."""

import re
from typing import Any

from schemas.common.errors import MalformedInputError
from schemas.common.words import quoted
from schemas.readers.benchmark_lines import Tasks, TextLine, add_links, fewest_stations, lines_of, required_task
from schemas.readers.findings import Findings, Risk
from schemas.readers.text import decode

_SETUPS = ("setup times forward", "setup times backward")
_SETUP = re.compile(r"([^\s,:]+)\s*,\s*([^\s,:]+)\s*:\s*(\S+)")
_READ = (
    "number of tasks",
    "cycle time",
    "task times",
    "precedence relations",
    "task directions",
    *_SETUPS,
    "order strength",
    "end",
)
_SIDES = {"L": "left", "R": "right", "E": "either"}

Sections = dict[str, list[TextLine]]
SetupTimes = dict[str, dict[str, float]]  # from one task to another


def parse_alb(content: bytes, findings: Findings | None = None) -> dict[str, Any]:
    """With a number of stations and no cycle time, it asks for the least cycle time.

    With task directions the line is two-sided, and it asks for the fewest positions and then the fewest stations.
    """
    findings = findings or Findings()
    sections = _sections(decode(content), findings)
    given = "number of stations" if "number of stations" in sections and "cycle time" not in sections else "cycle time"
    for name in ("number of tasks", given, "task times"):
        if not sections.get(name):
            raise MalformedInputError(f"The section <{name}> is missing or empty.")
    if "end" not in sections:
        raise MalformedInputError("There is no <end>, so the file may have been cut short.")
    tasks = _tasks(sections)
    for name, lines in sections.items():
        if name not in (*_READ, given):
            _pass_over(name, lines, tasks, findings)
    limit = {"cycle_time" if given == "cycle time" else "max_stations": _lone_number(sections[given])}
    request, goals = fewest_stations(tasks, **limit), [] if given == "cycle time" else ["cycle_time"]
    _add_setups(request["instance"], tasks, sections)
    if "task directions" in sections:
        _add_sides(tasks, sections["task directions"])
        request["instance"]["layout"], goals = "two_sided", goals or ["positions", "stations"]
    return request | ({"model": "gp", "goals": [{"metric": metric} for metric in goals]} if goals else {})


def _add_setups(instance: dict[str, Any], tasks: Tasks, sections: Sections) -> None:
    """Each task gets its id as its label. A missing pair takes no time, even where its forward set-up does.

    The tables hold only the pairs that differ from their defaults, so that a large file stays small enough as JSON.
    """
    forward, backward = (_setup_times(tasks, sections.get(name, [])) for name in _SETUPS)
    tables: dict[str, SetupTimes] = {"changeovers": {}, "return_changeovers": {}}
    for task in tasks:
        onward, back = forward.get(task, {}), backward.get(task, {})
        if onward:
            tables["changeovers"][task] = onward
        if own := {
            later: time for later, time in (dict.fromkeys(onward, 0) | back).items() if time != onward.get(later)
        }:
            tables["return_changeovers"][task] = own
    if any(tables.values()):
        instance |= {name: table for name, table in tables.items() if table}
        for task, fields in tasks.items():
            fields["setup"] = task


def _setup_times(tasks: Tasks, lines: list[TextLine]) -> SetupTimes:
    """Returns those above 0."""
    times: SetupTimes = {task: {} for task in tasks}
    numbers: dict[str, float] = {}  # a file may have a million lines, and has few different times
    for line in lines:
        if not (match := _SETUP.fullmatch(line.text)):
            raise line.refuse("expected two tasks and a time, as in 1,2:5.")
        earlier, later, time = match.groups()
        if earlier not in tasks or later not in tasks:
            raise line.refuse("both tasks must be listed, with their times.")
        if later in times[earlier]:
            raise line.refuse("this pair already has a time.")
        if time not in numbers:
            numbers[time] = line.read_number(time)
        times[earlier][tasks[later]["id"]] = numbers[time]
    return {task: {later: time for later, time in row.items() if time} for task, row in times.items()}


def _add_sides(tasks: Tasks, lines: list[TextLine]) -> None:
    for line in lines:
        task, direction = line.parts(r"\s*,\s*|\s+", "a task and its direction")
        if task not in tasks or "side" in tasks[task]:
            raise line.refuse("the task must be listed with its time, and have one direction.")
        if direction.upper() not in _SIDES:
            raise line.refuse("a direction is L for left, R for right or E for either.")
        tasks[task]["side"] = _SIDES[direction.upper()]


def _tasks(sections: Sections) -> Tasks:
    tasks: Tasks = {}
    for line in sections["task times"]:
        task, time = line.parts(r"\s+", "a task and its time")
        if task in tasks:
            raise line.refuse("this task already has a time.")
        tasks[task] = required_task(task, line.read_number(time))
    add_links(tasks, sections.get("precedence relations", []))
    if _lone_number(sections["number of tasks"]) != len(tasks):
        raise sections["number of tasks"][0].refuse(f"<task times> lists {len(tasks)} tasks.")
    return tasks


def _pass_over(name: str, lines: list[TextLine], tasks: Tasks, findings: Findings) -> None:
    pairs = [re.split(r"\s*,\s*", line.text) for line in lines]
    holds_links = pairs and all(len(pair) == 2 and tasks.keys() >= set(pair) for pair in pairs)
    if holds_links and not any(task["after_all"] for task in tasks.values()):
        raise lines[0].refuse(f"<{name[:60]}> seems to hold links. If they are, name it <precedence relations>.")
    findings.note(f"The section {quoted(f'<{name}>')} is not known, and was not read.", Risk.RULE)


def _lone_number(lines: list[TextLine]) -> float:
    if len(lines) > 1:
        raise lines[1].refuse("this section takes one number.")
    return lines[0].read_number(lines[0].text)


def _sections(text: str, findings: Findings) -> Sections:
    sections: Sections = {}
    current = None
    for line in lines_of(text):
        name = " ".join(line.text.strip("<>").lower().split()) if line.text.startswith("<") else None
        if "end" in sections and name not in _READ:
            findings.note(f"What follows <end>, from line {line.number} on, was not read.", topic="after the end")
        elif name in sections or "end" in sections:
            raise line.refuse("each section may stand once, and before <end>.")
        elif name is not None:
            current = sections[name] = []
        elif current is None:
            raise line.refuse("expected a section such as <number of tasks>.")
        else:
            current.append(line)
    return sections
