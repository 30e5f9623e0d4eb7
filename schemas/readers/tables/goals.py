"""The table of goals: a row for each, the most important first."""

from typing import Any

from schemas.metrics import Metric
from schemas.readers.tables.columns import GOAL_COLUMNS, METRICS
from schemas.readers.tables.grid import Sheet
from schemas.readers.tables.numbers import NumberReader
from schemas.readers.tables.table import Findings, Table, choice, number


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
