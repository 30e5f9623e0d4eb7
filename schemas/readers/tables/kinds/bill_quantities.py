"""A bill's quantities as numbers of pieces."""

import re
from fractions import Fraction
from functools import partial

from schemas.common.exact import ONE
from schemas.common.words import quoted
from schemas.readers.findings import Risk
from schemas.readers.tables.cells.grid import Value, shown
from schemas.readers.tables.cells.numbers import NumberReader
from schemas.readers.tables.cells.table import Table
from schemas.readers.tables.cells.units import parse_unit
from schemas.readers.tables.cells.values import number_and_unit, says_nothing
from schemas.readers.tables.cells.vocabulary import plain_word, word_set

_PIECES = word_set(
    ", nos, no, un, u, pz, szt, ks, pk, pkg, pack, box, pair, kit, unit(s), product uom unit, einheiten, unités"
)
_MEASURES = word_set(
    """m, mm, cm, dm, km, in, inch, inches, ft, foot, feet, yd, lf, lm, mtr, meter, meters, metre, metres, m2, mm2, cm2,
    sqm, sqf, sq ft, sq in, ft2, in2, sf, m3, cm3, l, lt, ltr, liter, liters, litre, litres, ml, cl, cc, gal,
    gl, qt, fl oz, kgm, ar, as required"""
)
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.,' ]*\d-?)\s*([^\W\d].*)?")


def is_measured(unit: str) -> bool:
    word = plain_word(re.sub(r"^\w+\.product_uom_", "", unit))  # as Odoo names a unit's record
    return word in _MEASURES or bool(parse_unit(word).mass or parse_unit(word).time)


class Quantities:
    def __init__(self, table: Table, column: int | None, units: int | None, numbers: NumberReader) -> None:
        self._table, self._column, self._units = table, column or 0, units or 0
        texts = [self._taken_apart(cell)[0] for cell in table.filled(self._column).values() if isinstance(cell, str)]
        self._numbers = numbers.beside(texts)
        # SAP writes every quantity with three decimals, so that 4,000 is four.
        self._has_three_decimals = all(re.fullmatch(r"[\d.,]+[.,]\d{3}-?", text) for text in texts) and any(
            re.fullmatch("1[.,]000", text) for text in texts
        )

    def pieces(self, row: int, base: Fraction = ONE) -> int:
        """In one parent. It is 0 for a row that is no part of it, such as a reference or a by-product."""
        unit = shown(self._table.sheet.rows[row].get(self._units))
        read = self._table.read_at(row, self._column, partial(self._pieces, row, unit, base))
        return 1 if read is None else read

    def amount(self, cell: Value) -> Fraction:
        text, _ = self._taken_apart(cell)
        if isinstance(cell, str) and self._has_three_decimals and re.fullmatch(r"[\d.,]+-?", text):
            return Fraction(int(re.sub(r"\D", "", text)), -1000 if "-" in text else 1000)
        return number_and_unit(self._numbers, text if isinstance(cell, str) else cell)[0]

    def _taken_apart(self, cell: Value) -> tuple[str, str]:
        match = _NUMBER_AND_UNIT.fullmatch(shown(cell)[:60]) if not re.search(r"\d[eE]", shown(cell)[:60]) else None
        return (match[1].strip(), match[2] or "") if match else (shown(cell), getattr(cell, "unit", ""))

    def _pieces(self, row: int, unit: str, base: Fraction, cell: Value) -> int | None:
        if says_nothing(cell) or is_measured(shown(cell)):
            return None
        amount, unit, note = self.amount(cell) / base, self._taken_apart(cell)[1] or unit, self._table.findings.note
        if amount <= 0:
            return 0
        if is_measured(unit) or amount < 1:
            given = f"{shown(cell)} {unit}".strip() if unit not in shown(cell) else shown(cell)
            note(f"A quantity like {quoted(given)} in row {row} was read as one piece.", Risk.FIGURE, "measured")
            return 1
        if amount.denominator > 1:
            pieces, how = (round(amount), "rounded") if unit and is_counted(unit) else (1, "read as one piece")
            note(f"A quantity that is not whole, as in row {row}, was {how}.", Risk.FIGURE, how)
            return pieces
        if not is_counted(unit):
            note(f"Quantities in {quoted(unit)}, as in row {row}, were read as pieces.", Risk.LOAD, f"unit {unit}")
        return int(amount)


def is_counted(unit: str) -> bool:
    return plain_word(unit.rpartition("uom.")[2]) in _PIECES or parse_unit(unit).is_per_piece
