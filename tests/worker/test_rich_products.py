"""Named actions, alternatives and tools, on small requests."""

import json
from pathlib import Path

import pytest

from benchmarks.generator import generate_with_tools
from tests.support.documents import ROOT, assert_agrees_with_enumeration, base, solved, task, with_tools
from tests.support.random_requests import random_rich_request
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.methods import subproblem

both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])
SMALL_LINES = json.loads(Path(__file__).with_name("small-lines.json").read_text())


@both_engines
@pytest.mark.parametrize("example", SMALL_LINES, ids=lambda example: example["request"]["name"])
def test_the_small_lines_have_their_known_best_metrics(example, engine):
    result = solved(example["request"], engine=engine)
    assert result["status"] == "optimal"
    assert {name: result["metrics"][name] for name in example["best"]} == example["best"]


@pytest.mark.parametrize(
    ("analysis", "engine", "seeds"),
    [
        *quick_and_slow([736, *range(2000)], 40, "plan", "auto"),
        *quick_and_slow(range(400), 5, "plan", "cbc"),
        *quick_and_slow(range(150), 7, "priority_orders", "auto"),
        *quick_and_slow(range(150), 7, "frontier", "auto"),
        pytest.param("priority_orders", "cbc", range(30), marks=pytest.mark.slow),
        pytest.param("frontier", "cbc", range(30), marks=pytest.mark.slow),
    ],
)
def test_seeded_requests_agree_with_enumeration(analysis, engine, seeds):
    for seed in seeds:
        document = random_rich_request(seed, analysis)
        assert_agrees_with_enumeration(document, solved(document, engine=engine))


@pytest.mark.parametrize("seed", slow_after(1, range(4)))
def test_column_generation_proves_the_same_profit_as_the_plain_relaxation(monkeypatch, seed):
    document = generate_with_tools(16, seed, 3 + seed)
    with_columns = solved(document)
    monkeypatch.setattr(subproblem, "_MOST_TASKS_PRICED", 0)
    without = solved(document)
    assert (with_columns["status"], without["status"]) == ("optimal", "optimal")
    assert with_columns["metrics"]["profit"] == without["metrics"]["profit"]


@both_engines
def test_a_tool_that_takes_too_long_is_named_in_the_conflict(engine):
    document = base(with_tools(task("cut", 8, required=True), "saw"), tools=[{"id": "saw", "time": 3}])
    result = solved(document, engine=engine)
    assert result["reason"] == (
        "These cannot all hold: 'cut' is required; the tool 'saw' takes 3; 'cut' takes 8; the cycle time is 10."
    )
    assert "/instance/tools/0/time" in [each["pointer"] for each in result["conflict"]]


@both_engines
def test_two_required_tasks_that_yield_one_subassembly_conflict(engine):
    document = base(task("a", required=True, yields=["core"]), task("b", required=True, yields=["core"]))
    assert solved(document, engine=engine)["reason"] == (
        "These cannot all hold: 'a' and 'b' are required; 'core' comes from one of 'a' and 'b'."
    )


@pytest.mark.parametrize(
    ("name", "figures", "whole"),
    [("crt-television-tools", (12_948, 6, 13), []), ("gearmotor", (1730, 3, 4), ["rotor"])],
)
def test_the_examples_earn_what_the_manual_says(name, figures, whole):
    result = solved(json.loads((ROOT / "examples" / f"{name}.json").read_text()), time_limit=120)
    assert (result["status"], result["left_whole"], result["warnings"]) == ("optimal", whole, [])
    assert tuple(result["metrics"][metric] for metric in ("profit", "stations", "tools")) == figures
