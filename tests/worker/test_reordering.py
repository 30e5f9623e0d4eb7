"""Tidying the order within a station: no needless changeovers, and urgent steps early."""

import math
import random
from dataclasses import replace
from itertools import permutations, product

import pytest

from benchmarks.generator import generate
from schemas.checking.checker import violations
from schemas.checking.station_load import loads_of
from schemas.inputs.metric import Metric
from schemas.inputs.request import Options
from schemas.readers.request import load_request
from schemas.wire.result import read_plan
from tests.support.documents import assert_valid, base, line, solved, task
from tests.support.seeds import quick_and_slow
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.solve import solve
from worker.solver.tidying.reordering import reordered
from worker.solver.tidying.tidier import Tidier


def ids(result):
    return [" ".join(step["id"] for step in station["tasks"]) for station in result["stations"]]


def random_line(layout, seed):
    """An instance, and a plan whose first position has five steps. The order of the ids keeps every link."""
    rng, names, tasks = random.Random(f"{layout} {seed}"), "abcdef", []
    for index, name in enumerate(names):
        tasks.append(task(name, rng.randint(0, 5), urgency=rng.choice([0, 0, 0.1, 0.2, 0.3, 2])))
        if index and rng.random() < 0.35:
            tasks[-1]["after_all"] = [rng.choice(names[:index])]
        if index and rng.random() < 0.35:
            tasks[-1]["after_any"] = [rng.choice(names[:index]), rng.choice(names)]
        if rng.random() < 0.8:
            tasks[-1]["setup"] = rng.choice("xyz")
    instance = {"layout": layout, "cycle_time": 100}
    if layout != "two_sided" and rng.random() < 0.7:
        labels = sorted({each["setup"] for each in tasks if "setup" in each})
        for field in ("changeovers", "return_changeovers"):
            instance[field] = {one: {other: rng.choice([0, 0, 1, 3]) for other in labels} for one in labels}
    unlockers = {earlier for each in tasks for earlier in each.get("after_any", [])}
    if rng.random() < 0.4 and not (layout == "two_sided" and unlockers):
        instance["products"] = [{"id": "p"}, {"id": "q"}]
        for each in (each for each in tasks if each["id"] not in unlockers):
            each["products"] = {name: {} for name in rng.choice(["p", "q", "pq"])}
    steps = [{"id": name, "action": "non_destructive"} for name in names]
    stations = [{"tasks": steps[:5]}, {"tasks": steps[5:]}]
    if layout == "u":
        stations = [{"tasks": steps[:3] + [each | {"leg": "exit"} for each in steps[4:]]}, {"tasks": steps[3:4]}]
    elif layout == "two_sided":
        left = sorted(rng.sample(steps[:5], rng.randint(1, 4)), key=steps.index)
        sides = {"left": left, "right": [each for each in steps[:5] if each not in left]}
        stations = [{"tasks": own, "position": 1, "side": side} for side, own in sides.items()]
        stations.append({"tasks": steps[5:], "position": 2, "side": "left"})
    return load_request(base(*tasks, **instance)).instance, read_plan(stations)


def delay(instance, plan):
    return sum(at * instance.task[step.task].own_urgency for each in plan for at, step in enumerate(each.steps))


@pytest.mark.parametrize("seeds", quick_and_slow(range(300), 4))
@pytest.mark.parametrize("layout", ["straight", "u", "two_sided"])
def test_no_order_has_quicker_changeovers_or_earlier_urgent_steps(layout, seeds):
    for seed in seeds:
        instance, plan = random_line(layout, seed)
        pool = PlanPool(instance, Options())
        start = pool.offer(pool.problem.to_arrays(plan))
        tidied, hastened = (reordered(pool.problem, start, Deadline(at)) for at in (math.inf, 0))

        def keeps_the_loads(plan, instance=instance, start=start):
            return all(new <= old for new, old in zip(loads_of(instance, plan), start.metrics.loads, strict=True))

        def standing(plan, instance=instance):
            return loads_of(instance, plan) if instance.has_changeovers else [], delay(instance, plan)

        orders = product(*([replace(each, steps=steps) for steps in permutations(each.steps)] for each in start.plan))
        valid = [each for each in orders if not violations(instance, each) and keeps_the_loads(each)]
        assert (tidied.plan in valid, hastened.plan in valid) == (True, True), seed
        assert standing(tidied.plan) == min(map(standing, valid)), seed
        assert (tidied is start) == (standing(tidied.plan) == standing(start.plan)), seed


@pytest.mark.parametrize("engine", ["auto", "cbc"])
@pytest.mark.parametrize("layout", ["straight", "u", "two_sided"])
def test_a_full_station_isolates_before_it_undoes_the_lid(layout, engine):
    tasks = [task("lid", 4), task("label", 1), task("cover", 2), task("isolate", 3, after_all=["cover"], urgency=1)]
    document = base(*(each | {"required": True} for each in tasks), layout=layout, max_stations=1)
    assert ids(solved(document, engine=engine)) == ["cover isolate lid label"]


def test_an_urgent_step_waits_if_coming_first_would_add_a_changeover():
    tasks = [task("a", setup="top"), task("b", setup="bottom", urgency=1), task("c", setup="top", urgency=0.5)]
    times = {"changeovers": {"top": {"bottom": 1}, "bottom": {"top": 3}}, "return_changeovers": {"bottom": {"top": 0}}}
    result = solved(base(*(each | {"required": True} for each in tasks), max_stations=1, **times))
    assert (ids(result), result["metrics"]["cycle_time"]) == (["c a b"], 4)


def test_changeovers_are_not_added_to_fill_idle_time():
    tasks = [task(name, required=True, setup="top" if name in "ace" else "bottom") for name in "abcdef"]
    assert solved(base(*tasks, cycle_time=30, changeover_time=2, max_stations=1))["metrics"]["cycle_time"] == 10


def test_urgent_steps_come_early_on_a_long_line_with_no_time_to_tidy(monkeypatch):
    monkeypatch.setattr(Tidier, "_tidy", lambda *_: None)
    document = generate(1000, seed=1, tasks_per_station=8, links_per_task=0.01)
    for each in document["instance"]["tasks"][::3]:
        each["urgency"] = 2
    result = solved(document, gap=0.5)
    urgencies = [[int(step["id"]) % 3 == 0 for step in station["tasks"]] for station in result["stations"]]
    assert sum(any(each) and not all(each) for each in urgencies) > 50
    assert all(each == sorted(each, reverse=True) for each in urgencies)
    assert_valid(document, result)


def tidied_from(document, stations):
    """The solve begins with this plan, which nothing but tidying can improve."""
    return solve(load_request(document), starts=[read_plan(line(stations))]).evaluated


def test_evening_out_the_loads_gathers_the_setups():
    tasks = [task(name, 5, required=True, setup="top" if name in "aceg" else "bottom") for name in "abcdefgh"]
    document = base(*tasks, cycle_time=35, changeover_time=4, station_cost=1)
    assert list(tidied_from(document, "a c e b d | g f h").metrics.loads) == [20, 20]


def test_evening_out_the_loads_keeps_the_exposure():
    tasks = [task(name, 2, required=True, urgency=1 if name in "abcd" else 0) for name in "abcdef"]
    document = base(*tasks, station_cost=1) | {"options": {"tie_break": "exposure"}}
    tidied = tidied_from(document, "a b c d e | f")
    assert (list(tidied.metrics.loads), tidied.metrics[Metric.EXPOSURE]) == ([8, 4], 0)
