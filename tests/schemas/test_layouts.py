"""What each layout means to the checker, and how requests and files name it."""

import json
import random

import pytest

from schemas.common.errors import InvalidRequestError, MalformedInputError
from schemas.readers.any_file import read_file
from schemas.readers.request import load_proposal, load_request
from schemas.readers.tables.dialect import Dialect
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from tests.support.documents import ALB, ROOT, base, line, task

LINES = [{"id": each} for each in "xyz"]
TWO_SIDED_ALB = ALB.replace("<precedence", "<task directions>\n1 L\n2 r\n3 E\n<precedence")


def evaluated(document, stations):
    return EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": stations})))


def u_line(text):
    """A < marks a step on the exit leg."""
    stations = line(text)
    for step in (step for station in stations for step in station["tasks"] if step["id"].startswith("<")):
        step |= {"id": step["id"][1:], "leg": "exit"}
    return stations


def sides(text):
    """Each station starts with its position and side, as in 1L."""
    heads = [station.split()[0] for station in text.split("|")]
    return [
        {"position": int(head[:-1]), "side": "left" if head[-1] == "L" else "right", "tasks": station["tasks"][1:]}
        for head, station in zip(heads, line(text), strict=True)
    ]


def chain(layout):
    return base(task("a", 3), task("b", 3, after_all=["a"]), task("c", 3, after_all=["b"]), layout=layout)


def read(text, name="table.csv", **settings):
    return read_file(text.encode(), name, Dialect(), settings)


@pytest.mark.parametrize(
    ("layout", "stations", "violations"),
    [
        ("u", u_line("a <c | b"), []),
        ("u", u_line("<c | <b | a"), []),
        ("u", u_line("a <b | <c"), ["Task 'c' must come after 'b'."]),
        ("u", u_line("<c a | b"), ["Station 1 must list its steps on the entry leg before those on the exit leg."]),
        ("straight", u_line("a <b"), ["Station 1 has a step on the exit leg, but the layout is straight and not u."]),
        ("u", sides("1L a"), ["Station 1 has a side or a position, but the layout is u and not two_sided."]),
        ("two_sided", sides("1L b | 1R a c"), []),
        ("two_sided", sides("1R a | 2L b"), []),
        ("two_sided", line("a"), ["Station 1 needs a position and a side, since the line is two-sided."]),
        ("two_sided", sides("1L c a | 1R b"), ["Task 'c' must come after 'b'.", "the two sides wait for each other"]),
        ("two_sided", sides("1R a | 1L b"), ["Station 2 is at position 1 on the left."]),
        ("two_sided", sides("1L a | 3L b"), ["Station 2 is at position 3 on the left."]),
        ("two_sided", sides("1L a | 1R b | 1R c"), ["Station 3 is at position 1 on the right."]),
        ("two_sided", sides("1L a nothing | 1R b b"), ["There is no task 'nothing'.", "Task 'b' is done 2 times."]),
    ],
)
def test_the_checker_follows_the_products_path(layout, stations, violations):
    found = evaluated(chain(layout), stations)["violations"]
    assert len(found) == len(violations)
    assert all(expected in each for expected, each in zip(violations, found, strict=True))


def test_the_rules_of_a_two_sided_line_count_positions():
    tasks = [task("a", 6, side="right"), task("b", 6, after_all=["a"], hazardous=True, earliest_station=2)]
    document = base(*tasks, layout="two_sided", keep_apart=[["a", "b"]], keep_together=[["a", "b"]])
    assert evaluated(document, sides("1L a | 1R b"))["violations"] == [
        "Position 1 mixes the hazardous task 'b' with the non-hazardous 'a'.",
        "Tasks 'a' and 'b' must be kept apart but share position 1.",
        "Tasks 'a' and 'b' must be kept together but are at stations 1 and 2.",
        "Task 'b' is at position 1, but its earliest_station is 2.",
        "Station 2 has a load of 12 with 6 of waiting for the other side, over the cycle time of 10.",
        "Task 'a' must be done on the right, but station 1 is on the left.",
    ]


def test_a_step_waits_only_for_the_first_of_its_or_list_to_end():
    document = base(task("p", 2), task("q", 5), task("r", 1), task("s", 4, after_any=["p", "q"]), layout="two_sided")
    result = evaluated(document, sides("1L p q | 1R r s"))
    right = result["stations"][1]
    assert [(step["start"], step["waiting_time"]) for step in right["tasks"]] == [(0, 0), (2, 1)]
    assert (right["load"], right["mean_work"], right["waiting_time"], result["metrics"]["positions"]) == (6, 5, 1, 1)


def test_each_product_is_timed_without_the_steps_that_it_lacks():
    """Linked through the step that x lacks, the right side would wait 7 for x too."""
    tasks = [task("a", 7), task("b", 1, after_all=["a"], products={"y": {}}), task("c", 2, after_all=["b"])]
    result = evaluated(base(*tasks, layout="two_sided", products=LINES[:2]), sides("1L a b | 1R c"))
    assert [(each["load"], each["waiting_time"]) for each in result["stations"][1]["products"]] == [(2, 0), (10, 8)]


def test_the_credibility_of_a_station_that_waits_counts_the_other_sides_times():
    slow = {"id": "a", "actions": {"non_destructive": {"time": 4, "time_low": 2, "time_high": 8}}}
    document = base(slow, task("b", 3, after_all=["a"]), layout="two_sided", confidence=0.75)
    right = evaluated(document, sides("1L a | 1R b"))["stations"][1]
    assert [right[name] for name in ("load", "waiting_time", "safety_time", "on_time_chance")] == [9, 4, 2, 0.875]


def test_a_station_between_parallel_lines_has_the_work_of_both():
    tasks = [task(name, 4, products={product: {}}) for name, product in zip("abc", "xyz", strict=True)]
    document = base(*tasks, layout="parallel", products=LINES)
    [station] = evaluated(document, line("a b"))["stations"]
    assert (station["load"], station["lines"], [step["line"] for step in station["tasks"]]) == (
        8,
        ["x", "y"],
        ["x", "y"],
    )
    assert evaluated(document, line("a c"))["violations"] == [
        "Station 1 serves the lines of 'x' and 'z', but it can reach only two neighbouring lines."
    ]


def test_a_line_is_late_as_often_as_the_stations_that_it_shares():
    varying = {"actions": {"non_destructive": {"time": 4, "time_std": 1}}}
    tasks = [varying | {"id": name, "products": {product: {}}} for name, product in zip("abc", "xyz", strict=True)]
    result, rng = evaluated(base(*tasks, layout="parallel", products=LINES), line("a b | c")), random.Random(0)
    on_time = sum(rng.gauss(4, 1) + rng.gauss(4, 1) <= 10 for _ in range(20_000)) / 20_000
    assert [each["on_time_chance"] for each in result["products"]] == pytest.approx([on_time, on_time, 1], abs=0.01)


@pytest.mark.parametrize(
    ("layout", "today", "new", "moved"),
    [
        ("u", u_line("a b <c"), u_line("a b c"), ["c"]),
        ("u", line("a b c"), u_line("a b <c"), ["c"]),
        ("two_sided", sides("1L a | 1R b | 2L c"), sides("1L a b | 2L c"), ["b"]),
    ],
)
def test_a_change_of_leg_or_side_is_a_move_and_a_new_station_number_is_not(layout, today, new, moved):
    result = evaluated(chain(layout) | {"current_plan": today}, new)
    assert [(each["id"], each["change"]) for each in result["rebalance"]["changes"]] == [(moved[0], "moved")]
    assert result["metrics"]["moves"] == 1


def _on(product, task_id="a", **fields):
    return task(task_id, products={product: {}}, **fields)


_VARYING = {"id": "a", "actions": {"destructive": {"time": 3, "time_std": 1}}}
_OWN_SPREAD = task("a", products={"x": {"actions": {"non_destructive": {"time": 3, "time_std": 1}}}})


@pytest.mark.parametrize(
    ("layout", "tasks", "instance", "pointer", "named"),
    [
        ("two_sided", [_VARYING], {}, "/tasks/0/actions/destructive/time_std", "time_std"),
        (
            "two_sided",
            [_OWN_SPREAD],
            {"products": LINES},
            "/tasks/0/products/x/actions/non_destructive/time_std",
            "time_std",
        ),
        ("two_sided", [task("a")], {"max_workers": 2}, "/max_workers", "max_workers"),
        ("two_sided", [task("a")], {"tools": [{"id": "saw", "time": 1}]}, "/tools/0/time", "tools"),
        ("u", [task("a", side="left")], {}, "/tasks/0/side", "side"),
        (None, [task("a", side="either")], {}, "/tasks/0/side", "side"),
        ("parallel", [_on("x")], {"products": LINES, "mix": "each"}, "/mix", "mix"),
        ("parallel", [task("a")], {}, "/products", "products"),
        ("parallel", [task("a")], {"products": LINES}, "/tasks/0/products", "one product"),
        ("parallel", [_on("x"), _on("y", "b", after_all=["a"])], {"products": LINES}, "/tasks/1/after_all/0", "links"),
        (
            "parallel",
            [_on("x", splits="s"), _on("y", "b", splits="s")],
            {"products": LINES},
            "/tasks/1/splits",
            "links",
        ),
    ],
)
def test_what_a_layout_cannot_have_is_refused_with_both_fields_named(layout, tasks, instance, pointer, named):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(base(*tasks, layout=layout, **instance))
    [fault] = refusal.value.faults
    assert (fault.pointer, "layout" in fault.detail, named in fault.detail) == (f"/instance{pointer}", True, True)


def test_an_alb_file_with_directions_asks_for_the_shortest_two_sided_line():
    document = read(TWO_SIDED_ALB, "line.alb").document
    assert [each["side"] for each in document["instance"]["tasks"]] == ["left", "right", "either"]
    assert (document["instance"]["layout"], document["goals"]) == (
        "two_sided",
        [{"metric": "positions"}, {"metric": "stations"}],
    )


@pytest.mark.parametrize("direction", ["2 X", "9 L", "1 R"])
def test_a_wrong_direction_is_refused_at_its_line(direction):
    with pytest.raises(MalformedInputError, match=f"Line 13, '{direction}'"):
        read(TWO_SIDED_ALB.replace("2 r", direction), "line.alb")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (TWO_SIDED_ALB, "line.alb"),
        ((ROOT / "examples/washing-machine.csv").read_text(), "table.csv"),
        (json.dumps(base(task("a", side="left"), layout="two_sided")), "request.json"),
    ],
    ids=["alb", "table", "json"],
)
def test_another_layout_given_beside_a_two_sided_file_drops_the_sides_and_says_so(text, name):
    request = read(text, name, layout="u", cycle_time=80).load()
    assert (request.instance.layout, {each.side for each in request.instance.tasks}) == ("u", {None})
    assert request.import_notes[0] == "The tasks' sides were not used, since the layout was set to u."


@pytest.mark.parametrize("heading", ["side", "Task direction", "Seite"])
def test_a_column_of_sides_makes_the_line_two_sided(heading):
    instance = read(f"id,time,{heading}\na,1,L\nb,2,Right\nc,3,E\nd,4,\n", cycle_time=9).load().instance
    assert (instance.layout, [each.side for each in instance.tasks]) == ("two_sided", ["left", "right", None, None])


def test_a_column_that_names_other_sides_is_reported_and_one_wrong_side_is_refused():
    request = read("id,time,side\na,1,top\nb,2,rear\nc,1,left\n", cycle_time=9).load()
    assert request.instance.layout == "straight"
    assert any("'side'" in note for note in request.import_notes)
    with pytest.raises(InvalidRequestError) as refusal:
        read("id,time,side\na,1,left\nb,2,right\nc,1,rihgt\n", cycle_time=9).load()
    assert [(fault.spot.row, fault.spot.column) for fault in refusal.value.faults] == [(4, "side")]


@pytest.mark.parametrize(
    ("layout", "columns", "cells"),
    [
        ("u", "current_leg", ["1,exit", "2,", "1,entry"]),
        ("two_sided", "current_position,current_side", ["1,1,left", "2,1,right", "1,,"]),
    ],
)
def test_a_table_gives_todays_legs_and_sides(layout, columns, cells):
    rows = [f"{start},{end}" for start, end in zip(("c,1,b", "b,1,a", "a,1,"), cells, strict=True)]
    text = "\n".join([f"id,time,after_all,current_station,{columns}", *rows])
    document = read(text, layout=layout, cycle_time=9).document
    assert [[step["id"] for step in each["tasks"]] for each in document["current_plan"]] == [["a", "c"], ["b"]]
    assert evaluated(document, document["current_plan"])["violations"] == []


def test_a_table_of_todays_two_sided_line_does_first_what_the_other_side_waits_for():
    text = "id,time,after_all,current_station,current_position,current_side\nx,5,,1,1,L\ny,5,,1,1,L\nr,5,y,2,1,R"
    document = read(text, layout="two_sided", cycle_time=10).document
    assert evaluated(document, document["current_plan"])["violations"] == []


@pytest.mark.parametrize(("heading", "last"), [("direction", "left"), ("task direction", "up")])
def test_directions_of_removal_are_not_taken_for_sides(heading, last):
    request = read(f"id,time,{heading}\na,1,left\nb,2,right\nc,1,{last}\n", cycle_time=9).load()
    assert request.instance.layout == "straight"
