"""Named actions, alternatives and tools, on small requests."""

import json
from dataclasses import dataclass, fields, replace
from pathlib import Path

import pytest

from benchmarks.generator import generate, generate_with_tools
from schemas.inputs.instance import Instance
from schemas.readers.request import load_request
from tests.support.documents import ROOT, assert_agrees_with_enumeration, base, solved, task, with_tools
from tests.support.random_requests import random_rich_request
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.engines import auto
from worker.solver.methods import portfolio, subproblem
from worker.solver.problem.properties import Property, properties_of
from worker.solver.solve import solve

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


@pytest.mark.parametrize(
    "shares",
    [{"shapes": 1}, {"shapes": 0.01, "counts": 1}, auto.SHARES],
    ids=["by shapes", "by counts", "by every method"],
)
@pytest.mark.parametrize("seeds", quick_and_slow(range(3000, 3080), 25))
def test_the_methods_for_large_products_agree_with_enumeration(monkeypatch, shares, seeds):
    monkeypatch.setattr(auto, "SHARES", shares)
    monkeypatch.setattr(portfolio, "FEW_TASKS", 0)
    for document in map(random_rich_request, seeds):
        if not any(each.get("required") for each in document["instance"]["tasks"]):  # a conflict needs quicker proofs
            assert_agrees_with_enumeration(document, solved(document))


@pytest.mark.parametrize("seed", slow_after(1, range(4)))
def test_column_generation_proves_the_same_profit_as_the_plain_relaxation(monkeypatch, seed):
    document = generate_with_tools(16, seed, 3 + seed)
    with_columns = solved(document)
    monkeypatch.setattr(subproblem, "_MOST_TASKS_PRICED", 0)
    without = solved(document)
    assert (with_columns["status"], without["status"]) == ("optimal", "optimal")
    assert with_columns["metrics"]["profit"] == without["metrics"]["profit"]


def test_a_field_that_nobody_has_listed_switches_every_shortcut_off():
    @dataclass(frozen=True)
    class Richer(Instance):
        novelty: int = 0

    request = load_request(generate(9, 1, 3))
    given = {field.name: getattr(request.instance, field.name) for field in fields(Instance)}
    assert Property.ZONES_IN_SEQUENCE in properties_of(Richer(**given))
    richer = Richer(**given, novelty=1)
    assert not properties_of(richer)
    plain, without_shortcuts = solve(request), solve(replace(request, instance=richer))
    assert (plain.status, plain.bound) == (without_shortcuts.status, without_shortcuts.bound)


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
