"""Times, masses, money and demand: each read with its unit, and converted to the one that the file uses."""

import copy
import re
from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from schemas.common.errors import FaultCode
from schemas.common.words import figure, quoted
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.grid import CellError, HoursAndMinutes, Value, shown
from schemas.readers.tables.cells.numbers import NumberReader, is_number
from schemas.readers.tables.cells.units import KILOGRAMS, MONTHS, SECONDS, Unit, is_same_currency, parse_unit
from schemas.readers.tables.cells.values import number_and_unit, says_nothing

TIME, MASS, MONEY, COUNT = "a time", "a mass", "an amount of money", "a number of parts"
_SCALES: Mapping[str, Mapping[str, Fraction | int]] = {"time": SECONDS, "mass": KILOGRAMS, "period": MONTHS}
_CLOCK = re.compile(r"(?:(\d{1,6}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)\s*(\D{0,10})", re.ASCII)
_MINUTE_MARKS = re.compile(r"^(\d+)['\u2032] ?(\d\d)(?:\"|''|\u2033)$")
_SEVERAL_PARTS = re.compile(r"(\d{1,6}\s*[^\W\d_]{1,10}\.?\s*){2,3}")


class Amount(NamedTuple):
    value: Fraction
    unit: Unit


def is_amount(value: Value | None) -> bool:
    text = _MINUTE_MARKS.sub(r"\1:\2", shown(value)[:60])
    return is_number(text) or bool(_CLOCK.fullmatch(text)) or _seconds_in_parts(text) is not None


def unit_of(text: str, kind: str) -> Unit:
    """Refuses a unit that this kind of amount cannot be in."""
    unit = parse_unit(text)
    if unit.is_unconvertible:
        raise CellError(
            f"Figures in {quoted(text)} are not converted. Give them in one plain unit.", FaultCode.UNCONVERTIBLE_UNIT
        )
    if kind in (MONEY, COUNT) and unit.time:  # "Demand (month)"
        unit = unit._replace(period=unit.period or unit.time, time=None)
    misfits = {
        TIME: unit.currency or unit.mass or unit.period,
        MASS: unit.currency or unit.time,
        COUNT: unit.currency or unit.mass,
        MONEY: unit.period and (unit.mass or unit.is_per_piece),
    }
    if misfits[kind] or text == "%":
        what = "a percentage" if text == "%" else f"in {quoted(text)}"
        raise CellError(f"This is {what}, which cannot be converted to {kind}.", FaultCode.UNCONVERTIBLE_UNIT)
    return unit


class AmountReader:
    """The first unit of each kind that it meets stands for the whole file, and later ones are converted to it."""

    def __init__(self, numbers: NumberReader, findings: Findings) -> None:
        self.numbers, self._findings = numbers, findings
        self.units: dict[str, str] = {}  # as in a request's `instance.units`
        self._unnamed: dict[str, tuple[str, bool]] = {}

    def beside(self, texts: Iterable[str]) -> "AmountReader":
        """Returns a reader that shares these units, and also learns the decimal mark from these numbers."""
        reader = copy.copy(self)
        reader.numbers = self.numbers.beside(texts)
        return reader

    def read(self, value: Value, kind: str, usual: Unit) -> Amount | None:
        """`usual` is the unit of its column or label. A unit in the cell itself replaces that."""
        if says_nothing(value):
            return None
        if kind == TIME and (clock := self._clock(value, usual)):
            return clock
        number, text = number_and_unit(self.numbers, value)
        own = unit_of(text, kind)
        self.agree_on_currency(own.currency)
        has_own = own.mass or own.time or own.period or (own.is_per_piece and kind == MONEY)
        return Amount(number, own if has_own else usual)

    def _clock(self, value: Value, usual: Unit) -> Amount | None:
        text = _MINUTE_MARKS.sub(r"\1:\2 min", shown(value)[:60])
        if (seconds := _seconds_in_parts(text)) is not None:
            return Amount(seconds, Unit(time="s", is_clock=True))
        if not (clock := _CLOCK.fullmatch(text)):
            return None
        named = unit_of(clock[4], TIME) if clock[4] else usual
        if named.unknown and clock[4]:
            return None
        count = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + Fraction(clock[3].replace(",", "."))
        if named.is_clock or clock[1]:
            unit = "s" if clock[1] else named.time
        else:
            unit = "min" if named.time == "h" or (isinstance(value, HoursAndMinutes) and named.time != "s") else "s"
        note = f"Clock times were converted: {quoted(text)} was read as {figure(count)} {unit}."
        self._findings.note(note, Risk.FIGURE, topic=f"clock in {unit}")
        return Amount(count, Unit(time=unit, is_clock=True))

    def choose(self, kind: str, named: Collection[str], otherwise: str) -> None:
        """The one unit that is named stays. Several are all converted to `otherwise`."""
        if named:
            self.units.setdefault(kind, otherwise if len(named) > 1 else next(iter(named)))

    def leave_unnamed(self, kind: str, heading: str, unknown: Collection[str]) -> None:
        """This column's figures are taken to be in the next unit that is named, unless theirs is an unknown one."""
        self._unnamed[kind] = heading, bool(unknown)

    def convert(self, value: Fraction, kind: str, unit: str | None) -> Fraction:
        """For a period, the value is one per that period."""
        if not unit:
            return value
        if kind in self._unnamed and kind not in self.units:
            heading, is_unknown = self._unnamed[kind]
            if is_unknown:
                raise CellError(
                    f"This names {unit}, which cannot be converted to the unit of {quoted(heading)}.",
                    FaultCode.UNCONVERTIBLE_UNIT,
                )
            self._findings.note(f"The column {quoted(heading)} names no unit, so {unit} was assumed.", Risk.FIGURE)
        own, scale = self.units.setdefault(kind, unit), _SCALES[kind]
        if unit == own:
            return value
        per = "per " if kind == "period" else ""
        if unit not in scale or own not in scale:
            raise CellError(
                f"This is {per or 'in '}{unit}, which cannot be converted to {per}{own}, as the others are.",
                FaultCode.UNCONVERTIBLE_UNIT,
            )
        self._findings.note(f"Figures {per or 'in '}{unit} were converted to {per}{own}.")
        ratio = Fraction(scale[unit]) / scale[own]
        return value / ratio if per else value * ratio

    def per_period(self, amount: Amount) -> Fraction:
        """Money for a whole period. A cost by the hour is a rate of pay, unless demand is by the hour too."""
        unit = amount.unit
        if unit.mass or unit.is_per_piece:
            raise CellError(
                "This must be an amount for a whole period, and cannot be converted to one.",
                FaultCode.UNCONVERTIBLE_UNIT,
            )
        if unit.period in SECONDS and self.units.get("period") != unit.period:
            raise CellError(
                f"An amount per {unit.period} cannot be converted. Give it per period, or per piece.",
                FaultCode.UNCONVERTIBLE_UNIT,
            )
        return self.convert(amount.value, "period", unit.period)

    def agree_on_currency(self, currency: str | None) -> None:
        if currency and not is_same_currency(own := self.units.setdefault("currency", currency), currency):
            raise CellError(
                f"This is in {currency}, but other amounts are in {own}. Currencies are not converted.",
                FaultCode.UNCONVERTIBLE_UNIT,
            )


def _seconds_in_parts(text: str) -> Fraction | None:
    """Of a time like "1 min 20 s"."""
    if not _SEVERAL_PARTS.fullmatch(text):
        return None
    parts = [(int(count), parse_unit(unit).time or "") for count, unit in re.findall(r"(\d+)(\D+)", text)]
    return (
        Fraction(sum(count * SECONDS[unit] for count, unit in parts)) if all(u in SECONDS for _, u in parts) else None
    )
