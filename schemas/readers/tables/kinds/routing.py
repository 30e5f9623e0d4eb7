"""A routing: operations at work centres, which are done one after another."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from schemas.common.errors import FaultCode
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import CellError, Value, letter_of, shown
from schemas.readers.tables.cells.units import SECONDS, parse_unit
from schemas.readers.tables.cells.values import number_and_unit, says_nothing
from schemas.readers.tables.cells.vocabulary import plain_word, plain_words, word_set
from schemas.readers.tables.columns.choice import Claims
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.headings.mapping import how_to_map
from schemas.readers.tables.headings.meanings import Meaning, Rank
from schemas.readers.tables.kinds.export import claim, numbered_apart, the_one_to_read
from schemas.readers.tables.kinds.links import Origin
from schemas.readers.tables.kinds.tasks import TaskTable
from schemas.readers.tables.rows.rewriting import NewColumn, computed, rewritten, scaled_times
from schemas.readers.tables.rows.sorting import SortedTable

_OTHER_TIMES = word_set("setup, set, queue, move, wait, lead, teardown, total, fixed")
_NUMBER = re.compile(r"(?i)(?:op)?[ -]?(\d{1,9})(?:\.0+)?")


@dataclass(frozen=True)
class Routing:
    evidence: ColumnCells
    work_centre: int | None  # without one, the table only has a base quantity
    numbers: int | None
    routing: int | None
    base_quantity: int | None
    sure_rows: Collection[int] = ()

    @classmethod
    def recognised(cls, evidence: ColumnCells) -> "Routing | None":
        """A heading like "Workstation" may also show today's line, so it counts only beside numbered operations."""
        named = evidence.in_exports("operation_number")
        numbered = [at for at in named if evidence.share(at, _is_a_number) > 0.9]
        numbers = next((at for at in numbered if len(set(evidence.of[at].values())) > 1), None)
        has_operations = any(rank < Rank.DOUBTFUL for rank in named.values())
        centres = evidence.in_exports("work_centre", Rank.DOUBTFUL if has_operations and numbers else Rank.USUAL)
        centre = next(
            (at for at, rank in centres.items() if rank < Rank.DOUBTFUL or not _are_stations(evidence, at)), None
        )
        if numbers and evidence.is_mapped(numbers):
            centre = centre or numbers
        bases = evidence.in_exports("base_quantity", Rank.DOUBTFUL if centre else Rank.USUAL)
        base = next((at for at in bases if evidence.holds_figures(at)), None)
        if not (centre or base):
            return None
        return cls(evidence, centre, numbers, _column_of_routings(evidence, numbers) if centre else None, base)

    @property
    def claims(self) -> Claims:
        fields = {self.work_centre: "work_centre", self.base_quantity: "base_quantity"}
        others = [at for at in self.evidence.filled("id") if at not in (self.numbers, self.routing)]
        if self.work_centre and self.numbers not in self.evidence.headed("id"):
            fields[self.numbers] = "operation_number" if others or self.evidence.filled("name") else "id"
        if self.routing and not self._is_for_products:
            fields[self.routing] = "routing"
        claims: dict[int, Meaning | None] = {at: claim(field) for at, field in fields.items() if at}
        return claims if self.evidence.filled("time") else {**claims, **_times_named_by_their_unit(self.evidence)}

    @property
    def _is_for_products(self) -> bool:
        return self.routing in self.evidence.headed("product") and (
            self.evidence.is_mapped(self.routing or 0) or bool(self.evidence.declared)
        )

    def as_tasks(self, table: SortedTable, reader: AmountReader, only: str | None) -> SortedTable:
        routing_of = self._routing_by_row(table, only)
        rows = list(routing_of)
        added = list(self._ids(table, routing_of))
        if self.work_centre:
            numbers = [self._number(table, row) if self.numbers else row for row in rows]
            added += [
                computed("operation_number", numbers, self.numbers),
                computed("routing", list(routing_of.values()), self.routing),
            ]
        if self._is_for_products:
            added.append(computed("product", list(routing_of.values()), self.routing))
        factors = {row: 1 / self._base(table, row, reader) for row in rows}
        if any(factor != 1 for factor in factors.values()):
            table.table.findings.note(
                f"Each time was divided by {table.table.title(self.base_quantity or 0)}.", Risk.FIGURE
            )
            added += scaled_times(table, factors, reader)
        return rewritten(table, rows, added)

    def _routing_by_row(self, table: SortedTable, only: str | None) -> dict[int, str]:
        """Of the rows that are to be read. A blank cell goes on with the routing above."""
        routing_of, routing, tasks = dict[int, str](), "", set(table.rows.tasks)
        for row in (row for row in table.table.sheet.rows if row > table.table.header):
            routing = shown(self.evidence.of[self.routing or 0].get(row)) or routing
            routing_of |= {row: routing} if row in tasks else {}
        if not routing_of or (only is None and self._is_for_products):
            return routing_of
        key = self.evidence.headings.get(self.routing or 0) or letter_of(self.routing or 0)
        remedy = f"To read them as products that share the line, use {how_to_map(key, 'product')}."
        chosen = the_one_to_read(table.table, "routing", list(dict.fromkeys(routing_of.values())), only, remedy)
        return {row: routing for row, routing in routing_of.items() if routing == chosen}

    def _ids(self, table: SortedTable, routing_of: Mapping[int, str]) -> Iterator[NewColumn]:
        """Each routing has operations of its own, and may have the same one twice."""
        ids = [shown(table.table.value(row, "id")) for row in routing_of]
        if len(set(routing_of.values())) > 1:
            ids = [f"{routing} {each}" for routing, each in zip(routing_of.values(), ids, strict=True)]
        elif not self.work_centre or max(Counter(ids).values(), default=0) < 2:
            return
        has_several_rows = "action" in table.table.columns or table.columns.links
        tasks = ids if has_several_rows else list(routing_of)
        yield computed("id", numbered_apart(ids, tasks), table.table.columns["id"])

    def _number(self, table: SortedTable, row: int) -> int | None:
        def read(cell: Value) -> int:
            if not (match := _NUMBER.fullmatch(shown(cell))):
                raise CellError("An operation's number must be like 10 or 0010.", FaultCode.WRONG_TYPE)
            return int(match[1])

        return table.table.read_at(row, self.numbers or 0, read)

    def _base(self, table: SortedTable, row: int, reader: AmountReader) -> Fraction:
        def read(cell: Value) -> Fraction:
            base, _ = number_and_unit(reader.numbers, cell)
            if base < 0:
                raise CellError("Must not be negative.", FaultCode.OUT_OF_RANGE)
            return base

        if not self.base_quantity:
            return Fraction(1)
        if says_nothing(table.table.sheet.rows[row].get(self.base_quantity)):
            note = f"Where the base quantity is empty, as in row {row}, the time was taken to be for one product."
            table.table.findings.note(note, Risk.FIGURE, "no base quantity")
            return Fraction(1)
        return table.table.read_at(row, self.base_quantity, read) or Fraction(1)


def _times_named_by_their_unit(evidence: ColumnCells) -> Claims:
    """As in "Run minutes" or "Labor hours"."""
    claims = {}
    for column, heading in evidence.headings.items():
        words = plain_words(heading)
        unit = next((word for word in words if len(word) > 1 and parse_unit(word).time in SECONDS), None)
        if (
            unit
            and _OTHER_TIMES.isdisjoint(words)
            and column not in evidence.meanings
            and evidence.holds_figures(column)
        ):
            claims[column] = Meaning("time", Rank.DOUBTFUL, unit)
    return claims


def _is_a_number(cell: Value) -> bool:
    return bool(_NUMBER.fullmatch(shown(cell)))


def _are_stations(evidence: ColumnCells, column: int) -> bool:
    return evidence.share(column, lambda cell: bool(re.fullmatch(r"(?i)(ws|w|s|station)? ?\d\d?", shown(cell)))) > 0.9


def _column_of_routings(evidence: ColumnCells, numbers: int | None) -> int | None:
    """Under a heading like "Material", the rows of each routing must stand together, and it cannot be the task's id."""
    for column, rank in [
        *((at, Rank.MAPPED) for at in evidence.filled("product") if evidence.is_mapped(at)),
        *evidence.in_exports("routing").items(),
    ]:
        names = [shown(cell) for cell in evidence.of[column].values()]
        runs = 1 + sum(one != other for one, other in pairwise(names))
        rows = max(map(len, evidence.of.values()))
        steps = [shown(cell) for cell in evidence.of[numbers or 0].values()]
        starts_again = len(set(steps)) < len(steps) and not evidence.filled("action")
        is_left_blank = (
            min(evidence.of[column]) == min(map(min, filter(None, evidence.of.values()))) and len(names) < rows
        )
        is_grouped = runs == len(set(names)) and (runs < len(names) or is_left_blank)
        is_a_part = plain_word(evidence.headings.get(column, "")) in ("part", "group") or bool(numbers)
        if (
            rank < Rank.DOUBTFUL
            or (starts_again and len(set(names)) > 1)
            or (is_grouped and (runs == 1 or not is_a_part))
        ):
            return column
    return None


def chain_operations(table: SortedTable, tasks: TaskTable) -> bool:
    """Returns whether the table is a routing. Operations with the same number may be done in any order."""
    if "routing" not in table.table.columns or "operation_number" not in table.table.columns:
        return False
    routings = defaultdict[str, defaultdict[int, dict[str, Origin]]](lambda: defaultdict(dict))
    column, number, seen = table.table.columns["operation_number"], 0, set[str]()
    for row, task in tasks.task_of_row.items():
        number = int(shown(table.table.value(row, "operation_number")) or number)
        if task not in seen:
            routings[shown(table.table.value(row, "routing"))][number][task] = Origin(table.table, row, column)
            seen.add(task)
    for steps in routings.values():
        tasks.links.add_sequence(list(steps[number].items()) for number in sorted(steps))
    return True
