"""The searches that prove lines with changeovers or exposure, at sizes where their shortcuts matter."""

import random
from functools import cache

import pytest

from schemas.inputs.request import Options
from schemas.readers.request import load_request
from tests.support.documents import base, solved, task
from tests.support.methods import use_only
from tests.support.seeds import quick_and_slow
from worker.solver.bounds.sequence_cover import SequenceCover
from worker.solver.engines import base as base_engine
from worker.solver.methods import sequences
from worker.solver.methods.sequence_tasks import given_times, reduced, sequence_tasks
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.graph_builder import GraphBuilder

STATION_COST = 10


def line_with_changeovers(seed, is_classic):
    """Half of the tables have detours. A classic line requires every task, and gives each a setup of its own."""
    rng, size = random.Random(seed), 9
    labels = list(map(str, range(size if is_classic else rng.randint(3, 8))))
    density, times = rng.choice([0.15, 0.3]), rng.choice([range(1, 9), (0, 2, 5, 9), (4, 5, 6)])
    tasks = []
    for number in range(size):
        links = [str(earlier) for earlier in range(number) if rng.random() < density]
        kind = "after_any" if not is_classic and len(links) > 1 and rng.random() < 0.5 else "after_all"
        own = {"hazardous": seed % 3 == 0 and rng.random() < 0.3, "urgency": rng.choice([0, 0, 1, 2]), kind: links}
        own |= {"setup": str(number) if is_classic else rng.choice([*labels, None])}
        tasks.append(
            task(str(number), rng.choice(times), rng.randint(0, 12), required=is_classic or rng.random() < 0.2, **own)
        )
    used, spot = {each["setup"] for each in tasks} - {None}, {label: rng.randint(0, 4) for label in labels}

    def table(more):
        def time(one, other):
            return rng.choice([0, 1, 2, 7]) if seed % 2 else abs(spot[one] - spot[other]) + more

        return {one: {other: time(one, other) for other in sorted(used)} for one in sorted(used)}

    line = {"changeovers": table(0), "return_changeovers": table(rng.randint(0, 1))}
    return base(*tasks, cycle_time=rng.randint(16, 21), station_cost=STATION_COST, **line)


def stations_after(instance, done):
    """Every set of tasks that the next station can do in some order."""
    found, waiting = set(), [((), 0)]
    while waiting:
        steps, load = waiting.pop()
        ids, setups = {each["id"] for each in steps}, [each["setup"] for each in steps if each["setup"]]
        if (
            steps
            and load + (instance["return_changeovers"][setups[-1]][setups[0]] if setups else 0)
            <= instance["cycle_time"]
        ):
            found.add(frozenset(ids))
        for each in instance["tasks"]:
            met, options = done | ids, each.get("after_any")
            is_ready = met >= set(each.get("after_all", ())) and (not options or not met.isdisjoint(options))
            if is_ready and each["id"] not in met and (not steps or steps[0]["hazardous"] == each["hazardous"]):
                more = instance["changeovers"][setups[-1]][each["setup"]] if setups and each["setup"] else 0
                if (longer := load + more + each["actions"]["non_destructive"]["time"]) <= instance["cycle_time"]:
                    waiting.append(((*steps, each), longer))
    return found


def best_profit_and_exposure(instance):
    """The most profit, and the least exposure with that. It is None if no line is valid."""
    tasks = {each["id"]: each for each in instance["tasks"]}

    @cache
    def best_after(done):
        may_end = all(each["id"] in done for each in tasks.values() if each["required"])
        options = [(0, 0)] if may_end else []
        for station in stations_after(instance, done):
            if rest := best_after(done | station):
                revenue = sum(tasks[each]["actions"]["non_destructive"]["revenue"] for each in station)
                passing = sum(tasks[each]["urgency"] for each in tasks.keys() - done - station)
                options.append((rest[0] + revenue - STATION_COST, rest[1] - passing))
        return max(options, default=None)

    best = best_after(frozenset())
    return best and (best[0], -best[1])


def assert_is_best(document, **options):
    result, best = solved(document, **options), best_profit_and_exposure(document["instance"])
    assert result["status"] == ("optimal" if best else "infeasible")
    assert not best or result["metrics"]["profit"] == best[0]
    return result, best


@pytest.mark.parametrize("seeds", quick_and_slow(range(300), 4))
@pytest.mark.parametrize("backwards", [False, True])
def test_the_sequence_search_finds_the_fewest_stations_from_either_end(monkeypatch, backwards, seeds):
    """It starts narrow, so that most of its runs drop lines and must not count as proofs."""
    use_only(monkeypatch, {"sequences": 1})
    monkeypatch.setattr(base_engine, "greedy", lambda *_: None)
    monkeypatch.setattr(sequences, "_FIRST_WIDTH", 1)
    start = sequences.Sequences.__init__
    monkeypatch.setattr(
        sequences.Sequences, "__init__", lambda self, subproblem, _: start(self, subproblem, (backwards,))
    )
    for seed in seeds:
        assert_is_best(line_with_changeovers(seed, is_classic=True))


@pytest.mark.parametrize("seeds", quick_and_slow(range(100), 3))
def test_the_cover_gives_no_station_more_than_its_whole_size(seeds):
    gains = []
    for document in (line_with_changeovers(seed, is_classic=True) for seed in seeds):
        problem = PlanPool(load_request(document).instance, Options()).problem
        given = given_times(problem, problem.time[:, 0], problem.capacity({}))
        tasks = sequence_tasks(problem, given, reduced(given), GraphBuilder(problem).hash_key, backwards=False)
        cover = SequenceCover(tasks, problem.follows)
        plain = cover.sizing.sum()
        while cover.improve(Deadline(float("inf"))):
            pass
        gains.append(cover.sizing.sum() - plain)
        reached, waiting = set(), [frozenset()]
        while waiting:
            for station in stations_after(document["instance"], done := waiting.pop()):
                assert cover.sizing[problem.numbers(station)].sum() <= 1 + 1e-9
                if done | station not in reached:
                    reached.add(done | station)
                    waiting.append(done | station)
    assert max(gains) > 0.1


@pytest.mark.parametrize("seeds", quick_and_slow(range(200), 3))
@pytest.mark.parametrize("method", ["exact_beam", "shapes", "counts"])
def test_each_exact_beam_finds_the_most_profit(monkeypatch, method, seeds):
    use_only(monkeypatch, {method: 1})
    monkeypatch.setattr(base_engine, "greedy", lambda *_: None)
    for seed in seeds:
        assert_is_best(line_with_changeovers(seed, is_classic=False))


@pytest.mark.parametrize("seeds", quick_and_slow(range(200), 3))
@pytest.mark.parametrize("shares", [{"exact_beam": 1}, {"exposure_trial": 1e9, "exact_beam": 1}], ids=["beam", "trial"])
def test_the_least_exposure_at_the_most_profit(monkeypatch, shares, seeds):
    use_only(monkeypatch, shares)
    for seed in seeds:
        goals = [{"metric": "profit"}, {"metric": "exposure"}]
        result, best = assert_is_best(line_with_changeovers(seed, is_classic=False) | {"model": "gp", "goals": goals})
        assert not best or result["metrics"]["exposure"] == best[1]
