"""Accounts for every column and sheet that was not read. One that may hold the only links is refused."""

from collections.abc import Sequence

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import Sheet, Unreadable, Value, letter_of, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import is_unit
from schemas.readers.tables.cells.values import says_nothing, yes_or_no
from schemas.readers.tables.cells.vocabulary import plain_words, word_set
from schemas.readers.tables.columns.link_likeness import look_like_links
from schemas.readers.tables.headings.mapping import how_to_map
from schemas.readers.tables.headings.meanings import (
    ADDITIONS,
    AMOUNTS,
    FIELDS,
    IGNORE,
    LINKS,
    PART_DATA,
    READ_IF_THEY_FIT,
    field_in_exports,
    meaning_of,
    resembles,
)
from schemas.readers.tables.headings.related import names_a_spread
from schemas.readers.tables.kinds.link_sheets import may_hold_links, names_tasks
from schemas.readers.tables.kinds.links import Links
from schemas.readers.tables.kinds.tasks import TaskTable

_GAINS = word_set("profit, profits, margin, gain, benefit, earnings, proceeds, kar, gewinn, bénéfice, beneficio")
_CHANGE_THE_LINE = {
    "level": "the levels of a bill of materials",
    "parent_part": "each part's parent in a bill of materials",
    "rating": "the pace at which the time was observed",
    "allowance": "a share to add to the time",
}
_FIGURES = (*AMOUNTS, "recyclable_fraction", "action")


def account_for_columns(table: Table, unread: Sequence[int], tasks: TaskTable) -> None:
    cells: dict[int, list[tuple[str, Value]]] = {column: [] for column in unread}
    for row, task in tasks.task_of_row.items():
        for column, value in table.sheet.rows[row].items():
            if column in cells and not says_nothing(value) and (row, column) not in tasks.ran_on:
                cells[column].append((task, value))
    harmless = []
    for column in unread:
        values = [value for _, value in cells[column]]
        if values and _is_refused_or_links(table, column, cells[column], tasks):
            continue
        if warning := values and _warning(table, column, values):
            table.findings.note(*warning, topic=f"meaning of {column}")
        else:
            harmless.append(column)
    headed = [column for column in harmless if column in table.headings]
    for start in range(0, len(headed), 8):
        table.findings.note(f"These columns were not read: {listed(map(table.title, headed[start : start + 8]))}.")
    if unheaded := [column for column in harmless if column not in table.headings and cells[column]]:
        table.findings.note(f"These columns have no heading, and were not read: {listed(map(letter_of, unheaded))}.")


def _is_refused_or_links(table: Table, column: int, cells: list[tuple[str, Value]], tasks: TaskTable) -> bool:
    heading, values = shown(table.headings.get(column)), [value for _, value in cells]
    key, slip = heading or letter_of(column), FIELDS.nearly(heading)
    listing = next((name for name in (*LINKS, "keep_apart") if table.columns.get(name) == column - 1), None)
    if listing and not heading:
        row = next(row for row in table.records if not says_nothing(table.sheet.rows[row].get(column)))
        detail = f"This column has no heading. If it goes on with {listing}, put the ids in one cell, with semicolons."
        table.refuse_at(row, column, detail, FaultCode.UNCLEAR_COLUMN)
    elif look_like_links(cells, tasks.links.lists):
        _report_links(tasks.links, table.spot(table.header, column), f"The column {table.title(column)}", key)
    elif all(isinstance(value, Unreadable) for value in values):
        return False
    elif slip and slip not in (*table.columns, "id", "name", *READ_IF_THEY_FIT) and not meaning_of(heading):
        remedy = f"Name it so, or say what it holds: {how_to_map(key, slip)} or {how_to_map(key, IGNORE)}."
        table.refuse_at(table.header, column, f"Is this column {slip!r}? {remedy}", FaultCode.UNCLEAR_COLUMN)
    elif tasks.has_costs and not tasks.has_choices and _may_be_revenue(heading, values):
        remedy = f"If it is what a part brings, use {how_to_map(key, 'revenue')}; otherwise {how_to_map(key, IGNORE)}."
        detail = f"The table has costs, and no revenue unless this is it. {remedy}"
        table.refuse_at(table.header, column, detail, FaultCode.UNCLEAR_COLUMN)
    else:
        return False
    return True


def _warning(table: Table, column: int, values: list[Value]) -> tuple[str, Risk] | None:
    """For a column that could matter."""
    heading = shown(table.headings.get(column))
    key, usual, subject = heading or letter_of(column), meaning_of(heading), f"The column {table.title(column)}"
    alike = usual.field if usual and usual.field not in ("id", "name") else resembles(heading)
    if all(isinstance(value, Unreadable) for value in values):
        return f"{subject} was not read, and holds only dates, errors or uncomputed formulas.", Risk.FIGURE
    if (
        (field := field_in_exports(heading)) in _CHANGE_THE_LINE
        and len(set(values)) > 1
        and "item_code" not in table.columns
    ):
        return (
            f"{subject} was not read. If it holds {_CHANGE_THE_LINE[field]}, use {how_to_map(key, field)}.",
            Risk.RULE,
        )
    if _are_flags(heading, values) and (missing := _flags_missing(table, None if alike in READ_IF_THEY_FIT else alike)):
        note = f"{subject} holds yes and no, and was not read. No column was found for {listed(missing, 'or')} parts."
        return f"{note} If yes means {missing[0]}, use {how_to_map(key, missing[0])}.", Risk.RULE
    if alike == "setup" and "setup" not in table.columns and all(map(is_amount, values)):
        note = f"{subject} holds figures, and was not read. If they are labels and not times, use"
        return f"{note} {how_to_map(key, alike)}.", Risk.FIGURE
    if alike in ("kind", "product_share", *ADDITIONS) or (alike == "product" and len(set(values)) == 1):
        return None  # these are common
    if (spread := names_a_spread(heading)) and "observation" not in table.columns:
        note = f"{subject} was not read. If it holds a spread of the time, in its unit, use {how_to_map(key, spread)}."
        return note, Risk.FIGURE
    if alike and alike not in table.columns:
        risk = Risk.FIGURE if alike in _FIGURES else Risk.RULE
        return f"{subject} was not read. If it holds {alike}, use {how_to_map(key, alike)}.", risk
    if alike == "time" and "observation" in table.columns:
        return f"{subject} was not read, since the times come from the observations.", Risk.FIGURE
    if alike:
        return f"{subject} was not read, since {quoted(table.heading(alike))} is {alike}.", Risk.FIGURE
    if all(is_unit(shown(value)) and len(shown(value)) > 1 for value in values):
        return f"{subject} holds units, and was not read. Put them in the headings.", Risk.FIGURE
    return None


def _may_be_revenue(heading: str, values: list[Value]) -> bool:
    is_named_so = resembles(heading) == "revenue" or not _GAINS.isdisjoint(plain_words(heading))
    return is_named_so and all(map(is_amount, values)) and "%" not in heading


def _are_flags(heading: str, values: list[Value]) -> bool:
    """A column that is all 0 or all 1 is more likely a count, unless its heading is about danger or duty."""
    is_one_figure = len(set(map(shown, values))) == 1 and is_amount(values[0])
    return all(yes_or_no(value) is not None for value in values) and (not is_one_figure or bool(resembles(heading)))


def _flags_missing(table: Table, alike: str | None) -> list[str]:
    return [name for name in ("hazardous", "required") if name not in table.columns and alike in (None, name)]


def account_for_sheet(sheet: Sheet, links: Links) -> None:
    subject = f"The {'hidden sheet' if sheet.is_hidden else 'sheet'} {quoted(sheet.name or '')}"
    if may_hold_links(sheet, links):
        _report_links(links, Spot(sheet.name), subject, sheet.name or "")
    elif not sheet.is_hidden and names_tasks(sheet, links):
        remedy = f"To add its columns to theirs, use {how_to_map(sheet.name or '', PART_DATA)}."
        links.findings.note(f"{subject} was not read, though it names tasks. {remedy}", Risk.FIGURE)
    else:
        links.findings.note(f"{subject} was not read.")


def _report_links(links: Links, spot: Spot, subject: str, key: str) -> None:
    remedy = (
        f"If it lists what comes before each task, use {how_to_map(key, 'after_all')}; if what comes after, "
        f"{how_to_map(key, 'successors')}; otherwise {how_to_map(key, IGNORE)}."
    )
    if links.count or links.has_an_order:
        links.findings.note(f"{subject} seems to hold links too, and was not read. {remedy}", Risk.RULE)
    else:
        links.findings.refuse(
            spot,
            f"{subject} seems to hold links between tasks, but we cannot tell which. {remedy}",
            FaultCode.UNCLEAR_COLUMN,
        )
