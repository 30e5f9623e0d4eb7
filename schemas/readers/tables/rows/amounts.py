"""The task table's times, masses, demand and money, all brought to the same units."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial

from schemas.common.errors import FaultCode
from schemas.common.exact import as_written
from schemas.common.words import quoted
from schemas.fields import spreads_of
from schemas.fields.field import Dimension
from schemas.inputs.action import CostBasis, RevenueBasis
from schemas.inputs.plan import ActionKind
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.amounts import COUNT, MASS, MONEY, TIME, Amount, AmountReader, unit_of
from schemas.readers.tables.cells.grid import CellError, Value, shown
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import Unit, is_unit
from schemas.readers.tables.cells.values import is_blank, word
from schemas.readers.tables.cells.vocabulary import COST_BASES
from schemas.readers.tables.columns.choice import Columns
from schemas.readers.tables.headings.meanings import COLUMNS, SPREADS, Rank
from schemas.readers.tables.rows.sorting import Rows

_KIND_OF = {
    Dimension.TIME: TIME,
    Dimension.MASS: MASS,
    Dimension.PRICE: MONEY,
    Dimension.MONEY_PER_PERIOD: MONEY,
    Dimension.PIECES_PER_PERIOD: COUNT,
}
_KINDS = {name: _KIND_OF[field.dimension] for name, field in COLUMNS.items() if field.dimension}
DURATION = ("time", *spreads_of("time"))
_ROOT_DECIMALS = 6


class TaskAmounts:
    def __init__(self, table: Table, columns: Columns, rows: Rows, reader: AmountReader) -> None:
        self._table, self._columns, self._reader = table, columns, reader
        self._usual = {name: self._unit_of_column(name, rows.units) for name in _KINDS if name in table.columns}
        for name in SPREADS:  # with no unit of its own, a spread is in that of its time or demand
            if self._usual.get(name) == Unit():
                self._usual[name] = self._usual.get(name.partition("_")[0], Unit())
        self._cells = {name: self._read_column(name, rows.tasks) for name in self._usual}
        self._choose_units()

    def has(self, name: str) -> bool:
        return any(amount.value for amount in self._cells.get(name, {}).values())

    @property
    def needs_demand(self) -> bool:
        prices, costs = (self._cells.get(name, {}).values() for name in ("revenue", "cost"))
        return any(each.value and not each.unit.period for each in prices) or any(
            each.value and (each.unit.mass or each.unit.is_per_piece) for each in costs
        )

    def is_priced_by_mass(self, row: int) -> bool:
        amount = self._cells.get("revenue", {}).get(row)
        unit = amount.unit if amount else self._usual.get("revenue", Unit())
        return bool(unit.mass) and not unit.is_per_piece

    def _time(self, row: int, name: str) -> Fraction | None:
        return self._converted(row, name, lambda each: self._reader.convert(each.value, "time", each.unit.time))

    def demand(self, row: int, name: str = "demand") -> Fraction | None:
        return self._converted(row, name, lambda each: self._reader.convert(each.value, "period", each.unit.period))

    def duration(self, row: int) -> dict[str, Fraction | None]:
        """The time, and its spread."""
        duration = {name: self._time(row, name) for name in DURATION}
        return duration | {"time_std": duration["time_std"] or self._converted(row, "time_variance", self._root)}

    def _root(self, variance: Amount) -> Fraction:
        if variance.value < 0:
            raise CellError("Must not be negative.", FaultCode.OUT_OF_RANGE)
        return self._reader.convert(
            as_written(round(math.sqrt(variance.value), _ROOT_DECIMALS)), "time", variance.unit.time
        )

    def weight(self, row: int) -> Fraction | None:
        return self._converted(row, "weight", self._weight)

    def cost_basis(self, rows: Sequence[int], has_volume: bool) -> CostBasis | None:
        """Of one action. With no volume, a cost per piece is multiplied out unless `cost_per` keeps it."""
        stated = (self._table.read(row, "cost_per", word(COST_BASES)) for row in rows)
        if basis := next(filter(None, stated), None):
            return CostBasis(basis)
        units = [cost.unit for row in rows if (cost := self._cells.get("cost", {}).get(row)) and cost.value]
        if not (has_volume and units):
            return None
        is_per_piece = [bool(unit.mass or unit.is_per_piece) for unit in units]
        if any(is_per_piece) and not all(is_per_piece):
            detail = "The products' costs for one action must all be per piece, or all per period."
            self._table.refuse(max(rows), "cost", detail, FaultCode.INCONSISTENT)
        if is_per_piece[0]:
            return CostBasis.PIECE
        return CostBasis.PERIOD if units[0].period or "period" in self._table.heading("cost").lower() else None

    def cost(
        self, row: int, basis: CostBasis | None, demand: Fraction | None, weight: Fraction | None
    ) -> Fraction | None:
        """With no basis, it is per period."""

        def per_piece(cost: Amount) -> Fraction:
            if cost.unit.period:
                raise CellError(f"This is per {cost.unit.period}, but cost_per says piece.", FaultCode.INCONSISTENT)
            if cost.unit.mass and (cost.unit.is_per_piece or weight is None):
                raise CellError("A cost by mass needs the part's weight.", FaultCode.UNCONVERTIBLE_UNIT)
            return self._per_unit_of_mass(cost) * (weight or 0) if cost.unit.mass else cost.value

        def convert(cost: Amount) -> Fraction:
            if basis is CostBasis.PIECE and cost.value:
                return per_piece(cost)
            if basis or not (cost.unit.mass or cost.unit.is_per_piece) or not cost.value:
                return self._reader.per_period(cost._replace(unit=Unit(period=cost.unit.period)))
            if demand is None:
                raise CellError("A cost per piece needs the task's demand, or a volume.", FaultCode.UNCONVERTIBLE_UNIT)
            self._table.findings.note(f"Costs per {cost.unit.mass or 'piece'} were multiplied out to costs per period.")
            return demand * per_piece(cost)

        return self._converted(row, "cost", convert)

    def revenue(self, row: int, kind: ActionKind, weight: Fraction | None) -> tuple[Fraction | None, RevenueBasis]:
        basis = RevenueBasis.usual(kind)

        def convert(price: Amount) -> Fraction:
            nonlocal basis
            if price.unit.period:
                basis = RevenueBasis.PERIOD
                return self._reader.per_period(price)
            if basis is RevenueBasis.MASS and not price.unit.mass:
                if price.unit.is_per_piece and not price.unit.is_per_unit:
                    basis = RevenueBasis.PIECE
                elif price.value:
                    basis = self._assumed_basis()
            if basis is RevenueBasis.MASS:
                return self._per_unit_of_mass(price)
            if not (self.is_priced_by_mass(row) and price.value):
                return price.value
            if weight is None:
                raise CellError(f"A price per {price.unit.mass} needs the part's weight.", FaultCode.UNCONVERTIBLE_UNIT)
            note = (
                f"Reused parts are priced per {price.unit.mass} too, so their prices were multiplied by their weight."
            )
            self._table.findings.note(note, Risk.FIGURE)
            return self._per_unit_of_mass(price) * weight

        return self._converted(row, "revenue", convert), basis

    def _assumed_basis(self) -> RevenueBasis:
        """For a recycled part whose price does not say what it is for."""
        heading, mass = self._table.heading("revenue"), self._reader.units.get("mass")
        is_our_own = self._columns.meanings[self._table.columns["revenue"]].rank in (Rank.OWN_NAME, Rank.PREFERRED)
        if not (is_our_own or "weight" in self._usual):
            self._table.findings.note(f"There are no weights, so {quoted(heading)} was read as per piece.", Risk.FIGURE)
            return RevenueBasis.PIECE
        if not is_our_own or mass not in (None, "kg"):
            note = (
                f"For recycled parts, {quoted(heading)} was read as per {mass or 'unit of mass'}, as weights are given."
            )
            self._table.findings.note(f"{note} If it is not, put a unit like EUR/kg or EUR/pc in it.", Risk.FIGURE)
        return RevenueBasis.MASS

    def _per_unit_of_mass(self, amount: Amount) -> Fraction:
        return amount.value / self._reader.convert(Fraction(1), "mass", amount.unit.mass)

    def _weight(self, weight: Amount) -> Fraction:
        if weight.unit.period:
            raise CellError(
                f"This is a mass per {weight.unit.period}. Give the mass of one part.", FaultCode.UNCONVERTIBLE_UNIT
            )
        return self._reader.convert(weight.value, "mass", weight.unit.mass)

    def _converted(self, row: int, name: str, convert: Callable[[Amount], Fraction]) -> Fraction | None:
        amount = self._cells.get(name, {}).get(row)
        return None if amount is None else self._table.read(row, name, lambda _: convert(amount))

    # The units of the columns and cells

    def _unit_of_column(self, name: str, units_row: int | None) -> Unit:
        table, column = self._table, self._table.columns[name]
        below = table.value(units_row, name) if units_row else None
        text = f"{self._columns.meanings[column].unit} {'' if is_blank(below) else shown(below)}".strip()
        if name == "time" and units_row and column + 1 not in table.headings:  # one heading over "min" and "sec"
            text += f" {shown(table.sheet.rows[units_row].get(column + 1))}".rstrip()
        text = text or (_time_unit_in_a_title(table) if name == "time" else "")
        try:
            unit = unit_of(text, _KINDS[name])
            self._reader.agree_on_currency(unit.currency)
        except CellError as error:
            table.refuse_at(table.header, column, str(error), FaultCode.UNCONVERTIBLE_UNIT)
            return Unit()
        if unit.unknown:
            note = f"In the column {table.title(column)}, {quoted(' '.join(unit.unknown))} is no unit that we know."
            table.findings.note(f"{note} The figures were not converted for it.", Risk.FIGURE)
        return unit

    def _read_column(self, name: str, rows: Iterable[int]) -> dict[int, Amount]:
        amounts = {row: self._table.read(row, name, partial(self._read_cell, row, name)) for row in rows}
        return {row: amount for row, amount in amounts.items() if amount}

    def _read_cell(self, row: int, name: str, value: Value) -> Amount | None:
        usual, beside = self._usual[name], self._table.sheet.rows[row].get(self._columns.units_beside.get(name, 0))
        if not is_blank(beside):
            own = unit_of(shown(beside), _KINDS[name])
            if own.unknown:
                raise CellError(
                    f"Its unit, {quoted(shown(beside))}, cannot be converted.", FaultCode.UNCONVERTIBLE_UNIT
                )
            self._reader.agree_on_currency(own.currency)
            usual = usual if own == Unit(own.currency) else own
        return self._reader.read(value, _KINDS[name], usual)

    def _choose_units(self) -> None:
        """A heading's unit of time stays, since the cycle time is given in it."""
        reader, time = self._reader, self._usual["time"].time
        reader.choose("time", {time} if time else self._named("time", "time"), "s")
        reader.choose("period", self._named("demand", "period"), "month")
        weighed = self._named("weight", "mass")
        priced = self._named("revenue", "mass") | self._named("cost", "mass")
        if weighed:
            reader.choose("mass", weighed | priced, "kg")
        for name, kind in (("time", "time"), ("weight", "mass"), ("demand", "period")):
            if self.has(name) and kind not in reader.units:
                reader.leave_unnamed(kind, self._table.heading(name), self._usual[name].unknown)
            elif name in self._usual:
                self._refuse_a_mix_with_plain_numbers(name, kind)
        if {"ton", "lb"} <= weighed | priced:
            detail = "Beside pounds, a ton may be short, long or metric. Give the figures per lb, kg or t."
            self._table.refuse_at(
                self._table.header, self._table.columns["weight"], detail, FaultCode.UNCONVERTIBLE_UNIT
            )

    def _named(self, name: str, kind: str) -> set[str]:
        units = (self._usual.get(name, Unit()), *(amount.unit for amount in self._cells.get(name, {}).values()))
        return {getattr(unit, kind) for unit in units} - {None}

    def _refuse_a_mix_with_plain_numbers(self, name: str, kind: str) -> None:
        """Beside "2 min", a plain 40 is probably in seconds. Beside the clock time 1:20, it surely is."""
        cells = self._cells[name]
        if any(amount.value and not getattr(amount.unit, kind) for amount in cells.values()):
            for row, amount in cells.items():
                if (unit := getattr(amount.unit, kind)) and not (amount.unit.is_clock and unit == "s"):
                    detail = f"This is in {unit}, but other cells have no unit. Put theirs in the column's heading."
                    self._table.refuse(row, name, detail, FaultCode.UNCONVERTIBLE_UNIT)


def _time_unit_in_a_title(table: Table) -> str:
    """As in "Times in minutes"."""
    titles = (shown(cell) for number, row in table.sheet.rows.items() if number < table.header for cell in row.values())
    found = (
        match[1] for title in titles if (match := re.search(r"(?i)\b(?:times|durations) (?:are )?in (\w+)", title))
    )
    return next((unit for unit in found if is_unit(unit)), "")
