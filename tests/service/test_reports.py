"""Files and pictures made of a result."""

import json
import re
from xml.etree import ElementTree

import pytest

from benchmarks.generator import generate
from schemas.common.errors import MalformedInputError
from schemas.readers.any_file import read_file, read_line
from schemas.readers.tables.dialect import Dialect
from service.reports.outputs import OUTPUTS, render
from service.reports.subject import NothingToShowError
from tests.support.documents import ROOT, base, line, paper, solved, task
from tests.support.random_requests import random_decision
from tests.support.reports import SVG, output, rows_of, texts, workbook

NAMES = [
    "<script>alert(1)</script>",
    "=SUM(A1)",
    "+1",
    "@x",
    " -2",
    "$a$ \\N",
    "<r>x</r>",
    "http://a.example",
    "a\x00\x1b",
]


def test_the_csv_has_a_row_for_each_task_and_adds_up_to_the_profit():
    rows = rows_of(output("plan.csv", paper("gp")))
    assert [(row["station"], row["id"], row["action"], row["start"]) for row in rows[3:]] == [
        ("4", "3", "non_destructive", "0"),
        ("4", "6", "destructive", "6"),
        ("5", "5", "non_destructive", "0"),
        ("", "7", "left_in", ""),
        ("", "8", "left_in", ""),
    ]
    assert sum(float(row["revenue"]) - float(row["cost"]) for row in rows) - 5 * 2500 == pytest.approx(7110.9)


def test_the_csv_of_an_analysis_has_every_plan_unless_one_is_chosen():
    document = paper("gp") | {"analysis": "frontier"}
    result = solved(document)
    assert len({row["plan"] for row in rows_of(output("plan.csv", document, result))}) == 44
    assert {row["action"] for row in rows_of(output("plan.csv", document, result, 44))} == {"left_in"}
    with pytest.raises(NothingToShowError, match="no plan 45"):
        output("plan.csv", document, result, 45)


def test_the_workbook_has_a_summary_the_goals_and_a_sheet_for_each_station():
    book = workbook(output("plan.xlsx", paper("fgp", tie_break="recycled")))
    stations = [f"Station {number}" for number in range(1, 5)]
    assert book.sheetnames == ["Summary", "Goals", "Plan", "Left in", "Recovery", *stations]
    assert ("Profit", 9202.9) in [row[:2] for row in book["Summary"].values]
    assert list(book["Goals"].values)[-1][:5] == ("Cycle time needed", 10, 16, 15, 5)
    assert book["Station 3"]["A1"].value == "Station 3 (hazardous): load 10 of 15"


@pytest.fixture(scope="module")
def awkward():
    document = base(*(task(name, 1, 1, name=name) for name in NAMES), cycle_time=1) | {"name": NAMES[1]}
    return document, solved(document)


def test_names_stay_text_in_the_csv(awkward):
    names = {row["name"] for row in rows_of(output("plan.csv", *awkward))}
    assert names == {NAMES[0], *(f"'{name}" for name in NAMES[1:5]), *NAMES[5:]}


def test_names_stay_text_in_the_workbook(awkward):
    cells = [cell for sheet in workbook(output("plan.xlsx", *awkward)) for row in sheet.iter_rows() for cell in row]
    assert set(NAMES[:-1]) <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]


def test_names_stay_text_in_the_report_and_the_pictures(awkward):
    report = output("report.html", *awkward).decode()
    assert ("<script" in report, "&lt;script&gt;alert(1)&lt;/script&gt;" in report) == (False, True)
    assert {name.strip() for name in NAMES[:-1]} <= {text.strip() for text in texts(output("loads.svg", *awkward))}
    assert f"{NAMES[0]}: reuse" in texts(output("precedence.svg", *awkward), "title")


def test_the_report_needs_nothing_but_itself():
    report = output("report.html", paper("fgp") | {"analysis": "frontier"}).decode()
    assert report.count("<svg") == 4
    assert not re.findall(r"""(?:src|href)=["'](?!#)|url\((?!#)|@import""", report)


def test_the_graph_tells_links_and_parts_apart_without_colour():
    picture = ElementTree.fromstring(output("precedence.svg", paper("gp")))
    sheet = picture.find(f"{SVG}g")
    dashes = [path.get("stroke-dasharray") != "none" for path in sheet.iter(f"{SVG}path")]
    assert (dashes.count(False), dashes.count(True)) == (7, 2)
    boxes = {
        box.find(f"{SVG}title").text[0]: box.find(f"{SVG}polygon") for box in sheet.iter(f"{SVG}g") if box is not sheet
    }
    assert [name for name, box in boxes.items() if box.get("stroke-dasharray") != "none"] == ["7", "8"]
    assert [name for name, box in boxes.items() if len(set(box.get("points").split())) == 8] == ["4"]


def test_fuzzy_goals_show_how_far_they_are_satisfied():
    assert "✗ missed, 17% satisfied" in texts(output("goals.svg", paper("fgp")))


def test_at_300_tasks_every_task_is_drawn_and_no_picture_grows_wider():
    document = generate(300, seed=2)
    result = solved(document, gap=0.1)
    graph, loads = output("precedence.svg", document, result), output("loads.svg", document, result)
    assert {each["id"] for each in document["instance"]["tasks"]} <= set(texts(graph))
    assert len([tip for tip in texts(loads, "title") if ", time" in tip]) == 300 - len(result["not_removed"])
    assert all(float(ElementTree.fromstring(each).get("width")) < 1000 for each in (graph, loads))


def test_a_rebalanced_line_reports_its_changes():
    document = paper("base") | {"current_plan": line("1* | 2* | 4* | 3 6* | 5")}
    assert ("6", None, "station 4, recycle", "station 6, recycle") in workbook(output("plan.xlsx", document))[
        "Changes"
    ].values


def test_an_infeasible_result_has_a_report_and_no_pictures():
    document = base(task("tube", 11, required=True))
    assert "is required" in output("report.html", document).decode()
    with pytest.raises(NothingToShowError):
        output("loads.svg", document)


@pytest.mark.parametrize("file", sorted((ROOT / "tests/worker/stored").iterdir()), ids=lambda file: file.stem)
def test_a_job_of_any_released_format_has_a_full_report(file):
    stored = json.loads(file.read_text())
    report = render("report.html", stored["request"].encode(), stored["record"]["result"].encode()).decode()
    assert "Operating cost" in report
    assert (">Why</th>" in report) == bool(stored["answer"]["result"]["not_removed"])


@pytest.mark.parametrize("analysis", ["plan", "priority_orders", "frontier"])
def test_every_output_can_be_made_of_awkward_results(analysis):
    for document in (random_decision(seed, analysis) for seed in range(8)):
        result = solved(document)
        assert all(output(name, document, result) for name in OUTPUTS if not name.endswith(".svg"))


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_a_plans_file_reads_back_as_its_line_and_not_as_a_task_table(name):
    document = base(*(task(each, 3, 1) for each in ("=SUM(A1)", "-2", "007", "a,b", "NA")), task("stays", 11))
    result = solved(document)
    steps = [[{key: step[key] for key in ("id", "action")} for step in each["tasks"]] for each in result["stations"]]
    content = output(name, document, result)
    assert read_line(content, name, Dialect()) == [{"tasks": each} for each in steps]
    with pytest.raises(MalformedInputError, match="This is a plan"):
        read_file(content, name, Dialect(), {})


def test_a_csv_of_several_plans_is_no_line():
    with pytest.raises(MalformedInputError, match="lists 6 plans"):
        read_line(output("plan.csv", paper("gp") | {"analysis": "priority_orders"}), "plan.csv", Dialect())


def test_every_output_shows_the_units_and_the_imports_notes():
    document = paper("gp") | {"import_notes": ["The column 'X' was not read."]}
    document["instance"]["units"] = units = {"time": "s", "mass": "kg", "currency": "=EUR", "period": "month"}
    result = solved(document)
    assert (result["units"], result["warnings"]) == (units, document["import_notes"])
    assert list(rows_of(output("plan.csv", document, result))[0].values())[-4:] == ["s", "kg", "'=EUR", "month"]
    summary = [row[:2] for row in workbook(output("plan.xlsx", document, result))["Summary"].values]
    assert {("Recycled (kg/month)", 1315.9), ("Warning", "The column 'X' was not read.")} <= set(summary)
    assert {"largest load 13 s", "Time (s)"} <= set(texts(output("loads.svg", document, result)))
    assert all(text in output("report.html", document, result).decode() for text in ("Profit (=EUR/month)", "not read"))
