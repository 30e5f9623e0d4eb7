"""Every path that can claim a proof, against enumeration and against the full model on CBC."""

import pytest

from benchmarks.generator import generate
from tests.support.documents import assert_agrees_with_enumeration, solved
from tests.support.random_requests import random_request
from worker.solver.engines import auto
from worker.solver.methods import shape_branching


@pytest.fixture(params=["exact_beam", "shapes by beam", "shapes by CBC"])
def one_way_to_prove(request, monkeypatch):
    monkeypatch.setattr(auto, "SHARES", {request.param.split()[0]: 1})
    if request.param == "shapes by beam":
        monkeypatch.setattr(shape_branching, "_EVEN_CROWDING", 1e9)
    if request.param == "shapes by CBC":
        # The beam still finds plans, but proves a shape only after CBC has had its turn.
        search = shape_branching.search_shape
        monkeypatch.setattr(shape_branching, "_EVEN_CROWDING", 1e-9)
        monkeypatch.setattr(shape_branching, "search_shape", lambda *given: search(*given) and given[4].width > 1000)


@pytest.mark.usefixtures("one_way_to_prove")
@pytest.mark.parametrize("first_seed", range(2000, 2100, 25))
def test_each_way_to_prove_agrees_with_enumeration(first_seed):
    for document in map(random_request, range(first_seed, first_seed + 25)):
        assert_agrees_with_enumeration(document, solved(document))


@pytest.mark.parametrize("seed", range(12))
def test_the_engines_prove_the_same_profit_beyond_the_reach_of_enumeration(seed):
    document = generate(14, seed, tasks_per_station=3 + seed % 3)
    auto_result, cbc_result = solved(document, engine="auto"), solved(document, engine="cbc")
    assert auto_result["status"] == cbc_result["status"] == "optimal"
    assert auto_result["metrics"]["profit"] == cbc_result["metrics"]["profit"]
