"""Uncertain times and demand, several products and parallel workers, on small requests."""

import json

import pytest

from benchmarks.kinds import KINDS
from benchmarks.load_generator import as_plain, with_one_worker, with_padded_times
from tests.support.documents import ROOT, assert_agrees_with_enumeration, assert_valid, base, solved, task, with_tools
from tests.support.random_loads import random_load_request
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.methods import subproblem

both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])


def normal(task_id, time, std, **fields):
    return {"id": task_id, "required": True, "actions": {"destructive": {"time": time, "time_std": std}}, **fields}


@pytest.mark.parametrize(
    ("analysis", "engine", "seeds"),
    [
        *quick_and_slow(range(2000), 40, "plan", "auto"),
        *quick_and_slow(range(400), 5, "plan", "cbc"),
        *quick_and_slow(range(150), 7, "priority_orders", "auto"),
        *quick_and_slow(range(150), 7, "frontier", "auto"),
        pytest.param("priority_orders", "cbc", range(30), marks=pytest.mark.slow),
        pytest.param("frontier", "cbc", range(30), marks=pytest.mark.slow),
    ],
)
def test_seeded_requests_agree_with_enumeration(analysis, engine, seeds):
    for seed in seeds:
        document = random_load_request(seed, analysis)
        assert_agrees_with_enumeration(document, solved(document, engine=engine))


@pytest.mark.parametrize("kind", ["products", "deviations"])
@pytest.mark.parametrize("seed", slow_after(1, range(3)))
def test_column_generation_proves_the_same_profit_as_the_plain_relaxation(monkeypatch, kind, seed):
    document = KINDS[kind].generate(20, seed, 3)
    with_columns = solved(document)
    monkeypatch.setattr(subproblem, "_MOST_TASKS_PRICED", 0)
    without = solved(document)
    assert (with_columns["status"], without["status"]) == ("optimal", "optimal")
    assert with_columns["metrics"]["profit"] == without["metrics"]["profit"]


@pytest.mark.parametrize("kind", ["products", "deviations", "workers"])
def test_the_engines_prove_the_same_profit(kind):
    results = [solved(KINDS[kind].generate(13, 1, 4), engine=engine) for engine in ("auto", "cbc")]
    assert [each["status"] for each in results] == ["optimal"] * 2
    assert results[0]["metrics"]["profit"] == results[1]["metrics"]["profit"]


@both_engines
@pytest.mark.parametrize(("cycle_time", "stations"), [(14.40776, 1), (14.407759999, 2)])
def test_whether_a_load_fits_is_decided_exactly(engine, cycle_time, stations):
    """The deviations pool to 5, and z is 1.281552."""
    document = base(normal("a", 4, 3), normal("b", 4, 4), cycle_time=cycle_time, station_cost=1)
    result = solved(document, engine=engine)
    assert (result["status"], result["metrics"]["stations"]) == ("optimal", stations)


@both_engines
def test_a_load_that_misses_by_less_than_floating_point_sees_is_never_offered(engine):
    """The second deviation adds 5e-19 to a load that would just fit."""
    document = base(normal("a", 1, 10**6), normal("b", 1, 1e-6), cycle_time=1_281_554, station_cost=1)
    result = solved(document, engine=engine, time_limit=10)
    assert (result["status"], result["metrics"]["stations"]) == ("optimal", 2)


def test_many_workers_share_a_load_that_does_not_divide():
    result = solved(base(task("long", 100, required=True), cycle_time=9.1, max_workers=12, station_cost=1))
    assert result["metrics"]["workers"] == 11
    assert 100 / 11 <= result["stations"][0]["load"] < 100 / 11 * 1.0001


@both_engines
@pytest.mark.parametrize("max_workers", [13, 50])
def test_the_least_cycle_time_is_found_though_a_tick_is_near_cbcs_tolerance(engine, max_workers):
    tasks = [task(name, time, required=True) for name, time in (("a", 1), ("c", 1), ("b", 4))]
    document = base(*tasks, cycle_time=None, max_workers=max_workers, station_cost=1)
    document |= {"model": "gp", "goals": [{"metric": "workers", "target": 8}, {"metric": "cycle_time"}]}
    result = solved(document, engine=engine)
    assert (result["status"], result["metrics"]["cycle_time"]) == ("optimal", 0.75)


def test_each_worker_needs_the_tools_but_a_product_needs_their_time_once():
    cut = with_tools(task("cut", 17, required=True), "saw")
    result = solved(base(cut, max_workers=3, station_cost=10, tools=[{"id": "saw", "cost": 4, "time": 3}]))
    assert [result["metrics"][name] for name in ("workers", "tools", "cycle_time", "profit")] == [2, 2, 10, -28]


def test_workers_that_cost_nothing_are_not_wasted():
    result = solved(base(task("a", 4, 1), task("b", 4, 1), task("c", 12, 1), max_workers=4), engine="cbc")
    assert (result["metrics"]["workers"], result["metrics"]["stations"]) == (2, 1)


def test_a_conflict_names_the_confidence_and_the_workers():
    result = solved(base(normal("rust", 19, 2), max_workers=2))
    assert result["reason"] == (
        "These cannot all hold: 'rust' is required; each station must finish in time with a confidence of 0.9; "
        "'rust' takes 19; the cycle time is 10, with 2 workers to a station at most."
    )


def test_a_part_left_in_says_on_which_product_it_takes_too_long():
    own = {"small": {}, "large": {"actions": {"non_destructive": {"time": 9, "time_high": 14}}}}
    [part] = solved(base(task("tube", 3, 5, products=own), products=[{"id": "small"}, {"id": "large"}]))["left_in"]
    assert part["detail"].startswith("It takes 13 on 'large' with its safety time, and the cycle time is 10.")


@pytest.mark.parametrize("mix", ["each", "average"])
def test_listing_products_and_replacing_nothing_changes_no_metric(mix):
    document = KINDS["equal-products"].generate(14, 3, 4)
    document["instance"]["mix"] = mix
    assert solved(document)["metrics"] == solved(as_plain(document))["metrics"]


def test_shares_of_any_precision_can_be_averaged():
    document = KINDS["average"].generate(14, 3, 4)
    for product, share in zip(document["instance"]["products"], (1 / 7, 0.8444218515250481, 1e-9), strict=True):
        product["share"] = share
    assert solved(document)["status"] == "optimal"


@pytest.mark.parametrize(("kind", "simpler"), [("deviations", with_padded_times), ("workers", with_one_worker)])
def test_pooling_and_further_workers_earn_more_than_the_simpler_line_can(kind, simpler):
    document = KINDS[kind].generate(25, 0, 5)
    assert solved(document, gap=0.01)["metrics"]["profit"] > solved(simpler(document))["bound"]


@pytest.mark.parametrize(("kind", "gap"), [("products", 0.1), ("deviations", 0.06), ("workers", 0.03)])
def test_three_hundred_tasks_come_near_the_bound(kind, gap):
    document = KINDS[kind].generate(300, 1, 3)
    result = solved(document, gap=gap)
    assert result["gap"] <= gap
    assert_valid(document, result)


@pytest.mark.parametrize(
    ("settings", "profit", "workers", "on_time"),
    [
        ({"confidence": 0.5}, 8925.28, 6, None),
        ({"confidence": 0.8}, 7615.28, 7, None),
        ({}, 6455.28, 7, 0.89),
        ({"confidence": 0.95}, 4865.28, 7, None),
        ({"confidence": 0.99, "max_workers": 2}, 5188.08, 7, None),
    ],
)
def test_the_two_televisions_earn_what_the_manual_says(settings, profit, workers, on_time):
    document = json.loads((ROOT / "examples/two-televisions.json").read_text())
    document["instance"] |= settings
    result = solved(document)
    assert (result["status"], result["metrics"]["profit"], result["metrics"]["workers"]) == ("optimal", profit, workers)
    assert on_time is None or result["on_time_chance"] == pytest.approx(on_time, abs=0.02)
