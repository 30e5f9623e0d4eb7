"""Every path that can claim a proof, against enumeration and against the full model on CBC."""

import math
import random
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from itertools import pairwise

import pytest

from benchmarks.generator import generate
from schemas.inputs.instance import Instance, Product, Tool
from schemas.inputs.metric import Metric
from schemas.inputs.request import Options
from schemas.readers.request import load_request
from tests.support.documents import assert_agrees_with_enumeration, base, solved, task
from tests.support.enumeration import best
from tests.support.methods import REQUESTS, claims_agree_with_enumeration, use_only
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.engines import base as base_engine
from worker.solver.engines.auto import AutoEngine
from worker.solver.engines.by_product import ByProduct
from worker.solver.methods.trees import shape_tree, shapes
from worker.solver.mip.selection import select
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.pool.proofs import Proofs
from worker.solver.problem.properties import Property, properties_of
from worker.solver.runtime.deadline import Deadline
from worker.solver.solve import solve


def use_one_way_to_prove(monkeypatch, way):
    use_only(monkeypatch, {way.split()[0]: 1})
    if way == "shapes by beam":
        monkeypatch.setattr(shape_tree, "_EVEN_CROWDING", 1e9)
    if way == "shapes by CBC":
        # The beam still finds plans, but proves a shape only after CBC has had its turn.
        search = shapes.search_shape
        monkeypatch.setattr(shape_tree, "_EVEN_CROWDING", 1e-9)
        monkeypatch.setattr(shapes, "search_shape", lambda *given: search(*given) and given[4].width > 1000)


@pytest.mark.parametrize("seeds", quick_and_slow(range(2000, 2100), 4))
@pytest.mark.parametrize("kind", REQUESTS)
@pytest.mark.parametrize("way", ["exact_beam", "shapes by beam", "shapes by CBC", "counts"])
def test_each_way_to_prove_agrees_with_enumeration(monkeypatch, way, kind, seeds):
    use_one_way_to_prove(monkeypatch, way)
    settled = [claims_agree_with_enumeration(REQUESTS[kind](seed)) for seed in seeds]
    assert sum(settled) >= len(seeds) / 2


def money_on_a_line(seed):
    return generate(12, seed, tasks_per_station=3)


def every_task_required(seed):
    """In a chain, which needs more stations than its times alone do."""
    rng, ids = random.Random(seed), list("abcdefghijklmn")
    links = {later: [earlier] for earlier, later in pairwise(ids)}
    return base(
        *(task(each, rng.randint(2, 7), required=True, after_all=links.get(each, [])) for each in ids), station_cost=1
    )


def every_task_with_a_setup(seed):
    document = every_task_required(seed)
    for each in document["instance"]["tasks"]:
        each["setup"] = each["id"]
    return document | {"instance": document["instance"] | {"changeover_time": 1}}


def exposure_after_stations(seed):
    tasks = [task(each, 4 + seed % 2, required=True, hazardous=True) for each in "abcd"]
    return base(*tasks) | {"model": "gp", "goals": [{"metric": "stations"}, {"metric": "exposure"}]}


def separate_products(seed):
    rng, tasks = random.Random(seed), []
    for product in "pq":
        for number in range(3):
            links = [f"{product}{number - 1}"] if number and rng.random() < 0.5 else []
            own = {"side": rng.choice(["left", "right", "either"]), "products": {product: {}}, "after_all": links}
            tasks.append(task(f"{product}{number}", rng.randint(0, 9), required=rng.random() < 0.9, **own))
    document = base(*tasks, layout="two_sided", products=[{"id": "p"}, {"id": "q"}], station_cost=1)
    return document | {"model": "gp", "goals": rng.sample([{"metric": "positions"}, {"metric": "stations"}], 2)}


@pytest.mark.parametrize("seeds", quick_and_slow(range(150), 5))
def test_separate_products_agree_with_enumeration(monkeypatch, seeds):
    use_only(monkeypatch, {"by_product": 1, "exact_beam": 0.001})
    monkeypatch.setattr(base_engine, "greedy", lambda *_: None)
    steps, step = [], ByProduct.step
    monkeypatch.setattr(ByProduct, "step", lambda *given: steps.append(1) or step(*given))
    for document in map(separate_products, seeds):
        assert_agrees_with_enumeration(document, solved(document))
    assert len(steps) > len(seeds)


def halve_the_bounds_of(monkeypatch, method):
    """Each bound that the method proves is made better for the proof by half of its size."""
    add = Proofs.add

    def halved(self, proof, plans):
        if proof.method == method and proof.bound is not None:
            proof = proof._replace(bound=proof.bound - proof.aim.metric.sign * abs(proof.bound) / 2)
        return add(self, proof, plans)

    monkeypatch.setattr(Proofs, "add", halved)


@pytest.mark.parametrize(
    ("method", "make"),
    [
        *((method, money_on_a_line) for method in ("exact_beam", "shapes", "counts", "full_model")),
        ("best_first", every_task_required),
        ("sequences", every_task_with_a_setup),
        ("exposure_trial", exposure_after_stations),
        ("by_product", separate_products),
    ],
)
def test_halving_the_bounds_of_a_method_fails_the_tests(monkeypatch, method, make):
    use_only(monkeypatch, {method: 1})
    halve_the_bounds_of(monkeypatch, method)
    with pytest.raises(RuntimeWarning, match=f"A checked plan beats a bound.*{method}"):
        list(map(solved, map(make, range(20))))


@pytest.mark.filterwarnings("ignore:A checked plan beats a bound")
def test_in_service_a_false_proof_is_withdrawn_and_the_plan_is_kept(monkeypatch):
    document = money_on_a_line(1)
    honest = solved(document)
    use_only(monkeypatch, {"exact_beam": 1})
    halve_the_bounds_of(monkeypatch, "exact_beam")
    result = solved(document, time_limit=1)
    assert (honest["status"], "proofs_withdrawn" in honest) == ("optimal", False)
    assert (result["status"], result["bound"], result["proofs_withdrawn"]) == ("feasible", None, True)
    assert result["metrics"]["profit"] == honest["metrics"]["profit"]
    assert any("'exact_beam' was wrong" in warning for warning in result["warnings"])


@pytest.mark.parametrize("engine", ["auto", "cbc"])
def test_cents_beside_a_huge_value_are_right_or_unproven(engine):
    parts = [(10, 1e12), (2, 0.02), (2, 0.06), (3, 0.05), (4, 0.04), (6, 0.01), (6, 0.03)]
    document = base(*(task(str(number), *part) for number, part in enumerate(parts)), max_stations=2)
    result, optimum = solved(document, engine=engine, time_limit=2), float(best(document)["profit"])
    assert result["status"] != "optimal" or result["metrics"]["profit"] == optimum
    assert result["bound"] >= optimum


@dataclass(frozen=True)
class RicherInstance(Instance):
    novelty: int = 0


@dataclass(frozen=True)
class RicherTool(Tool):
    novelty: int = 0


@dataclass(frozen=True)
class RicherProduct(Product):
    novelty: int = 0


@pytest.mark.parametrize(
    "enrich",
    [
        lambda given, novelty: RicherInstance(**given, novelty=novelty),
        lambda given, novelty: Instance(**given | {"tools": (RicherTool("saw", novelty=novelty),)}),
        lambda given, novelty: Instance(**given | {"products": (RicherProduct("p", novelty=novelty),)}),
    ],
    ids=["instance", "tool", "product"],
)
def test_a_field_that_nobody_has_listed_switches_every_shortcut_off(enrich):
    request = load_request(
        base(task("a", 6, 3, products={"p": {}}), task("b", 6, 2, products={"p": {}}), products=[{"id": "p"}])
    )
    given = {field.name: getattr(request.instance, field.name) for field in fields(Instance)}
    assert Property.ZONES_IN_SEQUENCE in properties_of(enrich(given, 0))
    assert not properties_of(enrich(given, 1))
    plain, without_shortcuts = solve(request), solve(replace(request, instance=enrich(given, 1)))
    assert (plain.status, plain.bound) == (without_shortcuts.status, without_shortcuts.bound)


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
        use_only(monkeypatch, {tree: 1, "beam": 0.1})
        result = solved(document)
        profits.append((result["status"], result["metrics"]["profit"]))
    assert profits[0] == profits[1] == ("optimal", profits[0][1])


@pytest.mark.parametrize(("layout", "removed"), [("straight", 2), ("u", 4)])
def test_a_group_that_cannot_share_a_station_rules_out_what_needs_all_of_it(layout, removed):
    """On a straight line, the task between the two members would have to be at their station too."""
    tasks = [task("a", 4, 1), task("b", 4, 1, after_all=["a"]), task("c", 4, 1, after_all=["b"])]
    request = load_request(base(*tasks, task("d", 1, 1, after_all=["c"]), keep_together=[["a", "c"]], layout=layout))
    assert PlanPool(request.instance, Options()).problem.possible_actions(10).sum() == removed
