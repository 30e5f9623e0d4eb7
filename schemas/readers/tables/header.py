"""Finds the task table among a file's sheets, and its row of headings."""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from schemas.common.errors import MalformedInputError
from schemas.common.words import listed, quoted
from schemas.readers.tables.amounts import is_amount
from schemas.readers.tables.grid import HEADER_SEARCH_ROWS, Row, Sheet, shown
from schemas.readers.tables.headings import IGNORE, LINKS, Rank
from schemas.readers.tables.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.product_list import sheet_of_products
from schemas.readers.tables.related_headings import names_products
from schemas.readers.tables.vocabulary import plain_word, word_set
from schemas.wire.strict import suggestion

_MOST_COLUMNS_SEARCHED, _MOST_HEADINGS_SHOWN = 200, 20
_SHEETS_OF_TASKS = word_set("tasks, task, parts")


class Header(NamedTuple):
    sheet: Sheet
    row: int  # 0 in a table with no headings
    fields: frozenset[str]  # that its headings name


def fields_named(row: Row, mapping: ColumnMapping) -> frozenset[str]:
    """Doubtful spellings alone make no header."""
    texts = (shown(value) for value in islice(row.values(), _MOST_COLUMNS_SEARCHED) if isinstance(value, str))
    meanings = [meaning for text in texts if (meaning := mapping.meaning(text)) and meaning.field != IGNORE]
    return frozenset(each.field for each in meanings if any(other.rank < Rank.DOUBTFUL for other in meanings))


def header_of(sheet: Sheet, mapping: ColumnMapping) -> Header:
    """The row that names the most fields. If none names two, the first of the fullest rows."""
    rows = dict(islice(sheet.rows.items(), HEADER_SEARCH_ROWS))
    named = {number: fields_named(row, mapping) for number, row in rows.items()}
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
    sheets = [sheet for sheet in sheets if not sheet.is_hidden and mapping.take_sheet(sheet.name) != IGNORE]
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


def find_tasks(
    sheets: Sequence[Sheet], wanted: str | None, mapping: ColumnMapping, products: Collection[str]
) -> Header:
    found = candidates(sheets, wanted, mapping)
    is_mapped = any(entry.field == "time" for entry in mapping.entries)
    headings = map(shown, found[0].sheet.rows.get(found[0].row, {}).values()) if found else ()
    if not found or (len(found[0].fields) < 2 and not is_mapped and not names_products(headings, products)):
        raise MalformedInputError(
            "No task table was found. It needs a row of headings, with one for the task and one for its time. "
            + " ".join(map(headings_seen, found[:5]))
            + f" Rename the columns, or say what each holds, as in {how_to_map('HEADING', 'time')}." * bool(found)
        )
    if len(found) > 1:
        several = listed(quoted(header.sheet.name or "") for header in found)
        raise MalformedInputError(f"The sheets {several} each hold a task table. Name the sheet to read.")
    return found[0]


def headings_seen(header: Header) -> str:
    sheet = header.sheet
    number = next(number for number in sheet.rows if number >= header.row)
    cells = [quoted(shown(value)) for value in sheet.rows[number].values()]
    more = f" and {len(cells) - _MOST_HEADINGS_SHOWN:,} more" * (len(cells) > _MOST_HEADINGS_SHOWN)
    where = f" of the sheet {quoted(sheet.name)}" if sheet.name else ""
    return f"Row {number}{where} has {', '.join(cells[:_MOST_HEADINGS_SHOWN])}{more}."
