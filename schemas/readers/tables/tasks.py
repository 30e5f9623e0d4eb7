"""The task table: a row for each task and action. What belongs to the task may stand on either of its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from schemas.errors import Place
from schemas.precedence import working_order
from schemas.readers.tables.columns import Vocabulary, plain_word
from schemas.readers.tables.grid import CellError, Percentage, Value, shown
from schemas.readers.tables.id_lists import IdLists
from schemas.readers.tables.numbers import NumberReader
from schemas.readers.tables.table import Table, choice, flag, is_blank, number, says_nothing
from schemas.readers.tables.units import is_unit, split_unit
from schemas.wire.fields import quoted
from schemas.wire.raw import Object

NUMERIC = ("time", "revenue", "cost", "demand", "weight", "recyclable_fraction")
_ACTIONS = Vocabulary({"non_destructive": "reuse, 1", "destructive": "recycle, recycling, 2"})
_TOTAL = re.compile(r"((grand |sub)?totals?|sum|toplam)\W*", re.IGNORECASE)
_REMARK = re.compile(r"[*#]|notes?\b", re.IGNORECASE)

Rows = dict[str, int]  # a task's, by action


class TaskTable:
    def __init__(self, table: Table, numbers: NumberReader) -> None:
        self._table, self._numbers = table, numbers
        self._rows: dict[str, Rows] = {}
        self._first_row: dict[str, int] = {}
        self._refuse_shifted_rows()
        table.account_for_unheaded_columns(("after_all", "after_any", "keep_apart"))
        table.declare_unit("time", numbers.units.of_time)
        for name in ("revenue", "cost"):
            table.declare_unit(name, numbers.units.of_money)
        self._group_rows()
        self._lists = IdLists(self._rows)

    def read(self) -> Object:
        """The parts of a request that the table holds."""
        amount, money = number(self._numbers), number(self._numbers, is_money=True)
        of_action = {"time": amount, "revenue": money, "cost": money}
        of_task = {
            "name": shown,
            "demand": amount,
            "weight": amount,
            "recyclable_fraction": self._fraction_parser(),
            "hazardous": flag,
            "required": flag,
            "after_all": partial(self._lists.read, joint="and"),
            "after_any": partial(self._lists.read, joint="or"),
            "earliest_station": amount,
            "latest_station": amount,
        }
        tasks = [self._task(index, task, of_task, of_action) for index, task in enumerate(self._rows)]
        groups = {"keep_apart": list(self._pairs_apart()), "keep_together": self._groups()}
        request: Object = {"instance": {"tasks": tasks} | {name: each for name, each in groups.items() if each}}
        return request | ({"current_plan": plan} if (plan := self._current_plan(tasks)) else {})

    # Rows

    def _refuse_shifted_rows(self) -> None:
        """An unquoted delimiter inside a cell moves all that follows into the wrong columns."""
        table, sheet = self._table, self._table.sheet
        widths = {row: sheet.widths[row] for row in table.records() if row in sheet.widths}
        expected = sheet.widths.get(table.header, 0)
        usual = Counter(widths.values()).most_common(1)
        for row, width in widths.items():
            if width > expected and (width != usual[0][0] or max(sheet.rows[row]) > expected):
                detail = (
                    f"The row has {width} cells, and the header {expected}. Quote any that holds a {sheet.delimiter!r}."
                )
                table.refuse(row, None, detail)

    def _group_rows(self) -> None:
        table, task = self._table, None
        for row in table.records():
            if self._is_remark(row):
                table.findings.note(f"Row {row} was taken for a remark, a total or units, and was not read.")
                continue
            if is_blank(table.value(row, "id")):
                if task is None or row - 1 not in table.sheet.rows:
                    table.refuse(row, "id", "The task has no id.")
                    continue
            else:
                task = table.read(row, "id", shown)
            kind = table.read(row, "action", self._action)
            if is_blank(table.value(row, "action")):
                table.refuse(row, "action", "The row has no action: non_destructive or destructive.")
            if task is not None:
                self._add_row(task, kind, row)

    def _add_row(self, task: str, kind: str | None, row: int) -> None:
        rows = self._rows.setdefault(task, {})
        if kind not in rows:
            rows |= {kind: row} if kind else {}
            self._first_row.setdefault(task, row)
        elif is_blank(self._table.value(row, "id")):
            self._table.refuse(row, "id", f"The row has no id, and task {quoted(task)} above has its {kind} action.")
        else:
            self._table.refuse(row, "id", f"Task {quoted(task)} has its {kind} action in row {rows[kind]} already.")

    def _is_remark(self, row: int) -> bool:
        table, cells = self._table, self._table.sheet.rows[row]
        first, time = shown(cells[min(cells)]), shown(table.value(row, "time"))
        if _ACTIONS.meaning(table.value(row, "action")):
            return False
        if row == table.header + 1 and is_blank(table.value(row, "id")) and is_unit(time.strip("()[]")):
            table.read(row, "time", lambda unit: self._numbers.units.of_time(shown(unit)))
            return True
        return bool(_TOTAL.fullmatch(first) or (_REMARK.match(first) and not time))

    def _action(self, value: Value) -> str:
        kind = choice(_ACTIONS)(value)
        if shown(value).isdigit():
            self._table.findings.note("Action 1 was read as non_destructive, and 2 as destructive, as in the paper.")
        return kind

    # Cells

    def _task(self, index: int, task: str, of_task: Object, of_action: Object) -> Object:
        table, rows = self._table, self._rows[task]
        place: Place = ("instance", "tasks", index)
        table.trace(place, self._first_row[task], "id")
        table.trace((*place, "actions"), self._first_row[task], "action")
        fields: Object = {"id": task}
        for name, parse in of_task.items():
            value, row = self._agreed(task, name, parse)
            fields |= {name: value} if value not in (None, []) and value is not False else {}
            if row:
                table.trace((*place, name), row, name)
        fields["actions"] = {}
        for kind, row in rows.items():
            values = {name: table.read(row, name, parse) for name, parse in of_action.items()}
            fields["actions"][kind] = {name: each for name, each in values.items() if each is not None}
            for name in of_action:
                table.trace((*place, "actions", kind, name), row, name)
        return fields

    def _agreed(self, task: str, name: str, parse: Callable[[Value], Any]) -> tuple[Any, int | None]:
        """The value on the task's rows, and the row that has it."""
        table, rows = self._table, self._rows[task].values()
        given = [(value, row) for row in rows if (value := table.read(row, name, parse)) not in (None, [])]
        if len({frozenset(value) if isinstance(value, list) else value for value, _ in given}) > 1:
            (_, first), (_, second) = given
            other = f"Row {first} has {quoted(shown(table.value(first, name)))} here for task {quoted(task)}."
            if is_blank(table.value(second, "id")):
                table.refuse(second, name, f"{other} If this is another task, give it an id.")
            elif name == "name" and len({plain_word(split_unit(each)[0]) for each, _ in given}) == 1:
                table.findings.note(f"Task {quoted(task)} has two names; that of row {first} is used.")
            else:
                table.refuse(second, name, f"{other} Both its rows must agree, or one be empty.")
        return given[0] if given else (None, next(iter(rows), None))

    def _fraction_parser(self) -> Callable[[Value], Any]:
        """Under a heading in per cent, a plain 90 is 0.9."""
        table, parse = self._table, number(self._numbers, is_fraction=True)
        if not re.search("%|percent", table.heading("recyclable_fraction"), re.IGNORECASE):
            return parse

        def parse_percentage(value: Value) -> Any:
            amount = parse(value)
            if not amount or isinstance(value, Percentage) or "%" in shown(value):
                return amount
            if 0 < amount <= 1:
                raise CellError(
                    f"Under a heading in per cent, {amount} is ambiguous. Write {amount}% or {100 * amount:g}%."
                )
            return float(f"{amount / 100:.15g}")

        return parse_percentage

    def _pairs_apart(self) -> Iterator[list[str]]:
        pairs: set[frozenset[str]] = set()
        for task in self._rows:
            others, row = self._agreed(task, "keep_apart", partial(self._lists.read, joint="and"))
            for other in others or ():
                if row and frozenset((task, other)) not in pairs:
                    self._table.trace(("instance", "keep_apart", len(pairs)), row, "keep_apart")
                    pairs.add(frozenset((task, other)))
                    yield [task, other]

    def _groups(self) -> list[list[str]]:
        """Tasks with the same label, such as a tool's name, form a group."""
        groups: dict[str, dict[str, int]] = {}
        for task in self._rows:
            labels, row = self._agreed(task, "keep_together", _labels)
            for label in filter(None, labels or ()):
                groups.setdefault(label, {})[task] = row or 0
        for label, members in groups.items():
            if len(members) == 1:
                detail = f"No other task has the label {quoted(label)}. Give all tasks of a group the same label."
                self._table.refuse(min(members.values()), "keep_together", detail)
        return [list(members) for members in groups.values() if len(members) > 1]

    def _current_plan(self, tasks: list[Object]) -> list[Object]:
        table, today = self._table, dict[str, tuple[int, str]]()
        for task, rows in self._rows.items():
            for kind, row in rows.items():
                station = table.read(row, "current_station", number(self._numbers))
                if station is None:
                    continue
                if task in today:
                    table.refuse(row, "current_station", "Give the station only on the row of today's action.")
                elif station != int(station) or not 1 <= station <= len(self._rows):
                    table.refuse(row, "current_station", f"Must be a station's number, from 1 to {len(self._rows)}.")
                else:
                    today[task] = int(station), kind
        return _as_stations(today, [task for task in tasks if task["id"] in today])


def _labels(value: Value) -> list[str]:
    text = shown(value).casefold()
    if says_nothing(value) or text in ("no", "false", "0"):
        return []
    return re.split(r"\s*;\s*", text)


def _as_stations(today: dict[str, tuple[int, str]], done: list[Object]) -> list[Object]:
    """Each station's tasks are put in a working order, since the table gives none."""

    def in_time(task: Object, links: str) -> list[str]:
        return [each for each in task.get(links, ()) if each in today and today[each][0] <= today[task["id"]][0]]

    order = working_order(
        *({task["id"]: in_time(task, links) for task in done} for links in ("after_all", "after_any"))
    )
    stations: list[Object] = [{"tasks": []} for _ in range(max((station for station, _ in today.values()), default=0))]
    for task in dict.fromkeys([*order, *today]):
        station, action = today[task]
        stations[station - 1]["tasks"].append({"id": task, "action": action})
    return stations
