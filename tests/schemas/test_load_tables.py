"""Spreads, products and workers in task tables."""

import json

import pytest

from schemas.readers.any_file import columns_of
from schemas.readers.request import load_request
from schemas.readers.tables.dialect import Dialect
from tests.support.documents import ROOT
from tests.support.tables import LINE, as_workbook, faults, read


def action_of(reading):
    return reading.document["instance"]["tasks"][0]["actions"]["non_destructive"]


def times_of(reading):
    """By task and product."""
    instance = reading.load().instance
    return {
        task.id: {product: task.duration("non_destructive", product).likely for product in task.products}
        for task in instance.tasks
    }


def test_the_table_of_two_televisions_is_the_example():
    request = load_request(json.loads((ROOT / "examples/two-televisions.json").read_text()))
    settings = {"cycle_time": 150, "station_cost": 3200, "transport_cost": 60}
    assert read((ROOT / "examples/two-televisions.csv").read_bytes(), settings).load().instance == request.instance


@pytest.mark.parametrize(
    ("headings", "cells", "spread"),
    [
        *(
            (f"Time,{each}", "6,2", {"time_std": 2})
            for each in ("time_std", "SD", "Std. dev.", "Standard deviation", "\u03c3")
        ),
        *(
            (f"Mean time,{each}", "6,2", {"time_std": 2})
            for each in ("Time std", "StdDev (s)", "Standart sapma", "Écart-type")
        ),
        ("Mean,Variance", "6,4", {"time_std": 2}),
        ("Time (min),SD (s)", "6,30", {"time_std": 0.5}),
        ("Time (min),SD", "6,2", {"time_std": 2}),
        ("time,time_low,time_high", "6,5,9", {"time_low": 5, "time_high": 9}),
        ("time,time_min,time_max", "6,5,9", {"time_low": 5, "time_high": 9}),
        ("Min,Time,Max", "5,6,9", {"time_low": 5, "time_high": 9}),
        ("Time (s),Min time (s),Max time (s)", "6,5,9", {"time_low": 5, "time_high": 9}),
        ("Time (min),Time (avg),Time (max)", "5,6,9", {"time_low": 5, "time_high": 9}),
        ("Optimistic time,Most likely time,Pessimistic time", "5,6,9", {"time_low": 5, "time_high": 9}),
        ("Optimistic,Most likely,Pessimistic", "5,6,9", {"time_low": 5, "time_high": 9}),
        ("Std time", "6", {}),
        ("Time std", "6", {}),
        ("Time,Std time", "6,7", {}),
        ("Time,Max", "6,2", {}),
        ("Time,SD", "6,10%", {}),
        ("Time,SD (%)", "6,10", {}),
        ("Time,Weight,Min,Max", "6,20,18,22", {}),
        ("Time,Weight,SD", "6,20,2", {}),
        ("Time,Variance", "6,-2", {}),
        ("Time,SD,Min,Max", "6,1,4,9", {"time_std": 1}),
        ("Time,Max weight", "6,20", {}),
    ],
)
def test_a_spread_is_known_by_its_usual_headings(headings, cells, spread):
    reading = read(f"Task,Predecessors,{headings}\na,,{cells}\nb,a,{cells}\n")
    reading.load()
    assert action_of(reading) == {"time": 6} | spread


def test_a_bare_min_and_max_belong_to_the_amount_that_they_follow():
    [task] = read("id,time,demand,Min,Max\na,6,50,40,70\n").load().instance.tasks
    assert (task.demand_low, task.demand_high, task.actions["non_destructive"].time_high) == (40, 70, None)


@pytest.mark.parametrize(
    ("headings", "small", "large"),
    [
        ("Time tv21,Time tv28", "tv21", "tv28"),
        ("time_small,time_large", "small", "large"),
        ("Time (TV-21),Time (TV-28)", "TV-21", "TV-28"),
        ("A time (s),B time (s)", "A", "B"),
        ("Model A,Model B", "Model A", "Model B"),
    ],
)
def test_each_product_may_have_a_column_of_times(headings, small, large):
    reading = read(f"Task,{headings},Predecessors\nlid,4,5,\nstand,,3,lid\nfan,6,0,lid\n")
    assert times_of(reading) == {"lid": {small: 4, large: 5}, "stand": {large: 3}, "fan": {small: 6}}
    assert any("column of times for each" in note for note in reading.findings.notes)


@pytest.mark.parametrize("headings", ["Time (manual),Time (robot)", "Cutting time,Sawing time", "Time 1,Time 2"])
def test_times_that_differ_in_something_else_are_not_taken_for_products(headings):
    [(_, detail)] = faults(f"Task,{headings}\na,1,2\n")
    assert "time:PRODUCT" in detail


def test_a_sheet_of_products_gives_their_shares_and_names_their_columns():
    tasks = [["Task", "Vega", "SD Vega", "Lyra (min)", "Predecessors"], ["a", 4, 1, 5, None], ["b", 2, 0.5, 3, "a"]]
    products = [["Name", "ID", "Annual volume"], ["Large", "Lyra", 300], ["Small", "vega", 100], [None, "Total", 400]]
    instance = read(as_workbook(Tasks=tasks, Products=products)).load().instance
    assert instance.shares == {"Lyra": 0.75, "vega": 0.25}
    assert [instance.task["a"].duration("non_destructive", each)[:2] for each in ("Lyra", "vega")] == [
        (5, None),
        (4, 1),
    ]


def test_a_column_can_be_mapped_to_a_products_time():
    content, mapping = "Task,Klein,Groot\na,1,2\n", ["Klein=time (min):S", "Groot=time (min):L"]
    assert times_of(read(content, column=mapping)) == {"a": {"S": 1, "L": 2}}
    shown = columns_of(b"Task,Time S1,Time L1\na,1,2\n", "", Dialect())
    assert [each["field"] for each in shown["columns"]] == ["id", "time:S1", "time:L1"]
    assert "time:L1" in shown["choices"]


def test_a_row_is_for_the_products_that_it_names_or_for_all():
    rows = "id,product,time\na,,1\nb,x,2\n,Y,3\nc,,4\nc,y,5\nd,x; z,6\n"
    assert times_of(read(rows)) == {
        "a": {"x": 1, "Y": 1, "z": 1},
        "b": {"x": 2, "Y": 3},
        "c": {"x": 4, "Y": 5, "z": 4},
        "d": {"x": 6, "z": 6},
    }


def test_settings_beside_the_file_give_the_shares_and_the_new_settings():
    given = {"products": [{"id": "x", "share": 3}, {"id": "y", "share": 1}], "mix": "average"}
    settings = [["Confidence (%)", 95], ["Max workers", 2], ["mix", "each"]]
    tasks = [["id", "product", "time"], ["a", "x", 1], ["a", "y", 2]]
    instance = read(as_workbook(Tasks=tasks, Settings=settings), LINE | given).load().instance
    assert (instance.shares["x"], instance.mix, float(instance.confidence), instance.max_workers) == (
        0.75,
        "average",
        0.95,
        2,
    )


def test_todays_line_may_have_workers():
    reading = read("id,time,current_station,current_workers\na,1,1,\nb,9,2,2\nc,1,2,\n")
    assert [station.workers for station in reading.load().instance.current_plan] == [1, 2]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("product", "TV,TV,TV,TV"), ("product", "w,x,y,z"), ("Product", "x,x,y,y"), ("Model", "x,x,y,y")],
)
def test_a_column_that_only_describes_the_tasks_is_not_read_as_products(heading, cells):
    rows = (f"{task},1,{cell}" for task, cell in zip("abcd", cells.split(","), strict=True))
    reading = read("\n".join([f"id,time,{heading}", *rows]))
    assert reading.load().instance.products == ()
    assert any(repr(heading) in note and "not read" in note for note in reading.findings.notes)


@pytest.mark.parametrize(
    ("content", "spot", "words"),
    [
        ("id,time,time_low\na,1,2", "row 2, column C (time_low)", "not be above the time"),
        ("id,time,Time SD\na,1,1\nb,1,-1", "row 3, column C (Time SD)", "negative"),
        ("id,product,share,time\na,x,60%,1\na,y,40,1", "row 3, column C (share)", "in per cent"),
        ("id,Time A,Time B,Demand A,Demand B\na,1,1,5,6", "row 1, column D (Demand A)", "Only times"),
        ("id,product,time\na,x,1\na,y,1\na,x,2", "row 4, column A (id)", "in row 2 already"),
        ("id,product,time\na,x,1\na,y,", "row 3, column C (time)", "must not be empty"),
        ("id,product,time\na,x,1\na,y,-1", "row 3, column C (time)", "negative"),
        (
            "id,product,action,time\na,x,reuse,1\na,y,reuse,1\na,x,recycle,1",
            "row 4, column C (action)",
            "no time on 'y'",
        ),
        ("id,product,time,hazardous\na,x,1,yes\na,y,1,no", "row 3, column D (hazardous)", "must agree"),
        ("id,product,share,time\na,x,1,1\na,y,0,1", "row 3, column C (share)", "above 0"),
        ("id,product,time,after_any\na,x,1,\nb,x,1,a\nb,y,1,", "row 3, column D (after_any)", "is not in 'y'"),
        ("id,time A1,time B1\na,1,soon\nb,1,1\nc,1,1", "row 2, column C (time B1)", "not a number"),
        ("id,time A1,time B1,after_all\na,1,1,\nb,,,a", "row 3, column B (time A1)", "must not be empty"),
    ],
)
def test_a_fault_is_traced_to_its_cell(content, spot, words):
    assert any(place == spot and words in detail for place, detail in faults(content)), faults(content)


def test_a_product_that_the_sheet_of_products_lacks_is_refused():
    tasks = [["id", "product", "time"], ["a", "tv21", 1], ["a", "tv82", 1]]
    found = faults(as_workbook(Tasks=tasks, Products=[["id", "share"], ["tv21", 1], ["tv28", 1]]))
    assert found[0] == (
        "sheet 'Tasks', row 3, column B (product)",
        "The sheet of products lacks 'tv82'. Did you mean 'tv28'?",
    )


@pytest.mark.parametrize("heading", ["product", "Model"])
def test_one_task_may_be_the_only_one_that_names_a_product(heading):
    tasks, products = [["id", "time", heading], ["a", 5], ["stand", 6, "B"]], [["id", "share"], ["A", 60], ["B", 40]]
    beside = LINE | {"products": [{"id": "A", "share": 60}, {"id": "B", "share": 40}]}
    for reading in (read(as_workbook(Tasks=tasks, Products=products)), read(as_workbook(Tasks=tasks), beside)):
        assert times_of(reading) == {"a": {"A": 5, "B": 5}, "stand": {"B": 6}}


def test_a_repeated_spread_belongs_to_the_product_on_its_left():
    [task] = read("Task,Time A,Min,Max,Time B,Min,Max\na,10,8,12,20,18,25\n").load().instance.tasks
    assert [task.duration("non_destructive", product).ends for product in "AB"] == [(8, 12), (18, 25)]


def test_the_products_headings_are_enough_to_find_the_table():
    assert times_of(read("Task,Model A,Model B\na,5,6\n")) == {"a": {"Model A": 5, "Model B": 6}}


def test_a_column_that_differs_only_between_actions_holds_no_products():
    assert read("Task,Time,Model,Action\na,10,manual,recycle\na,20,robot,reuse\n").load().instance.products == ()


def test_a_bare_max_that_is_below_one_time_is_named_and_not_read():
    reading = read("Task,Time,Max\na,10,12\nb,20,18\nc,5,9\n")
    assert action_of(reading) == {"time": 10}
    assert any("Max=time_high" in note for note in reading.findings.notes)
