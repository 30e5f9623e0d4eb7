"""The line's settings, each a label with a value beside it."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from enum import Enum
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from schemas.common.errors import FaultCode, Place, Spot
from schemas.common.exact import plain
from schemas.common.limits import MAX_UNIT_LENGTH
from schemas.common.words import listed, quoted
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.inputs.request import Analysis, Engine, Model
from schemas.inputs.timings import Mix
from schemas.readers.findings import Findings, Risk
from schemas.readers.tables.cells.amounts import COUNT, MONEY, TIME, AmountReader, is_amount, unit_of
from schemas.readers.tables.cells.grid import (
    HEADER_SEARCH_ROWS,
    CellError,
    Row,
    Sheet,
    Unreadable,
    Value,
    letter_of,
    shown,
)
from schemas.readers.tables.cells.units import SECONDS, is_unit, label_readings, parse_unit
from schemas.readers.tables.cells.values import choice, is_blank, number, number_and_unit, read_cell, says_nothing
from schemas.readers.tables.cells.vocabulary import LAYOUTS, METRICS, Vocabulary
from schemas.readers.tables.headings.meanings import Rank, meaning_of
from schemas.wire.strict import suggestion

_LINE = fields_of(Owner.LINE)
OF_THE_LINE = tuple(name for name, field in _LINE.items() if not field.choices)
_OPTIONS = ("time_limit", "tie_break", "engine", "threads", "seed", "gap", "patience")
PLACES: dict[str, Place] = {
    **{name: ("instance", name) for name in _LINE},
    **{name: (name,) for name in ("name", "model", "analysis")},
    **{name: ("options", name) for name in _OPTIONS},
}
UNIT_LABELS = {field.column: name for name, field in fields_of(Owner.UNITS).items()}
_ALIASES = {field.column: field.headings.usual for field in fields_of(Owner.LINE, Owner.UNITS).values()}
_SETTINGS = Vocabulary(dict.fromkeys([*PLACES, *UNIT_LABELS], "") | _ALIASES)
_HEADINGS = Vocabulary({"value": "values"})
_CHOICES = {
    "tie_break": METRICS,
    "layout": LAYOUTS,
    **{
        name: Vocabulary({each.value: "" for each in kind})
        for name, kind in (("model", Model), ("analysis", Analysis), ("engine", Engine), ("mix", Mix))
    },
}
_VOLUME = re.compile("volume|products.per.period", re.IGNORECASE)
_LIKE_TASK_TIMES = ("cycle_time", "changeover_time")
_OF_TEXT = (*_CHOICES, *UNIT_LABELS, "name")


class Source(Enum):
    """Where the rows stand, which decides how sure we are that they hold our settings."""

    OUR_SHEET = "a sheet that is named for them"
    OTHER_SHEET = "a sheet that only looks like ours"
    AMONG_TASKS = "above or below the tasks"


class _Entry(NamedTuple):
    label: str
    name: str | None
    unit: str
    beside: list[tuple[int, Value]]  # by column, up to the next label
    column: int


def setting_named(label: str) -> tuple[str | None, str]:
    """The setting, and the unit in its label."""
    named = ((name, unit) for text, unit, _ in label_readings(label) if (name := _SETTINGS.meaning(text)))
    return next(named, (None, ""))


def _entries(cells: Row, names: Collection[str]) -> Iterator[_Entry]:
    """A row may hold several. Its first cell is taken for a label in any case."""
    entry = None
    for column, cell in sorted(cells.items()):
        label, value = _label_and_value(shown(cell))
        name, unit = setting_named(label) if isinstance(cell, str) else (None, "")
        is_own_value = entry and entry.name in _OF_TEXT and not entry.beside
        if entry is None or (name in names and not is_own_value):
            yield from [entry] if entry else ()
            beside: list[tuple[int, Value]] = [(column, value)] if value else []
            entry = _Entry(label, name if name in names else None, unit, beside, column)
        else:
            entry.beside.append((column, cell))
    yield from [entry] if entry else ()


def _label_and_value(text: str) -> tuple[str, str]:
    """From "Cycle time: 12". The colon of "Cycle time (mm:ss)" parts nothing."""
    label, value = text[:200], ""
    if parted := re.match(r"((?:[^:=(]|\([^()]*\))*)[:=](.*)", label, re.DOTALL):
        label, value = parted[1], text[parted.start(2) :]
    return label, value.strip()


def _figures(entry: _Entry) -> list[tuple[int, Value]]:
    return [(column, value) for column, value in entry.beside if isinstance(value, Unreadable) or is_amount(value)]


def holds_a_setting(cells: Row, has_setups: bool) -> bool:
    """Whether the row starts with one of the line's settings."""
    entry = next(_entries(cells, OF_THE_LINE))
    return bool(entry.name and _figures(entry)) and not _is_another_changeover(entry, has_setups)


def _is_another_changeover(entry: _Entry, has_setups: bool) -> bool:
    """Where no task has a setup, "Changeover time" is a task, or the time between two batches. Our spelling is not."""
    is_named_so = (entry.name or _SETTINGS.nearly(entry.label)) == "changeover_time"
    return is_named_so and not has_setups and not entry.label.startswith("changeover_time")


def holds_settings(sheet: Sheet, has_setups: bool) -> bool:
    rows = islice(sheet.rows.values(), HEADER_SEARCH_ROWS)
    entries = (entry for cells in rows for entry in _entries(cells, OF_THE_LINE))
    return any(entry.name and _figures(entry) and not _is_another_changeover(entry, has_setups) for entry in entries)


def gives_a_volume(sheets: Iterable[Sheet], headings: Row) -> bool:
    """Beside a demand and no quantity, only our own spelling counts, since earlier releases passed over such a row."""
    rows = (row for sheet in sheets if not sheet.is_hidden for row in sheet.rows.values())
    mentions = (
        row for row in rows if any(isinstance(cell, str) and _VOLUME.search(cell[:200]) for cell in row.values())
    )
    entries = [
        each for row in mentions for each in _entries(row, OF_THE_LINE) if each.name == "volume" and _figures(each)
    ]
    meanings = [meaning_of(shown(cell)) for cell in headings.values()]
    sure = {each.field for each in meanings if each and each.rank < Rank.DOUBTFUL}
    return any(each.label == "volume" or "demand" not in sure or "quantity" in sure for each in entries)


def read_settings(
    sheet: Sheet, rows: Iterable[int], reader: AmountReader, findings: Findings, source: Source, has_setups: bool
) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    unknown = []
    for row in sorted(rows, key=lambda row: _names_the_working_time(sheet.rows[row])):  # it needs the units
        if source is not Source.AMONG_TASKS and _is_a_header(sheet.rows[row]):
            continue
        for entry in _entries(sheet.rows[row], OF_THE_LINE if source is Source.AMONG_TASKS else _SETTINGS.names):
            if _figures(entry) and _is_another_changeover(entry, has_setups):
                findings.note(
                    f"{quoted(entry.label)} in row {row} was not read, since no task has a setup.", Risk.FIGURE
                )
            elif entry.name is None and not (source is Source.OUR_SHEET and _SETTINGS.nearly(entry.label)):
                if _figures(entry) or (entry.beside and source is not Source.AMONG_TASKS):
                    unknown.append(f"{quoted(entry.label)} in row {row}")
            elif not (given := _value_of(entry)):
                _note_a_value_below(sheet, row, entry, findings)
            else:
                excerpt = {"setting": entry.label[:60], "value": shown(given[1])[:60]}
                spot = Spot(sheet.name, row, letter_of(given[0]), excerpt=excerpt)
                try:
                    settings |= _read_entry(entry, given[1], reader, settings)
                    findings.origins |= {PLACES[entry.name]: partial(replace, spot)} if entry.name in PLACES else {}
                except CellError as error:
                    _report(findings, spot, error, source)
    if unknown:
        where = "Beside the tasks" if source is Source.AMONG_TASKS else f"On the sheet {quoted(sheet.name or '')}"
        risk = Risk.FIGURE if source is Source.OUR_SHEET else Risk.NONE
        findings.note(f"{where}, these are no settings that we know, and were not read: {listed(unknown)}.", risk)
    return settings


def _names_the_working_time(cells: Row) -> bool:
    return any(entry.name == "working_time" for entry in _entries(cells, OF_THE_LINE))


def _is_a_header(cells: Row) -> bool:
    return any(map(_HEADINGS.meaning, cells.values())) and not any(map(is_amount, cells.values()))


def _note_a_value_below(sheet: Sheet, row: int, entry: _Entry, findings: Findings) -> None:
    if entry.name in OF_THE_LINE and is_amount(sheet.rows.get(row + 1, {}).get(entry.column)):
        note = f"{quoted(entry.label)} in row {row} was not read: a setting's value must stand beside it, not below."
        findings.note(note, Risk.RULE)


def _report(findings: Findings, spot: Spot, error: CellError, source: Source) -> None:
    if source is Source.OTHER_SHEET:
        findings.note(f"The setting at {spot} was not read. {error}", Risk.FIGURE)
    else:
        findings.refuse(spot, str(error), error.code)


def _value_of(entry: _Entry) -> tuple[int, Value] | None:
    """A number may stand past a unit or a merged label. Other text that far off is a comment."""
    adjacent = [each for each in entry.beside[:1] if each[0] <= entry.column + 1 and not is_blank(each[1])]
    if entry.name in _CHOICES:
        return next(iter(adjacent or [each for each in entry.beside if _CHOICES[entry.name].meaning(each[1])]), None)
    if entry.name in _OF_TEXT:
        return next(iter(adjacent), None)
    return next(iter(_figures(entry) or [each for each in adjacent if not is_unit(shown(each[1]))]), None)


def _read_entry(entry: _Entry, value: Value, reader: AmountReader, so_far: Collection[str]) -> dict[str, Any]:
    name = entry.name
    if name is None:
        raise CellError(
            f"Unknown setting {quoted(entry.label)}. {suggestion(entry.label, PLACES)}", FaultCode.UNKNOWN_FIELD
        )
    if name in so_far or len(_figures(entry)) > 1:
        raise CellError(f"{name} has more than one value.", FaultCode.DUPLICATE)
    if name in UNIT_LABELS:
        read_cell(value, lambda cell: _declare_unit(UNIT_LABELS[name], shown(cell), reader))
        return {}
    if name in _OF_TEXT:
        return {name: read_cell(value, choice(_CHOICES[name]) if name in _CHOICES else shown)}
    words = (shown(cell) for _, cell in entry.beside if not is_amount(cell))
    unit = " ".join(
        [
            entry.unit or ("%" if name == "confidence" and "%" in entry.label else ""),
            *(word for word in words if is_unit(word) or len(word.split()) == 1),
        ]
    )
    return {name: read_cell(value, lambda cell: read_figure(name, cell, unit.strip(), reader))}


def read_figure(name: str, value: Value, unit: str, reader: AmountReader) -> float | None:
    """A setting or a goal's level, in the units of the task table."""
    if name in ("volume", "working_time"):
        return (_read_volume if name == "volume" else _read_working_time)(value, unit, reader)
    is_money = name.endswith("cost") or name == "profit"
    if not (is_money or name in (*_LIKE_TASK_TIMES, "time_limit", "patience")):
        figure = number(reader.numbers, is_fraction=name in ("gap", "confidence"))(value)
        is_in_per_cent = name == "confidence" and "%" in unit and (figure or 0) > 1
        return (figure or 0) / 100 if is_in_per_cent else figure
    if name == "transport_cost":  # "per part" is what it means anyway
        unit = re.sub(r"(?i)\bparts?\b", "", unit)
    usual = unit_of(unit, MONEY if is_money else TIME)
    reader.agree_on_currency(usual.currency)
    if not (amount := reader.read(value, MONEY if is_money else TIME, usual)):
        return None
    if is_money:
        return plain(reader.per_period(amount))
    if name in _LIKE_TASK_TIMES:
        return plain(reader.convert(amount.value, "time", amount.unit.time))
    if (seconds := SECONDS.get(amount.unit.time or "s")) is None:
        raise CellError("Give it in seconds.", FaultCode.UNCONVERTIBLE_UNIT)
    return plain(amount.value * seconds)


def _read_volume(value: Value, unit: str, reader: AmountReader) -> float | None:
    usual = unit_of(re.sub(r"^[^/]*?(?=/|\bper\b)", "", unit), COUNT)  # what is counted may have any name
    amount = reader.read(value, COUNT, usual)
    return amount and plain(reader.convert(amount.value, "period", amount.unit.period))


def _read_working_time(value: Value, unit: str, reader: AmountReader) -> float | None:
    """It is usually in hours, and the tasks never are. So their unit is not assumed."""
    if says_nothing(value):
        return None
    time, own = number_and_unit(reader.numbers, value)
    named = parse_unit(f"{own} {unit}")
    if named.is_unconvertible or named.currency or named.mass or own == "%":
        raise CellError("Give it as a time per period, such as 160 h.", FaultCode.UNCONVERTIBLE_UNIT)
    if named.time and "time" not in reader.units:
        detail = (
            f"This is in {named.time}, but the task times have no unit. Put theirs in the heading, as in 'time (s)'."
        )
        raise CellError(detail, FaultCode.UNCONVERTIBLE_UNIT)
    return plain(reader.convert(reader.convert(time, "time", named.time), "period", named.period))


def _declare_unit(kind: str, label: str, reader: AmountReader) -> None:
    unit = parse_unit(label)
    label = (unit.time or unit.period if kind == "period" else getattr(unit, kind)) or label[:MAX_UNIT_LENGTH]
    if kind == "currency":
        reader.agree_on_currency(label)
    elif reader.units.setdefault(kind, label) != label:
        raise CellError(
            f"This says {label}, but the task table's figures are in {reader.units[kind]}.",
            FaultCode.UNCONVERTIBLE_UNIT,
        )
