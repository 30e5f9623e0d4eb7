"""Units as they are written in headings, cells and number formats."""

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from schemas.readers.tables.cells.vocabulary import Vocabulary, plain_word, spaced, word_set

SECONDS: dict[str, Fraction | int] = {
    "ms": Fraction(1, 1000),
    "TMU": Fraction(36, 1000),
    "cmin": Fraction(3, 5),
    "s": 1,
    "min": 60,
    "h": 3600,
}
KILOGRAMS: dict[str, Fraction | int] = {
    "mg": Fraction(1, 10**6),
    "g": Fraction(1, 1000),
    "kg": 1,
    "t": 1000,
    "ton": 1000,
}
KILOGRAMS |= {"lb": Fraction("0.45359237"), "oz": Fraction("0.45359237") / 16}
MONTHS = {"month": 1, "quarter": 3, "year": 12}  # a plant's days and weeks in a month are not known

_SPANS = Vocabulary(
    {
        "ms": "msec, millisecond, milliseconds",
        "TMU": "",
        "cmin": "centiminute, centiminutes",
        "s": "sec, secs, second, seconds, sn, saniye, sek, sekunde, sekunden, seconde, secondes, seg, segundo, "
        "segundos, 초",
        "min": "m, mn, mins, minute, minutes, dk, dak, dakika, minuten, minuto, minutos, 분",
        "h": "hr, hrs, hour, hours, saat, stunde, stunden, heure, heures, hora, horas",
        "shift": "shifts, vardiya, schicht, turno",
        "day": "d, days, gün, tag, tage, jour, jours, día, días, 일",
        "week": "wk, weeks, hafta, woche, wochen, semaine, semaines, semana, semanas, 주",
        "month": "mo, mth, months, ay, monat, monate, mois, mes, meses, 월",
        "quarter": "qtr, quartal, trimestre",
        "year": "yr, years, annum, yıl, jahr, jahre, an, année, año, años, 년",
    }
)
_PERIOD_ADJECTIVES = Vocabulary(
    {
        "h": "hourly, saatlik",
        "day": "daily, günlük, täglich, journalier, journalière, diario, diaria",
        "week": "weekly, haftalık, wöchentlich, hebdomadaire, semanal",
        "month": "monthly, aylık, monatlich, mensuel, mensuelle, mensual",
        "year": "yearly, annual, yıllık, jährlich, annuel, annuelle, anual",
    }
)
_MASSES = Vocabulary(
    {
        "mg": "",
        "g": "gr, gram, grams, gramm, gramme, grammes, gramo, gramos",
        "kg": "kgs, kilo, kilos, kilogram, kilograms, kilogramm, kilogramme, kilogramo, kilogramos",
        "t": "tonne, tonnes, tonnen, tonelada, toneladas",
        "ton": "tons",
        "lb": "lbs, lbm, lbmass, pound, pounds",
        "oz": "ounce, ounces, ozm, ouncemass",
    }
)
_PIECES = word_set(
    "pc, pcs, piece, pieces, unit, units, each, ea, part, parts, item, items, product, set, sets, adet, parça, birim, "
    "stk, st, stück, teil, pce, unité, ud, uds, pza, pieza, piezas, unidad, unidades, 개"
)
_PER = word_set("per, pro, je, par, por")
_HARMLESS = word_set("in, en, of, or, a, the, net, gross, avg, average, mean, approx, est, standard, recovered, mass")
# An amount for one of these is what its column holds anyway.
_OWN_DIVISORS = word_set("period, station, task, operation, cycle, operator, worker")
_CODES = re.findall(
    r"\S+",
    "TL TRY EUR USD GBP CHF JPY CNY INR PLN CZK HUF RON SEK NOK DKK CAD AUD BRL MXN RUB KRW IDR ZAR NZD SGD US$ R$ zł "
    "Kč Ft kr kr. lei",
)
_SAME_CURRENCY = {"TL": "₺", "TRY": "₺", "EUR": "€", "USD": "$", "US$": "$", "GBP": "£", "KRW": "₩"}
_CURRENCY_WORDS = Vocabulary({"EUR": "euro, euros", "USD": "dollar, dollars", "TL": "lira", "GBP": "", "CHF": ""})
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_TOKEN = re.compile(r"[^\W\d_]+\$?|\d+|[^\w\s]")
_MULTIPLE = re.compile(
    r"(?i:000|thousand|million|\b(?:k|tsd|mio|bin|cents?|ct)\b|(?:/|\bper|\bx)\s*\d)|\b[kKmMT](?:[€$£₺]|EUR|USD)|¢|\b0[.,]\d"
)
_CLOCK_PATTERN = re.compile(r"\b(h+|m+|min|dk)\s*:\s*(m+|s+|min|sec|sn)\b(\s*:\s*s+\b)?", re.IGNORECASE)


class Unit(NamedTuple):
    currency: str | None = None
    mass: str | None = None
    time: str | None = None
    period: str | None = None  # a span of time that the amount is divided by
    is_per_piece: bool = False
    is_per_unit: bool = False  # of a price, that may be a piece or a unit of mass
    is_clock: bool = False  # "mm:ss" or "h:mm"; `time` is then the smaller part
    unknown: tuple[str, ...] = ()  # words that are no unit
    is_unconvertible: bool = False  # in thousands, or divided by something unknown


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    if clock := _CLOCK_PATTERN.search(text):
        return Unit(time="s" if clock[3] or clock[2].lower().startswith("s") else "min", is_clock=True)
    unit, is_divisor = Unit(is_unconvertible=bool(_MULTIPLE.search(text))), False
    for token in _TOKEN.findall(text):
        is_divisor |= _divides(token)
        unit = _with_token(unit, token, is_divisor)
        is_divisor &= plain_word(token) not in ("task", "operation")  # "per task (s)" is seconds, not per second
    return unit


def _with_token(unit: Unit, token: str, is_divisor: bool) -> Unit:
    word = plain_word(token)
    if currency := currency_of(token):
        return unit._replace(currency=unit.currency or currency)
    if mass := _MASSES.meaning(token):
        return unit._replace(mass=mass, is_unconvertible=unit.is_unconvertible or unit.mass not in (None, mass))
    if token == "M":  # millions
        return unit._replace(is_unconvertible=True)
    if span := _SPANS.meaning(token):
        if is_divisor:
            return unit._replace(period=span)
        return unit._replace(time=span, is_unconvertible=unit.is_unconvertible or unit.time not in (None, span))
    if period := _PERIOD_ADJECTIVES.meaning(token):
        return unit._replace(period=period)
    if word in _PIECES:
        return unit._replace(is_per_piece=True, is_per_unit=word in ("unit", "birim"))
    if not word or word in _PER or word in _HARMLESS or word in _OWN_DIVISORS:
        return unit
    return unit._replace(unknown=(*unit.unknown, token), is_unconvertible=unit.is_unconvertible or is_divisor)


def currency_of(word: str) -> str | None:
    is_currency = word in _CODES or (len(word) == 1 and unicodedata.category(word) == "Sc")
    return word if is_currency else _CURRENCY_WORDS.meaning(word)


def is_same_currency(one: str, other: str) -> bool:
    return _SAME_CURRENCY.get(one, one) == _SAME_CURRENCY.get(other, other)


def is_unit(text: str) -> bool:
    unit = parse_unit(text[:40])
    return text.strip("()[] ") == "%" or (unit != Unit() and not unit.unknown and not re.search(r"\d", text))


def label_readings(label: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to split a label into a name and a unit, and whether the unit is a bare suffix. The whole comes first.

    So "Time (s)", "Time, s", "time_in_sec", "Price per kg" and "Monthly demand" all give a name and a unit.
    """
    yield label, "", False
    label = label.translate(_WIDE_BRACKETS)
    name, bracketed = _BRACKETS.sub(" ", label), " ".join(map("".join, _BRACKETS.findall(label)))
    if bracketed:
        yield name, bracketed, False
    tokens = _TOKEN.findall(spaced(name))
    if tokens and (_PERIOD_ADJECTIVES.meaning(tokens[0]) or plain_word(tokens[0]) in ("unit", "birim")):
        bracketed, tokens = f"{tokens[0]} {bracketed}", tokens[1:]
        yield " ".join(tokens), bracketed, True
    for cut in range(len(tokens) - 1, 0, -1):
        suffix = " ".join(tokens[cut:])
        is_suffix = is_unit(suffix) or _divides(tokens[cut]) or suffix.lower() in ("y / n", "yes / no")
        if is_suffix and not any(map(_divides, tokens[:cut])):
            yield " ".join(tokens[:cut]), f"{suffix} {bracketed}".strip(), True


def _divides(token: str) -> bool:
    return token == "/" or plain_word(token) in _PER
