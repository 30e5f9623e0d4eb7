"""Tables that were not made for us: other headings, rows that are no tasks, and nothing but times."""

import pytest

from schemas.readers.any_file import columns_of
from schemas.readers.tables.dialect import Dialect
from tests.support.tables import as_text, as_workbook, faults, read

LINE = {"cycle_time": 10}
HEADER = ["No", "Description", "Time", "Predecessors"]
BODY = [[1, "Lid", 4, ""], [2, "Tray", 8, 1], [3, "Fan", 6, 2]]
PLAIN = read(as_text([HEADER, *BODY]), LINE).load()


@pytest.mark.parametrize(
    "header",
    [
        ["#", "Task", "Processing time", "Pred"],
        ["Work element", "Part", "AverageTime", "Depends on"],
        ["Görev No", "Parça Adı", "İşlem Süresi", "Öncüller"],
        ["Nr.", "Bezeichnung", "Dauer", "Vorgänger"],
        ["N°", "Désignation", "Durée", "Prédécesseurs"],
        ["Tarea", "Descripción", "Tiempo", "Predecesoras"],
        ["", "Operation", "Observed time", "After"],
        ["요소작업", "작업명", "작업시간", "선행작업"],
    ],
)
def test_the_trades_headings_are_known(header):
    assert read(as_text([header, *BODY]), LINE).load() == PLAIN


def test_korean_headings_give_away_their_code_page():
    assert read(as_text([["작업", "작업명", "시간", "선행작업"], *BODY]).encode("cp949"), LINE).load() == PLAIN


@pytest.mark.parametrize(
    "rows",
    [
        [*BODY, ["", "", 18]],
        [*BODY, ["", "Total time", 18]],
        [*BODY, ["Toplam", "", 18], ["Average", "", 6], ["Efficiency", "", "90%"]],
        [*BODY[:2], ["Subtotal", "", 12], BODY[2], ["Grand total", "", 18]],
        [*BODY, ["Total", "", 18, 3], ["Theoretical minimum stations", "", 2], ["C", "", 8, "sec"]],
        [*BODY, [], ["Shift length", "", 480], ["Operators", "", 3]],
        [["Outside"], BODY[0], ["", "Inside"], *BODY[1:], [], ["Source: our own study"]],
    ],
)
def test_totals_titles_and_footers_are_passed_over_with_a_note(rows):
    request = read(as_text([HEADER, *rows]), LINE).load()
    assert request == PLAIN
    assert any("taken for a total or a remark" in note for note in request.import_notes)


def test_a_row_that_may_be_a_task_is_not_taken_for_a_total():
    assert faults(as_text([HEADER, *BODY, ["", "", 7]]))[0][0] == "row 5, column A (No)"
    assert (
        faults(as_text([["Task", "Time"], ["Lid", 4], ["Bottom cover"], ["Fan", 6]]))[0][0] == "row 3, column B (Time)"
    )
    assert faults(as_text([HEADER, *BODY, [], [4, "Coil", "#N/A"]]))[0][0] == "row 6, column C (Time)"
    assert faults(as_text([HEADER, *BODY[:2], ["", "Coil", 12], BODY[2]]))[0][0].startswith("row 4")
    assert faults("Task,Time\nA,2\nB,3\nC,4\n\nFrom,To\nA,B\nB,C")
    assert len(read(as_text([["Task", "Time"], ["Lid", 4], ["Total station mount", 9]])).load().instance.tasks) == 2


@pytest.mark.parametrize(
    "content",
    [
        as_text([HEADER, *BODY, [], ["Cycle time", "", 10]]),
        as_text([[*HEADER, "Takt time"], *([*row, 10] for row in BODY)]),
        as_workbook(Info=[["Author", "ACME"], ["Model", "XJ-2"], ["Taktzeit", 10]], Data=[HEADER, *BODY]),
        as_workbook(Tasks=[HEADER, *BODY], Line=[["Shifts", 2], ["Cycle time", 10]], Goals=[["Be the best"]]),
    ],
    ids=["below", "in a column", "on a sheet that is not ours", "beside other settings"],
)
def test_the_cycle_time_is_found_wherever_it_stands(content):
    assert read(content, {}).load() == PLAIN


@pytest.mark.parametrize(
    ("settings", "is_required", "goals"),
    [
        ({"cycle_time": 10, "station_cost": 5}, True, [{"metric": "stations"}]),
        ({"max_stations": 2}, True, [{"metric": "cycle_time"}]),
        ({"cycle_time": 10, "model": "base"}, True, None),
        ({"cycle_time": 10, "transport_cost": 5}, False, None),
        ({"goals": [{"metric": "reused", "target": 1}]}, False, [{"metric": "reused", "target": 1}]),
    ],
)
def test_every_task_is_required_unless_something_gives_a_reason_to_choose(settings, is_required, goals):
    reading = read(as_text([HEADER, *BODY]), settings)
    assert {task.required for task in reading.load().instance.tasks} == {is_required}
    assert reading.document.get("goals") == goals
    assert any("every task is required" in note for note in reading.findings.notes) == is_required


def test_the_fewest_stations_need_a_cycle_time():
    assert "needs a cycle_time" in faults(as_text([HEADER, *BODY]), {})[0][1]


def test_one_of_two_columns_of_times_can_be_chosen():
    assert "--column '$C=ignore'" in faults(as_text([["Task", "Old time", "New time"], ["a", 1, 2]]))[0][1]
    content = as_text([["Task", "Time model A", "Time model B"], ["a", 1, 2]])
    assert read(content, column=["$C=ignore"]).load().instance.tasks[0].quickest == 1
    assert read(content, column=["Time model B=time"]).load().instance.tasks[0].quickest == 2


def test_a_parts_two_actions_under_two_ids_and_a_nan_are_noted():
    rows = [["No", "Part", "Action", "Time", "Weight"], [1, "Fan", "reuse", 2, "NaN"], [2, "Fan", "recycle", 1, 1]]
    notes = " ".join(read(as_text(rows)).findings.notes)
    assert ("counts as two parts" in notes, "NaN in the column 'Weight'" in notes) == (True, True)


def test_the_columns_of_a_refused_table_are_shown_with_our_guesses():
    described = columns_of(b"Task,Time,Kolom D,\nlid,4,,x\ntray,8,lid,\n", "tasks.csv", Dialect())
    assert [(each["key"], each["field"], each["samples"]) for each in described["columns"]] == [
        ("Task", "id", ["lid", "tray"]),
        ("Time", "time", ["4", "8"]),
        ("Kolom D", None, ["lid"]),
        ("$D", None, ["x"]),
    ]


@pytest.mark.parametrize("marks", ["SN", "ON", "EH", "OX", "\u2713\u00d7", "\u2612\u2610"])
def test_yes_and_no_are_known_by_their_initials_and_signs(marks):
    tasks = read(as_text([["Task", "Time", "Hazmat"], ["a", 1, marks[0]], ["b", 1, marks[1]]])).load().instance.tasks
    assert [task.hazardous for task in tasks] == [True, False]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Supplier dependency", "high low"),
        ("After", "clean dry"),
        ("Danger", "low high"),
        ("Unit", "pcs kg"),
        ("Hazardous (0=yes)", "0 0"),
    ],
)
def test_a_column_whose_cells_belie_its_heading_is_noted_and_not_read(heading, cells):
    rows = [
        ["id", "time", "demand", heading],
        *([task, 1, 5, cell] for task, cell in zip("pq", cells.split(), strict=True)),
    ]
    request = read(as_text(rows)).load()
    assert request == read(as_text([row[:3] for row in rows])).load()
    assert any(repr(heading) in note and "not read" in note for note in request.import_notes)
