"""A bill of materials. Each place of a part becomes a task, which comes after that of the part's parent."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from schemas.common.errors import FaultCode, Spot
from schemas.common.exact import ONE
from schemas.common.limits import MAX_ID_LENGTH, MAX_TASKS
from schemas.common.words import listed, quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import letter_of, shown
from schemas.readers.tables.cells.id_lists import id_key
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.values import is_blank
from schemas.readers.tables.columns.choice import Claims
from schemas.readers.tables.columns.evidence import ColumnCells
from schemas.readers.tables.headings.mapping import how_to_map
from schemas.readers.tables.headings.meanings import Meaning, Rank
from schemas.readers.tables.kinds import bill_levels
from schemas.readers.tables.kinds.bill_columns import BillColumns, Form, bill_columns, parent_named
from schemas.readers.tables.kinds.bill_quantities import Quantities
from schemas.readers.tables.kinds.export import claim, numbered_apart, the_one_to_read
from schemas.readers.tables.rows.rewriting import computed, rewritten
from schemas.readers.tables.rows.sorting import SortedTable

Children = Mapping[int, Sequence[int]]  # rows, by the row of their parent
_LONGEST_PART = (MAX_ID_LENGTH - 20) // 2  # in an id that names its parent too


class _Place(NamedTuple):
    rows: list[int]  # several where the part has several actions, or differs between products
    parent: int | None  # among the places
    pieces: list[int]  # in the whole product, by row


class Bill:
    def __init__(self, evidence: ColumnCells, columns: BillColumns) -> None:
        self._evidence, self._columns = evidence, columns
        self.parts = self._part_numbers()  # by row
        shows_a_place = evidence.of[columns.quantity or 0].keys() | set(self._rows_in_the_structure())
        self.sure_rows = shows_a_place & self.parts.keys()

    @classmethod
    def recognised(cls, evidence: ColumnCells) -> "Bill | None":
        return cls(evidence, columns) if (columns := bill_columns(evidence)) else None

    @property
    def has_levels(self) -> bool:
        return self._columns.form is not Form.FLAT

    @property
    def claims(self) -> Claims:
        columns, evidence = self._columns, self._evidence
        claims: dict[int, Meaning | None] = dict.fromkeys(evidence.headed("id", "quantity"))
        claims |= {at: None for at in evidence.headed("demand") if "qty" in evidence.headings.get(at, "").lower()}
        fields: dict[str, Sequence[int | None]] = {
            "parent_part" if columns.form is Form.PARENTS else "level": columns.structure,
            "total_quantity" if columns.is_total else "quantity": [columns.quantity],
            "quantity_unit": [columns.unit],
            "base_quantity": [columns.base_quantity],
        }
        if columns.form is Form.INDENTS:
            del fields["level"]
        claims |= {column: claim(field) for field, own in fields.items() for column in own if column}
        return claims | {columns.part: claim("id")}

    def _rows_in_the_structure(self) -> Iterator[int]:
        return (row for column in self._columns.structure for row in self._evidence.of[column])

    def _part_numbers(self) -> dict[int, str]:
        """A part with no number goes by its name, or else by its row."""
        columns, parts = self._columns, dict[int, str]()
        stairs = columns.structure if columns.form is Form.STAIRS else []
        names = [] if columns.form is Form.PARENTS else self._evidence.filled("name")[:1]
        for column in [*names, *stairs] if columns.part in stairs else [*stairs, *names, columns.part]:
            for row, cell in self._evidence.of[column].items():
                parts[row] = shown(str(cell)[bill_levels.indent_of(cell) :] if isinstance(cell, str) else cell)
        parts = {row: part for row, part in parts.items() if part}
        if columns.form in (Form.LEVELS, Form.OUTLINE):
            placed = self._evidence.of[columns.structure[0]].keys() & self._evidence.of[columns.quantity or 0].keys()
            parts = {row: f"row {row}" for row in placed} | parts
        return parts

    def as_tasks(self, table: SortedTable, reader: AmountReader, only: str | None) -> SortedTable:
        columns, rows = self._columns, [row for row in table.rows.tasks if row in self.parts]
        self._account_for_rows_with_no_part(table)
        quantities = Quantities(table.table, columns.quantity, columns.unit, reader.numbers)
        if columns.form is Form.PARENTS:
            top, children, bases = self._by_parents(table.table, rows, quantities, only)
        else:
            (top, children), bases = self._by_depth(table.table, rows, only), {}
        table.table.findings.stop_at_faults()
        pieces = {row: quantities.pieces(row, bases.get(row, ONE)) for row in rows}
        places = self._exploded(table.table, top, children, pieces)
        self._note_how_it_was_read(table, places)

        ids, steps = self._ids(places), [(at, row) for at, place in enumerate(places) for row in place.rows]
        added = [
            computed("id", [ids[at] for at, _ in steps], columns.part),
            computed("item_code", [self.parts[row] for _, row in steps], columns.part),
        ]
        if columns.quantity:
            added.append(computed("quantity", [each for place in places for each in place.pieces], columns.quantity))
        parents = [None if (parent := places[at].parent) is None else ids[parent] for at, _ in steps]
        if any(parents):
            added.append(computed("after_all", parents, columns.structure[0]))
        return rewritten(table, [row for _, row in steps], added)

    def _account_for_rows_with_no_part(self, table: SortedTable) -> None:
        """A parent may have a row to itself."""
        parents = self._evidence.of[self._columns.structure[0]] if self._columns.form is Form.PARENTS else {}
        for row in table.rows.tasks:
            if row not in self.parts and row not in parents:
                note = f"A row that names no part, such as row {row}, was not read."
                table.table.findings.note(note, Risk.FIGURE, "no part")

    # Which part is in which

    def _by_depth(self, table: Table, rows: list[int], only: str | None) -> tuple[Sequence[int], Children]:
        """The parts at the top of the product, and each part's children."""
        tree, children = self._tree(table, rows), defaultdict[int, list[int]](list)
        top = [row for row in rows if tree.parent[row] is None]
        for row, parent in tree.parent.items():
            if parent is not None:
                children[parent].append(row)
        if only is not None:
            assemblies = {self.parts[row]: row for row in reversed(rows) if row in children}
            return children[assemblies[the_one_to_read(table, "assembly", list(assemblies)[::-1], only)]], children
        if tree.level_0[1:] and all(row in children for row in tree.level_0):
            note = f"The {len(top):,} rows at level 0 were read as parts of one product. If each is a product"
            table.findings.note(f'{note}, read one with --only "{self.parts[top[0]][:200]}".', Risk.LOAD)
        return self._below_the_product(table, top, children, is_said=len(tree.level_0) == 1), children

    def _tree(self, table: Table, rows: list[int]) -> bill_levels.Tree:
        structure, cells = self._columns.structure, table.sheet.rows
        match self._columns.form:
            case Form.LEVELS:
                return bill_levels.by_level(table, rows, structure[0])
            case Form.OUTLINE:
                return bill_levels.by_outline(table, rows, structure[0])
            case Form.INDENTS:
                depths = {row: bill_levels.indent_of(cells[row].get(structure[0])) for row in rows}
            case _:
                depths = {
                    row: max((at for at in structure if not is_blank(cells[row].get(at))), default=0) for row in rows
                }
        return bill_levels.Tree(bill_levels.by_depth(depths))

    def _below_the_product(self, table: Table, top: list[int], children: Children, is_said: bool) -> Sequence[int]:
        """A single row at the top is the product itself if it is at level 0, or if nothing shows that it is a part."""
        if len(top) != 1 or not children.get(top[0]):
            return top
        cells, columns = table.sheet.rows[top[0]], self._columns
        is_timed = any(not is_blank(cells.get(column)) for column in self._evidence.filled("time"))
        is_one_of_several = not re.fullmatch(r"(1([.,]0*)?(\s.*)?)?", shown(cells.get(columns.quantity or 0)))
        counts_from_its_parts = columns.form is Form.OUTLINE or shown(cells.get(columns.structure[0])).startswith(".")
        is_a_component = columns.part in self._evidence.in_exports("item_code", Rank.PREFERRED)
        if not is_said and (is_timed or is_one_of_several or counts_from_its_parts or is_a_component):
            return top
        note = f"{quoted(self.parts[top[0]])} in row {top[0]} is the product itself, and no task."
        table.findings.note(f"{note} Its time is not counted." if is_timed else note, Risk.FIGURE)
        return children[top[0]]

    def _by_parents(
        self, table: Table, rows: list[int], quantities: Quantities, only: str | None
    ) -> tuple[Sequence[int], Children, dict[int, Fraction]]:
        """It also gives each row's base quantity: the number of parents that its quantity is for."""
        column, of_base = self._columns.structure[0], self._columns.base_quantity or 0
        is_filled_down = bool(rows) and any(
            row <= rows[0] and parent_named(cell) for row, cell in self._evidence.of[column].items()
        )
        is_filled_down &= not self._has_a_row_for_each_parent(column)
        held, names, bases = defaultdict[str, list[int]](list), dict[str, str](), dict[int, Fraction]()
        parent, base, is_a_part = "", ONE, set(rows)
        for row in (row for row in table.sheet.rows if row > table.header):
            if (cell := self._evidence.of[column].get(row)) is not None or not is_filled_down:
                parent, base = parent_named(cell), table.read_at(row, of_base, quantities.amount) or ONE
            if row in is_a_part:
                key = "" if id_key(parent) == id_key(self.parts[row]) else id_key(parent)
                held[key].append(row)
                names[key], bases[row] = parent, base
        children = self._children_by_name(rows, held)
        numbers = {id_key(self.parts[row]) for row in rows}
        products = {names[key]: own for key, own in held.items() if key and (only or key not in numbers)}
        if only is None and held[""]:
            self._refuse_unknown_parents(table, column, products)
            return self._below_the_product(table, held[""], children, is_said=False), children, bases
        if not products:
            table.refuse_at(
                rows[0], column, "Every parent is itself a part, so they form a loop.", FaultCode.PRECEDENCE_LOOP
            )
            table.findings.stop_at_faults()
        remedy = "If one of them is a misspelled part, mend it."
        return products[the_one_to_read(table, "product", list(products), only, remedy)], children, bases

    def _has_a_row_for_each_parent(self, column: int) -> bool:
        numbers = set(map(id_key, self.parts.values()))
        return all(id_key(name) in numbers for name in map(parent_named, self._evidence.of[column].values()) if name)

    def _refuse_unknown_parents(self, table: Table, column: int, unknown: Mapping[str, list[int]]) -> None:
        for name, rows in unknown.items():
            table.refuse_at(
                rows[0], column, f"Unknown parent {quoted(name)}: no row has this part.", FaultCode.UNKNOWN_TASK
            )

    def _children_by_name(self, rows: list[int], held: Mapping[str, list[int]]) -> Children:
        """An assembly that stands in several places may have its parts listed once, or again below each place."""
        places = defaultdict[str, list[int]](list)
        for row in rows:
            places[id_key(self.parts[row])].append(row)
        children: dict[int, Sequence[int]] = {}
        for key, own in places.items():
            listed_rows = held.get(key, [])
            repeats = Counter(map(self._step_of, listed_rows)).values()
            is_listed_again = own[1:] and listed_rows and min(repeats) > 1 and own[0] < listed_rows[0]
            for row, end in zip(own, [*own[1:], rows[-1] + 1], strict=True):
                children[row] = [each for each in listed_rows if row < each < end] if is_listed_again else listed_rows
        return children

    # From rows to tasks

    def _step_of(self, row: int) -> tuple[str, ...]:
        """Rows of one parent that agree in this are several places, and others of one part are one task."""
        ways = (
            shown(self._evidence.of[at].get(row)) for at in map(self._evidence.fields.get, ("action", "product")) if at
        )
        return (id_key(self.parts[row]), *ways)

    def _exploded(
        self, table: Table, top: Sequence[int], children: Children, pieces: Mapping[int, int]
    ) -> list[_Place]:
        places: list[_Place] = []
        waiting: list[tuple[list[int], int | None, int]] = [(each, None, 0) for each in reversed(self._tasks_in(top))]
        while waiting:
            rows, parent, depth = waiting.pop()
            if not pieces[rows[0]]:
                note = f"A part whose quantity is 0 or less, as in row {rows[0]}, was left out with all that is in it."
                table.findings.note(note, Risk.FIGURE, "no pieces")
                continue
            if depth > len(pieces) or len(places) >= MAX_TASKS:
                self._refuse_an_endless_bill(table, places)
            parents = 1 if parent is None or self._columns.is_total else places[parent].pieces[0]
            is_given = self._evidence.of[self._columns.quantity or 0].__contains__
            places.append(_Place(rows, parent, [parents * pieces[row if is_given(row) else rows[0]] for row in rows]))
            inside = list(dict.fromkeys(each for row in rows for each in children.get(row, ())))
            waiting += [(each, len(places) - 1, depth + 1) for each in reversed(self._tasks_in(inside))]
        return places

    def _tasks_in(self, rows: Sequence[int]) -> list[list[int]]:
        tasks, seen = defaultdict[tuple[str, int], list[int]](list), Counter[tuple[str, ...]]()
        for row in rows:
            seen[step := self._step_of(row)] += 1
            tasks[step[0], seen[step]].append(row)
        return list(tasks.values())

    def _refuse_an_endless_bill(self, table: Table, places: list[_Place]) -> None:
        seen: set[int] = set()
        at: int | None = len(places) - 1
        while at is not None and places[at].rows[0] not in seen:
            seen.add(places[at].rows[0])
            at = places[at].parent
        if at is None:
            detail = f"With every place of every part, the bill has more than {MAX_TASKS:,} tasks."
            table.findings.refuse(Spot(table.sheet.name), detail, FaultCode.TOO_LARGE)
        else:
            row = places[at].rows[0]
            table.refuse_at(
                row, self._columns.part, f"{quoted(self.parts[row])} is inside itself.", FaultCode.PRECEDENCE_LOOP
            )
        table.findings.stop_at_faults()

    def _ids(self, places: list[_Place]) -> list[str]:
        """A part that stands in several places is told apart by its parent."""
        parts = [self.parts[place.rows[0]] for place in places]
        counts = Counter(parts)
        names = [
            f"{part[:_LONGEST_PART]} in {parts[place.parent][:_LONGEST_PART]}"
            if counts[part] > 1 and place.parent is not None
            else part
            for part, place in zip(parts, places, strict=True)
        ]
        return numbered_apart(names, range(len(names)))

    def _note_how_it_was_read(self, table: SortedTable, places: list[_Place]) -> None:
        columns, note = self._columns, table.table.findings.note
        if not any(place.parent is not None for place in places):
            note("The table was read as a bill of materials with one level.")
            return
        titles = listed(map(table.table.title, columns.structure))
        note(f"The table was read as a bill of materials, so each part comes out after its parent in {titles}.")
        assemblies = [places[at] for at in {place.parent for place in places} if at is not None]
        if columns.quantity and not columns.is_total and any(each.pieces[0] > 1 for each in assemblies):
            key = shown(table.table.headings.get(columns.quantity)) or letter_of(columns.quantity)
            remedy = f"If they are for the whole product already, use {how_to_map(key, 'total_quantity')}."
            note(f"The quantities were multiplied down the levels. {remedy}", Risk.FIGURE)
        for field in ("revenue", "weight"):
            if any(shown(table.table.value(each.rows[0], field)) not in ("", "0") for each in assemblies):
                note(
                    f"An assembly's {field} counts on top of that of its parts. Leave it empty if it is their sum.",
                    Risk.FIGURE,
                )
