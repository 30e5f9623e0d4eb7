"""Changeovers and exposure in the files, the pictures and the terminal. The line is given, so nothing is solved."""

import json

from schemas.readers.request import load_proposal, load_request
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from service.cli.display import show_evaluation
from service.reports.request_workbook import request_workbook
from tests.support.documents import base, line, task
from tests.support.reports import output, rows_of, texts, workbook
from tests.support.tables import read

BELOW = "=<b>below</b>"
DOCUMENT = base(
    task("a", 4, setup="top"),
    task("b", 2, setup=BELOW),
    task("c", 3, setup="7", urgency=2),
    cycle_time=12,
    changeover_time=0.5,
    changeovers={"top": {BELOW: 3}},
    return_changeovers={BELOW: {"top": 1}, "7": {"7": 0}},
)
EVALUATION = EvaluationSchema().dump(evaluate(load_proposal(DOCUMENT | {"stations": line("a b | c")})))
RESULT = EVALUATION | {"status": "optimal", "efficient": True}


def test_the_picture_has_a_bar_for_each_changeover():
    picture = output("loads.svg", DOCUMENT, RESULT)
    assert [tip for tip in texts(picture, "title") if "changeover" in tip or "tool" in tip] == [
        f"changeover from top to {BELOW}, time 3",
        f"return changeover from {BELOW} to top, time 1",
    ]
    assert "changeover" in texts(picture)


def test_a_stations_sheet_has_a_row_for_each_changeover():
    sheet = workbook(output("plan.xlsx", DOCUMENT, RESULT))["Station 1"]
    assert [row[2:] for row in sheet.iter_rows(min_row=4, values_only=True)] == [
        ("Part", "Action", "Setup", "Start", "Time"),
        (None, "reuse", "top", 0, 4),
        (f"Change from top to {BELOW}", None, None, 4, 3),
        (None, "reuse", BELOW, 7, 2),
        (f"Change back from {BELOW} to top", None, None, 9, 1),
    ]
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}


def test_the_csv_has_them_beside_their_steps():
    names = ("setup", "changeover_time", "return_changeover_time", "urgency")
    assert [tuple(map(row.get, names)) for row in rows_of(output("plan.csv", DOCUMENT, RESULT))] == [
        ("top", "0", "0", "0"),
        (f"'{BELOW}", "3", "1", "0"),
        ("7", "0", "0", "2"),
    ]


def test_the_report_explains_the_exposure_and_keeps_a_label_as_text():
    report = output("report.html", DOCUMENT, RESULT).decode()
    assert "<dt>Hazard exposure</dt><dd>2</dd>" in report
    assert ("urgency times the stations" in report, "<b>" in report) == (True, False)


def test_the_terminal_lists_them_between_the_steps(capsys):
    show_evaluation(EVALUATION)
    lines = [" ".join(each.split()) for each in capsys.readouterr().out.splitlines()]
    first = lines.index("1 10 2 a reuse 4")
    assert lines[first + 1 : first + 4] == [f"top -> {BELOW} changeover 3", "b reuse 2", f"{BELOW} -> top return 1"]
    assert "The loads include 4 of changeovers" in lines


def test_the_request_comes_back_whole_from_its_workbook():
    document = DOCUMENT | {"current_plan": line("b a | c")}
    assert read(request_workbook(json.dumps(document).encode()), {}).load().instance == load_request(document).instance
