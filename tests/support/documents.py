"""Requests as JSON documents, and what the tests ask of results."""

import json
from pathlib import Path

import pytest

from benchmarks.generator import generate
from schemas.checker import check
from schemas.readers.request import load_request
from schemas.wire.result import ResultSchema, read_plan
from tests.support.enumeration import SIGN, best
from worker.solver.solve import solve

ROOT = Path(__file__).parents[2]
ALB = """\
<number of tasks>
3
<cycle time>
10
<order strength>
1,000
<task times>
1 6
2 5.5
3 4
<precedence relations>
1,2
2,3
<end>
"""


def paper(model, **options):
    return json.loads((ROOT / "examples" / f"paper-{model}.json").read_text()) | {"options": options}


def task(task_id, time=1, gain=0, **fields):
    return {"id": task_id, "demand": 1, "actions": {"non_destructive": {"time": time, "revenue": gain}}, **fields}


def base(*tasks, **instance):
    return {"model": "base", "instance": {"tasks": list(tasks), "cycle_time": 10, **instance}}


def hard(size=300, **options):
    """Too hard to prove, so that it runs until it is stopped."""
    return generate(size, seed=1, tasks_per_station=3) | {"options": options}


def solved(document, **options):
    """In this process, with no service."""
    return ResultSchema().dump(solve(load_request(document | {"options": document.get("options", {}) | options})))


def assert_valid(document, result):
    plan = read_plan(result["stations"])
    metrics = check(load_request(document).instance, plan)
    assert result["metrics"] == {name: float(getattr(metrics, name)) for name in SIGN}


def assert_agrees_with_enumeration(document, result):
    expected = best(document)
    if expected is None:
        assert (result["status"], result["stations"]) == ("infeasible", None)
        assert result["reason"]
        return
    assert (result["status"], result["efficient"], result["warnings"]) == ("optimal", True, [])
    assert {name: result["metrics"][name] for name in expected} == {
        name: float(value) for name, value in expected.items()
    }
    assert all(goal["proven"] for goal in result["goals"])
    if document["model"] == "base":
        assert (result["bound"], result["gap"]) == (pytest.approx(result["metrics"]["profit"]), 0)
    assert_valid(document, result)
