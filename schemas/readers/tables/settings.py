"""The line's settings, each a label with a value beside it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from schemas.errors import Place, Spot
from schemas.readers.tables.columns import HEADER_SEARCH_ROWS, METRICS, Vocabulary
from schemas.readers.tables.grid import CellError, Row, Sheet, Unreadable, Value, letter_of, shown
from schemas.readers.tables.numbers import NumberReader, is_number
from schemas.readers.tables.table import Findings, choice, is_blank, number, read_cell
from schemas.readers.tables.units import is_unit, split_unit
from schemas.request import Analysis, Engine, Model
from schemas.wire.fields import quoted, suggestion

OF_THE_LINE = ("cycle_time", "station_cost", "transport_cost", "max_stations")
_OPTIONS = ("time_limit", "tie_break", "engine", "threads", "seed", "gap", "patience")
PLACES: dict[str, Place] = {
    **{name: ("instance", name) for name in OF_THE_LINE},
    **{name: (name,) for name in ("name", "model", "analysis")},
    **{name: ("options", name) for name in _OPTIONS},
}
_ALIASES = {
    "cycle_time": "takt time",
    "station_cost": "station costs, cost per station, cost of a station",
    "transport_cost": "transport costs, cost of a part left in",
    "max_stations": "maximum stations, most stations",
}
SETTINGS = Vocabulary(dict.fromkeys(PLACES, "") | _ALIASES, has_units=True)
_HEADINGS = Vocabulary({"value": "values"})
_CHOICES = {
    "tie_break": METRICS,
    **{
        name: Vocabulary({each.value: "" for each in kind})
        for name, kind in (("model", Model), ("analysis", Analysis), ("engine", Engine))
    },
}


class _Entry(NamedTuple):
    label: Value
    name: str | None
    beside: list[tuple[int, Value]]  # by column, up to the next label
    column: int


def _entries(cells: Row, names: Collection[str]) -> Iterator[_Entry]:
    """A row may hold several. Its first cell is taken for a label in any case."""
    entry = None
    for column, cell in sorted(cells.items()):
        label, _, value = shown(cell).replace("=", ":").partition(":")
        name = SETTINGS.meaning(label)
        is_own_value = entry and entry.name in (*_CHOICES, "name") and not entry.beside
        if entry is None or (name in names and not is_own_value):
            yield from [entry] if entry else ()
            entry = _Entry(label, name if name in names else None, [(column, value)] * bool(value.strip()), column)
        else:
            entry.beside.append((column, cell))
    yield from [entry] if entry else ()


def _figures(entry: _Entry) -> list[tuple[int, Value]]:
    return [
        (column, value) for column, value in entry.beside if isinstance(value, Unreadable) or is_number(shown(value))
    ]


def holds_settings(sheet: Sheet) -> bool:
    rows = islice(sheet.rows.values(), HEADER_SEARCH_ROWS)
    return any(entry.name and _figures(entry) for cells in rows for entry in _entries(cells, OF_THE_LINE))


def read_settings(
    sheet: Sheet, rows: Iterable[int], numbers: NumberReader, findings: Findings, is_strict: bool
) -> dict[str, Any]:
    """Where it is not strict, only the line's settings count, among any text."""
    settings: dict[str, Any] = {}
    for row in rows:
        if is_strict and any(map(_HEADINGS.meaning, sheet.rows[row].values())):
            continue
        for entry in _entries(sheet.rows[row], PLACES if is_strict else OF_THE_LINE):
            if entry.name is None and not is_strict:
                if _figures(entry):
                    findings.note(f"{quoted(shown(entry.label))} in row {row}, above the header, was not read.")
            elif given := _value_of(entry):
                spot = Spot(
                    sheet.name,
                    row,
                    letter_of(given[0]),
                    excerpt={"setting": shown(entry.label)[:60], "value": shown(given[1])[:60]},
                )
                try:
                    name, settings[name] = _read_entry(entry, given[1], numbers, settings)
                    findings.origins[PLACES[name]] = _constant(spot)
                except CellError as error:
                    findings.refuse(spot, str(error))
    return settings


def _value_of(entry: _Entry) -> tuple[int, Value] | None:
    """A number may stand past a unit or a merged label. Other text that far off is a comment."""
    adjacent = [each for each in entry.beside[:1] if each[0] <= entry.column + 1 and not is_blank(each[1])]
    if entry.name in _CHOICES:
        return next(iter(adjacent or [each for each in entry.beside if _CHOICES[entry.name].meaning(each[1])]), None)
    if entry.name == "name":
        return next(iter(adjacent), None)
    return next(iter(_figures(entry) or [each for each in adjacent if not is_unit(shown(each[1]))]), None)


def _read_entry(entry: _Entry, value: Value, numbers: NumberReader, so_far: Collection[str]) -> tuple[str, Any]:
    name, label = entry.name, shown(entry.label)
    if name is None:
        raise CellError(f"Unknown setting {quoted(label)}. {suggestion(label, PLACES)}")
    if name in so_far or len(_figures(entry)) > 1:
        raise CellError(f"{name} has more than one value.")
    unit = " ".join(
        [
            split_unit(label)[1],
            *(shown(each) for _, each in entry.beside if len(shown(each).split()) == 1 and not is_number(shown(each))),
        ]
    )
    if name == "cycle_time":
        numbers.units.of_time(unit)
    elif name.endswith("cost"):
        numbers.units.of_money(unit)
    return name, read_cell(value, _parser(name, numbers))


def _constant(spot: Spot) -> Callable[[], Spot]:
    return lambda: spot


def _parser(name: str, numbers: NumberReader) -> Callable[[Value], Any]:
    if name in _CHOICES:
        return choice(_CHOICES[name])
    return shown if name == "name" else number(numbers, is_money=name.endswith("cost"), is_fraction=name == "gap")
