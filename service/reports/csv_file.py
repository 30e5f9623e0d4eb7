"""A result as CSV."""

import csv
import io
from dataclasses import replace

from service.reports.plan_table import every_task
from service.reports.subject import Subject
from service.reports.tables import Cell, Row

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")


def csv_file(subject: Subject) -> bytes:
    """An analysis lists all its plans, numbered in a first column, unless one is asked for.

    In a what-if analysis the line as posted is plan 0, and the parts may differ in their columns.
    """
    table = every_task(subject)
    rows: list[Row] = [table.headings, *table.rows]
    if subject.parts and subject.number is None:
        numbers = range(0 if subject.posted.variations else 1, len(subject.parts) + 1)
        tables = {number: every_task(replace(subject, number=number or None)) for number in numbers}
        headings = list(dict.fromkeys(heading for each in tables.values() for heading in each.headings))
        rows = [("plan", *headings)]
        for number, each in tables.items():
            rows += [(number, *map(dict(zip(each.headings, row, strict=True)).get, headings)) for row in each.rows]
    text = io.StringIO()
    # All text is quoted, so that a spreadsheet that splits on semicolons finds no formula inside a name.
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_as_text, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes it for a Windows code page


def _as_text(cell: Cell) -> Cell:
    """A spreadsheet shows a cell that starts with an apostrophe, and does not compute it."""
    is_risky = isinstance(cell, str) and (cell.lstrip().startswith(_STARTS_A_FORMULA) or cell.startswith(("\t", "\r")))
    return f"'{cell}" if is_risky else cell
