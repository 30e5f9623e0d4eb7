"""The table of goals: a row for each, the most important first."""

from functools import partial
from itertools import islice
from typing import Any

from schemas.common.exact import plain
from schemas.inputs.metric import Metric
from schemas.readers.findings import Findings
from schemas.readers.tables.cells.amounts import COUNT, MASS, AmountReader
from schemas.readers.tables.cells.grid import HEADER_SEARCH_ROWS, Sheet, Value
from schemas.readers.tables.cells.table import Table, find_header
from schemas.readers.tables.cells.units import Unit
from schemas.readers.tables.cells.values import choice, number
from schemas.readers.tables.cells.vocabulary import METRICS, Vocabulary
from schemas.readers.tables.lists.settings import read_figure

GOAL_COLUMNS = Vocabulary({"metric": "goal", "target": "", "limit": "", "priority": "", "weight": ""})


def holds_goals(sheet: Sheet) -> bool:
    header = find_header(sheet, GOAL_COLUMNS, 2)
    has_metrics = header is not None and "metric" in map(GOAL_COLUMNS.meaning, sheet.rows[header].values())
    return has_metrics and names_a_metric(sheet)


def names_a_metric(sheet: Sheet) -> bool:
    cells = (cell for row in islice(sheet.rows.values(), HEADER_SEARCH_ROWS) for cell in islice(row.values(), 10))
    return any(METRICS.nearly(cell) for cell in cells if isinstance(cell, str))


def read_goals(sheet: Sheet, reader: AmountReader, findings: Findings) -> list[dict[str, Any]]:
    header = find_header(sheet, GOAL_COLUMNS, 1) or min(sheet.rows)
    table, goals = Table.under(sheet, header, GOAL_COLUMNS, findings), list[dict[str, Any]]()
    table.require("metric")
    for row in table.records if "metric" in table.columns else ():
        metric = table.read(row, "metric", choice(METRICS))
        level = partial(_read_level, metric or Metric.PROFIT, reader)
        numbers = {"priority": number(reader.numbers), "weight": number(reader.numbers, is_fraction=True)}
        parsers = {"target": level, "limit": level} | numbers
        values = {"metric": metric} | {name: table.read(row, name, parse) for name, parse in parsers.items()}
        for name in values:
            table.trace(("goals", len(goals), name), row, name)
        goals.append({name: value for name, value in values.items() if value is not None})
    return goals


def _read_level(metric: str, reader: AmountReader, value: Value) -> float | None:
    if metric not in (Metric.RECYCLED, Metric.REUSED):
        return read_figure(metric, value, "", reader)
    if not (amount := reader.read(value, MASS if metric == Metric.RECYCLED else COUNT, Unit())):
        return None
    return plain(reader.convert(reader.convert(amount.value, "mass", amount.unit.mass), "period", amount.unit.period))
