"""A task's demand, mass, times and money: for the whole line, and for each product that has its own."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from schemas.common.errors import FaultCode, Place
from schemas.common.exact import ONE, plain
from schemas.common.words import action_label, listed, quoted
from schemas.fields import spreads_of
from schemas.inputs.action import CostBasis, RevenueBasis
from schemas.inputs.plan import ActionKind
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import AmountReader
from schemas.readers.tables.cells.grid import CellError, Percentage, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import Unit, parse_unit
from schemas.readers.tables.cells.values import number, number_and_unit, says_nothing
from schemas.readers.tables.cells.vocabulary import KINDS
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.headings.meanings import TIME_SPREADS
from schemas.readers.tables.lists.products import ProductList
from schemas.readers.tables.rows.amounts import DURATION, TaskAmounts
from schemas.readers.tables.rows.sorting import Rows
from schemas.wire.raw import Object

EVERY_PRODUCT = ""
Agreed = Callable[[str, Callable[[int], Any], Iterable[int]], tuple[Any, int]]  # as `TaskTable` has it, for one task


class ActionRows(NamedTuple):
    kind: ActionKind
    by_product: Mapping[str, int]  # a row that names no product is under EVERY_PRODUCT


class TaskFigures:
    def __init__(
        self, table: Table, columns: Columns, rows: Rows, reader: AmountReader, products: ProductList, has_volume: bool
    ) -> None:
        self._table, self._numbers, self._units_row, self._products = table, reader.numbers, rows.units, products
        self.amounts = TaskAmounts(table, columns, rows, reader)
        lacks_a_demand = "demand" not in table.columns and self.amounts.needs_demand and not has_volume
        # With prices and neither a demand nor a volume, the table is about one product.
        self.is_for_one_product = lacks_a_demand and "quantity" in table.columns
        self._has_volume, self._counts_each_part_once = has_volume or self.is_for_one_product, lacks_a_demand
        if lacks_a_demand:
            cause = "no volume" if self.is_for_one_product else "no demand column, so each part counts once"
            table.findings.note(f"There is {cause}. All money is for one product, a station's cost too.", Risk.FIGURE)
        # In a table with a column of times for each product: the table as each product sees it.
        self._views: dict[str, tuple[Table, TaskAmounts]] = {}
        for name, own in columns.of_products.items():
            kept = {field: at for field, at in table.columns.items() if len(own) == 1 or field not in TIME_SPREADS}
            view = Table(table.sheet, table.header, kept | own, table.findings)
            try:
                self._views[products.named(name)] = view, TaskAmounts(view, columns, rows, reader)
            except CellError as error:
                table.refuse_at(table.header, min(own.values()), str(error), error.code)
        self._note_how_products_were_read()

    def _note_how_products_were_read(self) -> None:
        if self._views:
            which = listed(map(quoted, self._views))
            note = f"There is a column of times for each of the products {which}."
            note += " A product with no time, or 0, lacks the task."
            self._table.findings.note(note, Risk.FIGURE)
        if "product" in self._table.columns and any(self._table.texts(("product",))):
            heading = quoted(self._table.heading("product"))
            note = f"The column {heading} was read as products, which take the line in turn."
            note += " A demand or a cost on a product's row is for that product alone."
            self._table.findings.note(note, Risk.FIGURE)

    def read(self, place: Place, actions: Mapping[str, ActionRows], agreed: Agreed) -> Object:
        """The task's fields, with its `actions` and any `products`."""
        named = dict.fromkeys(product for each in actions.values() for product in each.by_product)
        of_line = self._of_task(place, actions, EVERY_PRODUCT, agreed)
        entries = {each: self._of_task((*place, "products", each), actions, each, agreed) for each in named if each}
        for name in ("weight", "recyclable_fraction"):  # on one product's row, it stands for the others too
            of_line[name] = _first_given(each[name] for each in (of_line, *entries.values()))
        if self._counts_each_part_once and not self._has_volume:
            of_line["demand"] = ONE
        _share_a_common_quantity(of_line, entries, has_a_row_for_all=EVERY_PRODUCT in named)
        fields: dict[str, Object] = {}
        for name, rows in actions.items():
            fields[name] = self._of_action((*place, "actions", name), rows, of_line, entries)
            fields[name] |= self._condition((*place, "actions", name), rows, actions, agreed)
            basis = fields[name]["cost_per"] and CostBasis(fields[name]["cost_per"])
            for product, own in self._of_products(place, name, rows, basis, of_line, entries).items():
                entries.setdefault(product, {}).setdefault("actions", {})[name] = as_json(own)
                if fields[name]["time"] is None:
                    fields[name] |= {field: own[field] for field in DURATION}
        if entries and EVERY_PRODUCT in named and not self._views:
            entries = {product: entries.get(product, {}) for product in self._products.ids}
        self._refuse_a_missing_row(actions, entries)
        products = {product: as_json(entry) for product, entry in entries.items()}
        return as_json(
            of_line | {"actions": {name: as_json(each) for name, each in fields.items()}, "products": products or None}
        )

    def _of_task(self, place: Place, actions: Mapping[str, ActionRows], product: str, agreed: Agreed) -> Object:
        rows = [each.by_product[product] for each in actions.values() if product in each.by_product]
        readers: dict[str, Callable[[int], Any]] = {
            **{name: partial(self.amounts.demand, name=name) for name in ("demand", *spreads_of("demand"))},
            "weight": self.amounts.weight,
            "recyclable_fraction": partial(self._share, "recyclable_fraction"),
            "quantity": lambda row: self._table.read(row, "quantity", self._count),
        }
        if product:
            self._table.trace(place, rows[0], "product")
        return self._read_agreed(place, readers, rows, agreed)

    def _read_agreed(
        self, place: Place, readers: Mapping[str, Callable[[int], Any]], rows: list[int], agreed: Agreed
    ) -> Object:
        fields = {}
        for name, read in readers.items():
            fields[name], row = agreed(name, read, rows)
            self._table.trace((*place, name), row, name)
        return fields

    def _of_action(self, place: Place, rows: ActionRows, of_line: Object, entries: Mapping[str, Object]) -> Object:
        """With no row for every product, the first price stands for all, and `read` takes the first time."""
        row = rows.by_product.get(EVERY_PRODUCT)
        cost_basis = self.amounts.cost_basis(sorted(rows.by_product.values()), self._has_volume)
        self._trace(self._table, place, row or min(rows.by_product.values()))
        prices = [self._price(rows, product, of_line, entries) for product in sorted(rows.by_product, key=bool)]
        revenue, basis = next((price for price in prices if price[0] is not None), prices[0])
        if any(other and per is not basis for other, per in prices):
            detail = "The products' prices for one action must be for the same thing: a piece, a mass or a period."
            self._table.refuse(max(rows.by_product.values()), "revenue", detail, FaultCode.INCONSISTENT)
        return {
            **(self.amounts.duration(row) if row and not self._views else dict.fromkeys(DURATION)),
            "revenue": revenue,
            "revenue_per": None if basis is RevenueBasis.usual(rows.kind) else basis.value,
            "cost": row and self.amounts.cost(row, cost_basis, of_line["demand"], of_line["weight"]),
            "cost_per": cost_basis and cost_basis.value,
        }

    def _condition(self, place: Place, rows: ActionRows, actions: Collection[str], agreed: Agreed) -> Object:
        """The success rate and the fallback, which are the same for every product."""

        def action_named(cell: Value) -> str | None:
            if shown(cell) in actions:
                return shown(cell)
            return None if says_nothing(cell) else KINDS.meaning(cell) or shown(cell)

        readers: dict[str, Callable[[int], Any]] = {
            "success_rate": partial(self._share, "success_rate"),
            "fallback": lambda row: self._table.read(row, "fallback", action_named),
        }
        return self._read_agreed(place, readers, list(rows.by_product.values()), agreed)

    def _price(
        self, rows: ActionRows, product: str, of_line: Object, entries: Mapping[str, Object]
    ) -> tuple[Fraction | None, RevenueBasis]:
        weight = _first_given((entries.get(product, {}).get("weight"), of_line["weight"]))
        return self.amounts.revenue(rows.by_product[product], rows.kind, weight)

    def _of_products(
        self,
        task: Place,
        action: str,
        rows: ActionRows,
        cost_basis: CostBasis | None,
        of_line: Object,
        entries: Mapping[str, Object],
    ) -> dict[str, Object]:
        """What each product replaces in the action."""
        own: dict[str, Object] = {}
        for product, row in rows.by_product.items():
            for each, (view, amounts) in self._views.items():
                if product in (each, EVERY_PRODUCT) and (duration := amounts.duration(row))["time"] is not None:
                    self._trace(view, (*task, "products", each, "actions", action), row)
                    own[each] = dict(duration)
            if product and not self._views:
                self._trace(self._table, (*task, "products", product, "actions", action), row)
                weight = _first_given((entries[product]["weight"], of_line["weight"]))
                own[product] = {
                    **self.amounts.duration(row),
                    "revenue": self._price(rows, product, of_line, entries)[0],
                    "cost": self.amounts.cost(row, cost_basis, entries[product]["demand"], weight),
                }
                if own[product]["time"] is None and EVERY_PRODUCT not in rows.by_product:
                    self._table.refuse(row, "time", "The cell must not be empty.", FaultCode.MISSING)
        timed = {product: each for product, each in own.items() if each["time"]}
        return timed if self._views and timed else own

    def _trace(self, table: Table, place: Place, row: int) -> None:
        table.trace(place, row, "action")
        for name in (*DURATION, "kind", "revenue", "cost", "cost_per", "tools"):
            table.trace((*place, name), row, name)

    def _refuse_a_missing_row(self, actions: Mapping[str, ActionRows], entries: Mapping[str, Object]) -> None:
        """A task is done with one action on every product that has it."""
        for name, rows in actions.items():
            lacking = [quoted(product) for product, entry in entries.items() if name not in entry.get("actions", ())]
            if lacking and (self._views or EVERY_PRODUCT not in rows.by_product):
                detail = f"The {action_label(name)} action has no time on {listed(lacking)}, but another action has."
                self._table.refuse(min(rows.by_product.values()), "action", detail, FaultCode.MISSING)

    def _count(self, value: Value) -> float | None:
        if says_nothing(value):
            return None
        count, unit = number_and_unit(self._numbers, value)
        if unit and parse_unit(unit)._replace(is_per_unit=False) != Unit(is_per_piece=True):
            raise CellError(f"This is in {quoted(unit)}, but must be a number of pieces.", FaultCode.UNCONVERTIBLE_UNIT)
        return plain(count)

    def _share(self, name: str, row: int) -> float | None:
        return self._table.read(row, name, partial(self._fraction, name))

    def _fraction(self, name: str, value: Value) -> float | None:
        """Under a heading in per cent, a plain 90 is 0.9."""
        table, amount = self._table, number(self._numbers, is_fraction=True)(value)
        below = table.value(self._units_row, name) if self._units_row else None
        is_in_per_cent = re.search("%|percent", table.heading(name) + shown(below), re.IGNORECASE)
        if not (amount and is_in_per_cent) or isinstance(value, Percentage) or "%" in shown(value):
            return amount
        if 0 < amount <= 1:
            raise CellError(
                f"Under a heading in per cent, {amount} is ambiguous. Write {amount}% or {100 * amount:g}%.",
                FaultCode.AMBIGUOUS,
            )
        return float(f"{amount / 100:.15g}")


def _share_a_common_quantity(of_line: Object, entries: Mapping[str, Object], has_a_row_for_all: bool) -> None:
    """A quantity that every product's row repeats is the task's, and so the task can be divisible."""
    own = {entry["quantity"] for entry in entries.values()}
    if not has_a_row_for_all and len(own) == 1:
        [of_line["quantity"]] = own
    for entry in (entry for entry in entries.values() if entry["quantity"] == of_line["quantity"]):
        entry["quantity"] = None


def _first_given(values: Iterable[Fraction | None]) -> Fraction | None:
    return next((value for value in values if value is not None), None)


def as_json(fields: Object) -> Object:
    return {
        name: plain(each) if isinstance(each, Fraction) else each for name, each in fields.items() if each is not None
    }
