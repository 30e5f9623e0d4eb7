"""The paper's Table 1 as rows, and files made of rows."""

import csv
import io

import xlsxwriter

from schemas.readers.any_file import Dialect, read_file
from tests.support.documents import paper

HEADINGS = "id name action time revenue cost demand weight recyclable_fraction hazardous required after_all after_any"
LINE = {"cycle_time": 12, "station_cost": 2500, "transport_cost": 850}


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


def read(content, settings=LINE, **dialect):
    return read_file(content.encode() if isinstance(content, str) else content, "", Dialect(**dialect), settings)
