"""Branch, bound and remember, whose dominance rules and bounds must never cut off the shortest line."""

import random
from functools import cache
from itertools import combinations

import pytest

from schemas.inputs.metric import Metric
from schemas.inputs.request import Options
from schemas.readers.request import load_request
from tests.support.documents import base, task
from tests.support.seeds import quick_and_slow
from worker.solver.aims.aim import Aim
from worker.solver.engines.auto import AutoEngine
from worker.solver.methods.best_first import BestFirst
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import best_first


def classic(seed, size):
    """With many equal times and equal followers, since ties are where a dominance rule goes wrong."""
    rng = random.Random(seed)
    times, density = rng.choice([range(11), (3, 4, 5, 6), (2, 3, 3, 7), (4, 5)]), rng.choice([0.05, 0.2, 0.5])
    tasks = [
        task(
            str(number),
            rng.choice(times),
            required=True,
            hazardous=seed % 3 == 0 and rng.random() < 0.3,
            after_all=[str(earlier) for earlier in range(number) if rng.random() < density],
        )
        for number in range(size)
    ]
    return base(*tasks, cycle_time=rng.randint(10, 14))


def fewest_stations(instance):
    tasks = {each["id"]: each for each in instance["tasks"]}

    @cache
    def still_needed(left):
        loads = (frozenset(each) for count in range(1, len(left) + 1) for each in combinations(left, count))
        return min((1 + still_needed(left - load) for load in loads if can_come_next(load, left - load)), default=0)

    def can_come_next(load, later):
        own = [tasks[each] for each in load]
        fits = sum(each["actions"]["non_destructive"]["time"] for each in own) <= instance["cycle_time"]
        return (
            fits
            and len({each["hazardous"] for each in own}) == 1
            and all(later.isdisjoint(each["after_all"]) for each in own)
        )

    return still_needed(frozenset(tasks))


def searched(document, backwards):
    """By this one method, from one end of the line and with no plan to start from."""
    pool, aim = PlanPool(load_request(document).instance, Options()), Aim(Metric.STATIONS)
    method = BestFirst(subproblem := AutoEngine(pool, threads=1).subproblem(aim))
    while not subproblem.is_over and method.search_from(backwards, Deadline(float("inf"))):
        pass
    return subproblem.incumbent.metrics[Metric.STATIONS], pool.bound(aim)


@pytest.mark.parametrize("seeds", quick_and_slow(range(5000), 100))
def test_each_direction_finds_and_proves_the_fewest_stations(monkeypatch, seeds):
    monkeypatch.setattr(best_first, "_BYTES", 100_000)
    for seed in seeds:
        document = classic(seed, 5 + seed % 5)
        expected = fewest_stations(document["instance"])
        assert [searched(document, backwards) for backwards in (False, True)] == [(expected, expected)] * 2, seed


def test_both_directions_prove_the_same_on_larger_lines():
    for seed in range(40):
        document = classic(seed, 22)
        stations, bound = searched(document, backwards=False)
        assert searched(document, backwards=True) == (stations, bound) == (bound, bound), seed
