"""The sheets beside the tasks: which hold links, tools, goals or settings, and which are not read."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from schemas.common.errors import MalformedInputError
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import Sheet
from schemas.readers.tables.cells.table import Table, find_header
from schemas.readers.tables.cells.vocabulary import Vocabulary
from schemas.readers.tables.columns.header import header_of
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.headings.meanings import IGNORE, LINKS
from schemas.readers.tables.kinds.link_sheets import (
    is_named_for_links,
    read_link_sheet,
)
from schemas.readers.tables.kinds.tasks import TaskTable
from schemas.readers.tables.kinds.unread import account_for_sheet
from schemas.readers.tables.lists.goals import GOAL_COLUMNS, holds_goals, names_a_metric
from schemas.readers.tables.lists.settings import (
    Source,
    holds_settings,
    read_settings,
)
from schemas.readers.tables.lists.tools import lists_tools

_ROLES = Vocabulary(
    {"settings": "setting, line, line settings", "goals": "goal", "tools": "tool, tool list", "help": ""}
)


class OtherSheets(NamedTuple):
    tools: Sheet | None
    goals: Sheet | None
    settings: Sheet | None


def has_a_role(sheet: Sheet) -> bool:
    return bool(_ROLES.meaning(sheet.name) or is_named_for_links(sheet.name))


def sort_other_sheets(sheets: Sequence[Sheet], table: Table, tasks: TaskTable, mapping: ColumnMapping) -> OtherSheets:
    """Reads those that hold links, and accounts for those that have no role."""
    others = [
        each for each in sheets if mapping.take_sheet(each.name) != IGNORE and _ROLES.meaning(each.name) != "help"
    ]
    tools = next((each for each in others if _is_the_sheet_of_tools(each, table)), None)
    others = sorted((each for each in others if each is not tools), key=lambda each: not is_named_for_links(each.name))
    others = [each for each in others if not _read_as_links(each, tasks, mapping)]
    goals = _sheet_for("goals", others, holds_goals, table.findings)
    is_alike = partial(holds_settings, has_setups=bool(tasks.setups))
    settings = _sheet_for("settings", [each for each in others if each is not goals], is_alike, table.findings)
    for sheet in others:
        if sheet is not goals and sheet is not settings:
            account_for_sheet(sheet, tasks.links)
    return OtherSheets(tools, goals, settings)


def _is_the_sheet_of_tools(sheet: Sheet, tasks: Table) -> bool:
    return (
        "tools" in tasks.columns
        and _ROLES.meaning(sheet.name) == "tools"
        and not sheet.is_hidden
        and lists_tools(sheet)
    )


def _read_as_links(sheet: Sheet, tasks: TaskTable, mapping: ColumnMapping) -> bool:
    """Another task table has links of its own, and a hidden sheet may be an old one."""
    if not mapping.take_sheet(sheet.name):
        fields = header_of(sheet, mapping).fields
        if sheet.is_hidden or ("time" in fields and not fields.isdisjoint(LINKS) and tasks.links.count):
            return False
    is_read = read_link_sheet(sheet, tasks.links, mapping)
    if is_read:
        tasks.links.findings.note(f"Links were read from the sheet {quoted(sheet.name or '')}.")
    return is_read


def _sheet_for(role: str, sheets: list[Sheet], is_alike: Callable[[Sheet], bool], findings: Findings) -> Sheet | None:
    """By its name, or else by its looks."""
    visible = [sheet for sheet in sheets if not sheet.is_hidden]
    named = [sheet for sheet in visible if _ROLES.meaning(sheet.name) == role]
    if role == "goals":
        named = [sheet for sheet in named if names_a_metric(sheet) or find_header(sheet, GOAL_COLUMNS, 2)]
    found = named or [sheet for sheet in visible if _ROLES.meaning(sheet.name) in (None, "tools") and is_alike(sheet)]
    if len(found) > 1:
        several = listed(quoted(sheet.name or "") for sheet in found)
        cause = f"The sheets {several} each hold {role}. Name only the right one {role.title()!r}."
        if named:
            raise MalformedInputError(cause)
        findings.note(f"{cause} None of them was read.", Risk.RULE)
    if len(found) != 1:
        return None
    if not named:
        note = f"The {role} were taken from the sheet {quoted(found[0].name or '')}. Hide it if that is wrong."
        findings.note(note, Risk.FIGURE)
    return found[0]


def read_sheet_of_settings(
    sheet: Sheet, so_far: dict[str, Any], reader: AmountReader, findings: Findings, has_setups: bool
) -> dict[str, Any]:
    source = Source.OUR_SHEET if _ROLES.meaning(sheet.name) == "settings" else Source.OTHER_SHEET
    own = read_settings(sheet, sheet.rows, reader, findings, source, has_setups)
    if clash := [name for name in so_far if own.get(name, so_far[name]) != so_far[name]]:
        raise MalformedInputError(f"{clash[0]} differs between the sheet of tasks and the sheet of settings.")
    return own
