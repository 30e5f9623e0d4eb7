"""Finds the tasks, the settings and the goals among a file's sheets."""

from collections.abc import Sequence
from typing import Any

from schemas.errors import InvalidRequestError, MalformedInputError
from schemas.readers.tables.columns import GOAL_COLUMNS, TASK_COLUMNS, Vocabulary
from schemas.readers.tables.goals import read_goals
from schemas.readers.tables.grid import Sheet
from schemas.readers.tables.numbers import POINT, NumberReader
from schemas.readers.tables.settings import holds_settings, read_settings
from schemas.readers.tables.table import Findings, Table, find_header
from schemas.readers.tables.tasks import NUMERIC, TaskTable
from schemas.wire.fields import quoted, suggestion
from schemas.words import listed

_ROLES = Vocabulary({"tasks": "task, parts", "settings": "setting, line, line settings", "goals": "goal", "help": ""})
_NEEDED = ("id", "action", "time")


def read_sheets(
    sheets: Sequence[Sheet], wanted: str | None, decimal_mark: str | None, findings: Findings
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The request without its settings, and those by name."""
    sheet, header = _find_tasks(sheets, wanted)
    table = Table(sheet, header, TASK_COLUMNS, findings)
    table.require(*_NEEDED)
    if findings.faults:
        raise InvalidRequestError(findings.faults, "file")
    numbers = NumberReader(decimal_mark, table.texts(NUMERIC), POINT if sheet.delimiter == "," else None, findings.note)
    request = TaskTable(table, numbers).read()
    settings = read_settings(sheet, (row for row in sheet.rows if row < header), numbers, findings, is_strict=False)
    if settings:
        findings.note(
            f"From the rows above the header: {listed(f'{name} {value}' for name, value in settings.items())}."
        )

    taken = _give_roles([each for each in sheets if each is not sheet and each.rows], findings)
    if "settings" in taken:
        own = read_settings(taken["settings"], taken["settings"].rows, numbers, findings, is_strict=True)
        if clash := [name for name in settings if own.get(name, settings[name]) != settings[name]]:
            raise MalformedInputError(f"{clash[0]} differs between the rows above the tasks and the sheet of settings.")
        settings |= own
    if "goals" in taken:
        goal_header = find_header(taken["goals"], GOAL_COLUMNS, 1) or min(taken["goals"].rows)
        request |= {"goals": goals} if (goals := read_goals(taken["goals"], goal_header, numbers, findings)) else {}
    return request, settings


def _find_tasks(sheets: Sequence[Sheet], wanted: str | None) -> tuple[Sheet, int]:
    names = [sheet.name for sheet in sheets if sheet.name]
    if wanted is not None and names:
        if wanted not in names:
            raise MalformedInputError(f"There is no sheet {quoted(wanted)}. {suggestion(wanted, names)}")
        sheets = [sheet for sheet in sheets if sheet.name == wanted]
    found = [(sheet, header) for sheet in sheets if (header := find_header(sheet, TASK_COLUMNS, 2))]
    whole = [
        (sheet, row) for sheet, row in found if set(_NEEDED) <= set(map(TASK_COLUMNS.meaning, sheet.rows[row].values()))
    ]
    found = whole or found
    found = [each for each in found if _ROLES.meaning(each[0].name) == "tasks"] or found
    if not found:
        raise MalformedInputError(f"No task table was found. It needs a row with the headings {listed(_NEEDED)}.")
    if len(found) > 1:
        several = listed(quoted(sheet.name or "") for sheet, _ in found)
        raise MalformedInputError(f"The sheets {several} each hold a task table. Name the sheet to read.")
    return found[0]


def _give_roles(sheets: Sequence[Sheet], findings: Findings) -> dict[str, Sheet]:
    """By their names. A role that no name claims goes to the sheet that looks like it."""
    taken = {}
    for role, looks_like_it in (("goals", _holds_goals), ("settings", holds_settings)):
        named = [sheet for sheet in sheets if _ROLES.meaning(sheet.name) == role]
        found = named or [sheet for sheet in sheets if not _ROLES.meaning(sheet.name) and looks_like_it(sheet)]
        if len(found) > 1:
            several = listed(quoted(sheet.name or "") for sheet in found)
            raise MalformedInputError(
                f"The sheets {several} each hold {role}. Name only the right one {role.title()!r}."
            )
        if found:
            taken[role], sheets = found[0], [sheet for sheet in sheets if sheet is not found[0]]
            if not named:
                findings.note(
                    f"The {role} were taken from the sheet {quoted(found[0].name or '')}. Hide it if that is wrong."
                )
    for sheet in sheets:
        if _ROLES.meaning(sheet.name) != "help":
            findings.note(f"The sheet {quoted(sheet.name or '')} was not read.")
    return taken


def _holds_goals(sheet: Sheet) -> bool:
    header = find_header(sheet, GOAL_COLUMNS, 2)
    return header is not None and "metric" in map(GOAL_COLUMNS.meaning, sheet.rows[header].values())
