"""A request as a workbook that reads back the same, and the tasks' notes."""

import json
from functools import partial

import pytest

from schemas.common.errors import InvalidRequestError
from schemas.readers.any_file import read_file
from schemas.readers.request import load_request
from schemas.readers.tables.dialect import Dialect
from schemas.readers.tables.headings.mapping import parse_mapping
from service.reports.request_workbook import request_workbook
from tests.support.documents import ROOT, base, line, solved, task
from tests.support.random_layouts import random_layout_request
from tests.support.random_loads import random_load_request
from tests.support.random_plants import random_plant_request
from tests.support.random_requests import random_rich_request
from tests.support.reports import output, rows_of, workbook
from tests.support.seeds import quick_and_slow
from tests.support.tables import faults, read


def read_back(document):
    return read(request_workbook(json.dumps(document).encode()), {})


def figures_of(request):
    tasks = request.instance.tasks
    return [(task.id, task.after_all, task.hazardous, task.amounts) for task in tasks], request.instance.timings.step


@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("*.json")), ids=lambda file: file.stem)
def test_every_example_reads_back_the_same(file):
    document = json.loads(file.read_text())
    ours, theirs = load_request(document), read_back(document).load()
    assert (theirs.name, theirs.goals, theirs.options) == (ours.name, ours.goals, ours.options)
    assert (figures_of(theirs), theirs.instance.units) == (figures_of(ours), ours.instance.units)
    if not ours.instance.volume:  # with one, a table spells out what each cost is per
        assert theirs.instance.tasks == ours.instance.tasks


@pytest.mark.parametrize(
    "make",
    [
        random_rich_request,
        random_load_request,
        random_plant_request,
        *(partial(random_layout_request, each) for each in ("u", "two_sided", "parallel")),
    ],
)
@pytest.mark.parametrize("seeds", quick_and_slow(range(25), 8))
def test_seeded_requests_read_back_with_the_same_figures(make, seeds):
    for document in map(make, seeds):
        document.pop("current_plan", None)
        if "moves" not in json.dumps(document):
            assert figures_of(read_back(document).load()) == figures_of(load_request(document))


def test_todays_line_and_odd_text_read_back_and_no_cycle_time_is_needed():
    tasks = [task("007", 3, name="=SUM(A1)", note="<b>Gloves</b>; goggles"), task("1-2", 4, after_all=["007"])]
    document = base(*tasks, cycle_time=None) | {"current_plan": line("007 | 1-2")}
    again = read_back(document).document
    assert "cycle_time" not in again["instance"]
    again["instance"]["cycle_time"] = document["instance"]["cycle_time"] = 9
    assert load_request(again).instance == load_request(document).instance


def test_what_a_workbook_cannot_hold_is_refused_and_named():
    document = base(task("a", 3) | {"yields": ["x; y"]})
    with pytest.raises(InvalidRequestError) as refusal:
        read_back(document)
    assert [fault.pointer for fault in refusal.value.faults] == ["/instance/tasks/0/yields"]


def test_a_column_of_notes_reaches_the_stations_sheets():
    document = read("Task,Time,Predecessors,Remarks\nlid,4,,Wear gloves\ntray,8,lid,\n", {"cycle_time": 10}).document
    result = solved(document)
    assert [step["note"] for station in result["stations"] for step in station["tasks"]] == ["Wear gloves", None]
    assert list(workbook(output("plan.xlsx", document, result))["Station 1"].values)[-1][-1] == "Wear gloves"
    assert rows_of(output("plan.csv", document, result))[0]["task_note"] == "Wear gloves"
    assert b"<td>Wear gloves</td>" in output("report.html", document, result)


def test_notes_that_seem_to_be_the_only_links_are_still_refused():
    [(_, detail)] = faults("Task,Time,Notes\nlid,4,\ntray,8,lid\nfan,6,tray\n", {"cycle_time": 10})
    assert "seems to hold links" in detail


def test_a_users_own_column_with_one_of_our_headings_is_left_unread():
    reading = read("id,time,revenue,demand,paid_for,in_products\na,3,5,1,yes,many\n", {"cycle_time": 10})
    notes = " ".join(reading.load().import_notes)
    assert ("not read" in notes, "paid_for" in notes, "in_products" in notes) == (True, True, True)


def test_any_column_can_be_mapped_to_the_note():
    dialect = Dialect(column=[parse_mapping("Foo=task_note")])
    reading = read_file(b"id,time,Foo\na,3,Gloves\n", "tasks.csv", dialect, {"cycle_time": 10})
    assert reading.load().instance.tasks[0].note == "Gloves"


def test_a_text_that_says_nothing_is_no_reason_to_refuse():
    assert read_back(base(task("a", 3, note="-", name=""))).load().instance.tasks[0].note is None
