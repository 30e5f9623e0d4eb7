"""A table with computed columns, such as the links of a bill. A fault in one points to the cell that it came from."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from schemas.common.errors import Spot
from schemas.readers.tables.cells.amounts import TIME, Amount, AmountReader
from schemas.readers.tables.cells.grid import Sheet, Value
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import parse_unit
from schemas.readers.tables.cells.values import as_cell
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.headings.meanings import ADDITIONS, LINKS, TIME_SPREADS, Meaning, Rank
from schemas.readers.tables.rows.sorting import SortedTable

_DECIMALS = 6


class NewColumn(NamedTuple):
    """It replaces the table's column for the same field, unless a table may have several of those."""

    meaning: Meaning
    cells: Sequence[Value | None]  # one for each row of the new table
    source: int | None = None  # the column that it was made from, whose heading it takes
    heading: str = ""  # where it has no source
    spot: Callable[[int], Spot | None] | None = None  # by a cell's index, if that comes from another sheet


def computed(field: str, cells: Sequence[Value | None], source: int | None) -> NewColumn:
    return NewColumn(Meaning(field, Rank.BY_KIND), cells, source, field)


def rewritten(old: SortedTable, rows: Sequence[int], added: Iterable[NewColumn]) -> SortedTable:
    """`rows` are those of the tasks, in their new order. A row that is repeated gets a new number."""
    sheet, tasks = old.table.sheet, set(old.rows.tasks)
    unused, seen, numbers = count(max(sheet.rows) + 2), set[int](), list[int]()
    for row in rows:
        numbers.append(next(unused) if row in seen else row)
        seen.add(row)
    cells = {number: dict(row) for number, row in sheet.rows.items() if number not in tasks}
    cells |= {number: dict(sheet.rows[row]) for number, row in zip(numbers, rows, strict=True)}

    columns = replace(old.columns, fields=dict(old.columns.fields), meanings=dict(old.columns.meanings))
    last = max(*old.columns.meanings, *old.columns.unread, *old.columns.units_beside.values(), 0)
    new = dict(zip(count(last + 2, 2), added, strict=False))  # apart, so that none is taken to go on with another
    for column, each in new.items():
        _give_its_meaning(columns, column, each.meaning)
        for number, cell in zip(numbers, each.cells, strict=True):
            cells[number] |= {} if cell is None else {column: cell}
        if old.table.header:
            cells[old.table.header][column] = old.table.headings.get(each.source or 0, each.heading)
        if old.rows.units and each.source and each.source in cells[old.rows.units]:
            cells[old.rows.units][column] = cells[old.rows.units][each.source]
    sheet = Sheet(sheet.name, dict(sorted(cells.items())), sheet.delimiter)
    table = _Rewritten(sheet, columns.fields, old.table, dict(zip(numbers, enumerate(rows), strict=True)), new)
    return SortedTable(table, columns, replace(old.rows, tasks=numbers))


def _give_its_meaning(columns: Columns, column: int, meaning: Meaning) -> None:
    if meaning.field not in (*LINKS, *ADDITIONS):
        for replaced in columns.holding(meaning.field):
            if columns.meanings[replaced].product == meaning.product:
                del columns.meanings[replaced]
    columns.meanings[column] = meaning
    if meaning.field not in ADDITIONS and (meaning.field == "time" or not meaning.product):
        columns.fields[meaning.field] = column


class _Rewritten(Table):
    def __init__(
        self,
        sheet: Sheet,
        fields: Mapping[str, int],
        old: Table,
        origins: Mapping[int, tuple[int, int]],
        new: Mapping[int, NewColumn],
    ) -> None:
        """`origins` has each task row's index among the tasks, and its row in the old table."""
        super().__init__(sheet, old.header, fields, old.findings)
        self._old, self._origins, self._new = old, origins, new

    def spot(self, row: int, column: int) -> Spot:
        index, old_row = self._origins.get(row, (-1, row))
        if not (new := self._new.get(column)):
            return self._old.spot(old_row, column)
        if new.spot and (spot := new.spot(index)):
            return spot
        return self._old.spot(old_row, new.source) if new.source else self._old.spot_of(old_row, new.meaning.field)

    def spot_of(self, row: int, name: str | None) -> Spot:
        if name and name in self.columns:
            return self.spot(row, self.columns[name])
        return self._old.spot_of(self._origins.get(row, (-1, row))[1], name)


def time_at(table: SortedTable, row: int, column: int, reader: AmountReader) -> Amount | None:
    """With the unit of its cell, or else of its heading."""
    usual = parse_unit(table.columns.meanings[column].unit)
    return table.table.read_at(row, column, lambda cell: reader.read(cell, TIME, usual))


def time_cell(time: Fraction, unit: str | None) -> Value:
    return as_cell(round(time, _DECIMALS), unit)


def scaled_times(table: SortedTable, factors: Mapping[int, Fraction], reader: AmountReader) -> Iterator[NewColumn]:
    """Every time and its spread, multiplied by its row's factor."""
    for column in table.columns.holding("time", *TIME_SPREADS):
        meaning = table.columns.meanings[column]
        power = 2 if meaning.field == "time_variance" else 1
        times = ((time_at(table, row, column, reader), factor**power) for row, factor in factors.items())
        cells = [time and time_cell(time.value * factor, time.unit.time) for time, factor in times]
        yield NewColumn(meaning, cells, column)
