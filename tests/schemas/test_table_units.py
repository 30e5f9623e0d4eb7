"""Units are converted or refused, and never dropped."""

import datetime
import io
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.inputs.units import Units
from tests.support.tables import as_text, as_workbook, faults, read

LINE = {"cycle_time": 100}


def instance_of(content, settings=LINE):
    return read(content, settings).load().instance


def board(headings, cells, action="recycle"):
    return as_text([["id", "action", "time", *headings.split("|")], ["board", action, 1, *cells.split("|")]])


@pytest.mark.parametrize(
    ("headings", "cells", "action", "margin"),
    [
        ("Price (EUR/kg)|Weight (g)|Demand", "14|250|2000", "recycle", 7000),
        ("price_per_tonne|weight_kg|Demand", "14000|0.25|2000", "recycle", 7000),
        ("Price ($/lb)|Weight (lbs)|Demand", "14|0.25|2000", "recycle", 7000),
        ("Price ($/kg)|Weight (lb)|Demand", "1|1|1", "recycle", Fraction("0.45359237")),
        ("revenue|weight|demand", "14 €/kg|250 g|2000 pcs", "recycle", 7000),
        ("Price|Unit|Weight (g)|Demand", "14|EUR/kg|250|2000", "recycle", 7000),
        ("Weight (g)|Unit|Price (EUR/kg)|Demand", "250|pcs|14|2000", "recycle", 7000),
        ("Weight|Price (EUR/kg)|Weight unit|Demand", "250|14|g|2000", "recycle", 7000),
        ("revenue (per unit of mass)|cost (per task)|weight|demand", "14|1|0.25|2000", "recycle", 6999),
        ("Price (EUR/kg)|Weight (g)|Demand", "14|250|2000", "reuse", 7000),
        ("Price (EUR/pc or EUR/kg)|Weight (g)|Demand", "14|250|2000", "reuse", 28000),
        ("Price per piece|Weight (kg)|Demand", "3.5|0.3|2000", "recycle", 7000),
        ("Price|Demand", "3.5|2000", "recycle", 7000),
        ("Revenue (EUR/year)|Monthly demand", "84000|3", "reuse", 7000),
        ("Price|Unit cost|Demand", "4|5|2000", "reuse", -2000),
        ("Cost (EUR/kg)|Weight (g)|Demand", "4|250|2000", "recycle", -2000),
        ("Cost (EUR/year)|Qty/month", "24000|1", "reuse", -2000),
        ("Price|Cost", "9|2", "reuse", 7),
        ("revenue|weight (g)|demand", "0.014|250|2000", "recycle", 7000),
    ],
)
def test_money_is_converted_to_what_a_period_earns(headings, cells, action, margin):
    assert [each.margin for each in instance_of(board(headings, cells, action)).tasks[0].amounts.values()] == [margin]


@pytest.mark.parametrize(
    ("headings", "cells", "column", "words"),
    [
        ("Price (EUR/dozen)|Demand", "1|1", "D", "not converted"),
        ("Price (EUR/100 kg)|Weight|Demand", "1|1|1", "D", "not converted"),
        ("Price (EUR/kg)|Weight (stone)|Demand", "1|1|1", "D", "cannot be converted"),
        ("Price ($/ton)|Weight (lb)|Demand", "1|1|1", "E", "short, long or metric"),
        ("Price (EUR)|Cost (USD)|Demand|Weight", "1|1|1|1", "E", "Currencies are not converted"),
        ("Cost (EUR/h)|Demand", "1|1", "D", "per h cannot be converted"),
        ("Cost (EUR/week)|Demand per month", "1|1", "D", "cannot be converted to per month"),
        ("Cost (EUR/pc)|Demand", "1|", "D", "needs the task's demand"),
        ("Demand", "2M", "D", "not converted"),
        ("Demand (kg)", "1", "D", "cannot be converted to a number of parts"),
        ("Weight (kg)", "3 min", "D", "cannot be converted to a mass"),
    ],
)
def test_what_cannot_be_converted_is_refused(headings, cells, column, words):
    [(place, detail)] = faults(board(headings, cells))
    assert (f"column {column} " in place, words in detail) == (True, True)


@pytest.mark.parametrize(
    ("heading", "cells", "times", "unit"),
    [
        ("Time (s)", [40, "1.5 min"], [40, 90], "s"),
        ("time_in_min", ["30 s", 2], [0.5, 2], "min"),
        ("Time", ["2 min", "3 min"], [2, 3], "min"),
        ("Time", ["1 min 20 s", "0.5 h"], [80, 1800], "s"),
        ("Time", [45, "1:20"], [45, 80], "s"),
        ("Time", ["1:00:05", "0:02.5"], [3605, 2.5], "s"),
        ("Time (min)", ["1:30", 2], [1.5, 2], "min"),
        ("Time (h:mm)", ["1:30", "0:05"], [90, 5], "min"),
        ("Time (h)", ["1:30", "0:15"], [1.5, 0.25], "h"),
        ("Time per task (s)", ["1'20\"", 2], [80, 2], "s"),
        ("SMV", [0.5, 2], [0.5, 2], "min"),
        ("작업시간(분)", [1, 2], [1, 2], "min"),
    ],
)
def test_times_are_in_the_headings_unit_or_else_their_own(heading, cells, times, unit):
    instance = instance_of(as_text([["Task", heading], *zip("ab", cells, strict=True)]))
    assert ([task.quickest for task in instance.tasks], instance.units.time) == (times, unit)


@given(
    st.integers(1, 10**6), st.sampled_from([("g", 1), ("kg", 1000), ("t", 10**6)]), st.sampled_from(["kg", "t", "g"])
)
def test_the_profit_is_the_same_in_any_units_of_mass(grams, weighed_in, priced_per):
    (unit, size), price = weighed_in, {"g": "0.5", "kg": "500", "t": "500000"}[priced_per]
    content = board(f"Price (EUR/{priced_per})|Weight ({unit})|Demand", f"{price}|{grams / size:.7f}|2")
    assert [each.margin for each in instance_of(content).tasks[0].amounts.values()] == [grams]


def test_settings_and_goals_are_converted_to_the_units_of_the_tasks():
    tasks = [["Task", "Time", "Weight", "Demand", "Price"], ["", "s", "kg", "per month", "€/kg"], ["a", 5, 1, 1, 1]]
    settings = [["Takt time (min)", 1.5], ["Station cost", 24000, "€/year"], ["Time limit", "2 min"]]
    goals = [["Metric", "Target"], ["recycled", "2 t"], ["cycle time", "1:10"]]
    request = read(as_workbook(Tasks=tasks, Settings=settings, Goals=goals), {}).load()
    assert (request.instance.cycle_time, request.instance.station_cost, request.options.time_limit) == (90, 2000, 120)
    assert [goal.target for goal in request.goals] == [2000, 70]
    assert request.instance.units == Units("s", "kg", "€", "month")


def test_a_workbooks_formats_give_units_and_clock_times():
    book = openpyxl.Workbook()
    for row in [
        ["Task", "Time", "Weight (kg)"],
        ["a", datetime.time(0, 1, 20), 250],
        ["b", datetime.timedelta(hours=25), 1],
    ]:
        book.active.append(row)
    book.active["C2"].number_format = '0 "g"'
    book.save(content := io.BytesIO())
    assert [(task.quickest, task.weight) for task in instance_of(content.getvalue()).tasks] == [(80, 0.25), (90_000, 1)]


def test_a_formulas_stored_result_is_believed_unless_it_is_a_writers_placeholder():
    def with_result(result):
        return as_workbook(
            lambda _, sheet: sheet.write_formula("B2", "=2*4", None, result), Tasks=[["Task", "Time"], ["a"]]
        )

    assert instance_of(with_result(8)).tasks[0].quickest == 8
    assert faults(with_result(0))[0][0] == "sheet 'Tasks', row 2, column B (Time)"


@pytest.mark.parametrize("header", ["Task,Time (min.sec)", "Task,Time (0.01 min)", "Task,Time,\n,min,sec"])
def test_a_time_in_two_units_or_in_hundredths_is_refused(header):
    assert "not converted" in faults(f"{header}\na,1.20")[0][1]


def test_a_title_can_give_the_unit_of_the_times():
    assert instance_of("Times in minutes\nCycle time (s),240\nTask,Time\na,1", {}).cycle_time == 4
