"""Each rule, metric and analysis on 300 tasks. A known plan shows what can be reached."""

import random
from contextlib import suppress
from itertools import pairwise

import pytest

from benchmarks.generator import generate
from tests.support.documents import assert_valid, base, solved, task
from worker.solver.analyses import frontier
from worker.solver.analyses.archive import Archive


@pytest.fixture(scope="module")
def known():
    return solved(generate(300, seed=2), gap=0.08)


@pytest.fixture
def document():
    return generate(300, seed=2)


def given_time(check):
    """No proof ends these solves. On a slow machine they get more time, so that speed decides nothing."""

    def test(document, known):
        for seconds in (3, 10):
            with suppress(AssertionError):
                return check(generate(300, seed=2), known, seconds)
        return check(document, known, 40)

    return test


def tasks_of(document):
    return {task["id"]: task for task in document["instance"]["tasks"]}


def with_goals(document, *goals, **fields):
    return document | {
        "model": "gp",
        "goals": [{"metric": metric, "target": target} | fields for metric, target in goals],
    }


@pytest.mark.slow
def test_required_groups_and_pins_from_a_known_plan_are_kept_near_the_bound(document, known):
    rng, tasks = random.Random(1), tasks_of(document)
    crowded = [station for station in known["stations"] if len(station["tasks"]) > 2]
    groups = [[task["id"] for task in rng.sample(station["tasks"], 3)] for station in rng.sample(crowded, 12)]
    document["instance"]["keep_together"] = groups
    for station in rng.sample(known["stations"], 10):
        pin = {"earliest_station": station["number"], "latest_station": station["number"], "required": True}
        tasks[station["tasks"][0]["id"]] |= pin
    for group in groups[:6]:
        for member in group:
            tasks[member]["required"] = True
    result = solved(document, gap=0.1, time_limit=120)
    assert result["gap"] <= 0.1
    assert_valid(document, result)


def test_a_line_is_stretched_to_a_late_earliest_station(document):
    tasks_of(document)["299"] |= {"required": True, "earliest_station": 90}
    result = solved(document, gap=1, time_limit=120, patience=0.2)
    assert result["metrics"]["stations"] >= 90
    assert_valid(document, result)


def test_a_conflict_among_hundreds_of_requirements_is_narrowed_to_its_own(document):
    tasks = tasks_of(document)
    for each in tasks.values():
        each["required"] = True
    hazardous = next(name for name, task in tasks.items() if task.get("hazardous"))
    clean = next(name for name, task in tasks.items() if not task.get("hazardous"))
    document["instance"]["keep_together"] = [[clean, hazardous]]
    result = solved(document)
    assert (result["status"], "/instance/keep_together/0" in str(result["conflict"])) == ("infeasible", True)
    assert len(result["conflict"]) < 15


def test_targets_on_reuse_and_cost_from_a_known_plan_are_met(document, known):
    document = with_goals(
        document, *((name, known["metrics"][name]) for name in ("reused", "operating_cost", "stations"))
    )
    result = solved(document, gap=1, time_limit=120)
    assert [goal["achieved"] for goal in result["goals"]] == [True] * 3
    assert_valid(document, result)


@given_time
def test_weighted_goals_beat_the_most_profitable_line(document, known, seconds):
    wishes = {"profit": 1.1, "recycled": 1.4, "cycle_time": 0.8}
    del document["instance"]["cycle_time"]
    document = with_goals(
        document, *((name, round(known["metrics"][name] * wish)) for name, wish in wishes.items()), priority=1
    )
    result = solved(document, time_limit=seconds)
    assert sum(goal["weighted_shortfall"] for goal in result["goals"]) < sum(
        abs(wish - 1) / wish for wish in wishes.values()
    )
    assert_valid(document, result)


@given_time
def test_three_moves_gain_after_prices_change(document, known, seconds):
    rng = random.Random(1)
    for action in (action for each in tasks_of(document).values() for action in each["actions"].values()):
        action["revenue"] = round(action.get("revenue", 0) * rng.uniform(0.5, 1.6), 2)
    document = with_goals(document, ("moves", 3)) | {"current_plan": known["stations"]}
    result = solved(document, time_limit=seconds)
    assert (result["metrics"]["moves"], len(result["rebalance"]["changes"])) == (3, 3)
    assert result["rebalance"]["gains"]["profit"] > 0
    assert_valid(document, result)


@given_time
def test_an_overloaded_station_is_mended_in_a_few_moves(document, known, seconds):
    station = next(station for station in known["stations"][20:] if len(station["tasks"]) > 3)
    step = min(station["tasks"], key=lambda task: task["time"])
    tasks_of(document)[step["id"]]["actions"][step["action"]]["time"] += station["idle_time"] + 20
    document = with_goals(document, ("moves", 4)) | {"current_plan": known["stations"]}
    result = solved(document, time_limit=seconds)
    assert (result["rebalance"]["current_valid"], result["goals"][0]["achieved"]) == (False, True)


@given_time
def test_each_order_favours_its_first_goal(document, known, seconds):
    document = with_goals(document, ("profit", 1e6), ("recycled", 1e6)) | {"analysis": "priority_orders"}
    for_profit, for_mass = solved(document, time_limit=seconds)["scenarios"]
    assert for_profit["metrics"]["profit"] > for_mass["metrics"]["profit"]
    assert for_profit["metrics"]["recycled"] < for_mass["metrics"]["recycled"]
    assert (for_profit["status"], for_profit["line_number"], for_mass["line_number"]) == ("feasible", 1, 2)
    assert_valid(document, for_mass)


@pytest.mark.slow
@given_time
def test_a_frontier_too_large_to_prove_is_spread_and_says_so(document, known, seconds):
    document = with_goals(document, ("profit", None), ("recycled", None)) | {"analysis": "frontier"}
    result = solved(document, time_limit=2 * seconds)
    profits, masses = ([plan["metrics"][name] for plan in result["plans"]] for name in ("profit", "recycled"))
    assert (result["complete"], result["status"], len(profits) >= 6) == (False, "feasible", True)
    assert (profits, masses) == (sorted(set(profits), reverse=True), sorted(set(masses)))
    assert (result["ranges"]["profit"]["best"], result["ranges"]["recycled"]["worst"]) == (profits[0], masses[0])
    assert max(more - less for more, less in pairwise(profits)) < 0.5 * (profits[0] - profits[-1])
    for plan in result["plans"]:
        assert_valid(document, plan)


@pytest.mark.parametrize(
    "groups", [[list(range(1000))], [[task, task + 1] for task in range(999)]], ids=["one", "chain"]
)
def test_a_thousand_tasks_can_be_kept_together(groups):
    document = base(*(task(str(number), 1, 1) for number in range(1000)), cycle_time=1000, keep_together=groups)
    result = solved(document)
    assert (result["status"], result["metrics"]["profit"], result["metrics"]["stations"]) == ("optimal", 1000, 1)


def test_a_frontier_ends_at_the_gap_and_is_no_worse_than_today(document, known):
    document = with_goals(document, *((name, known["metrics"][name]) for name in ("profit", "recycled", "stations")))
    result = solved(document | {"analysis": "frontier", "current_plan": known}, gap=1, time_limit=3600)
    assert (result["complete"], [goal["achieved"] for goal in result["goals"]]) == (False, [True] * 3)


@pytest.mark.parametrize("slack", [0, 2])
def test_a_whole_line_can_be_pinned(document, known, slack):
    tasks = tasks_of(document)
    for station in known["stations"]:
        window = {"earliest_station": max(1, station["number"] - slack), "latest_station": station["number"] + slack}
        for step in station["tasks"]:
            tasks[step["id"]] |= window | {"required": True}
    result = solved(document, gap=0.1, time_limit=120)
    assert result["gap"] <= 0.1


def test_a_frontier_ends_at_least_as_good_as_every_plan_that_it_met(monkeypatch):
    names, met, offer = ("profit", "recycled", "stations"), [], Archive.keep
    monkeypatch.setattr(Archive, "keep", lambda archive, found: met.append(found.metrics) or offer(archive, found))
    document = with_goals(generate(80, seed=3), *((name, None) for name in names)) | {"analysis": "frontier"}
    result = solved(document, time_limit=3)
    shown = [[plan["metrics"][name] for name in names] for plan in result["plans"]]
    assert len(met) > len(shown) > 3
    for profit, recycled, stations in ([float(metrics[name]) for name in names] for metrics in met):
        assert any(each[0] >= profit and each[1] >= recycled and each[2] <= stations for each in shown)


def test_a_frontier_says_when_a_result_cannot_hold_all_its_plans(monkeypatch):
    monkeypatch.setattr(frontier, "_MOST_PLANS", 4)
    result = solved(
        with_goals(generate(12, seed=3), ("profit", None), ("stations", None), ("recycled", None))
        | {"analysis": "frontier"}
    )
    assert (len(result["plans"]), result["complete"]) == (4, False)
    assert "a result holds 4 plans" in result["warnings"][-1]
