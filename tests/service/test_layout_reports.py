"""Legs, sides and parallel lines in the files and pictures that are made of a result."""

import pytest

from benchmarks.kinds import KINDS
from schemas.readers.any_file import read_line
from schemas.readers.tables.dialect import Dialect
from schemas.wire.result import read_plan
from tests.support.documents import base, solved, task
from tests.support.reports import output, texts, workbook


def must(task_id, time, *after, **fields):
    return task(task_id, time, required=True, after_all=list(after), **fields)


U_LINE = base(must("a", 6), must("<b>", 10, "a"), must("c", 4, "<b>"), layout="u", station_cost=1)
TWO_SIDED = base(must("a", 3, side="left"), must("<b>", 5, "a", side="right"), layout="two_sided")
PARALLEL = base(
    must("a", 4, products={"<b>": {}}),
    must("c", 5, products={"y": {}}),
    layout="parallel",
    products=[{"id": "<b>"}, {"id": "y"}],
)
each_layout = pytest.mark.parametrize("document", [U_LINE, TWO_SIDED, PARALLEL], ids=["u", "two_sided", "parallel"])


@pytest.mark.parametrize(
    ("document", "labels"),
    [
        (U_LINE, {"Entry leg", "Exit leg", "Station 2", "<b>"}),
        (TWO_SIDED, {"Left", "Right", "Position 1", "load 8 of 10"}),
        (PARALLEL, {"<b>", "y", "load 9 of 10"}),
        (base(must("a", 1)), {"Line", "Station 1"}),
    ],
)
def test_each_layout_has_a_floor_plan(document, labels):
    assert labels <= set(texts(output("floor.svg", document)))


@pytest.mark.parametrize("picture", ["floor.svg", "loads.svg"])
def test_waiting_is_drawn(picture):
    assert "waits 3 for the other side" in texts(output(picture, TWO_SIDED), "title")


@pytest.mark.parametrize("kind", ["u", "two-sided", "parallel"])
def test_a_long_floor_plan_shows_every_station_once(kind):
    document = KINDS[kind].generate(80, 0, 3)
    result = solved(document, gap=0.1)
    names = [text.removeprefix("⚠ ") for text in texts(output("floor.svg", document, result)) if "Station" in text]
    assert names == [f"Station {each['number']}" for each in result["stations"]]
    assert len(names) > 12


@pytest.mark.parametrize(
    ("document", "sheet", "title", "heading", "cells"),
    [
        (U_LINE, "Station 1", "Station 1", "Leg", ["entry", "exit"]),
        (TWO_SIDED, "Station 2", "Station 2 (position 1 right)", "Waits first", [3]),
        (PARALLEL, "Station 1", "Station 1 (lines <b> and y)", "Line", ["<b>", "y"]),
    ],
)
def test_a_work_sheet_says_where_each_step_is_done(document, sheet, title, heading, cells):
    rows = list(workbook(output("plan.xlsx", document))[sheet].values)
    header = next(index for index, row in enumerate(rows) if row[0] == "Step")
    assert rows[0][0].startswith(f"{title}: ")
    assert [row[rows[header].index(heading)] for row in rows[header + 1 :]] == cells


def test_the_precedence_picture_follows_the_products_path_around_the_u():
    headings = [text for text in texts(output("precedence.svg", U_LINE)) if text.startswith("Station")]
    assert headings == ["Station 1 entry", "Station 2 entry", "Station 1 exit"]


@each_layout
def test_the_report_has_the_floor_plan_and_keeps_names_as_text(document):
    report = output("report.html", document).decode()
    assert "Floor plan" in report
    assert "<b>" not in report


@each_layout
@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plan_reads_back_with_its_legs_and_sides(document, name):
    result = solved(document)
    assert read_plan(read_line(output(name, document, result), name, Dialect())) == read_plan(result["stations"])
