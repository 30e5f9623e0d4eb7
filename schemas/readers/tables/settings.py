"""The line's settings, as rows of a name and a value, and the table of goals."""

from collections.abc import Callable, Iterable
from typing import Any

from schemas.errors import Place, Spot
from schemas.metrics import Metric
from schemas.readers.tables.columns import GOAL_COLUMNS, Vocabulary
from schemas.readers.tables.grid import Sheet, Value, letter_of, shown
from schemas.readers.tables.numbers import CellError, NumberReader
from schemas.readers.tables.table import Findings, Table, choice, is_blank, number, read_cell
from schemas.request import Analysis, Engine, Model
from schemas.wire.fields import quoted, suggestion

OF_THE_LINE = ("cycle_time", "station_cost", "transport_cost", "max_stations")
_OPTIONS = ("time_limit", "tie_break", "engine", "threads", "seed", "gap", "patience")
PLACES: dict[str, Place] = {
    **{name: ("instance", name) for name in OF_THE_LINE},
    **{name: (name,) for name in ("name", "model", "analysis")},
    **{name: ("options", name) for name in _OPTIONS},
}
SETTINGS = Vocabulary(dict.fromkeys(PLACES, ""))
METRICS = Vocabulary({metric.value: "" for metric in Metric} | {"recycled": "recycled mass"})
_HEADINGS = Vocabulary({"value": "values"})
_CHOICES = {
    "tie_break": METRICS,
    **{
        name: Vocabulary({each.value: "" for each in kind})
        for name, kind in (("model", Model), ("analysis", Analysis), ("engine", Engine))
    },
}


def read_settings(
    sheet: Sheet, rows: Iterable[int], numbers: NumberReader, findings: Findings, is_strict: bool
) -> dict[str, Any]:
    """A value stands right beside its name. Where it is not strict, only the line's settings count, among any text."""
    settings: dict[str, Any] = {}
    for row in rows:
        cells = sheet.rows[row]
        label, column = cells[min(cells)], min(cells) + 1
        name, value = SETTINGS.meaning(label), cells.get(column)
        spot = Spot(
            sheet.name, row, letter_of(column), excerpt={"setting": shown(label)[:60], "value": shown(value)[:60]}
        )
        if is_blank(value) or _HEADINGS.meaning(value) or not (is_strict or name in OF_THE_LINE):
            continue
        try:
            if name is None:
                raise CellError(f"Unknown setting {quoted(shown(label))}. {suggestion(shown(label), PLACES)}")
            if name in settings:
                raise CellError(f"{name} is set twice.")
            settings[name] = read_cell(value, _parser(name, numbers))
            findings.origins[PLACES[name]] = _constant(spot)
        except CellError as error:
            findings.refuse(spot, str(error))
    return settings


def _constant(spot: Spot) -> Callable[[], Spot]:
    return lambda: spot


def _parser(name: str, numbers: NumberReader) -> Callable[[Value], Any]:
    if name in _CHOICES:
        return choice(_CHOICES[name])
    return shown if name == "name" else number(numbers, is_money=name.endswith("cost"), is_fraction=name == "gap")


def read_goals(sheet: Sheet, header: int, numbers: NumberReader, findings: Findings) -> list[dict[str, Any]]:
    table, goals = Table(sheet, header, GOAL_COLUMNS, findings), list[dict[str, Any]]()
    table.require("metric")
    for row in table.records() if "metric" in table.columns else ():
        metric = table.read(row, "metric", choice(METRICS))
        level = number(numbers, is_money=metric in (None, Metric.PROFIT, Metric.OPERATING_COST))
        parsers = {
            "target": level,
            "limit": level,
            "priority": number(numbers),
            "weight": number(numbers, is_fraction=True),
        }
        values = {"metric": metric} | {name: table.read(row, name, parse) for name, parse in parsers.items()}
        for name in values:
            table.trace(("goals", len(goals), name), row, name)
        goals.append({name: value for name, value in values.items() if value is not None})
    return goals
