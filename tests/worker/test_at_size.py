"""The search on hundreds of tasks, and the options that stop it."""

import random

import pytest

from benchmarks.generator import generate
from schemas.readers.request import load_request
from tests.support.documents import assert_valid, hard, solved
from worker.solver.solve import solve

SIZE = 300
NEVER_REACHED = 3600  # a time limit: these tests hang if the solve does not stop by itself


def with_loops(instance, rng):
    for task in instance["tasks"]:
        if "after_all" in task and rng.random() < 0.5:
            task["after_any"] = [*task.pop("after_all"), str(rng.randrange(SIZE))]


def with_pairs_kept_apart(instance, rng):
    instance["keep_apart"] = [
        [str(task), str(task + rng.randint(1, 20))] for task in rng.choices(range(SIZE - 20), k=2000)
    ]


def with_required_tasks_and_few_stations(instance, rng):
    instance["max_stations"] = 30
    for task in rng.sample(instance["tasks"], 15):
        task["required"] = True


def with_free_stations(instance, _rng):
    instance |= {"station_cost": 0, "max_stations": 25}


def in_other_units(instance, _rng):
    instance["cycle_time"] /= 60
    for name in ("station_cost", "transport_cost"):
        instance[name] *= 1000
    for action in (action for task in instance["tasks"] for action in task["actions"].values()):
        action |= {
            "time": action["time"] / 60,
            "revenue": 1000 * action.get("revenue", 0),
            "cost": 1000 * action["cost"],
        }


@pytest.mark.parametrize(
    "change",
    [with_loops, with_pairs_kept_apart, with_required_tasks_and_few_stations, with_free_stations, in_other_units],
)
def test_every_rule_is_kept_near_the_bound_with_tasks_in_any_order(change):
    document, rng = generate(SIZE, seed=2), random.Random(1)
    change(document["instance"], rng)
    rng.shuffle(document["instance"]["tasks"])
    result = solved(document, gap=0.08, time_limit=120)
    assert result["gap"] <= 0.08
    assert result["bound"] >= result["metrics"]["profit"]
    assert_valid(document, result)


def goals(*targets):
    document = generate(SIZE, seed=2)
    del document["instance"]["cycle_time"]
    return document | {"model": "gp", "goals": [{"metric": metric, "target": target} for metric, target in targets]}


def test_targets_taken_from_a_known_plan_are_all_met():
    known = solved(generate(SIZE, seed=2), gap=0.08)["metrics"]
    document = goals(("recycled", known["recycled"]), ("profit", 0.95 * known["profit"]), ("cycle_time", 1000))
    result = solved(document, gap=0.2, time_limit=120)
    assert [goal["achieved"] for goal in result["goals"]] == [True] * 3
    assert_valid(document, result)


def test_later_goals_get_their_turn_after_one_that_cannot_be_met_or_proven():
    document, stages = goals(("cycle_time", 1000), ("profit", 1e9), ("recycled", 1e9)), []
    result = solve(
        load_request(document | {"options": {"time_limit": 3}}), lambda progress, _: stages.append(progress.stage)
    )
    assert [outcome.proven for outcome in result.goals] == [True, False, False]
    assert {"goal 2: profit", "goal 3: recycled"} <= set(stages)


def test_patience_ends_a_solve_that_has_stopped_improving():
    result = solved(hard(), patience=0.2, time_limit=NEVER_REACHED)
    assert result["status"] == "feasible"
    assert_valid(hard(), result)


@pytest.mark.parametrize("engine", ["auto", "cbc"])
def test_a_plan_within_the_gap_is_not_called_optimal(engine):
    result = solved(hard(60), gap=0.5, time_limit=NEVER_REACHED, tie_break="recycled", engine=engine)
    assert (result["status"], result["efficient"]) == ("feasible", False)
    assert 0 < result["gap"] <= 0.5


def test_threads_past_the_operators_cap_are_lowered_with_a_warning():
    assert any("lowered to 1" in warning for warning in solved(hard(20), threads=8)["warnings"])
