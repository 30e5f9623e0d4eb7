"""Processes that divide a solve's methods and its packings, and pass on their proofs."""

import os

import pytest

from benchmarks.kinds import KINDS
from schemas.readers.request import load_request
from schemas.wire.result import ResultSchema
from tests.support.documents import assert_agrees_with_enumeration, hard
from tests.support.random_requests import random_decision
from tests.support.seeds import quick_and_slow
from worker.solver.engines import auto
from worker.solver.methods.portfolio import Portfolio
from worker.solver.methods.shares import Role
from worker.solver.solve import solve


def solved_on(threads, document, **options):
    options = document.get("options", {}) | {"threads": threads, "time_limit": 120} | options
    return ResultSchema().dump(solve(load_request(document | {"options": options}), most_threads=threads))


@pytest.mark.parametrize("kind", ["plain", "laws", "crew", "pairs"])
@pytest.mark.parametrize("seeds", quick_and_slow(range(3), 1))
def test_more_threads_prove_the_same_profit(kind, seeds):
    for seed in seeds:
        results = [solved_on(threads, KINDS[kind].generate(24, seed, 4)) for threads in (1, 2 + seed % 2)]
        assert {(each["status"], each["metrics"]["profit"]) for each in results} == {("optimal", results[0]["bound"])}


def test_a_helpers_proof_ends_the_solve(monkeypatch):
    monkeypatch.setattr(
        auto.AutoEngine, "_role", lambda engine: Role.ALL_METHODS if engine._process else Role.HEURISTICS
    )
    document = KINDS["plain"].generate(24, 0, 4)
    result = solved_on(2, document)
    assert (result["status"], result["efficient"], result["gap"]) == ("optimal", True, 0)


@pytest.mark.parametrize("analysis", ["plan", "priority_orders", "frontier"])
@pytest.mark.parametrize("seeds", quick_and_slow(range(12), 4))
def test_two_threads_agree_with_enumeration(monkeypatch, analysis, seeds):
    monkeypatch.setattr(auto, "FEW_TASKS", 0)
    for seed in seeds:
        assert_agrees_with_enumeration(document := random_decision(seed, analysis, 5), solved_on(2, document))


def test_a_helper_hands_over_its_plans(monkeypatch):
    monkeypatch.setattr(
        auto.AutoEngine, "_role", lambda engine: Role.HEURISTICS if engine._process else Role.ALL_METHODS
    )
    # The first process takes no step of its own.
    in_parent = os.getpid()
    monkeypatch.setattr(Portfolio, "step", lambda *given, step=Portfolio.step: os.getpid() == in_parent or step(*given))
    alone, helped = solved_on(1, hard(), time_limit=0.5), solved_on(2, hard(), gap=0.03)
    assert helped["gap"] <= 0.03 < alone["gap"]
