"""Listing selections and packing them, with every bound that it leans on. No heuristic may find the plans for it."""

import random
from collections import Counter

import numpy as np
import pytest

from benchmarks.kinds import KINDS
from schemas.inputs.metric import Metric
from schemas.readers.request import load_request
from tests.support.documents import base, solved, task
from tests.support.enumeration import best
from tests.support.methods import REQUESTS, claims_agree_with_enumeration, use_only, use_packing_alone
from tests.support.seeds import quick_and_slow
from worker.solver.aims.aim import Aim
from worker.solver.bounds.relaxation import Relaxation
from worker.solver.bounds.shape import Shape
from worker.solver.engines.auto import AutoEngine
from worker.solver.methods.trees.cores import Cores
from worker.solver.methods.trees.packers import Verdict
from worker.solver.methods.trees.packing import Packing, Packings
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline

FOREVER = Deadline(float("inf"))


@pytest.mark.parametrize("seeds", quick_and_slow(range(9, 400), 6))
@pytest.mark.parametrize("kind", REQUESTS)
def test_packing_agrees_with_enumeration(monkeypatch, kind, seeds):
    verdicts = use_packing_alone(monkeypatch)
    settled = [claims_agree_with_enumeration(REQUESTS[kind](seed)) for seed in seeds]
    assert sum(settled) >= 0.75 * len(seeds)
    assert verdicts[Verdict.FITS]


def tangled(seed):
    """Too large to enumerate, with OR lists that close loops, and with so little room that most selections fail."""
    rng = random.Random(seed)
    kind = rng.choice(["plain", "crew", "laws", "pairs", "limits", "and-or", "tools", "deviations", "workers"])
    document = KINDS[kind].generate(rng.randint(11, 15), seed, rng.choice([2, 2.5, 3.5]))
    tasks = document["instance"]["tasks"]
    for each in tasks[3:] if kind != "and-or" else ():
        if rng.random() < 0.3:
            each["after_any"] = list({rng.choice(tasks[:3])["id"], rng.choice(tasks)["id"]} - {each["id"]})
    return document


@pytest.mark.parametrize("seeds", quick_and_slow(range(1500), 6))
@pytest.mark.parametrize("has_cores", [False, True])
def test_packing_proves_what_the_exact_beam_does(monkeypatch, seeds, has_cores):
    def outcomes():
        results = [solved((with_cores if has_cores else tangled)(seed), time_limit=60) for seed in seeds]
        return {seed: (each["status"], each["metrics"]["profit"]) for seed, each in zip(seeds, results, strict=True)}

    use_only(monkeypatch, {"exact_beam": 1})
    expected = outcomes()
    verdicts, cores, rule_out = use_packing_alone(monkeypatch), [], Relaxation.rule_out
    monkeypatch.setattr(Relaxation, "rule_out", lambda *given: cores.append(given) or rule_out(*given))
    assert outcomes() == expected
    assert {status for status, _ in expected.values()} == {"optimal"}
    assert verdicts[Verdict.DOES_NOT_FIT] > len(seeds) / 4
    assert cores or not has_cores


def with_or_lists(seed):
    rng = random.Random(seed)
    ids = list("abcdefg")
    tasks = [task(name, rng.randint(3, 7), required=True, hazardous=rng.random() < 0.2) for name in ids]
    for number, each in enumerate(tasks[1:], 1):
        each["after_any"] = sorted({rng.choice(ids[:number]), *rng.sample(ids, rng.randint(1, 2))} - {each["id"]})
        each["after_all"] = rng.sample(ids[:number], rng.random() < 0.3)
    return base(*tasks, station_cost=1, keep_together=[rng.sample(ids, 2)] * (seed % 4 == 0))


@pytest.mark.parametrize("seeds", quick_and_slow(range(1500), 60))
@pytest.mark.parametrize("has_rules", [False, True])
def test_a_selection_fits_the_fewest_stations_and_no_fewer(seeds, has_rules):
    """With station limits it may not tell, since its own lines may have an empty station."""

    def fits(subproblem, stations):
        for hazardous in range(min(stations, subproblem.problem.zone.sum()) + 1):
            numbers = (stations - hazardous, hazardous, stations)
            packing = packing_of_every_task(subproblem, numbers)
            while (verdict := packing.attempt(FOREVER)) is Verdict.NOT_YET_KNOWN:
                pass
            if verdict is not Verdict.DOES_NOT_FIT:
                return verdict
        return Verdict.DOES_NOT_FIT

    verdicts = Counter()
    for seed in seeds:
        subproblem, expected = (
            subproblem_of(document := (with_rules if has_rules else with_or_lists)(seed)),
            best(document),
        )
        if not subproblem.possible[:, 0].all():  # a group that cannot share a station
            continue
        fewest = int(-expected["profit"]) if expected else 8
        unsure = [Verdict.CANNOT_TELL] * bool(subproblem.problem.rules.earliest.any())
        assert fits(subproblem, fewest - 1) in [Verdict.DOES_NOT_FIT, *unsure], seed
        if expected:
            verdicts[verdict := fits(subproblem, fewest)] += 1
            assert verdict in [Verdict.FITS, *unsure], seed
    assert verdicts[Verdict.FITS] > 10 * verdicts[Verdict.CANNOT_TELL]


def test_a_task_with_a_latest_station_does_not_give_way_to_a_longer_one():
    subproblem = subproblem_of(base(task("a", 5), task("b", 5, latest_station=1), task("c", 4, latest_station=1)))
    assert packing_of_every_task(subproblem, (2, 0, 2)).attempt(FOREVER) is Verdict.FITS


def with_rules(seed):
    rng, document = random.Random(-seed), with_or_lists(seed)
    tasks = document["instance"]["tasks"]
    for each in rng.sample(tasks, rng.choice([0, 1, 2, 3])):
        first = rng.randint(1, 5)
        limits = {"earliest_station": first, "latest_station": first + rng.randint(0, 2)}
        each |= dict(rng.sample(list(limits.items()), rng.randint(1, 2)))
    for each in tasks:
        each["actions"]["non_destructive"]["time"] -= rng.randint(0, 2)
    pairs = {tuple(sorted(rng.sample("abcdefg", 2))) for _ in range(rng.choice([0, 2, 6]))}
    pairs -= {tuple(sorted(group)) for group in document["instance"]["keep_together"]}
    document["instance"]["keep_apart"] = sorted(map(list, pairs))
    return document


def with_cores(seed):
    """Late tasks, and hazardous ones between clean ones, with a choice of actions."""
    rng, document = random.Random(seed), KINDS["limits"].generate(12, seed, 2.5)
    for each in document["instance"]["tasks"]:
        each["hazardous"] = rng.random() < 0.3
    for each in rng.sample(document["instance"]["tasks"], 3):
        each |= {"earliest_station": rng.randint(2, 4), "latest_station": rng.choice([4, 5, None])}
    document["instance"].pop("keep_together", None)
    return document


def packing_of_every_task(subproblem, stations):
    shape = Shape(subproblem.shape.segments, stations, stations)
    packings = Packings(subproblem, shape, (), ToolCharges.none(subproblem.objective))
    return Packing(packings, np.zeros(subproblem.problem.size, np.int64))


def subproblem_of(document):
    request = load_request(document)
    return AutoEngine(PlanPool(request.instance, request.options), threads=1).subproblem(Aim(Metric.PROFIT))


@pytest.mark.parametrize(("layout", "stations"), [("straight", 3), ("u", 2)])
def test_a_priced_load_holds_the_tasks_between_its_own(layout, stations):
    """The ends of the chain can share a station only on a U-line."""
    chain = [task("a", 5), task("b", 9, after_all=["a"]), task("c", 5, after_all=["b"], required=True)]
    subproblem = subproblem_of(base(*chain, layout=layout, station_cost=100))
    relaxation = subproblem.new_load_relaxation(subproblem.shape.segments, zones=(0, 1))
    prices = relaxation.prices(subproblem.objective, subproblem.shape, {}, FOREVER)
    assert prices.counts[-1] == pytest.approx(stations, abs=0.01)


@pytest.mark.parametrize(("stations", "can_be_done"), [(2, 0), (3, 2), (4, 3)])
def test_tasks_with_an_earliest_station_must_fit_the_stations_from_there_on(stations, can_be_done):
    late = [task(name, 5, 1, earliest_station=3) for name in "abc"]
    subproblem = subproblem_of(base(*late, task("x", 1), task("y", 1)))
    shape = Shape(subproblem.shape.segments, (stations, 0, stations), (stations, 0, stations))
    prices = subproblem.relaxation.prices(subproblem.objective, shape, {}, FOREVER)
    assert prices.chosen.sum(axis=(0, 2))[subproblem.problem.numbers("abc")].sum() == pytest.approx(can_be_done)


def test_a_packing_of_the_required_steps_may_break_an_or_list_on_a_line_whose_positions_count():
    tasks = [task("a", 4), task("b", 4), task("c", 4, required=True, after_any=["a", "b"]), task("d", 9, required=True)]
    request = load_request(base(*tasks, layout="two_sided"))
    subproblem = AutoEngine(PlanPool(request.instance, request.options), threads=1).subproblem(Aim(Metric.POSITIONS))
    refuted = [
        Cores(subproblem, Shape(subproblem.shape.segments, (count, 0, count), (count, 0, count))).refute_every_plan(
            1, FOREVER
        )
        for count in (1, 2)
    ]
    assert refuted == [True, False]
