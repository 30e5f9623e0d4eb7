"""Uncertain times and demand, several products and parallel workers: what is refused, and what a line comes to."""

import random
from fractions import Fraction

import pytest

from schemas.common.errors import InvalidRequestError
from schemas.readers.request import load_proposal, load_request
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from tests.support.definitions import shares, timed_action
from tests.support.documents import base, line, task

TWO = [{"id": "small", "share": 3}, {"id": "large"}]


def timed(task_id, time, products=None, **spread):
    return {"id": task_id, "actions": {"non_destructive": {"time": time, **spread}}, "products": products}


def own(**action):
    return {"actions": {"non_destructive": action}}


def evaluated(document, stations, workers=()):
    stations = [
        station | {"workers": count} for station, count in zip(line(stations), [*workers, *[1] * 9], strict=False)
    ]
    return EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": stations})))


ACTION, ENTRY = "/instance/tasks/0/actions/non_destructive", "/instance/tasks/0/products/small"


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (base(timed("a", 4, time_std=1, time_high=5)), f"{ACTION}/time_std", "one kind of spread"),
        (base(timed("a", 4, time_low=5)), f"{ACTION}/time_low", "not be above the time, which is 4"),
        (base(timed("a", 4, time_high=3)), f"{ACTION}/time_high", "not be below the time"),
        (base(timed("a", 4, time_std=-1)), f"{ACTION}/time_std", "negative"),
        (base(timed("a", 4, time_std=1), confidence=1), "/instance/confidence", "must be below 1"),
        (base(timed("a", 4, time_std=1), confidence=1 - 1e-16), "/instance/confidence", "must be below 1"),
        (base(task("a"), confidence=95), "/instance/confidence", "not a percentage"),
        (base(task("a"), confidence=0.4), "/instance/confidence", "at least 0.5"),
        (base(task("a", demand_low=2)), "/instance/tasks/0/demand_low", "not be above the demand"),
        (base(timed("a", 1) | {"demand_high": 2}), "/instance/tasks/0/demand", "must be a demand beside it"),
        (base(task("a"), max_workers=0), "/instance/max_workers", "at least 1"),
        (base(task("a"), max_workers=51), "/instance/max_workers", "at most 50"),
        (base(task("a"), mix="mean"), "/instance/mix", "Unknown value"),
        (base(task("a"), products=[{"id": "x", "share": 0}]), "/instance/products/0/share", "above 0"),
        (base(task("a"), products=[{"id": 1}, {"id": "1"}]), "/instance/products/1/id", "Duplicate"),
        (base(task("a"), products=[{"id": n} for n in range(101)]), "/instance/products", "more than 100"),
        (base(task("a", products={"small": {}})), ENTRY, "does not list it"),
        (base(task("a", products={"smal": {}}), products=TWO), ENTRY[:-1], "Did you mean 'small'?"),
        (base(task("a", products={}), products=TWO), "/instance/tasks/0/products", "at least one product"),
        (base(task("a", products=["small"]), products=TWO), "/instance/tasks/0/products", "Must be an object"),
        (base(task("a", products={"small": 3}), products=TWO), ENTRY, "Must be an object"),
        (base(task("a", products={"small": {"hazardous": True}}), products=TWO), f"{ENTRY}/hazardous", "Unknown field"),
        (base(task("a", products={"small": own(time="3")}), products=TWO), f"{ENTRY}{ACTION[17:]}/time", "a number"),
        (base(task("a", products={"small": own(time_std=1)}), products=TWO), f"{ENTRY}{ACTION[17:]}/time", "beside it"),
        (base(timed("a", 1, {"small": own(revenue=3)}), products=TWO), f"{ENTRY}/demand", "needs a demand"),
        (
            base(task("a", products={"small": {"actions": {"destructive": {}}}}), products=TWO),
            f"{ENTRY}/actions/destructive",
            "has no action 'destructive'",
        ),
        (
            base(task("a", after_any=["b"]), task("b", products={"small": {}}), products=TWO),
            "/instance/tasks/0/after_any/0",
            "Task 'b' is not in 'large'",
        ),
        (
            base(task("a", splits="core"), task("b", yields=["core"], products={"small": {}}), products=TWO),
            "/instance/tasks/0/splits",
            "Task 'b' is not in 'large'",
        ),
        (base(timed("a", 10**12), timed("b", 0, time_std=1e-6)), "/instance/tasks", "18 digits"),
    ],
)
def test_bad_input_is_refused_at_its_place(document, pointer, words):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    [fault] = refusal.value.faults
    assert (fault.pointer, words in fault.detail) == (pointer, True), fault.detail


def test_the_stated_chances_agree_with_a_simulation():
    tasks = [
        timed("a", 4, {"small": {}, "large": own(time=6, time_std=1.5)}, time_std=1),
        timed("b", 4, time_std=0.5),
        timed("c", 15, time_std=3),
        timed("d", 3, {"large": {}}, time_std=2),
        timed("e", 9),
    ]
    document, rng, runs = base(*tasks, products=TWO, max_workers=2), random.Random(0), 40_000
    instance, result = document["instance"], evaluated(document, "a b | c d | e", workers=(1, 2))
    volume, on_time = shares(instance), []
    for product in rng.choices(list(volume), list(volume.values()), k=runs):
        actions = [timed_action(instance, each, "non_destructive", product) or {"time": 0} for each in tasks]
        a, b, c, d, e = (rng.gauss(each["time"], each.get("time_std", 0)) for each in actions)
        on_time.append((product, a + b <= 10, c + d <= 20, e <= 10))
    by_station = [sum(run[number] for run in on_time) / runs for number in (1, 2, 3)]
    assert [each["on_time_chance"] for each in result["stations"]] == pytest.approx(by_station, abs=0.006)
    assert result["on_time_chance"] == pytest.approx(sum(map(all, on_time)) / runs, abs=0.006)
    for product in result["products"]:
        its_runs = [all(run) for run in on_time if run[0] == product["id"]]
        assert product["on_time_chance"] == pytest.approx(sum(its_runs) / len(its_runs), abs=0.012)


@pytest.mark.parametrize(("cycle_time", "credibility"), [(3, 0), (6, 0.25), (8, 0.5), (11.2, 0.9), (12, 1)])
def test_for_fuzzy_times_the_chance_is_the_credibility_that_the_station_fits(cycle_time, credibility):
    document = base(timed("a", 5, time_low=1, time_high=6), timed("b", 3, time_high=6), cycle_time=cycle_time)
    result = evaluated(document, "a b")
    assert (result["on_time_chance"], result["valid"]) == (pytest.approx(credibility), credibility >= 0.9)
    assert [result["stations"][0][name] for name in ("mean_work", "safety_time", "load")] == [8, 3.2, 11.2]


def test_a_late_station_is_named_with_its_workers_product_and_safety_time():
    document = base(timed("a", 1, {"small": {}, "large": own(time=19, time_std=2)}), products=TWO)
    assert evaluated(document, "a", workers=[2])["violations"] == [
        "Station 1 has a load of 10.7816 for each of its 2 workers on 'large' with 1.2816 of safety time, "
        "over the cycle time of 10.",
        "Station 1 has 2 workers, and max_workers is 1.",
    ]


def test_a_product_takes_its_share_of_what_it_does_not_replace():
    shared = {"id": "a", "demand": 80, "weight": 2, "actions": {"destructive": {"time": 1, "revenue": 3, "cost": 40}}}
    entries = {"small": {}, "large": {"demand": 5, "weight": 4, "actions": {"destructive": {"cost": 1}}}}
    document = base(shared | {"products": entries}, task("b", 1, 7, products={"large": {}}), products=TWO)
    result = evaluated(document, "a* b")
    figures = [
        [each[name] for name in ("share", "revenue", "task_cost", "recycled", "reused")] for each in result["products"]
    ]
    assert figures == [[0.75, 360, 30, 120, 0], [0.25, 67, 1, 20, 1]]
    assert result["metrics"]["profit"] == 396


def test_a_price_for_the_whole_period_is_shared_too():
    rent = {"id": "a", "actions": {"destructive": {"time": 1, "revenue": 8, "revenue_per": "period"}}}
    result = evaluated(base(rent | {"products": {"small": {"weight": 1}, "large": {}}}, products=TWO), "a*")
    assert [each["revenue"] for each in result["products"]] == [6, 2]


def test_the_average_product_fits_though_one_product_does_not():
    document = base(timed("a", 8, {"small": {}, "large": own(time=14)}), products=TWO, mix="average")
    result = evaluated(document, "a")
    assert (result["valid"], result["stations"][0]["load"]) == (True, 9.5)
    assert [(each["largest_load"], each["on_time_chance"]) for each in result["products"]] == [(8, 1), (14, 0)]


def test_fuzzy_demand_is_worst_at_its_high_end_where_a_part_costs_a_fee():
    sold, dumped = (
        task(name, 1, price, demand=10, demand_low=2, demand_high=12) for name, price in (("a", 2), ("b", -1))
    )
    result = evaluated(base(sold, dumped, station_cost=1), "a b")
    assert result["metrics"]["profit"] == Fraction(17, 2) - 1
    assert result["demand_spans"]["profit"] == {"worst": 4 - 12 - 1, "best": 24 - 2 - 1}
    assert result["demand_spans"]["reused"] == {"worst": 4, "best": 24}


def test_a_result_with_every_field_can_be_posted_back():
    document = base(timed("a", 12, time_std=1), products=TWO, max_workers=2)
    first = evaluated(document, "a", workers=[2])
    assert EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": first}))) == first


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (base(task("a", 1, 1), confidence=0.95), "the confidence has no effect"),
        (base(task("a", 1, 1), mix="average"), "the mix has no effect"),
        (base(task("a", 1, 1, products={"small": {}}), products=TWO), "No task is in the product 'large'"),
    ],
)
def test_a_setting_that_has_no_effect_gets_a_warning(document, words):
    [warning] = evaluated(document, "a")["warnings"]
    assert words in warning
