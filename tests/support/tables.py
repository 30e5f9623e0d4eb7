"""The paper's Table 1 as rows, and files made of rows."""

import csv
import io

import pytest
import xlsxwriter

from schemas.common.errors import InvalidRequestError
from schemas.readers.any_file import read_file
from schemas.readers.tables.dialect import Dialect
from schemas.readers.tables.headings.mapping import parse_mapping
from tests.support.documents import ROOT, paper

HEADINGS = "id name action time revenue cost demand weight recyclable_fraction hazardous required after_all after_any"
LINE = {"cycle_time": 12, "station_cost": 2500, "transport_cost": 850}

SAMPLES = ROOT / "tests/tables"
_CHAINS = """clean.csv other-link-heading.csv successors.csv links-on-own-sheet.xlsx three-columns.csv
    other-headings.csv turkish-headings.csv cell-spellings.csv total-row.csv overview-sheet.xlsx chain.IN2
    text-after-end.alb extra-section.alb no-money.csv no-station-cost.csv"""
_EXPORTS = [
    ("op-code-swap.csv", 10, 2),
    ("qty-per-product.csv", 60, 3),
    ("bom-outline.csv", 60, 3),
    ("bom-sap-dots.csv", 60, 3),
    ("bom-parent.csv", 60, 3),
    ("bom-repeated-part.csv", 40, 2),
    ("routing-order.csv", 6, 3),
    ("routing-cost.csv", 9, 2),
    ("routing-sap.csv", 8, 2),
    ("time-study-rated.csv", 64, 2),
    ("time-study.csv", 64, 2),
    ("yamazumi-no-id.csv", 45, 2),
    ("advice-loop.xlsx", 6, 3),
    ("mass-lbmass.csv", 45, 1),
]
# A sample file, the settings given beside it, and the metrics of the right answer.
SOLVED_SAMPLES = [
    *((name, {"cycle_time": 10}, {"stations": 3}) for name in _CHAINS.split()),
    ("unknown-link-heading.csv", {"cycle_time": 10, "column": "Kolom D=after_all"}, {"stations": 3}),
    ("grams.csv", {"cycle_time": 60}, {"profit": 7000}),
    ("cost-per-piece.csv", {"cycle_time": 60}, {"profit": 0, "stations": 0}),
    ("clock-text.csv", {"cycle_time": 100}, {"stations": 3}),
    ("clock-cells.xlsx", {"cycle_time": 100}, {"stations": 3}),
    ("clean.csv", {"max_stations": 2, "goal": "cycle_time"}, {"cycle_time": 12}),
    *((f"exports/{name}", {"cycle_time": time}, {"stations": count}) for name, time, count in _EXPORTS),
    ("exports/bom-levels.csv", {"cycle_time": 60, "station_cost": 3}, {"profit": 5, "stations": 2}),
    ("exports/profit-column.csv", {"cycle_time": 30, "column": "profit=revenue"}, {"profit": 27}),
    ("exports/capital-unit.csv", {"cycle_time": 120}, {"stations": 2, "profit": -40}),
    ("laptop.csv", {"cycle_time": 90, "station_cost": 3000}, {"profit": 44302, "stations": 7}),
]
REFUSED_SAMPLES = [
    ("unknown-link-heading.csv", "Kolom D"),
    ("uncomputed-formula.xlsx", "no stored result"),
    ("exports/profit-column.csv", "profit=revenue"),
]


def paper_rows():
    rows = [HEADINGS.split()]
    for task in paper("base")["instance"]["tasks"]:
        for kind, action in task["actions"].items():
            cells = task | action | {"name": f"Part {task['id']}", "action": kind}
            cells |= {mark: "yes" if task.get(mark) else "no" for mark in ("hazardous", "required")}
            cells |= {links: "; ".join(task.get(links, [])) for links in ("after_all", "after_any")}
            rows.append([cells.get(heading, "") for heading in rows[0]])
    return rows


def as_text(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(change=lambda _book, _sheet: None, **sheets):
    """`change` gets the first sheet."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        change(book, book.worksheets()[0])
    return content.getvalue()


def read(content, settings=LINE, column=(), **dialect):
    dialect = Dialect(column=list(map(parse_mapping, column)), **dialect)
    return read_file(content.encode() if isinstance(content, str) else content, "", dialect, settings)


def faults(content, settings=LINE, **dialect):
    with pytest.raises(InvalidRequestError) as refusal:
        read(content, settings, **dialect).load()
    return [(str(fault.spot), fault.detail) for fault in refusal.value.faults]
