"""Safety time, products and workers in the files and pictures that are made of a result."""

import json

import pytest

from schemas.readers.any_file import read_line
from schemas.readers.tables.dialect import Dialect
from schemas.wire.result import read_plan
from tests.support.documents import ROOT, base, solved, task
from tests.support.reports import output, rows_of, texts, workbook

TELEVISIONS = json.loads((ROOT / "examples/two-televisions.json").read_text())
OWN = {"=<b>": {}, "large": {"actions": {"non_destructive": {"time": 15, "time_std": 1}}}}
SMALL = base(
    task("a", 9, 2, required=True, products=OWN, demand_high=3),
    task("b", 1, 1, products={"large": {}}),
    products=[{"id": each} for each in OWN],
    max_workers=2,
)


def test_the_load_picture_shows_safety_time_each_product_and_the_workers():
    picture = output("loads.svg", SMALL)
    assert {"safety time 1.28155", "=<b>: load 4.5", "large: load 8.64078"} <= set(texts(picture, "title"))
    assert {"Station 1 (2 workers)", "load on =<b>", "on time", ">99.9%"} <= set(texts(picture, "text"))


def test_a_work_sheet_has_a_time_for_each_product_that_has_the_step():
    rows = list(workbook(output("plan.xlsx", SMALL))["Station 1"].values)
    assert rows[1][0].startswith("The workers take products in turn, and each has 20 for one. Safety time: 1.28155.")
    assert [row[-2:] for row in rows[3:]] == [("Time on =<b>", "Time on large"), (9, 15), (None, 1)]


def test_the_report_has_the_products_and_the_spans_of_fuzzy_demand():
    report = output("report.html", SMALL).decode()
    assert all(title in report for title in ("On time at every station", "Loads by product", "As the demand varies"))
    assert "=<b>" not in report


def test_the_csv_adds_up_to_the_profit_before_stations():
    rows = rows_of(output("plan.csv", TELEVISIONS))
    assert sum(float(row["revenue"]) - float(row["cost"]) for row in rows) - 7 * 3200 == pytest.approx(6455.28)
    assert [(row["time:tv21"], row["time:tv28"]) for row in rows if row["id"] == "stand"] == [("", "26.0")]


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_reads_back_with_its_workers(name):
    result = solved(SMALL)
    assert read_plan(read_line(output(name, SMALL, result), name, Dialect())) == read_plan(result["stations"])
    assert result["stations"][0]["workers"] == 2
