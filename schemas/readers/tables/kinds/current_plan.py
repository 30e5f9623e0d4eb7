"""Today's line in a table: the column `current_station` of a task table, or a plan that we wrote ourselves."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from schemas.common.errors import FaultCode, MalformedInputError
from schemas.common.limits import MAX_STEPS
from schemas.inputs.layout import Leg
from schemas.inputs.precedence import working_order
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import CellError, Sheet, Value, shown
from schemas.readers.tables.cells.numbers import POINT, NumberReader
from schemas.readers.tables.cells.table import Table, find_header
from schemas.readers.tables.cells.values import choice, is_blank, number, word
from schemas.readers.tables.cells.vocabulary import KINDS, LEGS, SIDES, Vocabulary, plain_word
from schemas.wire.raw import Object

PLAN_COLUMNS = Vocabulary(
    {
        "plan": "",
        "station": "workstation",
        "step": "",
        "id": "task, task id",
        "action": "",
        "kind": "",
        "start": "",
        "workers": "",
        "leg": "",
        "position": "",
        "side": "",
    }
)
_NEEDED = ("station", "id", "action")
_ESCAPED_FORMULA = re.compile(r"^'(?=\s*[-=+@\uff1d\uff0b\uff0d\uff20]|[\t\r])")


def read_current_plan(
    table: Table, rows: Mapping[str, Mapping[str, Sequence[int]]], tasks: Sequence[Object], numbers: NumberReader
) -> list[Object]:
    """It comes from the column `current_station`. Unless every step has its turn, a working order is found."""
    today: dict[str, tuple[int, str]] = {}
    turns: dict[str, float] = {}
    about = _StationFields(table, "current_", numbers)
    for task, own in rows.items():
        for action, row in ((action, row) for action, each in own.items() for row in each):
            station = table.read(row, "current_station", lambda cell: _station(cell, numbers, len(rows)))
            about.read(row, station, task)
            if station and (turn := table.read(row, "current_step", number(numbers))) is not None:
                turns[task] = turn
            if station and today.setdefault(task, (station, action)) != (station, action):
                table.refuse(
                    row,
                    "current_station",
                    "Give one station, and only on the row of today's action.",
                    FaultCode.INCONSISTENT,
                )

    if turns.keys() == today.keys():
        return about.stations([(today[task][0], task, today[task][1]) for task in sorted(today, key=turns.__getitem__)])
    done = [task for task in tasks if task["id"] in today]
    if turns or any("setup" in task for task in done):
        note = "Not every task of today's line has a current_step, so the order within today's stations is a guess."
        table.findings.note(note, Risk.FIGURE)
    yielders: dict[str | None, list[str]] = {}
    for task, name in ((each["id"], name) for each in done for name in each.get("yields", ())):
        yielders.setdefault(name, []).append(task)

    def stop(task: str) -> tuple[bool, float]:
        """It grows along the product's path."""
        position = about.of_station[today[task][0]].get("position", today[task][0])
        return (True, -position) if about.leg.get(task) == Leg.EXIT else (False, position)

    def in_time(task: Object, earlier: Sequence[str]) -> list[str]:
        return [each for each in earlier if each in today and stop(each) <= stop(task["id"])]

    def or_lists(task: Object) -> list[list[str]]:
        lists = (task.get("after_any", ()), yielders.get(task.get("splits"), ()))
        return [options for each in lists if (options := in_time(task, each))]

    after_all = {task["id"]: in_time(task, task.get("after_all", ())) for task in done}
    order = working_order(after_all, {task["id"]: or_lists(task) for task in done})
    order = sorted(dict.fromkeys([*order, *today]), key=lambda task: stop(task)[0])
    if any("side" in each for each in about.of_station.values()):
        note = "The table gives no order within today's stations, so the waiting there may be longer than it really is."
        table.findings.note(note, Risk.FIGURE)
        links = [
            (earlier, task["id"])
            for task in done
            for each in (after_all[task["id"]], *or_lists(task))
            for earlier in each
        ]
        here = [(earlier, task) for earlier, task in links if stop(earlier) == stop(task)]
        order = _with_little_waiting(order, here, {task: station for task, (station, _) in today.items()})
    return about.stations([(today[task][0], task, today[task][1]) for task in order])


def _with_little_waiting(order: list[str], links: list[tuple[str, str]], station: Mapping[str, int]) -> list[str]:
    """First the tasks that the other side waits for, and last those that wait for it. `links` are within positions."""
    turn = {task: index for index, task in enumerate(order)}
    links = sorted((link for link in links if turn[link[0]] < turn[link[1]]), key=lambda link: turn[link[1]])
    waits, is_awaited = set[str](), set[str]()
    for earlier, task in links:
        if earlier in waits or station[earlier] != station[task]:
            waits.add(task)
    for earlier, task in reversed(links):
        if task in is_awaited or station[earlier] != station[task]:
            is_awaited.add(earlier)
    return sorted(order, key=lambda task: (task not in is_awaited, task in waits))


def plan_table(sheets: Sequence[Sheet], findings: Findings) -> Table | None:
    """The first table that gives each task a station and an action."""
    for sheet in sorted(sheets, key=lambda each: each.name != "Plan"):
        if header := find_header(sheet, PLAN_COLUMNS, len(_NEEDED)):
            headings = reversed(sheet.rows[header].items())
            columns = {name: column for column, heading in headings if (name := PLAN_COLUMNS.meaning(heading))}
            if set(_NEEDED) <= set(columns):
                return Table(sheet, header, columns, findings)
    return None


def is_our_plan(sheets: Sequence[Sheet]) -> bool:
    """Read as a task table, it would lose every link."""
    table = plan_table(sheets, Findings())
    headings = set(map(shown, table.headings.values())) if table else set()
    return {"station", "step", "start", "recycled", "reused", "note"} <= headings and "after_all" not in headings


def read_plan_table(sheets: Sequence[Sheet], findings: Findings) -> list[Object]:
    """The stations of a plan's CSV or workbook. Within a station, `step` gives the order, and otherwise the rows do."""
    if not (table := plan_table(sheets, findings)):
        raise MalformedInputError("There is no line in it. A plan's table has the columns station, id and action.")
    if (plans := len({table.value(row, "plan") for row in table.records})) > 1:
        raise MalformedInputError(f"It lists {plans:,} plans. Keep the rows of one, or download one by itself.")
    numbers, steps = NumberReader(None, (), POINT, findings), []
    about = _StationFields(table, "", numbers)
    for row in table.records:
        if is_blank(table.value(row, "station")) and plain_word(shown(table.value(row, "action"))) in ("leftin", ""):
            continue
        station = table.read(row, "station", lambda cell: _station(cell, numbers, MAX_STEPS))
        # With a column of kinds, the actions have names of their own.
        action = table.read(row, "action", shown if "kind" in table.columns else choice(KINDS)) or ""
        task, turn = shown(table.value(row, "id")), table.read(row, "step", number(numbers))
        for name in _NEEDED:
            if not shown(table.value(row, name)):
                table.refuse(row, name, "The cell must not be empty.", FaultCode.MISSING)
        task, action = (text if table.sheet.name else _ESCAPED_FORMULA.sub("", text) for text in (task, action))
        about.read(row, station, task)
        steps.append((MAX_STEPS if turn is None else turn, (station or 1, task, action)))
    findings.stop_at_faults()
    return about.stations([step for _, step in sorted(steps, key=lambda each: each[0])])


def _station(cell: Value, numbers: NumberReader, most: int) -> int | None:
    """Like 3, "WS3" or "Station 3"."""
    labelled = re.fullmatch(r"[^\W\d]+[ .-]?(\d{1,6})", shown(cell))
    station = int(labelled[1]) if labelled else number(numbers)(cell)
    if station is not None and (station != int(station) or not 1 <= station <= most):
        raise CellError(f"Must be a station's number, from 1 to {most}.", FaultCode.OUT_OF_RANGE)
    return None if station is None else int(station)


class _StationFields:
    """What the rows say of their stations and legs. A station's own fields may stand on any of its rows."""

    def __init__(self, table: Table, prefix: str, numbers: NumberReader) -> None:
        self._table, self._prefix, self._numbers = table, prefix, numbers
        self.of_station: defaultdict[int, Object] = defaultdict(dict)
        self.leg: dict[str, str] = {}  # by task

    def read(self, row: int, station: int | None, task: str) -> None:
        """A column of the workers' names is not for us. In a plan's table, position and side count only together."""
        if not station:
            return
        table, prefix = self._table, self._prefix
        parsers: dict[str, Callable[[Value], Any]] = {}
        if is_amount(table.value(row, prefix + "workers")):
            parsers["workers"] = number(self._numbers)
        if prefix or {"position", "side"} <= set(table.columns):
            parsers |= {"position": number(self._numbers), "side": word(SIDES)}
        for name, parse in parsers.items():
            value = table.read(row, prefix + name, parse)
            if value is not None and self.of_station[station].setdefault(name, value) != value:
                other = "other workers" if name == "workers" else f"another {name}"
                table.refuse(
                    row, prefix + name, f"Another row gives station {station} {other}.", FaultCode.INCONSISTENT
                )
        if leg := table.read(row, prefix + "leg", word(LEGS)):
            self.leg[task] = leg

    def stations(self, steps: Sequence[tuple[int, str, str]]) -> list[Object]:
        """From (station, task, action)."""
        stations: list[Object] = [{"tasks": []} for _ in range(max((station for station, _, _ in steps), default=0))]
        for station, task, action in steps:
            leg = {"leg": self.leg[task]} if task in self.leg else {}
            stations[station - 1]["tasks"].append({"id": task, "action": action} | leg)
        for station, own in self.of_station.items():
            stations[station - 1] |= {name: value for name, value in own.items() if (name, value) != ("workers", 1)}
        return stations
