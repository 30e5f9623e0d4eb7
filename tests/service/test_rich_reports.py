"""Named actions, alternatives and tools in the files and pictures that are made of a result."""

import json

import pytest

from schemas.inputs.plan import Station, Step
from schemas.readers.any_file import read_line
from schemas.readers.tables.dialect import Dialect
from schemas.wire.result import read_plan
from service.reports.outputs import OUTPUTS
from service.reports.subject import NothingToShowError
from tests.support.documents import ROOT, base, solved
from tests.support.random_loads import random_load_request
from tests.support.random_requests import random_rich_request
from tests.support.reports import output, rows_of, texts, workbook

GEARMOTOR = json.loads((ROOT / "examples/gearmotor.json").read_text())


def test_a_station_sheet_lists_its_tools():
    cells = [cell for row in workbook(output("plan.xlsx", GEARMOTOR))["Station 1"].values for cell in row]
    assert "Tools: oil pump. Time for tools in each cycle: 5 s." in cells
    assert "gearmotor → dry unit" in cells
    assert b"Tools: oil pump." in output("report.html", GEARMOTOR)
    assert "oil pump: tool time 5" in texts(output("loads.svg", GEARMOTOR), "title")


def test_the_precedence_picture_shows_the_route_and_only_counts_the_alternatives():
    tips = texts(output("precedence.svg", GEARMOTOR), "title")
    assert sorted(tip.partition(" (")[0].partition(":")[0] for tip in tips) == [
        "drain",
        "open motor",
        "resell gearbox",
        "rotor",
        "strip stator",
        "unbolt",
    ]
    assert "unbolt (Unbolt the flange): reuse; splits dry unit (1 of 3 ways); after drain" in tips


def test_the_csv_adds_up_to_the_profit_before_stations_and_tools():
    rows = rows_of(output("plan.csv", GEARMOTOR))
    assert sum(float(row["revenue"]) - float(row["cost"]) for row in rows) - 3 * 3200 - 800 == 1730


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("action", ["=robot", "recycle", "<b>1</b>"])
def test_an_actions_own_name_stays_text_and_reads_back(name, action):
    way = {"kind": "non_destructive", "time": 1, "tools": ["<script>"]}
    document = base({"id": "a", "required": True, "splits": "<script>", "actions": {action: way}})
    assert read_plan(read_line(output(name, document), name, Dialect())) == (Station((Step("a", action),)),)
    assert b"<script>" not in output("report.html", document)
    assert not rows_of(output("plan.csv", document))[0]["action"].startswith("=")


@pytest.mark.parametrize("make", [random_rich_request, random_load_request])
@pytest.mark.parametrize("seed", range(10))
def test_every_output_can_be_made_of_any_result(make, seed):
    document = make(seed, ("plan", "plan", "frontier", "priority_orders")[seed % 4])
    result, made = solved(document), set()
    for name in OUTPUTS:
        try:
            made |= {name} if output(name, document, result) else set()
        except NothingToShowError:
            assert name.endswith(".svg")
    assert made >= {"plan.csv", "plan.xlsx", "report.html"}
