"""The order of the steps within a station: changeovers, urgency and exposure."""

import json
from pathlib import Path

import pytest

from tests.support.documents import assert_agrees_with_enumeration, solved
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
        *quick_and_slow(range(600), 12, "plan", "auto"),
        *quick_and_slow(range(1000, 1300), 3, "plan", "cbc"),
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
