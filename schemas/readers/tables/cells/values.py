"""Reading one cell as what its column holds."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from schemas.common.errors import FaultCode
from schemas.common.exact import plain
from schemas.common.words import quoted
from schemas.readers.tables.cells.grid import CellError, Measured, Percentage, Unreadable, Value, shown
from schemas.readers.tables.cells.numbers import NumberReader
from schemas.readers.tables.cells.vocabulary import Vocabulary, plain_word, word_set
from schemas.wire.strict import suggestion

Parsed = TypeVar("Parsed")

_BLANK = re.compile(r"[$€£₺]?\s*[-\u2013\u2014]*\s*[$€£₺]?")
_NO_VALUE = re.compile(r"n/?a|null|none|nan|\\N", re.IGNORECASE)
_YES = word_set("yes, y, x, true, evet, e, s, var, doğru, ja, j, wahr, oui, vrai, si, verdadero, 예")
_NO = word_set("no, n, false, hayır, h, yok, yanlış, nein, falsch, non, faux, falso, 아니오, 아니요")
TICKS, CROSSES = ("\u2713", "\u2714", "\u2611", "o", "O"), ("\u00d7", "\u2717", "\u2718", "\u2612", "x", "X")


def is_blank(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and bool(_BLANK.fullmatch(shown(value)[:20])))


def says_nothing(value: Value | None) -> bool:
    """Blank, or a database's word for it. Names and ids may be such words, so this is not for them."""
    return is_blank(value) or bool(_NO_VALUE.fullmatch(shown(value)))


def read_cell(value: Value | None, parse: Callable[[Value], Parsed | None]) -> Parsed | None:
    if isinstance(value, Unreadable):
        raise CellError(value.cause, FaultCode.UNREADABLE_CELL)
    return None if value is None or is_blank(value) else parse(value)


def yes_or_no(value: Value) -> bool | None:
    """None if it says neither."""
    text = shown(value)
    if text in (*TICKS, "\u00d7", "\u2612") or plain_word(text) in _YES or re.fullmatch("1([.,]0+)?", text):
        return True
    return False if plain_word(text) in _NO or text == "\u2610" or re.fullmatch("0([.,]0+)?", text) else None


def flag(value: Value) -> bool | None:
    if (answer := yes_or_no(value)) is None and not says_nothing(value):
        raise CellError(f"{quoted(shown(value))} is neither yes nor no.", FaultCode.WRONG_TYPE)
    return answer


def choice(vocabulary: Vocabulary) -> Callable[[Value], str]:
    def parse(value: Value) -> str:
        if (name := vocabulary.meaning(value)) and "(" not in shown(value):  # "(non-)destructive" says neither
            return name
        raise CellError(
            f"Unknown value {quoted(shown(value))}. {suggestion(shown(value), vocabulary.names)}",
            FaultCode.UNKNOWN_VALUE,
        )

    return parse


def word(vocabulary: Vocabulary) -> Callable[[Value], str | None]:
    """A choice that may be left open."""
    return lambda value: None if says_nothing(value) else choice(vocabulary)(value)


def number_and_unit(reader: NumberReader, value: Value) -> tuple[Fraction, str]:
    """A percentage is given as its fraction, with the unit "%"."""
    if isinstance(value, bool):
        raise CellError(f"{quoted(shown(value))} is not a number.", FaultCode.WRONG_TYPE)
    if isinstance(value, str):
        amount, unit = reader.read(shown(value))
        amount /= 100 if unit == "%" else 1
    else:
        amount = Decimal(shown(value))
        unit = "%" if isinstance(value, Percentage) else value.unit if isinstance(value, Measured) else ""
    if not amount.is_finite() or abs(amount) > 10**18:
        raise CellError("The number is too large.", FaultCode.TOO_LARGE)
    return Fraction(amount), unit


def as_cell(amount: Fraction, unit: str | None = None) -> Value:
    """A computed figure as a workbook would hold it, so that no decimal mark is in doubt."""
    if unit == "%":
        return Percentage(amount)
    if not unit:
        return float(amount)
    cell = Measured(amount)
    cell.unit = unit
    return cell


def number(reader: NumberReader, is_fraction: bool = False) -> Callable[[Value], float | None]:
    """For a figure that has no unit."""

    def parse(value: Value) -> float | None:
        if says_nothing(value):
            return None
        amount, unit = number_and_unit(reader, value)
        if unit == "%" and not is_fraction:
            raise CellError(
                "This is a percentage, but the column does not hold a fraction.", FaultCode.UNCONVERTIBLE_UNIT
            )
        if unit not in ("", "%"):
            raise CellError(f"This is in {quoted(unit)}, but must be a plain number.", FaultCode.UNCONVERTIBLE_UNIT)
        return plain(amount)

    return parse


def names_in(value: Value) -> list[str]:
    """A cell's list of tools or subassemblies. With a semicolon in the cell, a comma is part of a name."""
    text = shown(value)
    names = map(str.strip, re.split(r"[;|\r\n]" if re.search(r"[;|\r\n]", text) else r",|\s\+\s", text))
    return [] if says_nothing(value) else list(dict.fromkeys(filter(None, names)))
