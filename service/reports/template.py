"""The workbook that holds a request. As a template, it has a small one that can be solved."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

from schemas.fields import fields_of
from schemas.fields.field import Dimension, Field, Owner, Type
from schemas.fields.task_table import TASK_TABLE
from schemas.inputs.action import CostBasis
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
    {"id": "screws", "name": "Screws", "action": "destructive", "time": 6, "quantity": 8, "divisible": "yes"},
    {"id": "case", "name": "Rear case", "action": "non_destructive", "time": 45, "quantity": 1, "after_all": "screws"}
    | {"revenue": 6, "cost": 0.5, "success_rate": 0.7, "fallback": "destructive", "demand": 3000}
    | {"weight": 1.2, "recyclable_fraction": 0.9},
    {"id": "case", "action": "destructive", "time": 20, "revenue": 0.4, "cost": 0.1},
    {"id": "board", "name": "Circuit board", "action": "non_destructive", "time": 35, "quantity": 2}
    | {"after_all": "case", "revenue": 4, "cost": 0.3, "success_rate": 0.6},
    {"id": "lamp", "name": "Mercury lamp", "action": "disposal", "time": 25, "quantity": 2, "after_any": "case; board"}
    | {"revenue": -3, "weight": 0.05, "hazardous": "yes", "required": "yes"},
]
_SAMPLE_SETTINGS: dict[str, Cell] = {
    "name": "Monitor",
    "volume": 6000,
    "working_time": 576000,
    "station_cost": 4000,
    "transport_cost": 500,
    "time_unit": "s",
    "mass_unit": "kg",
    "currency": "EUR",
    "period": "month",
    "analysis": "plan",
    "time_limit": 60,
}
_IN_A_TABLE = {
    "cost_per": "Write piece or period where the cost is not for what its heading says.",
    "working_time": "How long the line works per period, as in 160 h. With the volume, it sets the cycle time.",
}
_CHANGEOVER_COLUMNS = {
    "from": "The setup of one step, as in the tasks' column setup.",
    "to": "The setup of the station's next step.",
    "time": "The time for that change. Empty means the setting changeover_time, or 0 if the setups are the same.",
    "return_time": "The same from a station's last step back to its first, for the next product. Empty means time.",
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
    return filled_workbook({"Tasks": _SAMPLE_TASKS}, _SAMPLE_SETTINGS, _REPLACE_THE_SAMPLE, CostBasis.PIECE)


def filled_workbook(
    sheets: Mapping[str, Sequence[Cells]], settings: Cells, help_title: str, cost_per: CostBasis
) -> bytes:
    """`sheets` has the rows of Tasks, Tools, Products, Changeovers and Goals. `cost_per` heads the tasks' costs."""
    content = io.BytesIO()
    with new_workbook(content, rounds=False) as book:
        for name, columns in {"Tasks": _COLUMNS, **_LISTS}.items():
            _add_list(book, name, columns, sheets.get(name, ()), cost_per if name == "Tasks" else CostBasis.PERIOD)
        _add_changeovers(book, sheets.get("Changeovers", ()))
        _add_settings(book, settings)
        rows = [[*map(goal.get, _GOAL_COLUMNS)] for goal in sheets.get("Goals", ())]
        goals = book.add("Goals", [Table("", list(_GOAL_COLUMNS), rows)])
        goals.set_column(0, 0, 18)
        goals.data_validation(1, 0, len(Metric), 0, _one_of(list(Metric)))
        book.add("Help", _help_tables(), help_title)
    return content.getvalue()


def _add_list(
    book: SheetWriter, name: str, columns: Sequence[Field], rows: Sequence[Cells], cost_per: CostBasis
) -> None:
    per = {"revenue": " (per piece or unit of mass)", "cost": f" (per {cost_per})"}
    headings = [field.column + per.get(field.name, "") for field in columns]
    sheet = book.add(name, [Table("", headings, [[row.get(field.column) for field in columns] for row in rows])])
    for index, field in enumerate(columns):
        for number, row in enumerate(rows, 1) if field.is_needed else ():
            if row.get(field.column) is None and not row.get("product"):
                sheet.write_blank(number, index, None, book.styles["missing"])
        if field.name == "action":  # its list only suggests, since a user may name an action
            sheet.data_validation(1, index, _ROWS_PREPARED, index, _one_of(list(ActionKind)) | {"show_error": False})
        elif field.type in (Type.ID, Type.IDS, Type.TEXT):  # or a spreadsheet makes a date of 1-2, and a number of 007
            sheet.set_column(index, index, 18, book.styles["text"])
        elif field.type in (Type.FLAG, Type.CHOICE):
            sheet.data_validation(1, index, _ROWS_PREPARED, index, _one_of(list(field.choices or ("yes", "no"))))


def _add_changeovers(book: SheetWriter, pairs: Sequence[Cells]) -> None:
    rows = [[*map(pair.get, _CHANGEOVER_COLUMNS)] for pair in pairs]
    sheet = book.add("Changeovers", [Table("", list(_CHANGEOVER_COLUMNS), rows)])
    sheet.set_column(0, 1, 18, book.styles["text"])


def _add_settings(book: SheetWriter, given: Cells) -> None:
    of_the_line = fields_of(Owner.LINE, Owner.UNITS).values()
    meanings = {
        "name": "A label for the job.",
        **{field.column: _explained(field) for field in of_the_line},
        "analysis": "plan, priority_orders or frontier. The last two need goals.",
        "time_limit": "The most seconds to solve for.",
    }
    per = {field.column: " (per period)" for field in of_the_line if field.dimension is Dimension.MONEY_PER_PERIOD}
    rows = [(name + per.get(name, ""), given.get(name), meanings.get(name)) for name in {**meanings, **given}]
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
    explained |= {
        "Changeovers": _CHANGEOVER_COLUMNS,
        "Goals": _GOAL_COLUMNS,
        "Metrics": {each.value: each.meaning for each in Metric},
    }
    return [Table(title, ("Name", "Meaning"), list(each.items())) for title, each in explained.items()]


def _explained(field: Field) -> str:
    if field.column in _IN_A_TABLE:
        return _IN_A_TABLE[field.column]
    if field.type is Type.FLAG:
        return f"{field.help} Write yes or no."
    if field.type is Type.IDS:
        return f"{field.help} Put semicolons between several."
    return f"{field.help} Empty means {field.default}." if field.default else field.help


def _one_of(choices: Sequence[str]) -> dict[str, object]:
    return {"validate": "list", "source": list(map(str, choices))}
