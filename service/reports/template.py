"""The workbook that holds a request. As a template, it has a small one that can be solved."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from schemas.fields import fields_of
from schemas.fields.field import Field, Owner, Type
from schemas.fields.task_table import TASK_TABLE
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Analysis
from service.reports.sheet_writer import SheetWriter, new_workbook
from service.reports.tables import Cell, Table

_ROWS_PREPARED = 2000
_REPLACE_THE_SAMPLE = "Replace the sample rows with your own"
_COLUMNS = [field for field in TASK_TABLE if field.owner is not Owner.OTHER_FORM]
_LISTS = {"Tools": list(fields_of(Owner.TOOL).values()), "Products": list(fields_of(Owner.PRODUCT).values())}
_SAMPLE_TASKS: list[dict[str, Any]] = [
    {"id": "case", "name": "Rear case", "action": "non_destructive", "time": 9, "revenue": 15, "cost": 1800}
    | {"demand": 600, "weight": 1.2, "recyclable_fraction": 0.9, "hazardous": "no", "required": "no"},
    {"id": "case", "action": "destructive", "time": 6, "revenue": 10, "cost": 1200},
    {"id": "board", "name": "Circuit board", "action": "non_destructive", "time": 7, "revenue": 14, "cost": 1500}
    | {"demand": 400, "hazardous": "no", "required": "no", "after_all": "case"},
    {"id": "lamp", "name": "Mercury lamp", "action": "destructive", "time": 8, "cost": 900}
    | {"hazardous": "yes", "required": "yes", "after_any": "case; board"},
]
_SAMPLE_SETTINGS: dict[str, Cell] = {
    "name": "Monitor",
    "cycle_time": 16,
    "station_cost": 2000,
    "transport_cost": 500,
    "analysis": "plan",
    "time_limit": 60,
}
_GOAL_COLUMNS = {
    "metric": "One row for each goal, the most important first. With none, the most profit is sought.",
    "target": "At least this profit, recycled or reused; at most this of the others. Empty means as good as possible.",
    "limit": "The worst acceptable value, with which near misses are rated. Give it for all goals or none.",
    "priority": "Goals with the same number are traded against each other by weight.",
    "weight": "Empty means 1.",
}


Cells = Mapping[str, Cell]  # by column or setting


def template() -> bytes:
    return filled_workbook({"Tasks": _SAMPLE_TASKS}, _SAMPLE_SETTINGS, _REPLACE_THE_SAMPLE)


def filled_workbook(sheets: Mapping[str, Sequence[Cells]], settings: Cells, help_title: str) -> bytes:
    """`sheets` has the rows of Tasks, Tools, Products and Goals."""
    content = io.BytesIO()
    with new_workbook(content, rounds=False) as book:
        for name, columns in {"Tasks": _COLUMNS, **_LISTS}.items():
            _add_list(book, name, columns, sheets.get(name, ()))
        _add_settings(book, settings)
        rows = [[*map(goal.get, _GOAL_COLUMNS)] for goal in sheets.get("Goals", ())]
        goals = book.add("Goals", [Table("", list(_GOAL_COLUMNS), rows)])
        goals.set_column(0, 0, 18)
        goals.data_validation(1, 0, len(Metric), 0, _one_of(list(Metric)))
        book.add("Help", _help_tables(), help_title)
    return content.getvalue()


def _add_list(book: SheetWriter, name: str, columns: Sequence[Field], rows: Sequence[Cells]) -> None:
    headings = [field.column for field in columns]
    sheet = book.add(name, [Table("", headings, [[row.get(field.column) for field in columns] for row in rows])])
    for index, field in enumerate(columns):
        if field.name == "action":  # its list only suggests, since a user may name an action
            sheet.data_validation(1, index, _ROWS_PREPARED, index, _one_of(list(ActionKind)) | {"show_error": False})
        elif field.type in (Type.ID, Type.IDS, Type.TEXT):  # or a spreadsheet makes a date of 1-2, and a number of 007
            sheet.set_column(index, index, 18, book.styles["text"])
        elif field.type in (Type.FLAG, Type.CHOICE):
            sheet.data_validation(1, index, _ROWS_PREPARED, index, _one_of(list(field.choices or ("yes", "no"))))


def _add_settings(book: SheetWriter, given: Cells) -> None:
    of_the_line = fields_of(Owner.LINE, Owner.UNITS).values()
    meanings = {
        "name": "A label for the job.",
        **{field.column: _explained(field) for field in of_the_line},
        "analysis": "plan, priority_orders or frontier. The last two need goals.",
        "time_limit": "The most seconds to solve for.",
    }
    rows = [(name, given.get(name), meanings.get(name)) for name in {**meanings, **given}]
    sheet = book.add("Settings", [Table("", ("setting", "value", "meaning"), rows)])
    choices: dict[str, Sequence[str]] = {field.column: list(field.choices) for field in of_the_line if field.choices}
    choices["analysis"] = [each for each in Analysis if each is not Analysis.WHAT_IF]
    for name, values in choices.items():
        row = 1 + list(meanings).index(name)
        sheet.data_validation(row, 1, row, 1, _one_of(values))


def _help_tables() -> list[Table]:
    explained = {
        name: {field.column: _explained(field) for field in columns}
        for name, columns in {"Tasks": _COLUMNS, **_LISTS}.items()
    }
    explained |= {"Goals": _GOAL_COLUMNS, "Metrics": {each.value: each.meaning for each in Metric}}
    return [Table(title, ("Name", "Meaning"), list(each.items())) for title, each in explained.items()]


def _explained(field: Field) -> str:
    if field.type is Type.FLAG:
        return f"{field.help} Write yes or no."
    if field.type is Type.IDS:
        return f"{field.help} Put semicolons between several."
    return f"{field.help} Empty means {field.default}." if field.default else field.help


def _one_of(choices: Sequence[str]) -> dict[str, object]:
    return {"validate": "list", "source": list(map(str, choices))}
