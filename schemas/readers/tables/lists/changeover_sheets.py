"""Finds the tables of changeovers on a sheet: pairs under From and To, or a matrix. It reads no time."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from schemas.readers.tables.cells.amounts import is_amount
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, Row, Sheet, Unreadable, Value, shown
from schemas.readers.tables.cells.units import SECONDS, parse_unit
from schemas.readers.tables.cells.values import is_blank, says_nothing
from schemas.readers.tables.cells.vocabulary import plain_word, plain_words, word_set
from schemas.readers.tables.headings import spellings
from schemas.readers.tables.headings.mapping import ColumnMapping
from schemas.readers.tables.headings.meanings import (
    CHANGEOVERS,
    OF_CHANGEOVERS,
    RETURN_CHANGEOVERS,
    meaning_of,
    unit_in,
)

_STEMS = tuple(
    word_set(
        "changeover, setup, ayar, rüstzeit, rüstmatrix, rüsten, umrüst, wechselzeit, changement, réglage, cambio, "
        "셋업, 교체"
    )
)
_EARLIER = word_set(f"{spellings.EARLIER}, previous, önceki, 이전")
_LATER = word_set(f"{spellings.LATER}, next, a, sonraki, 다음")
_RETURN = word_set("return, returns, backward, backwards, dönüş, rück, zurück, rückweg, retour, retorno, 복귀")
_TIMES = word_set(f"{spellings.TIME_WORDS}, forward")
_TOTALS = word_set("total, sum")
_MOST_TITLES = 10  # rows above a table
_MOST_WORDS = 4  # of the heading of a column of labels


class Label(NamedTuple):
    text: str
    row: int
    column: int


class Entry(NamedTuple):
    """It is a cell that holds a time."""

    field: str
    earlier: Label
    later: Label
    row: int
    column: int
    unit: str


class Block(NamedTuple):
    """It is one table of changeovers. A sheet may have a second one below the first, for the returns."""

    header: int
    entries: list[Entry]
    unread: list[int]  # columns
    unread_rows: Sequence[int] = ()  # those of its sheet that have figures and are in no table


def is_named_for_changeovers(sheet: Sheet, mapping: ColumnMapping) -> bool:
    if field := mapping.take_sheet(sheet.name):
        return field in OF_CHANGEOVERS
    if sheet.is_of_changeovers or sheet.is_part_data:
        return sheet.is_of_changeovers
    return not sheet.is_hidden and _names_changeovers(sheet.name or "")


def _names_changeovers(text: str) -> bool:
    return any(stem in plain_word(text) for stem in _STEMS)


def listed_setups(sheets: Sequence[Sheet], mapping: ColumnMapping) -> set[str]:
    """Returns the labels on the sheets that are named for changeovers."""
    named = (sheet for sheet in sheets if is_named_for_changeovers(sheet, mapping))
    return {label.text for sheet in named for label in labels_in(blocks_on(sheet, mapping))}


def labels_in(blocks: Sequence[Block]) -> list[Label]:
    """Returns each label once, with the first cell that has it."""
    first: dict[str, Label] = {}
    for entry in (entry for block in blocks for entry in block.entries):
        first.setdefault(entry.earlier.text, entry.earlier)
        first.setdefault(entry.later.text, entry.later)
    return list(first.values())


def blocks_on(sheet: Sheet, mapping: ColumnMapping) -> list[Block]:
    """A title above a table may name its unit, and may say that it holds the returns. So may the sheet's name."""
    rows = {number: row for number, row in sheet.rows.items() if not all(map(is_blank, row.values()))}
    totals = [number for number, row in rows.items() if plain_word(shown(row[min(row)])) in _TOTALS]
    rows = {number: row for number, row in rows.items() if number not in totals}
    mapped = mapping.take_sheet(sheet.name)
    name = "return" if mapped == RETURN_CHANGEOVERS else sheet.name or ""
    blocks, titles, skipped = list[Block](), [name], totals
    for section in _sections(rows):
        for index, header in enumerate(section):
            table = {number: row for number, row in section.items() if number >= header} if index < _MOST_TITLES else {}
            if table and (block := _pairs(table, titles) or _matrix(table, titles)):
                blocks.append(block)
                titles = [name]
                break
            if _is_timed(section[header]):
                skipped.append(header)
            else:
                titles += map(shown, islice(section[header].values(), 2))
    return [*blocks[:-1], *(block._replace(unread_rows=sorted(skipped)) for block in blocks[-1:])]


def _sections(rows: dict[int, Row]) -> Iterator[dict[int, Row]]:
    """A second table starts at a title about returns, or at a header of its own."""
    section: dict[int, Row] = {}
    across, has_times = set[str](), False  # the section's headings, past the first column
    for number, row in rows.items():
        if has_times and _starts_a_table(row, across):
            yield section
            section, across, has_times = {}, set(), False
        else:
            has_times = has_times or (bool(across) and _is_timed(row))
        if not across and len(texts := _past_the_first_column(row)) > 1:
            across = texts
        section[number] = row
    yield section


def _starts_a_table(row: Row, across: set[str]) -> bool:
    first = shown(row.get(1))
    is_about_returns = not _RETURN.isdisjoint(plain_words(shown(row[min(row)])))
    if not _is_timed(row) and ((is_about_returns and len(row) == 1) or _pairs({0: row}, [])):
        return True
    has_no_label = not first or is_about_returns or _is_a_corner(first) or not _is_timed(row)
    return has_no_label and _past_the_first_column(row) == across


def _past_the_first_column(row: Row) -> set[str]:
    return {shown(cell) for column, cell in row.items() if column > 1}


def _is_timed(row: Row) -> bool:
    first = min(row)
    return any(_is_a_time(cell) for column, cell in row.items() if column > first)


def _is_a_time(cell: Value) -> bool:
    return isinstance(cell, int | float | Unreadable) or is_amount(cell)


def _is_a_corner(text: str) -> bool:
    words = plain_words(text)
    return not _EARLIER.isdisjoint(words) and not _LATER.isdisjoint(words) and len(words) > 1


def _field_and_unit(texts: Sequence[str]) -> tuple[str, str]:
    """The last text that names a unit of time decides it."""
    is_return = any(not _RETURN.isdisjoint(plain_words(text)) for text in texts)
    readings = (each for text in reversed(texts) for each in (_unit_of_heading(text), *_bracketed(text)))
    unit = next((each for each in readings if parse_unit(each).time), "")
    return RETURN_CHANGEOVERS if is_return else CHANGEOVERS, unit


def _unit_of_heading(text: str) -> str:
    meaning = meaning_of(text)
    return meaning.unit if meaning and meaning.field == "time" and meaning.unit else unit_in(text)


def _bracketed(text: str) -> list[str]:
    return re.findall(r"[(\[]([^()\[\]]{1,20})[)\]]", text[:200])


def _pairs(table: dict[int, Row], titles: Sequence[str]) -> Block | None:
    """A row with no first label goes on with the one above."""
    header, *body = table
    headings = {column: shown(cell) for column, cell in table[header].items()}
    words = {column: set(plain_words(text)) for column, text in headings.items() if not _is_a_corner(text)}
    earlier, later = (
        [column for column, own in words.items() if len(own) <= _MOST_WORDS and own & side and not own & _TIMES]
        for side in (_EARLIER, _LATER)
    )
    if len(earlier) != 1 or len(later) != 1 or earlier == later:
        return None
    others = [column for column in headings if column not in (*earlier, *later)]
    times: dict[str, tuple[int, str]] = {}
    for column in (at for at in others if _heads_times(headings[at])):
        field, unit = _field_and_unit([*titles, headings[column]])
        times.setdefault(field, (column, unit or next((each for _, each in times.values()), "")))
    if not times:
        return None
    entries, start = [], Label("", header, earlier[0])
    for number in (number for number in body if table[number] != table[header]):
        row = table[number]
        if not is_blank(row.get(earlier[0])) or not start.text:
            start = Label(shown(row.get(earlier[0])), number, earlier[0])
        end = Label(shown(row.get(later[0])), number, later[0])
        entries += [
            Entry(field, start, end, number, at, unit)
            for field, (at, unit) in times.items()
            if not says_nothing(row.get(at))
        ]
    read = {*earlier, *later, *(column for column, _ in times.values())}
    return Block(header, entries, sorted({column for number in body for column in table[number]} - read))


def _heads_times(heading: str) -> bool:
    meaning, words = meaning_of(heading), set(plain_words(heading))
    if any(each.field in ("cost", "revenue") for word in words if (each := meaning_of(word))):
        return False
    is_a_time = bool(meaning and meaning.field == "time") or parse_unit(heading[:40]).time in SECONDS
    return is_a_time or bool(words & (_TIMES | _RETURN)) or _names_changeovers(heading)


def _matrix(table: dict[int, Row], titles: Sequence[str]) -> Block | None:
    """The label before is down the side and the label after is along the top, unless the corner says "To / From"."""
    header, *body = table
    across = {column: shown(cell) for column, cell in table[header].items() if not is_blank(cell)}
    columns = sorted({column for number in body[:HEADER_SEARCH_ROWS] for column in table[number]})
    for side in columns[:2]:
        down = {number: Label(shown(table[number].get(side)), number, side) for number in body}
        labels = {each.text.casefold() for each in down.values()}
        ends = {
            column: Label(text, header, column)
            for column, text in across.items()
            if column > side
            and (text.casefold() in labels or any(_is_a_time(table[at].get(column, "")) for at in body))
        }
        if _are_the_same_labels(labels, {each.text.casefold() for each in ends.values()}):
            break
    else:
        return None
    corner = " ".join(text for column, text in across.items() if column <= side)
    field, unit = _field_and_unit([*titles, corner])
    first_word = next((word for word in plain_words(corner) if word in _EARLIER | _LATER), "")
    is_turned = _is_a_corner(corner) and first_word in _LATER
    entries = []
    for number, start in down.items():
        for column, cell in table[number].items():
            end = ends.get(column)
            if end and not says_nothing(cell) and (start.text != end.text or shown(cell).lower() != "x"):
                earlier, later = (end, start) if is_turned else (start, end)
                entries.append(Entry(field, earlier, later, number, column, unit))
    return Block(header, entries, [column for column in columns if column > side and column not in ends])


def _are_the_same_labels(down: set[str], across: set[str]) -> bool:
    """Half will do, so that a slip in the others is refused. Figures must agree wholly, or they are a row of times."""
    if any(map(is_amount, across)) and not all(label in across for label in down if is_amount(label)):
        return False
    return len(across) > 1 and 2 * len(down & across) >= len(across)
