"""A sheet under its headings: reads each cell as what its column holds, and remembers where everything came from."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

from schemas.errors import Fault, InvalidRequestError, Place, Spot
from schemas.limits import MAX_FAULTS
from schemas.readers.tables.columns import HEADER_SEARCH_ROWS, Vocabulary, plain_word
from schemas.readers.tables.grid import CellError, Money, Percentage, Row, Sheet, Unreadable, Value, letter_of, shown
from schemas.readers.tables.numbers import NumberReader
from schemas.readers.tables.units import split_unit
from schemas.wire.fields import quoted, suggestion
from schemas.words import listed

Parsed = TypeVar("Parsed")

_BLANK = re.compile(r"[$€£₺]?\s*[-\u2013\u2014]*\s*[$€£₺]?")
_NO_VALUE = re.compile(r"n/?a|null|none|nan|\\N", re.IGNORECASE)
_YES = "yes y x true evet e dogru ja j wahr oui vrai si verdadero"
_NO = "no n false hayir yanlis nein falsch non faux falso"
_LONGEST_EXCERPT = 60


@dataclass
class Findings:
    """What a reading has to say besides the request."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    origins: dict[Place, Callable[[], Spot]] = field(default_factory=dict)

    def refuse(self, spot: Spot, detail: str) -> None:
        self.faults.append(Fault((), detail, spot))
        if len(self.faults) > MAX_FAULTS:
            raise InvalidRequestError(self.faults, "file")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def is_blank(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and bool(_BLANK.fullmatch(shown(value)[:20])))


def says_nothing(value: Value | None) -> bool:
    """Blank, or a database's word for it. Names and ids may be such words, so this is not for them."""
    return is_blank(value) or bool(_NO_VALUE.fullmatch(shown(value)))


def find_header(sheet: Sheet, vocabulary: Vocabulary, least: int) -> int | None:
    rows = islice(sheet.rows.items(), HEADER_SEARCH_ROWS)
    counts = {number: vocabulary.count_headings(row) for number, row in rows}
    return max(counts, key=counts.__getitem__) if counts and max(counts.values()) >= least else None


class Table:
    def __init__(self, sheet: Sheet, header: int, vocabulary: Vocabulary, findings: Findings) -> None:
        self.sheet, self.header, self.findings = sheet, header, findings
        self.columns: dict[str, int] = {}
        headings, others = sheet.rows[header], []
        for column, upper in sheet.rows.get(header - 1, {}).items():  # of a header in two rows
            if column not in headings and vocabulary.meaning(upper) not in (
                None,
                *map(vocabulary.meaning, headings.values()),
            ):
                headings[column] = upper
        # A column under its own name wins over one under an alias.
        for column, heading in sorted(headings.items(), key=lambda each: not vocabulary.is_own_name(each[1])):
            name = vocabulary.meaning(heading)
            if name and name not in self.columns:
                self.columns[name] = column
            elif name and vocabulary.is_own_name(heading) == vocabulary.is_own_name(headings[self.columns[name]]):
                findings.refuse(self._at(header, column), f"Column {letter_of(self.columns[name])} holds {name} too.")
            else:
                others.append(column)
        for column in others:
            if name := vocabulary.nearly(headings[column], set(vocabulary.names) - set(self.columns)):
                findings.refuse(
                    self._at(header, column), f"Is this column {name!r}? Name it so, or something less alike."
                )
        if others:
            findings.note(f"These columns were not read: {listed(quoted(shown(headings[each])) for each in others)}.")

    def account_for_unheaded_columns(self, lists: Iterable[str]) -> None:
        """Right beside a list, such a column is likely to go on with it."""
        headings = self.sheet.rows[self.header]
        cells = (
            (column, number)
            for number in self.records()
            for column, value in self.sheet.rows[number].items()
            if not is_blank(value)
        )
        unheaded = dict(reversed([(column, number) for column, number in cells if column not in headings]))
        for name in lists:
            if row := unheaded.pop(self.columns.get(name, -1) + 1, None):
                detail = (
                    f"This column has no heading. If it goes on with {name}, put the ids in one cell, with semicolons."
                )
                self.findings.refuse(self._at(row, self.columns[name] + 1), detail)
        if unheaded:
            self.findings.note(
                f"These columns have no heading, and were not read: {listed(map(letter_of, sorted(unheaded)))}."
            )

    def declare_unit(self, name: str, declare: Callable[[str], None]) -> None:
        try:
            declare(split_unit(self.heading(name))[1])
        except CellError as error:
            self.findings.refuse(self._at(self.header, self.columns[name]), str(error))

    def require(self, *names: str) -> None:
        for name in names:
            if name not in self.columns:
                self.findings.refuse(Spot(self.sheet.name, self.header, column=name), f"There is no column {name!r}.")

    def heading(self, name: str) -> str:
        return shown(self.sheet.rows[self.header].get(self.columns.get(name, 0)))

    def records(self) -> Iterator[int]:
        """The numbers of the rows with data. A printed table repeats its header, and that is passed over."""
        headings = {column: self.sheet.rows[self.header][column] for column in self.columns.values()}
        for number, row in self.sheet.rows.items():
            cells = {column: row.get(column) for column in headings}
            if number > self.header and cells != headings and not all(map(is_blank, cells.values())):
                yield number

    def value(self, row: int, name: str) -> Value | None:
        return self.sheet.rows[row].get(self.columns.get(name, 0))

    def texts(self, names: Iterable[str]) -> Iterator[str]:
        values = (self.value(row, name) for name in names if name in self.columns for row in self.records())
        return (shown(value) for value in values if isinstance(value, str))

    def read(self, row: int, name: str, parse: Callable[[Value], Parsed | None]) -> Parsed | None:
        """None if the cell is empty, or is refused."""
        try:
            return read_cell(self.value(row, name), parse)
        except CellError as error:
            self.refuse(row, name, str(error))
            return None

    def refuse(self, row: int, name: str | None, detail: str) -> None:
        self.findings.refuse(self.spot(row, name), detail)

    def trace(self, place: Place, row: int, name: str | None = None) -> None:
        self.findings.origins[place] = lambda: self.spot(row, name)

    def spot(self, row: int, name: str | None) -> Spot:
        cells: Row = self.sheet.rows[row]
        headings = self.sheet.rows[self.header]
        excerpt = {shown(headings[at]): shown(cells.get(at))[:_LONGEST_EXCERPT] for at in sorted(self.columns.values())}
        spot = self._at(row, self.columns[name]) if name in self.columns else Spot(self.sheet.name, row, column=name)
        return replace(spot, excerpt=excerpt)

    def _at(self, row: int, column: int) -> Spot:
        heading = shown(self.sheet.rows[self.header].get(column))[:_LONGEST_EXCERPT]
        return Spot(self.sheet.name, row, letter_of(column), heading)


def read_cell(value: Value | None, parse: Callable[[Value], Parsed | None]) -> Parsed | None:
    if isinstance(value, Unreadable):
        raise CellError(value.cause)
    return None if value is None or is_blank(value) else parse(value)


def flag(value: Value) -> bool | None:
    word = plain_word(shown(value))
    if (
        shown(value) in ("\u2713", "\u2714", "\u2611", "\u00d7")
        or word in _YES.split()
        or re.fullmatch("1([.,]0+)?", shown(value))
    ):
        return True
    if word in _NO.split() or re.fullmatch("0([.,]0+)?", shown(value)):
        return False
    if says_nothing(value):
        return None
    raise CellError(f"{quoted(shown(value))} is neither yes nor no.")


def choice(vocabulary: Vocabulary) -> Callable[[Value], str]:
    def parse(value: Value) -> str:
        if (name := vocabulary.meaning(value)) and "(" not in shown(value):  # "(non-)destructive" says neither
            return name
        raise CellError(f"Unknown value {quoted(shown(value))}. {suggestion(shown(value), vocabulary.names)}")

    return parse


def number(reader: NumberReader, is_money: bool = False, is_fraction: bool = False) -> Callable[[Value], Any]:
    def parse(value: Value) -> Any:
        if isinstance(value, bool):
            raise CellError(f"{quoted(shown(value))} is not a number.")
        if says_nothing(value):
            return None
        if isinstance(value, str):
            amount, is_percentage = reader.read(shown(value), is_money)
            amount /= 100 if is_percentage else 1
        else:
            amount, is_percentage = Decimal(shown(value)), isinstance(value, Percentage)
        if is_money and isinstance(value, Money):
            reader.units.of_money(value.currency)
        if is_percentage and not is_fraction:
            raise CellError("This is a percentage, but the column does not hold a fraction.")
        if not amount.is_finite() or abs(amount) > 10**18:
            raise CellError("The number is too large.")
        return int(amount) if amount == int(amount) else float(amount)

    return parse
