"""Every path that can claim a proof, against enumeration and against the full model on CBC."""

import math
from fractions import Fraction

import pytest

from benchmarks.generator import generate
from schemas.inputs.metric import Metric
from schemas.inputs.request import Options
from schemas.readers.request import load_request
from tests.support.documents import assert_agrees_with_enumeration, base, solved, task
from tests.support.random_requests import random_request
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.engines import auto
from worker.solver.engines.auto import AutoEngine
from worker.solver.methods.trees import shape_tree, shapes
from worker.solver.mip.selection import select
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline


@pytest.fixture(params=["exact_beam", "shapes by beam", "shapes by CBC", "counts"])
def one_way_to_prove(request, monkeypatch):
    monkeypatch.setattr(auto, "SHARES", {request.param.split()[0]: 1})
    if request.param == "counts":  # with one zone, only the tree of shapes is used
        monkeypatch.setattr(auto, "SHARES", {"counts": 1, "shapes": 0.001})
    if request.param == "shapes by beam":
        monkeypatch.setattr(shape_tree, "_EVEN_CROWDING", 1e9)
    if request.param == "shapes by CBC":
        # The beam still finds plans, but proves a shape only after CBC has had its turn.
        search = shapes.search_shape
        monkeypatch.setattr(shape_tree, "_EVEN_CROWDING", 1e-9)
        monkeypatch.setattr(shapes, "search_shape", lambda *given: search(*given) and given[4].width > 1000)


@pytest.mark.usefixtures("one_way_to_prove")
@pytest.mark.parametrize("seeds", quick_and_slow(range(2000, 2100), 18))
def test_each_way_to_prove_agrees_with_enumeration(seeds):
    for document in map(random_request, seeds):
        assert_agrees_with_enumeration(document, solved(document))


@pytest.mark.parametrize("seed", slow_after(6, range(12)))
def test_the_engines_prove_the_same_profit_beyond_the_reach_of_enumeration(seed):
    document = generate(14, seed, tasks_per_station=3 + seed % 3)
    auto_result, cbc_result = solved(document, engine="auto"), solved(document, engine="cbc")
    assert auto_result["status"] == cbc_result["status"] == "optimal"
    assert auto_result["metrics"]["profit"] == cbc_result["metrics"]["profit"]


@pytest.mark.parametrize("stations", [3, 33, 90])
def test_cbc_finds_a_selection_that_only_just_beats_the_cutoff(stations):
    """CBC tightens a cutoff by a share of itself, and then calls such a shape infeasible."""
    tasks = [task(str(number), 5, required=True) for number in range(2 * stations)]
    pool, forever = PlanPool(load_request(base(*tasks)).instance, Options()), Deadline(math.inf)
    subproblem = AutoEngine(pool, threads=1).subproblem(pool.reaching({Metric.STATIONS: Fraction(stations)}))
    shape = subproblem.shape._replace(fewest=(stations, 0, stations), most=(stations, 0, stations))
    prices = subproblem.relaxation.prices(subproblem.objective, shape, {}, forever)
    selection = select(subproblem.relaxation, subproblem.objective, prices, subproblem.cutoff, forever.within(60))
    assert selection.chosen is not None


@pytest.mark.parametrize("seed", range(4))
def test_the_two_trees_prove_the_same_profit_at_twenty_tasks(monkeypatch, seed):
    document, profits = generate(20, seed, tasks_per_station=4), []
    for each in document["instance"]["tasks"][2::5]:
        each["hazardous"] = True
    for tree in ("shapes", "counts"):
        monkeypatch.setattr(auto, "SHARES", {tree: 1, "beam": 0.1})
        result = solved(document)
        profits.append((result["status"], result["metrics"]["profit"]))
    assert profits[0] == profits[1] == ("optimal", profits[0][1])


@pytest.mark.parametrize(("layout", "removed"), [("straight", 2), ("u", 4)])
def test_a_group_that_cannot_share_a_station_rules_out_what_needs_all_of_it(layout, removed):
    """On a straight line, the task between the two members would have to be at their station too."""
    tasks = [task("a", 4, 1), task("b", 4, 1, after_all=["a"]), task("c", 4, 1, after_all=["b"])]
    request = load_request(base(*tasks, task("d", 1, 1, after_all=["c"]), keep_together=[["a", "c"]], layout=layout))
    assert PlanPool(request.instance, Options()).problem.possible_actions(10).sum() == removed
