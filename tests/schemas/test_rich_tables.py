"""Named actions, alternatives and tools in task tables."""

import json

import pytest

from schemas.readers.request import load_request
from tests.support.documents import ROOT
from tests.support.tables import as_workbook, faults, read

CUTS = [["Task", "Time (min)", "Werkzeug"], ["a", 2, "Saw, file"], ["b", 3, "saw"], ["c", 1, "none"]]


def test_the_gearmotor_table_is_the_gearmotor_example():
    request = load_request(json.loads((ROOT / "examples/gearmotor.json").read_text()))
    settings = {"cycle_time": 120, "station_cost": 3200, "transport_cost": 200}
    assert read((ROOT / "examples/gearmotor.csv").read_bytes(), settings).load().instance == request.instance


def test_a_task_takes_a_row_for_each_action_whatever_its_name():
    rows = "id,action,kind,time,hazardous\na,reuse,,1,\n,Robot,destructive,2,yes\n,refurbish,reuse,3,\n,recycle,2,4,"
    [task] = read(rows).load().instance.tasks
    assert task.hazardous
    assert [(name, action.kind, action.time) for name, action in task.actions.items()] == [
        ("non_destructive", "non_destructive", 1),
        ("destructive", "destructive", 4),
        ("Robot", "destructive", 2),
        ("refurbish", "non_destructive", 3),
    ]


def test_a_table_of_alternatives_with_no_money_is_taken_apart_fully():
    reading = read("Task,Time,Splits,Yields\n1,3,Unit,left; right\n2,4,unit,\n3,5,Left,\n", {"cycle_time": 10})
    instance = reading.load().instance
    assert [(task.splits, task.yields, task.required) for task in instance.tasks] == [
        ("Unit", ("left", "right"), True),
        ("Unit", (), True),
        ("left", (), True),
    ]
    assert not [note for note in reading.findings.notes if "links" in note]


def test_todays_line_follows_the_route_within_a_station():
    reading = read("id,time,splits,yields,current_station\nb,1,core,,1\na,1,unit,core,1\n")
    assert [step.task for step in reading.load().instance.current_plan[0].steps] == ["a", "b"]


def test_a_sheet_of_tools_gives_their_costs_and_times_in_the_tables_units():
    tools = [["Our tools"], ["Tool", "Cost", "Time (s)", "Supplier"], ["SAW", 300, 30, "x"], ["files", 10, None]]
    reading = read(as_workbook(Tools=tools, Sheet2=CUTS))
    instance = reading.load().instance
    assert [task.actions["non_destructive"].tools for task in instance.tasks] == [("Saw", "file"), ("Saw",), ()]
    assert [(tool.id, tool.cost, tool.time) for tool in instance.tool.values()] == [("Saw", 300, 0.5), ("file", 0, 0)]
    notes = " ".join(reading.findings.notes)
    assert "Is 'file' meant to be 'files'?" in notes
    assert "not read: 'Supplier'" in notes


def test_a_row_may_give_a_figure_for_each_of_its_tools():
    instance = read("id,time,tools,tool_cost,tool_time\na,1,saw; file,30; 5,\nb,1,file,5,2\nc,1,,0,\n").load().instance
    assert [(tool.id, tool.cost, tool.time) for tool in instance.tools] == [("saw", 30, 0), ("file", 5, 2)]


@pytest.mark.parametrize(
    ("content", "spot", "words"),
    [
        ("id,action,time\na,reuse,1\nb,robot,1", "row 3, column B (action)", "in a column 'kind'"),
        ("id,action,kind,time\na,destructive,reuse,1", "row 2, column C (kind)", "is of that kind"),
        ("id,action,kind,time\na,recycle,reuse,1", "row 2, column C (kind)", "is of that kind"),
        ("id,action,kind,time\na,x,reuse,1\na,x,reuse,2", "row 3, column A (id)", "its 'x' action in row 2"),
        ("id,action,kind,time,demand\na,x,1,1,5\na,y,1,1,5\na,z,1,1,6", "row 4, column E (demand)", "must agree"),
        ("id,time,tools,tool_cost\na,1,saw,3\nb,1,saw,4", "row 3, column D (tool_cost)", "another cost in row 2"),
        ("id,time,tools,tool_cost\na,1,saw; file,3", "row 2, column D (tool_cost)", "a cost for each"),
        ("id,time,tools,tool_time\na,1,saw,-3", "row 2, column D (tool_time)", "negative"),
        ("id,time,splits,yields\na,1,x,y\nb,1,y,x", "row 2, column C (splits)", "Precedence loop"),
        ("id,time,splits,yields\na,1,x,x", "row 2, column D (yields)", "which it splits"),
    ],
)
def test_a_fault_is_traced_to_its_cell(content, spot, words):
    assert any(place == spot and words in detail for place, detail in faults(content)), faults(content)


def test_a_fault_on_the_sheet_of_tools_is_traced_to_its_cell():
    content = as_workbook(Tasks=CUTS, Tools=[["id", "cost"], ["saw", -1], ["file", 1]])
    assert faults(content) == [("sheet 'Tools', row 2, column B (cost)", "Must not be negative.")]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Kind", ("plastic", "metal")),
        ("Yield", ("0.9", "0.8")),
        ("Yields", ("0.9", "0.8")),
        ("Tool", ("yes", "no")),
        ("Tool cost", ("30", "40")),
        ("Split", ("front", "back")),
        ("Yields", ("copper", "copper")),
        ("Disassembles", ("housing", "housing")),
        ("Splits", ("no", "no")),
        ("Kind", ("2", "1")),
        ("Tooling", ("saw", "a long remark " * 20)),
        ("Tool ID", ("saw", ";".join(f"t{number}" for number in range(500)))),
    ],
)
def test_a_heading_that_means_something_else_is_named_and_not_read(heading, cells):
    def table(*more):
        rows = zip(("id,action,time", "a,reuse,1", "b,reuse,2"), *more, strict=True)
        return read("\n".join(map(",".join, rows)))

    reading = table((heading, *cells))
    assert reading.load().instance == table().load().instance
    assert any(repr(heading) in note and "not read" in note for note in reading.findings.notes)


def test_a_column_of_splits_by_itself_is_read_with_a_note():
    reading = read("id,time,splits\na,1,unit\nb,1,unit\n")
    assert reading.load().instance.subassembly["unit"].split_by == ("a", "b")
    assert "are alternatives" in reading.findings.notes[0]


def test_a_task_with_a_row_for_each_link_needs_the_tools_of_all_its_rows():
    instance = read("id,time,after_all,Tool\na,5,,\nb,5,,\nc,5,a,saw\nc,5,b,drill\n").load().instance
    assert instance.task["c"].actions["non_destructive"].tools == ("saw", "drill")


def test_a_tool_may_be_called_1_if_it_has_a_cost():
    [tool] = read("id,time,tools,tool_cost\na,5,1,10\nb,5,1,\n").load().instance.tools
    assert (tool.id, tool.cost) == ("1", 10)


def test_a_comma_may_be_part_of_a_subassemblys_name():
    instance = read('id,time,splits,yields\na,1,unit,"Motor, small"\nb,1,"Motor, small",\n').load().instance
    assert instance.subassembly["Motor, small"].yielded_by == ("a",)
