"""Today's line in a table: the column `current_station` of a task table, or a plan that we wrote ourselves."""

import re
from collections.abc import Mapping, Sequence

from schemas.common.errors import FaultCode, MalformedInputError
from schemas.common.limits import MAX_STEPS
from schemas.inputs.precedence import working_order
from schemas.readers.findings import Findings
from schemas.readers.tables.amounts import is_amount
from schemas.readers.tables.cells import choice, is_blank, number
from schemas.readers.tables.grid import CellError, Sheet, Value, shown
from schemas.readers.tables.numbers import POINT, NumberReader
from schemas.readers.tables.table import Table, find_header
from schemas.readers.tables.vocabulary import ACTIONS, Vocabulary, plain_word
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
    }
)
_NEEDED = ("station", "id", "action")
_ESCAPED_FORMULA = re.compile(r"^'(?=\s*[-=+@\uff1d\uff0b\uff0d\uff20]|[\t\r])")


def read_current_plan(
    table: Table, rows: Mapping[str, Mapping[str, Sequence[int]]], tasks: Sequence[Object], numbers: NumberReader
) -> list[Object]:
    """From the column `current_station`. The table gives no order within a station, so a working one is found."""
    today: dict[str, tuple[int, str]] = {}
    workers: dict[int, float] = {}
    for task, own in rows.items():
        for action, row in ((action, row) for action, each in own.items() for row in each):
            station = table.read(row, "current_station", lambda cell: _station(cell, numbers, len(rows)))
            _read_workers(table, row, "current_workers", station, numbers, workers)
            if station and today.setdefault(task, (station, action)) != (station, action):
                table.refuse(
                    row,
                    "current_station",
                    "Give one station, and only on the row of today's action.",
                    FaultCode.INCONSISTENT,
                )

    done = [task for task in tasks if task["id"] in today]
    yielders: dict[str | None, list[str]] = {}
    for task, name in ((each["id"], name) for each in done for name in each.get("yields", ())):
        yielders.setdefault(name, []).append(task)

    def in_time(task: Object, earlier: Sequence[str]) -> list[str]:
        return [each for each in earlier if each in today and today[each][0] <= today[task["id"]][0]]

    def or_lists(task: Object) -> list[list[str]]:
        lists = (task.get("after_any", ()), yielders.get(task.get("splits"), ()))
        return [options for each in lists if (options := in_time(task, each))]

    after_all = {task["id"]: in_time(task, task.get("after_all", ())) for task in done}
    order = working_order(after_all, {task["id"]: or_lists(task) for task in done})
    return _as_stations([(today[task][0], task, today[task][1]) for task in dict.fromkeys([*order, *today])], workers)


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
    numbers, steps, workers = NumberReader(None, (), POINT, findings), [], dict[int, float]()
    for row in table.records:
        if is_blank(table.value(row, "station")) and plain_word(shown(table.value(row, "action"))) in ("leftin", ""):
            continue
        station = table.read(row, "station", lambda cell: _station(cell, numbers, MAX_STEPS))
        _read_workers(table, row, "workers", station, numbers, workers)
        # With a column of kinds, the actions have names of their own.
        action = table.read(row, "action", shown if "kind" in table.columns else choice(ACTIONS)) or ""
        task, turn = shown(table.value(row, "id")), table.read(row, "step", number(numbers))
        for name in _NEEDED:
            if not shown(table.value(row, name)):
                table.refuse(row, name, "The cell must not be empty.", FaultCode.MISSING)
        task, action = (text if table.sheet.name else _ESCAPED_FORMULA.sub("", text) for text in (task, action))
        steps.append((MAX_STEPS if turn is None else turn, (station or 1, task, action)))
    findings.stop_at_faults()
    return _as_stations([step for _, step in sorted(steps, key=lambda each: each[0])], workers)


def _station(cell: Value, numbers: NumberReader, most: int) -> int | None:
    """Like 3, "WS3" or "Station 3"."""
    labelled = re.fullmatch(r"[^\W\d]+[ .-]?(\d{1,6})", shown(cell))
    station = int(labelled[1]) if labelled else number(numbers)(cell)
    if station is not None and (station != int(station) or not 1 <= station <= most):
        raise CellError(f"Must be a station's number, from 1 to {most}.", FaultCode.OUT_OF_RANGE)
    return None if station is None else int(station)


def _read_workers(
    table: Table, row: int, name: str, station: int | None, numbers: NumberReader, workers: dict[int, float]
) -> None:
    """A station's workers may stand on any of its rows. A column of their names is not for us."""
    count = table.read(row, name, number(numbers)) if is_amount(table.value(row, name)) else None
    if station and count is not None and workers.setdefault(station, count) != count:
        table.refuse(row, name, f"Another row gives station {station} other workers.", FaultCode.INCONSISTENT)


def _as_stations(steps: Sequence[tuple[int, str, str]], workers: Mapping[int, float]) -> list[Object]:
    stations: list[Object] = [{"tasks": []} for _ in range(max((station for station, _, _ in steps), default=0))]
    for station, task, action in steps:
        stations[station - 1]["tasks"].append({"id": task, "action": action})
    for station, count in workers.items():
        stations[station - 1] |= {} if count == 1 else {"workers": count}
    return stations
