"""Setups, urgencies and changeovers in the tables that people keep."""

import pytest

from schemas.readers.tables.dialect import Duration, File
from tests.support.tables import as_text, as_workbook, faults, read

LINE = {"cycle_time": 100}
TASKS = [["Task", "Time (s)", "Orientation"], ["a", 5, "Top"], ["b", 6, "bottom"], ["c", 7, "top"], ["d", 8, "any"]]
PAIRS = [["From", "To", "Time"], ["top", "bottom", 30], ["bottom", "top", 15]]
MATRIX = [["", "top", "bottom"], ["top", "-", 30], ["bottom", 15, "x"]]
ONWARD, BACK = {"Top": {"bottom": 30}, "bottom": {"Top": 15}}, {"bottom": {"Top": 0}}


def instance_of(content, settings=LINE, **dialect):
    reading = read(content, settings, **dialect)
    reading.load()
    return reading.document["instance"], " ".join(reading.findings.notes)


def with_column(heading, cells):
    return as_text([["Task", "Time", heading], *zip("abc", (5, 6, 7), cells, strict=True)])


@pytest.mark.parametrize(
    ("heading", "cells", "field", "values"),
    [
        ("Setup", ["top", "TOP", "n/a"], "setup", ["top", "top", None]),
        ("Fixture", ["1", "2", ""], "setup", ["1", "2", None]),
        ("Orientation", ["X", "Y", "either"], "setup", ["X", "Y", None]),
        ("Vorrichtung", ["V1", "V2", "V1"], "setup", ["V1", "V2", "V1"]),
        ("setup", ["1", "2", "1"], "setup", ["1", "2", "1"]),
        ("Urgency", ["3", "", "0.5"], "urgency", [3, None, 0.5]),
        ("Dringlichkeit", ["1", "0", "1"], "urgency", [1, 0, 1]),
    ],
)
def test_a_column_is_read_where_its_cells_bear_it_out(heading, cells, field, values):
    instance, _ = instance_of(with_column(heading, cells))
    assert [task.get(field) for task in instance["tasks"]] == values


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Setup time", ["1", "2", "1"]),
        ("Setup time", ["short", "long", "short"]),
        ("Setup (min)", ["1", "2", "1"]),
        ("Setup", ["30", "9", "0"]),
        ("Setup", ["2 min", "1 min", ""]),
        ("setup", ["0.5", "1.5", "2"]),
        ("Fixture", ["yes", "no", "no"]),
        ("Fixture", ["x" * 201, "vice", "press"]),
        ("Urgency", ["high", "1", "2"]),
        ("Urgency", ["-1", "1", "2"]),
    ],
)
def test_any_other_is_passed_over_with_a_note(heading, cells):
    instance, notes = instance_of(with_column(heading, cells))
    assert instance == instance_of(with_column("Other", "xyz"))[0]
    assert repr(heading) in notes
    assert "not read" in notes


def test_a_fixture_for_each_action_is_passed_over_unless_the_heading_is_ours():
    text = "Task,Action,Time,{}\na,reuse,5,vice\na,recycle,3,press\n"
    instance, notes = instance_of(text.format("Fixture"))
    assert ("setup" in instance["tasks"][0], "'Fixture' was not read" in notes) == (False, True)
    assert faults(text.format("setup"))[0][0] == "row 3, column D (setup)"


@pytest.mark.parametrize(
    ("sheets", "back"),
    [
        ({"Changeovers": PAIRS}, None),
        ({"Sheet2": PAIRS}, None),
        ({"Setup times": MATRIX}, None),
        ({"Sheet2": MATRIX}, None),
        ({"Changeovers": [[*MATRIX[0], "Remarks"], [*MATRIX[1], "by crane"], MATRIX[2], ["Total", 15, 30]]}, None),
        ({"Rüstzeiten": [["Von", "Nach", "Dauer (min)"], ["top", "bottom", "0,5"], ["bottom", "top", "15 s"]]}, None),
        ({"Changeovers": [["To \\ From", "top", "bottom"], ["top", "", 15], ["bottom", 30]]}, None),
        (
            {
                "Changeovers": [
                    ["Turning (min)"],
                    [],
                    ["", "", "top", "bottom"],
                    ["", "top", "", 0.5],
                    ["", "bottom", 0.25],
                ]
            },
            None,
        ),
        ({"Changeovers": [["From setup", "To setup", "Time", "Return"], PAIRS[1], [*PAIRS[2], 0]]}, BACK),
        ({"Changeovers": MATRIX, "Return changeovers": [MATRIX[0], ["bottom", 0]]}, BACK),
        ({"Changeovers": [*MATRIX, [], ["Return"], MATRIX[0], ["top"], ["bottom", 0]]}, BACK),
        ({"Changeovers": [*MATRIX, ["Return", "top", "bottom"], ["top"], ["bottom", 0]]}, BACK),
        ({"Changeovers": [*PAIRS, [], ["From", "To", "Return time"], ["bottom", "top", 0]]}, BACK),
    ],
)
def test_changeovers_are_read_as_pairs_or_as_a_matrix(sheets, back):
    instance, _ = instance_of(as_workbook(Tasks=TASKS, **sheets))
    assert (instance["changeovers"], instance.get("return_changeovers")) == (ONWARD, back)


def test_they_may_come_in_a_file_of_their_own_or_on_a_sheet_that_the_caller_names():
    beside = File(as_text(MATRIX, ";").encode(), "turns.csv")
    assert instance_of(as_text(TASKS), changeovers=beside)[0]["changeovers"] == ONWARD
    instance, _ = instance_of(as_workbook(Tasks=TASKS, Other=PAIRS), column=["Other=return_changeovers"])
    assert (instance.get("changeovers"), instance["return_changeovers"]) == (None, ONWARD)
    [(spot, detail)] = faults(as_text(TASKS), changeovers=File(b"a,b\n1,2\n", "turns.csv"))
    assert (spot, "From, To and Time" in detail) == ("sheet 'turns.csv'", True)


def test_figures_are_labels_where_the_changeovers_name_them():
    tasks = [["Task", "Time", "Setup"], ["a", 5, 1], ["b", 6, 2]]
    instance, _ = instance_of(as_workbook(Tasks=tasks, Changeovers=[["", 1, 2], [1, 0, 3], [2, 4, 0]]))
    assert instance["changeovers"] == {"1": {"1": 0, "2": 3}, "2": {"1": 4, "2": 0}}


def test_changeovers_between_tasks_give_each_task_its_own_setup_and_are_no_links():
    tasks = [row[:2] for row in TASKS]
    instance, notes = instance_of(as_workbook(Tasks=tasks, Setups=[PAIRS[0], ["a", "b", 1]]))
    assert [(task["setup"], task.get("after_all")) for task in instance["tasks"]] == [(each, None) for each in "abcd"]
    assert (instance["changeovers"], "its id as its setup" in notes) == ({"a": {"b": 1}}, True)


@pytest.mark.parametrize(
    ("row", "spot", "words"),
    [
        (["top", None, 5], "column B (To)", "must not be empty"),
        (["top", "", 1], "column B (To)", "must not be empty"),
        (["top", "bottom", 1], "column C (Time)", "another time already"),
        (["top", "top", -1], "column C (Time)", "negative"),
        (["top", "top", "soon"], "column C (Time)", "not a number"),
        (["top", "top", "3 kg"], "column C (Time)", "cannot be converted"),
    ],
)
def test_a_fault_is_at_its_cell(row, spot, words):
    [fault] = faults(as_workbook(Tasks=TASKS, Changeovers=[*PAIRS, row]))
    assert (fault[0], words in fault[1]) == (f"sheet 'Changeovers', row 4, {spot}", True)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([PAIRS[0], ["model A", "model B", 900]], "no task has a setup that it names"),
        ([["Turning takes a while"]], "was not read as changeovers"),
        ([["Otherwise", 5], *PAIRS], "were not read: 1."),
        ([*PAIRS, ["Return"], PAIRS[1]], "were not read: 5."),
        (PAIRS[:2], "none from 'bottom' to 'Top'"),
        ([[*PAIRS[0], "Cost"], [*PAIRS[1], 2], PAIRS[2]], "not read: 'Cost'"),
    ],
)
def test_nothing_on_the_sheet_is_dropped_in_silence(rows, words):
    assert words in instance_of(as_workbook(Tasks=TASKS, Changeovers=rows))[1]


def test_the_changeover_time_is_converted_and_counts_only_beside_setups():
    setting = [["Changeover time (min)", 0.5]]
    assert instance_of(as_text([*setting, *TASKS]))[0]["changeover_time"] == 30
    assert instance_of(as_text(TASKS), LINE | {"changeover_time": Duration(1, "min")})[0]["changeover_time"] == 60
    plain = [row[:2] for row in TASKS]
    instance, notes = instance_of(as_workbook(Tasks=plain, Settings=setting))
    assert ("changeover_time" in instance, "no task has a setup" in notes) == (False, True)
    assert instance_of(as_text([*plain, ["Changeover", 9]]))[0]["tasks"][-1]["id"] == "Changeover"


def test_todays_steps_keep_their_order():
    rows = [["id", "time", "setup", "current_station", "current_step"], ["a", 1, "top", 1, 2], ["b", 1, "end", 1, 1]]
    [station] = read(as_text(rows)).document["current_plan"]
    assert [step["id"] for step in station["tasks"]] == ["b", "a"]
    assert "is a guess" in instance_of(as_text([row[:4] for row in rows]))[1]


def test_a_routing_keeps_its_fixtures_and_a_bill_gets_them_from_its_part_data():
    routing = "Operation,Work center,Setup,Duration,Fixture\n10,Saw,30,5,F1\n20,Bench,9,3,F2\n"
    assert [task["setup"] for task in instance_of(routing)[0]["tasks"]] == ["F1", "F2"]
    bill, data = "Level,Part number,Qty\n0,P,1\n1,A,1\n1,B,2\n", b"Part number,Time,Orientation\nA,4,top\nB,5,bottom\n"
    beside = {"part_data": File(data, "times.csv"), "changeovers": File(as_text(PAIRS).encode(), "turns.csv")}
    instance, _ = instance_of(bill, default_time=1, **beside)
    assert {task["id"]: task.get("setup") for task in instance["tasks"]}.items() >= {"A": "top", "B": "bottom"}.items()
    assert instance["changeovers"] == {"top": {"bottom": 30}, "bottom": {"top": 15}}
