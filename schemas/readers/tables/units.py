"""Units in headings and beside amounts. Nothing is converted, so those that disagree are refused."""

import re
import unicodedata

from schemas.readers.tables.grid import CellError
from schemas.wire.fields import quoted

_CODES = "TL TRY EUR USD GBP CHF JPY CNY INR PLN CZK HUF RON SEK NOK DKK CAD AUD BRL MXN RUB US$ R$ zł Kč Ft kr kr. lei"
_SAME_CURRENCY = {"TL": "₺", "TRY": "₺", "EUR": "€", "USD": "$", "US$": "$", "GBP": "£"}
_TIMES = {
    "s": "seconds",
    "sec": "seconds",
    "sn": "seconds",
    "min": "minutes",
    "dk": "minutes",
    "h": "hours",
    "hr": "hours",
}
_TIMES |= {word: unit for unit in set(_TIMES.values()) for word in (unit, unit[:-1])} | {
    "secs": "seconds",
    "mins": "minutes",
}
_OTHER_UNITS = ("kg", "g", "lb", "t", "%", "pcs", "y/n", "yes/no")
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_LAST_WORD = re.compile(r"(.+?)[\s,_]+(?:in )?([^\s,_]+)", re.DOTALL)
_MULTIPLE = re.compile(r"000|thousand|million|\b(?:k|tsd|mio|bin|cents?)\b|\b[kKmMT](?:[€$£₺]|EUR|USD)", re.IGNORECASE)


def currency_of(word: str) -> str | None:
    is_currency = word in _CODES.split() or (len(word) == 1 and unicodedata.category(word) == "Sc")
    return _SAME_CURRENCY.get(word, word) if is_currency else None


def currency_in(text: str) -> str | None:
    return next(filter(None, map(currency_of, re.findall(r"[^\W\d_]+\$?|[^\w\s]", text))), None)


def is_unit(word: str) -> bool:
    return word.lower() in (*_TIMES, *_OTHER_UNITS) or bool(currency_of(word))


def split_unit(label: str) -> tuple[str, str]:
    """From "Time (s)" or "Time, s" to its name and its unit."""
    if found := _BRACKETS.findall(label):
        return _BRACKETS.sub("", label), " ".join(map("".join, found))
    parts = _LAST_WORD.fullmatch(label)
    return (parts[1], parts[2]) if parts and is_unit(parts[2]) else (label, "")


class Units:
    """The first that a file names stand for all of it."""

    def __init__(self) -> None:
        self._named: dict[str, str] = {}

    def of_money(self, unit: str) -> None:
        if _MULTIPLE.search(unit):
            raise CellError(f"Amounts in {quoted(unit)} are not converted. Give them in whole units of one currency.")
        self._agree("amounts", currency_in(unit))

    def of_time(self, unit: str) -> None:
        self._agree("times", next((_TIMES[word] for word in re.findall(r"\w+", unit.lower()) if word in _TIMES), None))

    def _agree(self, what: str, unit: str | None) -> None:
        if unit and self._named.setdefault(what, unit) != unit:
            raise CellError(f"This is in {unit}, but other {what} are in {self._named[what]}. Nothing is converted.")
