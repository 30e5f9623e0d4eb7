"""Volumes, quantities, condition, the kinds disposal and work, and divisible tasks."""

import copy
import json
from functools import reduce
from pathlib import Path

import pytest

from schemas.readers.sweeps import parse_sweep, with_sweeps
from tests.support.documents import ROOT, assert_agrees_with_enumeration, base, solved
from tests.support.random_plants import random_plant_request
from tests.support.seeds import quick_and_slow

EXAMPLES = json.loads((Path(__file__).parent / "plant-lines.json").read_text())


@pytest.mark.parametrize("engine", ["auto", "cbc"])
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["request"]["name"])
def test_lines_that_can_be_checked_by_hand(example, engine):
    result = solved(example["request"], engine=engine)
    assert result["status"] == "optimal"
    assert {name: result["metrics"][name] for name in example["best"]} == pytest.approx(example["best"], rel=1e-4)


@pytest.mark.parametrize(
    ("analysis", "engine", "seeds"),
    [
        *quick_and_slow(range(600), 40, "plan", "auto"),
        ("plan", "auto", [246, 468]),  # a conflict within the pieces of one task
        *quick_and_slow(range(1000, 1200), 5, "plan", "cbc"),
        *quick_and_slow(range(2000, 2060), 3, "priority_orders", "auto"),
        *quick_and_slow(range(3000, 3060), 3, "frontier", "auto"),
    ],
)
def test_seeded_requests_agree_with_enumeration(analysis, engine, seeds):
    for seed in seeds:
        document = random_plant_request(seed, analysis)
        result = solved(document, engine=engine)
        if not any("differ too much in scale" in warning for warning in result["warnings"]):
            assert_agrees_with_enumeration(document, result)


def battery_pack():
    return json.loads((ROOT / "examples/battery-pack.json").read_text())


def with_value_at(document, pointer, value):
    document = copy.deepcopy(document)
    *path, last = pointer.split("/")[1:]
    reduce(lambda holder, key: holder[int(key) if isinstance(holder, list) else key], path, document)[last] = value
    return document


def test_a_result_speaks_of_products_and_pieces():
    result = solved(battery_pack())
    assert (result["status"], result["warnings"], result["volume"]) == ("optimal", [], 500)
    assert result["capacity"] == pytest.approx(504_000 / result["metrics"]["cycle_time"])
    assert result["profit_per_product"] == pytest.approx(result["metrics"]["profit"] / 500)
    steps = {step["id"]: step for station in result["stations"] for step in station["tasks"]}
    assert (steps["module#3"]["piece_of"], steps["module#3"]["name"]) == ("module", "Module, 3 of 8")
    counts = {name: [steps[name]["pieces"][use] for use in ("reused", "recycled", "disposed")] for name in steps}
    assert [counts[name] for name in ("bms", "booster", "coolant")] == [[250, 250, 0], [150, 50, 0], [0, 0, 500]]


def test_every_setting_that_would_allow_a_better_action_does_allow_it():
    [better] = solved(battery_pack())["better_actions"]
    assert (better["id"], better["better_action"], better["reason"]) == ("plate", "non_destructive", "too_long")
    assert better["gain"] == pytest.approx(1000 * (0.65 * 38 - 4 - 0.65 * 7 * 0.95 * 1.4))
    assert len(better["allowed_by"]) == 3
    for remedy in better["allowed_by"]:
        result = solved(with_value_at(battery_pack(), remedy["pointer"], remedy["value"]))
        steps = [step for station in result["stations"] for step in station["tasks"] if step["id"].startswith("plate")]
        assert {step["action"] for step in steps} == {"non_destructive"}, remedy


@pytest.mark.parametrize(
    ("sweep", "pace", "profit"),
    [
        ("volume=+100%", 5, 200 * 2 * 0.5 * 3 - 2 * 20),
        ("volume=50", 20, 50 * 2 * 0.5 * 3 - 20),
        ("working_time=-50%", 5, 100 * 2 * 0.5 * 3 - 2 * 20),
        ("success_rate=0.9", 10, 100 * 2 * 0.9 * 3 - 20),
    ],
)
def test_what_if_varies_the_plants_figures_and_the_cycle_time_follows(sweep, pace, profit):
    reuse = {"non_destructive": {"time": 4, "revenue": 3, "success_rate": 0.5}}
    tasks = [{"id": name, "actions": reuse} for name in "ab"]
    document = base(*tasks, volume=100, working_time=1000, cycle_time=None, station_cost=20)
    [variation] = solved(with_sweeps(document, [parse_sweep(sweep)]))["variations"]
    assert (variation["pace"], variation["metrics"]["profit"]) == (pace, pytest.approx(profit))
