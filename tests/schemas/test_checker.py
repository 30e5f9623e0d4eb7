from fractions import Fraction

import pytest

from schemas.checking.checker import InvalidPlanError, check, violations
from schemas.inputs.metric import Metric
from schemas.readers.request import load_request
from schemas.wire.result import read_plan
from tests.support.documents import base, line, paper, task


def plan(text):
    return read_plan(line(text))


RULES = load_request(
    base(
        task("a", 6, required=True),
        task("b", 4, after_all=["a"]),
        task("c", after_any=["b", "d"]),
        task("d", after_any=["b", "c"]),
        task("e", 5),
        task("f"),
        task("h", hazardous=True),
        task("i", hazardous=True),
        task("p", earliest_station=2, latest_station=2),
        keep_apart=[["a", "f"]],
        keep_together=[["h", "i"]],
        max_stations=3,
    )
).instance


@pytest.mark.parametrize("text", ["a", "a | h", "a | p", "a b | c d e f | h i", "a b | d c"])
def test_a_valid_plan_has_no_violations(text):
    assert violations(RULES, plan(text)) == []


@pytest.mark.parametrize(
    ("text", "violation"),
    [
        ("a x", "There is no task 'x'."),
        ("a*", "Task 'a' has no destructive action."),
        ("a | a", "Task 'a' is done 2 times."),
        ("e", "Task 'a' is required but is not done."),
        ("b a", "Task 'b' must come after 'a'."),
        ("a c d", "Task 'c' must come after 'b' or 'd'."),
        ("a h", "Station 1 mixes the hazardous task 'h' with the non-hazardous 'a'."),
        ("a | h | i", "Tasks 'h' and 'i' must be kept together but are at stations 2 and 3."),
        ("a p", "Task 'p' is at station 1, but its earliest_station is 2."),
        ("a | e | p", "Task 'p' is at station 3, but its latest_station is 2."),
        ("a f", "Tasks 'a' and 'f' must be kept apart but share station 1."),
        ("a e", "Station 1 has a load of 11, over the cycle time of 10."),
        ("a |", "Station 2 is empty."),
        ("a | b | c | d", "The plan has 4 stations, and max_stations is 3."),
    ],
)
def test_each_rule_is_enforced(text, violation):
    assert violations(RULES, plan(text)) == [violation]
    with pytest.raises(InvalidPlanError):
        check(RULES, plan(text))


def test_a_line_of_the_papers_example_is_valued_exactly():
    metrics = check(load_request(paper("gp")).instance, plan("1 | 2* | 4* | 3 6* | 5*"))
    assert list(metrics.by_name.values()) == [Fraction("6702.9"), Fraction("1427.9"), 13, 5, 1040, 22_100, 0, 5, 5, 2]


def test_hazardous_material_earns_revenue_but_is_not_recycled():
    battery = {
        "id": "b",
        "hazardous": True,
        "demand": 10,
        "weight": 2,
        "actions": {"destructive": {"time": 1, "revenue": 3}},
    }
    metrics = check(load_request(base(battery)).instance, plan("b*"))
    assert (metrics[Metric.PROFIT], metrics[Metric.RECYCLED]) == (60, 0)


@pytest.mark.parametrize(
    ("times", "cycle_time"), [((0.1, 0.2), 0.3), ((0.1 + 0.2,), 0.3), ((0.3,), 0.7 - 0.4), ((2 / 3,) * 3, 2)]
)
def test_times_fit_as_they_would_on_paper(times, cycle_time):
    tasks = [task(str(number), time) for number, time in enumerate(times)]
    instance = load_request(base(*tasks, cycle_time=cycle_time)).instance
    assert violations(instance, plan(" ".join(each["id"] for each in tasks))) == []
