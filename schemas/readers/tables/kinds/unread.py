"""Accounts for every column and sheet that was not read. One that may hold the only links is refused."""

from collections.abc import Sequence

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.grid import Sheet, Unreadable, Value, letter_of, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import is_unit
from schemas.readers.tables.cells.values import says_nothing, yes_or_no
from schemas.readers.tables.columns.link_likeness import look_like_links
from schemas.readers.tables.headings.mapping import how_to_map
from schemas.readers.tables.headings.meanings import (
    ADDITIONS,
    AMOUNTS,
    FIELDS,
    IGNORE,
    LINKS,
    READ_IF_THEY_FIT,
    meaning_of,
    resembles,
)
from schemas.readers.tables.headings.related import names_a_spread
from schemas.readers.tables.kinds.link_sheets import may_hold_links, names_tasks
from schemas.readers.tables.kinds.links import Links
from schemas.readers.tables.kinds.tasks import TaskTable

_FIGURES = (*AMOUNTS, "recyclable_fraction", "action")


def account_for_columns(table: Table, unread: Sequence[int], tasks: TaskTable) -> None:
    cells: dict[int, list[tuple[str, Value]]] = {column: [] for column in unread}
    for row, task in tasks.task_of_row.items():
        for column, value in table.sheet.rows[row].items():
            if column in cells and not says_nothing(value) and (row, column) not in tasks.ran_on:
                cells[column].append((task, value))
    harmless = [column for column in unread if not _warn_or_refuse(table, column, cells[column], tasks.links)]
    if headed := [column for column in harmless if column in table.headings]:
        for start in range(0, len(headed), 8):
            titles = listed(map(table.title, headed[start : start + 8]))
            table.findings.note(f"These columns were not read: {titles}.")
    if unheaded := [column for column in harmless if column not in table.headings and cells[column]]:
        table.findings.note(f"These columns have no heading, and were not read: {listed(map(letter_of, unheaded))}.")


def _warn_or_refuse(table: Table, column: int, cells: list[tuple[str, Value]], links: Links) -> bool:
    """Returns whether the column could matter."""
    heading, values = shown(table.headings.get(column)), [value for _, value in cells]
    key, subject = heading or letter_of(column), f"The column {table.title(column)}"
    listing = next((name for name in (*LINKS, "keep_apart") if table.columns.get(name) == column - 1), None)
    slip, usual = FIELDS.nearly(heading), meaning_of(heading)
    alike = usual.field if usual and usual.field not in ("id", "name") else resembles(heading)
    if values and listing and not heading:
        row = next(row for row in table.records if not says_nothing(table.sheet.rows[row].get(column)))
        detail = f"This column has no heading. If it goes on with {listing}, put the ids in one cell, with semicolons."
        table.refuse_at(row, column, detail, FaultCode.UNCLEAR_COLUMN)
    elif look_like_links(cells, links.lists):
        _report_links(links, table.spot(table.header, column), subject, key)
    elif not values:
        return False
    elif all(isinstance(value, Unreadable) for value in values):
        table.findings.note(
            f"{subject} was not read, and holds only dates, errors or uncomputed formulas.", Risk.FIGURE
        )
    elif slip and slip not in table.columns and not usual and slip not in ("id", "name", *READ_IF_THEY_FIT):
        remedy = f"Name it so, or say what it holds: {how_to_map(key, slip)} or {how_to_map(key, IGNORE)}."
        table.refuse_at(table.header, column, f"Is this column {slip!r}? {remedy}", FaultCode.UNCLEAR_COLUMN)
    elif all(yes_or_no(value) is not None for value in values) and (
        missing := _flags_missing(table, None if alike in READ_IF_THEY_FIT else alike)
    ):
        note = f"{subject} holds yes and no, and was not read. No column was found for {listed(missing, 'or')} parts."
        table.findings.note(f"{note} If yes means {missing[0]}, use {how_to_map(key, missing[0])}.", Risk.RULE)
    elif alike in ("kind", "product_share", *ADDITIONS) or (
        alike == "product" and len(set(values)) == 1
    ):  # these are common
        return False
    elif spread := names_a_spread(heading):
        note = f"{subject} was not read. If it holds a spread of the time, in its unit, use {how_to_map(key, spread)}."
        table.findings.note(note, Risk.FIGURE)
    elif alike and alike not in table.columns:
        note = f"{subject} was not read. If it holds {alike}, use {how_to_map(key, alike)}."
        table.findings.note(note, Risk.FIGURE if alike in _FIGURES else Risk.RULE)
    elif alike:
        table.findings.note(f"{subject} was not read, since {quoted(table.heading(alike))} is {alike}.", Risk.FIGURE)
    elif all(is_unit(shown(value)) and len(shown(value)) > 1 for value in values):
        table.findings.note(f"{subject} holds units, and was not read. Put them in the headings.", Risk.FIGURE)
    else:
        return False
    return True


def _flags_missing(table: Table, alike: str | None) -> list[str]:
    return [name for name in ("hazardous", "required") if name not in table.columns and alike in (None, name)]


def account_for_sheet(sheet: Sheet, links: Links) -> None:
    subject = f"The {'hidden sheet' if sheet.is_hidden else 'sheet'} {quoted(sheet.name or '')}"
    if may_hold_links(sheet, links):
        _report_links(links, Spot(sheet.name), subject, sheet.name or "")
    elif not sheet.is_hidden and names_tasks(sheet, links):
        links.findings.note(f"{subject} was not read, though it names tasks.", Risk.FIGURE)
    else:
        links.findings.note(f"{subject} was not read.")


def _report_links(links: Links, spot: Spot, subject: str, key: str) -> None:
    remedy = (
        f"If it lists what comes before each task, use {how_to_map(key, 'after_all')}; if what comes after, "
        f"{how_to_map(key, 'successors')}; otherwise {how_to_map(key, IGNORE)}."
    )
    if links.count:
        links.findings.note(f"{subject} seems to hold links too, and was not read. {remedy}", Risk.RULE)
    else:
        links.findings.refuse(
            spot,
            f"{subject} seems to hold links between tasks, but we cannot tell which. {remedy}",
            FaultCode.UNCLEAR_COLUMN,
        )
