"""A second table, keyed by part number, that adds times, prices, masses and hazards to the tasks."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import partial

from schemas.common.errors import FaultCode, Spot
from schemas.common.words import listed, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import Sheet, Value, shown
from schemas.readers.tables.cells.id_lists import id_key
from schemas.readers.tables.cells.numbers import NumberReader, is_number
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import as_cell, is_blank, number_and_unit
from schemas.readers.tables.columns.choice import Columns, assign_columns
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.columns.header import header_of, headings_seen
from schemas.readers.tables.headings.mapping import ColumnMapping, how_to_map
from schemas.readers.tables.headings.meanings import ADDITIONS, AMOUNTS, IGNORE, LINKS, SPREADS, Meaning
from schemas.readers.tables.kinds.export import claim
from schemas.readers.tables.rows.rewriting import NewColumn, rewritten
from schemas.readers.tables.rows.sorting import SortedTable, numbers_of

_WORTH_A_SHEET = ("time", "revenue", "cost", "weight", "hazardous", "required", "action", "tools", "success_rate")


class PartData:
    def __init__(self, sheet: Sheet, parts: Collection[str], mapping: ColumnMapping, findings: Findings) -> None:
        """Its key is the column that names the most of these parts."""
        self._header = header_of(sheet, mapping)
        self._evidence = evidence = ColumnCells(self._header, mapping, findings, ())
        keys = set(map(id_key, parts))
        others = set(evidence.headed(*AMOUNTS, *LINKS, IGNORE))
        found = {
            at: keys.intersection(id_key(shown(cell)) for cell in cells.values())
            for at, cells in evidence.of.items()
            if at not in others
        }
        self._key = max(sorted(found), key=lambda column: len(found[column]), default=0)
        self._matches, self._parts = len(found.get(self._key, ())), len(keys)

    @property
    def is_evident(self) -> bool:
        """Whether it has something to add, and either it or the bill is mostly about the other's parts."""
        is_about_them = 2 * self._matches >= min(self._parts, len(self._evidence.of[self._key])) > 0
        return is_about_them and bool(self._evidence.filled(*_WORTH_A_SHEET))

    def added_to(self, tasks: SortedTable, decimal_mark: str | None, has_volume: bool) -> SortedTable:
        """A part with several rows here gets an action for each. What the tasks' own table gives stays."""
        table = self._evidence.table
        if not self._matches:
            detail = f"No column of the part data holds the tasks' part numbers. {headings_seen(self._header)}"
            table.findings.refuse(Spot(table.sheet.name), detail, FaultCode.MISSING_COLUMN)
            table.findings.stop_at_faults()
        claims = dict.fromkeys(self._evidence.headed("id")) | {self._key: claim("id")}
        columns = assign_columns(self._evidence, claims, has_volume)
        pairs = list(self._pairs(tasks, self._rows_by_part(table, columns)))
        numbers = numbers_of(table, columns, decimal_mark)
        kept = ("id", IGNORE, *(name for name in ("name", "quantity") if name in tasks.table.columns))
        read = [column for column, each in columns.meanings.items() if each.field not in kept]
        if not read:
            detail = f"The part data has no column that we know, such as a time. {headings_seen(self._header)}"
            remedy = f"Say what one holds, as in {how_to_map('HEADING', 'time')}."
            table.findings.refuse(Spot(table.sheet.name), f"{detail} {remedy}", FaultCode.MISSING_COLUMN)
            table.findings.stop_at_faults()
        self._note_what_was_read(tasks, columns, read, pairs)
        added = [self._column(tasks, columns, column, pairs, numbers) for column in read]
        return rewritten(tasks, [row for row, _ in pairs], added)

    def _rows_by_part(self, table: Table, columns: Columns) -> dict[str, list[int]]:
        rows, first_of = defaultdict[str, list[int]](list), dict[tuple[str, ...], int]()
        for row, part in table.filled(self._key).items():
            step = (id_key(shown(part)), *(shown(table.value(row, name)) for name in ("action", "product")))
            if (first := first_of.setdefault(step, row)) == row:
                rows[step[0]].append(row)
            elif any(table.sheet.rows[row].get(at) != table.sheet.rows[first].get(at) for at in columns.meanings):
                table.refuse_at(row, self._key, f"Row {first} gives this part other figures.", FaultCode.DUPLICATE)
        return rows

    def _pairs(self, tasks: SortedTable, rows_by_part: dict[str, list[int]]) -> Iterator[tuple[int, int | None]]:
        """A task's row, and each row here that is about it. A place's own id comes before its part number."""
        table = self._evidence.table
        for row in tasks.rows.tasks:
            keys = (id_key(shown(tasks.table.value(row, name))) for name in ("id", "item_code"))
            own = next((rows_by_part[key] for key in keys if key in rows_by_part), [])
            if action := shown(tasks.table.value(row, "action")).casefold():
                own = [each for each in own if shown(table.value(each, "action")).casefold() in (action, "")]
            yield from ((row, each) for each in own) if own else [(row, None)]

    def _column(
        self,
        tasks: SortedTable,
        columns: Columns,
        column: int,
        pairs: Sequence[tuple[int, int | None]],
        numbers: NumberReader,
    ) -> NewColumn:
        table, meaning = self._evidence.table, columns.meanings[column]
        same = [
            at for at in tasks.columns.holding(meaning.field) if tasks.columns.meanings[at].product == meaning.product
        ]
        own = tasks.table.filled(same[0]) if same and meaning.field not in (*LINKS, *ADDITIONS) else {}

        def cell(row: int | None) -> Value | None:
            if row is None:
                return "reuse" if meaning.field == "action" else None
            unit = shown(table.sheet.rows[row].get(columns.units_beside.get(meaning.field, 0))) or meaning.unit
            return table.read_at(row, column, partial(_as_figure, meaning, unit, numbers))

        def spot(index: int) -> Spot | None:
            task_row, row = pairs[index] if index >= 0 else (0, table.header)
            return table.spot(row, column) if row and task_row not in own else None

        cells = [own[task_row] if task_row in own else cell(row) for task_row, row in pairs]
        if own:
            return NewColumn(tasks.columns.meanings[same[0]], cells, same[0], spot=spot)
        return NewColumn(meaning, cells, None, shown(table.headings.get(column)), spot)

    def _note_what_was_read(
        self, tasks: SortedTable, columns: Columns, read: list[int], pairs: Sequence[tuple[int, int | None]]
    ) -> None:
        table = self._evidence.table
        source, note = quoted(table.sheet.name or ""), table.findings.note
        note(f"From {source}, by the part numbers in {table.title(self._key)}: {listed(map(table.title, read))}.")
        if unread := [
            at
            for at in self._evidence.columns
            if at not in (*read, self._key, *columns.units_beside.values(), *columns.holding(IGNORE, "name"))
        ]:
            note(f"In {source}, these columns were not read: {listed(map(table.title, unread))}.", Risk.FIGURE)
        if lacking := [quoted(shown(tasks.table.value(row, "id"))) for row, own in pairs if own is None]:
            note(
                f"{source} has no row for {listed(lacking)}.",
                Risk.RULE if "hazardous" in table.columns else Risk.FIGURE,
            )


def _as_figure(meaning: Meaning, unit: str, numbers: NumberReader, cell: Value) -> Value:
    """The two tables may differ in their decimal marks and their units, so a figure takes its own along."""
    is_a_figure = meaning.field in (*AMOUNTS, *SPREADS, "recyclable_fraction", "success_rate")
    if not is_a_figure or is_blank(cell) or not is_number(shown(cell)):
        return cell
    amount, own = number_and_unit(numbers, cell)
    return as_cell(amount, own or (unit if meaning.field in (*AMOUNTS, *SPREADS) else None))
