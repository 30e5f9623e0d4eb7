"""Named actions, alternatives and tools on products that are too large to enumerate."""

import random

import pytest

from benchmarks.generator import TOOLS, generate, generate_and_or, generate_with_free_tools, generate_with_tools
from tests.support.documents import assert_valid, solved
from tests.support.seeds import slow_after


def with_everything(size, seed):
    """An AND/OR graph beside a product with tools, under every rule of the shop floor."""
    rng, document = random.Random(seed), generate_with_tools(size // 3, seed, 4)
    instance, routes = document["instance"], generate_and_or(size - size // 3, seed, 4)["instance"]["tasks"]
    for task in routes:
        task["required"] = seed % 2 == 0
        for action in task["actions"].values():
            action.update(time=min(action["time"], 900), tools=rng.sample(TOOLS, rng.randint(0, 1)))
    instance["tasks"] += routes
    ids = [task["id"] for task in instance["tasks"]]
    near = [ids[start : start + 4] for start in rng.sample(range(size - 4), 8)]
    instance |= {
        "keep_together": [rng.sample(each, 2) for each in near[:4]],
        "keep_apart": [each[:2] for each in near[4:]],
    }
    for task in rng.sample(instance["tasks"][: size // 3], 4):
        task.update(rng.choice([{"earliest_station": rng.randint(2, 5)}, {"latest_station": rng.randint(3, 8)}]))
    return document


def with_every_load(document):
    rng, instance = random.Random(0), document["instance"]
    instance |= {"products": [{"id": "a", "share": 2}, {"id": "b"}], "max_workers": 2}
    unlocks = {earlier for task in instance["tasks"] for earlier in task.get("after_any", [])}
    for task in instance["tasks"]:
        own = {
            name: {"time": action["time"], "time_high": 1.1 * action["time"]}
            for name, action in task["actions"].items()
        }
        is_in_both = task["id"] in unlocks or task.get("yields") or rng.random() < 0.8
        task["products"] = {"a": {}} | ({"b": {"actions": own}} if is_in_both else {})
        for action in task["actions"].values():
            action["time_std"] = round(0.15 * action["time"], 1)
    return document


@pytest.mark.parametrize("varied", [dict, with_every_load], ids=["with plain loads", "with every kind of load"])
@pytest.mark.parametrize("seed", slow_after(1, range(2)))
def test_every_feature_at_once_gives_a_valid_plan_that_can_be_rebalanced(seed, varied):
    document = varied(with_everything(120, seed))
    today = solved(document, time_limit=1.5)
    assert_valid(document, today)
    assert today["metrics"]["profit"] >= 0.7 * today["bound"]

    document["instance"]["cycle_time"] = 990
    goals = [{"metric": "moves", "target": 25}, {"metric": "profit"}]
    document |= {"model": "gp", "goals": goals, "current_plan": today["stations"]}
    rebalanced = solved(document, time_limit=2)
    assert_valid(document, rebalanced)
    assert rebalanced["metrics"]["profit"] >= 0.7 * today["metrics"]["profit"]


@pytest.mark.parametrize(("make", "size"), [(generate_with_tools, 13), (generate_and_or, 30)])
@pytest.mark.parametrize("seed", slow_after(1, range(2)))
def test_the_engines_prove_the_same_profit(make, size, seed):
    results = [solved(make(size, seed, 5), engine=engine) for engine in ("auto", "cbc")]
    assert [each["status"] for each in results] == ["optimal"] * 2
    assert results[0]["metrics"]["profit"] == results[1]["metrics"]["profit"]


@pytest.mark.parametrize(("make", "gap"), [(generate_and_or, 0.05), (generate_with_tools, 0.12)])
def test_three_hundred_tasks_come_near_the_bound(make, gap):
    document = make(300, 1, 3)
    result = solved(document, gap=gap)
    assert result["gap"] <= gap
    assert_valid(document, result)


def test_free_tools_change_no_profit():
    plain, with_tools = (solved(make(30, 2, 4)) for make in (generate, generate_with_free_tools))
    assert (plain["status"], with_tools["status"]) == ("optimal", "optimal")
    assert with_tools["metrics"]["profit"] == plain["metrics"]["profit"]
    assert with_tools["metrics"]["tools"] > 0
