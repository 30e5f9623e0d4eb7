"""A sheet under its headings: reads each cell as what its column holds, and remembers where everything came from."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice

from schemas.common.errors import FaultCode, Place, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, CellError, Row, Sheet, Value, letter_of, shown
from schemas.readers.tables.cells.units import label_readings
from schemas.readers.tables.cells.values import Parsed, is_blank, read_cell
from schemas.readers.tables.cells.vocabulary import Vocabulary

_LONGEST_EXCERPT = 60


def find_header(sheet: Sheet, vocabulary: Vocabulary, least: int) -> int | None:
    rows = islice(sheet.rows.items(), HEADER_SEARCH_ROWS)
    counts = {number: len(set(map(vocabulary.meaning, row.values())) - {None}) for number, row in rows}
    return max(counts, key=counts.__getitem__) if counts and max(counts.values()) >= least else None


def header_of_a_list(sheet: Sheet, vocabulary: Vocabulary, least: int) -> int | None:
    """The row that names the most columns, among them the id. Its headings may have units."""
    rows = islice(sheet.rows.items(), HEADER_SEARCH_ROWS)
    named = {number: {_named(cell, vocabulary) for cell in row.values()} - {None} for number, row in rows}
    fitting = (number for number, names in named.items() if "id" in names and len(names) >= least)
    return max(fitting, key=lambda number: len(named[number]), default=None)


def _named(heading: Value, vocabulary: Vocabulary) -> str | None:
    return next(filter(None, (vocabulary.meaning(text) for text, _, _ in label_readings(shown(heading)))), None)


class Table:
    def __init__(self, sheet: Sheet, header: int, columns: Mapping[str, int], findings: Findings) -> None:
        """A table with no headings has a `header` of 0."""
        self.sheet, self.header, self.columns, self.findings = sheet, header, columns, findings
        self.headings: Row = sheet.rows.get(header, {})

    @classmethod
    def under(cls, sheet: Sheet, header: int, vocabulary: Vocabulary, findings: Findings) -> "Table":
        """For a small table whose headings all come from one vocabulary."""
        columns: dict[str, int] = {}
        table, unread = cls(sheet, header, columns, findings), []
        for column, heading in table.headings.items():
            if not (name := vocabulary.meaning(heading)):
                unread.append(column)
            elif columns.setdefault(name, column) != column:
                table.refuse_at(
                    header, column, f"Column {letter_of(columns[name])} holds {name} too.", FaultCode.UNCLEAR_COLUMN
                )
        for column in unread:
            if (name := vocabulary.nearly(table.headings[column])) and name not in columns:
                table.refuse_at(
                    header,
                    column,
                    f"Is this column {name!r}? Name it so, or something less alike.",
                    FaultCode.UNCLEAR_COLUMN,
                )
        if unread:
            findings.note(f"These columns were not read: {listed(map(table.title, unread))}.")
        return table

    @classmethod
    def of_a_list(cls, sheet: Sheet, header: int, vocabulary: Vocabulary, what: str, findings: Findings) -> "Table":
        """Of two columns for one field, the one under our own name is read."""
        columns: dict[str, int] = {}
        table, unread = cls(sheet, header, columns, findings), []
        for column in sorted(table.headings, key=lambda at: shown(table.headings[at]).lower() not in vocabulary.names):
            name = _named(table.headings[column], vocabulary)
            if not name or columns.setdefault(name, column) != column:
                unread.append(table.title(column))
        if unread:
            findings.note(f"On the sheet of {what}, these columns were not read: {listed(unread)}.")
        return table

    def require(self, *names: str, remedy: str = "") -> None:
        for name in names:
            if name not in self.columns:
                spot = Spot(self.sheet.name, self.header, column=name)
                self.findings.refuse(spot, f"There is no column {name!r}. {remedy}".strip(), FaultCode.MISSING_COLUMN)

    def heading(self, name: str) -> str:
        return shown(self.headings.get(self.columns.get(name, 0)))

    def title(self, column: int) -> str:
        """The column in a sentence."""
        return quoted(shown(self.headings[column])) if column in self.headings else letter_of(column)

    @cached_property
    def records(self) -> list[int]:
        """The numbers of the rows with data. A printed table repeats its header, and that is passed over."""
        headings = [self.headings.get(column) for column in self.columns.values()]
        rows = ((number, [row.get(at) for at in self.columns.values()]) for number, row in self.sheet.rows.items())
        return [n for n, cells in rows if n > self.header and cells != headings and not all(map(is_blank, cells))]

    def value(self, row: int, name: str) -> Value | None:
        return self.sheet.rows[row].get(self.columns.get(name, 0))

    def filled(self, column: int) -> Row:
        """The column's cells that are not blank, by row."""
        cells = ((row, self.sheet.rows[row].get(column, "")) for row in self.records)
        return {row: cell for row, cell in cells if not is_blank(cell)}

    def texts(self, names: tuple[str, ...]) -> Iterator[str]:
        values = (self.value(row, name) for name in names if name in self.columns for row in self.records)
        return (shown(value) for value in values if isinstance(value, str))

    def read(self, row: int, name: str, parse: Callable[[Value], Parsed | None]) -> Parsed | None:
        """None if the cell is empty, or is refused."""
        return self.read_at(row, self.columns[name], parse) if name in self.columns else None

    def read_at(self, row: int, column: int, parse: Callable[[Value], Parsed | None]) -> Parsed | None:
        value = self.sheet.rows[row].get(column)
        try:
            parsed = read_cell(value, parse)
        except CellError as error:
            self.refuse_at(row, column, str(error), error.code)
            return None
        if not parsed and shown(value).lower() == "nan":
            note = f"NaN in the column {self.title(column)} was read as empty, first in row {row}."
            self.findings.note(note, Risk.FIGURE, topic=f"NaN in {self.sheet.name} {column}")
        return parsed

    def refuse(self, row: int, name: str | None, detail: str, code: FaultCode) -> None:
        self.findings.refuse(self.spot_of(row, name), detail, code)

    def refuse_at(self, row: int, column: int, detail: str, code: FaultCode) -> None:
        self.findings.refuse(self.spot(row, column), detail, code)

    def trace(self, place: Place, row: int, name: str | None = None) -> None:
        self.findings.origins[place] = lambda: self.spot_of(row, name)

    def spot(self, row: int, column: int) -> Spot:
        heading = shown(self.headings.get(column))[:_LONGEST_EXCERPT]
        spot = Spot(self.sheet.name, row, letter_of(column), heading)
        return spot if row == self.header else replace(spot, excerpt=self._excerpt(row, column))

    def spot_of(self, row: int, name: str | None) -> Spot:
        if name and name in self.columns:
            return self.spot(row, self.columns[name])
        return Spot(self.sheet.name, row, column=name, excerpt=self._excerpt(row))

    def _excerpt(self, row: int, *also: int) -> dict[str, str]:
        cells, columns = self.sheet.rows[row], sorted({*self.columns.values(), *also})
        return {
            shown(self.headings.get(at)) or letter_of(at): shown(cells.get(at))[:_LONGEST_EXCERPT] for at in columns
        }
