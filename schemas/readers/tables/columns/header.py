"""Finds the task table among a file's sheets, and its row of headings."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from schemas.common.errors import MalformedInputError
from schemas.common.words import listed, quoted
from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, Sheet, shown
from schemas.readers.tables.cells.vocabulary import plain_word, word_set
from schemas.readers.tables.headings.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.headings.meanings import ADDITIONS, LINKS, OF_EXPORTS, Rank
from schemas.readers.tables.headings.related import names_products
from schemas.readers.tables.lists.products import sheet_of_products
from schemas.wire.strict import suggestion

_MOST_HEADINGS_SHOWN = 20
_SHEETS_OF_TASKS = word_set("tasks, task, parts")


class Header(NamedTuple):
    sheet: Sheet
    row: int  # 0 in a table with no headings
    fields: frozenset[str]  # that its headings name


def header_of(sheet: Sheet, mapping: ColumnMapping) -> Header:
    """The row that names the most fields. If none names two, the first of the fullest rows."""
    rows = dict(islice(sheet.rows.items(), HEADER_SEARCH_ROWS))
    named = {number: mapping.fields_in(row) for number, row in rows.items()}
    best = max(named, key=lambda number: (len(named[number]), "time" in named[number]), default=0)
    if len(named.get(best, ())) < 2 and rows:
        fullest = max(map(len, rows.values()))
        best = next(number for number, row in rows.items() if len(row) >= min(fullest, max(2, fullest - 1)))
        if not named[best] and any(map(is_amount, rows[best].values())):
            return Header(sheet, 0, frozenset())
    return Header(sheet, best, named.get(best, frozenset()))


def candidates(sheets: Sequence[Sheet], wanted: str | None, mapping: ColumnMapping) -> list[Header]:
    """The sheets that are most like a task table."""
    of_products = sheet_of_products(sheets) if wanted is None and sheets[1:] else None
    sheets = [sheet for sheet in sheets if sheet is not of_products or "time" in header_of(sheet, mapping).fields]
    sheets = [sheet for sheet in sheets if not sheet.is_hidden and mapping.take_sheet(sheet.name) in (None, *LINKS)]
    names = [sheet.name for sheet in sheets if sheet.name]
    if wanted is not None and names:
        if wanted not in names:
            raise MalformedInputError(f"There is no sheet {quoted(wanted)}. {suggestion(wanted, names)}")
        sheets = [sheet for sheet in sheets if sheet.name == wanted]
    headers = [header_of(sheet, mapping) for sheet in sheets if sheet.rows]
    best = max(map(_likeness, headers), default=None)
    return [header for header in headers if _likeness(header) == best]


def _likeness(header: Header) -> tuple[bool, ...]:
    fields = header.fields
    is_whole = "time" in fields and not fields.isdisjoint(("id", "name"))
    has_links = not fields.isdisjoint(LINKS)
    is_named_so = plain_word(header.sheet.name or "") in _SHEETS_OF_TASKS
    is_whole &= plain_word(header.sheet.name or "") != "tools" or has_links  # a list of tools has ids and times too
    return is_whole, is_whole and "action" in fields, len(fields) > 1, is_named_so, "id" in fields, has_links


def is_named_for_tasks(sheet: Sheet) -> bool:
    return plain_word(sheet.name or "") in ("task", "tasks")


def find_tasks(
    sheets: Sequence[Sheet], wanted: str | None, mapping: ColumnMapping, products: Collection[str]
) -> Header:
    found = candidates(sheets, wanted, mapping)
    is_mapped = any(entry.field in ("time", *OF_EXPORTS) for entry in mapping.entries)
    headings = map(shown, found[0].sheet.rows.get(found[0].row, {}).values()) if found else ()
    if not found or (len(found[0].fields) < 2 and not is_mapped and not names_products(headings, products)):
        raise MalformedInputError(
            "No task table was found. It needs a row of headings, with one for the task and one for its time. "
            + " ".join(map(headings_seen, found[:5]))
            + (f" Rename the columns, or say what each holds, as in {how_to_map('HEADING', 'time')}." if found else "")
        )
    if len(found) > 1:
        several = listed(quoted(header.sheet.name or "") for header in found)
        flag = f'--sheet "{found[0].sheet.name}"'
        raise MalformedInputError(f"The sheets {several} each hold a task table. Name the one to read, as in {flag}.")
    return found[0]


def with_its_rows_joined(header: Header, mapping: ColumnMapping) -> Header:
    """In a header of two rows, a heading may stand in the upper one alone, or over AND and OR."""
    if not header.row:
        return header
    rows = dict(header.sheet.rows)
    headings, above = dict(rows[header.row]), rows.get(header.row - 1, {})
    below = {shown(cell).upper(): column for column, cell in rows.get(header.row + 1, {}).items()}
    if {"AND", "OR"} <= set(below) and "after_all" in header.fields:
        headings |= {below["AND"]: "AND predecessors", below["OR"]: "OR predecessors"}
        del rows[header.row + 1]
    for column, upper in above.items():
        meaning = mapping.meaning(shown(upper))
        is_sure = meaning and meaning.rank < Rank.DOUBTFUL and meaning.field not in (*header.fields, *ADDITIONS)
        if is_sure and column not in headings and not is_amount(above.get(column + 1, "")):
            headings[column] = upper
    return header._replace(sheet=replace(header.sheet, rows=rows | {header.row: headings}))


def headings_seen(header: Header) -> str:
    sheet = header.sheet
    number = next(number for number in sheet.rows if number >= header.row)
    cells = [quoted(shown(value)) for value in sheet.rows[number].values()]
    more = f" and {len(cells) - _MOST_HEADINGS_SHOWN:,} more" if cells[_MOST_HEADINGS_SHOWN:] else ""
    where = f" of the sheet {quoted(sheet.name)}" if sheet.name else ""
    return f"Row {number}{where} has {', '.join(cells[:_MOST_HEADINGS_SHOWN])}{more}."
