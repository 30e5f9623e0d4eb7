"""The order of the steps within a station: changeovers, urgency and exposure."""

import json
from pathlib import Path

import pytest

from schemas.explanations.advice import advice
from schemas.readers.request import load_request
from tests.support.documents import assert_agrees_with_enumeration, base, line, solved, task
from tests.support.enumeration import best
from tests.support.random_orders import random_order_request
from tests.support.seeds import quick_and_slow

EXAMPLES = json.loads((Path(__file__).parent / "order-lines.json").read_text())
each_example = pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["request"]["name"])
both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])


@each_example
def test_the_enumeration_is_right_on_lines_that_can_be_checked_by_hand(example):
    for metric, value in example["best"].items():
        assert best(example["request"] | {"options": {"tie_break": metric}})[metric] == value


@both_engines
@each_example
def test_lines_that_can_be_checked_by_hand(example, engine):
    result = solved(example["request"], engine=engine)
    assert result["status"] == "optimal"
    assert {name: result["metrics"][name] for name in example["best"]} == example["best"]


@pytest.mark.parametrize(
    ("analysis", "engine", "seeds"),
    [
        *quick_and_slow(range(600), 5, "plan", "auto"),
        *quick_and_slow(range(1000, 1300), 1, "plan", "cbc"),
        *quick_and_slow(range(2000, 2080), 1, "priority_orders", "auto"),
        *quick_and_slow(range(3000, 3080), 1, "frontier", "auto"),
        pytest.param("priority_orders", "cbc", range(4000, 4030), marks=pytest.mark.slow),
        pytest.param("frontier", "cbc", range(5000, 5030), marks=pytest.mark.slow),
    ],
)
def test_seeded_requests_agree_with_enumeration(analysis, engine, seeds):
    for seed in seeds:
        document = random_order_request(seed, analysis)
        result = solved(document, engine=engine)
        if not any("differ too much in" in warning for warning in result["warnings"]):
            assert_agrees_with_enumeration(document, result)


def must(task_id, time, setup, *after, **fields):
    return task(task_id, time, required=True, setup=setup, after_all=list(after), **fields)


@pytest.mark.parametrize("seeds", quick_and_slow(range(6000, 6060), 1))
def test_each_variation_of_the_changeovers_agrees_with_enumeration(seeds):
    for document in map(random_order_request, seeds):
        instance = document["instance"]
        time = 0 if instance.get("layout") == "two_sided" else instance.get("changeover_time", 1) * 2
        changes = {"changeover_time": time, "changeovers": {}, "return_changeovers": {}}
        variations = [{"name": "other times", "instance": changes}]
        result = solved(document | {"analysis": "what_if", "variations": variations})
        [varied] = result["variations"]
        if not any("differ too much in" in warning for warning in result["warnings"] + varied["warnings"]):
            assert_agrees_with_enumeration(document, result | {"status": result["own_status"]})
            assert_agrees_with_enumeration(document | {"instance": instance | changes}, varied)


@both_engines
def test_a_change_of_order_alone_is_not_a_move(engine):
    tasks = [must(name, 1, "top" if name in "ac" else "bottom") for name in "abcd"]
    document = base(*tasks, changeover_time=3) | {"model": "gp", "goals": [{"metric": "moves"}]}
    result = solved(document | {"current_plan": line("a b c d")}, engine=engine)
    assert (result["rebalance"]["current_valid"], result["rebalance"]["changes"]) == (False, [])
    assert (result["metrics"]["moves"], result["metrics"]["cycle_time"]) == (0, 10)


def test_a_conflict_names_the_changeovers():
    result = solved(base(must("a", 4, "top"), must("b", 4, "bottom"), changeover_time=2, max_stations=1))
    assert "a change of setup takes 2; max_stations is 1" in result["reason"]
    assert "/instance/changeover_time" in [each["pointer"] for each in result["conflict"]]


def test_a_conflict_names_the_rule_that_bars_a_detour():
    tasks = [must("a", 3, "x"), task("b", 3, setup="y"), must("c", 3, "z", "a")]
    document = base(*tasks, changeovers={"x": {"z": 15}}, max_stations=1, keep_apart=[["a", "b"]])
    result = solved(document)
    assert "/instance/keep_apart/0" in [each["pointer"] for each in result["conflict"]]
    assert_agrees_with_enumeration(document, result)


def test_a_part_left_in_is_not_told_that_a_station_has_time_for_it():
    document = base(must("a", 4, "top"), task("b", 4, 1, setup="bottom"), changeover_time=2, max_stations=1)
    [left_in] = solved(document)["left_in"]
    assert "with the changeovers to and from 'bottom'" in left_in["detail"]


def test_a_remedy_allows_for_the_return_changeover():
    """One piece takes 6, and 11 with the return, so dividing the task would not help."""
    document = base(task("a", 6, 1, quantity=2, setup="top"), return_changeovers={"top": {"top": 5}})
    [left_in] = solved(document)["left_in"]
    assert left_in["detail"].startswith("It takes 17 with its return changeover, and the cycle time is 10.")
    assert [(each["pointer"], each["value"]) for each in left_in["allowed_by"]] == [
        ("/instance/max_workers", 2),
        ("/instance/cycle_time", 17),
    ]


@pytest.mark.parametrize(
    ("fields", "line_fields", "warning"),
    [
        ({"setup": "bottom", "urgency": 1, "required": True}, {}, "The setups have no effect, since no changeover"),
        ({"urgency": 1, "required": True}, {"changeover_time": 2}, "The changeover_time has no effect"),
        ({"hazardous": True, "urgency": 0}, {}, "No task has an urgency above 0"),
        ({"hazardous": True}, {}, "No task is required, so a line that removes nothing meets the exposure goal"),
        ({"setup": "bottom", "hazardous": True, "required": True}, {"changeover_time": 2}, None),
    ],
)
def test_figures_that_cannot_be_meant_get_a_warning(fields, line_fields, warning):
    document = base(task("a", 1, 1, setup="top"), task("b", 1, 1, **fields), **line_fields)
    request = load_request(document | {"model": "gp", "goals": [{"metric": "exposure"}]})
    warnings = advice(request.instance, request.goals)
    assert [each[: len(warning or "")] for each in warnings] == ([warning] if warning else [])
