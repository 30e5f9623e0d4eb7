"""Requests as JSON documents, and what the tests ask of results."""

import json
from functools import partial
from pathlib import Path

import pytest

from benchmarks.generator import generate
from schemas.checking.checker import check
from schemas.inputs.metric import Metric
from schemas.readers.request import load_request
from schemas.wire.result import ResultSchema, read_plan
from tests.support.definitions import has_plain_loads
from tests.support.enumeration import best, best_by_order, frontier, has_a_plan
from worker.solver.solve import solve

ROOT = Path(__file__).parents[2]
_CHANGEOVERS = {"changeover_time", "changeovers", "return_changeovers"}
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


def with_tools(task, *tools):
    return task | {"actions": {name: action | {"tools": list(tools)} for name, action in task["actions"].items()}}


def base(*tasks, **instance):
    return {"model": "base", "instance": {"tasks": list(tasks), "cycle_time": 10, **instance}}


def line(text):
    """Stations are split by |, and a * marks a destructive action."""
    kinds = ("non_destructive", "destructive")
    return [
        {"tasks": [{"id": step.rstrip("*"), "action": kinds[step.endswith("*")]} for step in station.split()]}
        for station in text.split("|")
    ]


def hard(size=300, **options):
    """Too hard to prove, so that it runs until it is stopped."""
    return generate(size, seed=1, tasks_per_station=3) | {"options": options}


def solved(document, **options):
    """In this process, with no service."""
    return ResultSchema().dump(solve(load_request(document | {"options": document.get("options", {}) | options})))


def assert_valid(document, result):
    metrics = check(load_request(document).instance, read_plan(result["stations"]))
    assert result["metrics"] == {name: float(metrics[Metric(name)]) for name in result["metrics"]}


def assert_agrees_with_enumeration(document, result):
    assert not [warning for warning in result["warnings"] if "CBC" in warning]
    analysis = document.get("analysis", "plan")
    if analysis == "frontier":
        _assert_is_the_frontier(document, result)
    elif analysis == "priority_orders":
        expected = best_by_order(document)
        assert [tuple(scenario["order"]) for scenario in result["scenarios"]] == list(expected)
        for scenario, metrics in zip([result, *result["scenarios"]], [best(document), *expected.values()], strict=True):
            _assert_is_the_best(document, scenario, metrics)
    else:
        _assert_is_the_best(document, result, best(document))


def _reported(document, name, value):
    """A load with a safety time may be rounded up."""
    may_be_rounded = name == "cycle_time" and not has_plain_loads(document["instance"])
    return pytest.approx(float(value) * (1 + 5e-5), rel=5.001e-5) if may_be_rounded else float(value)


def _assert_is_the_best(document, result, expected):
    if expected is None:
        assert (result["status"], result["stations"]) == ("infeasible", None)
        _assert_is_a_least_conflict(document, result["conflict"])
        return
    assert (result["status"], result["efficient"]) == ("optimal", True)
    figures = result["metrics"] | {"imbalance": result["imbalance"]}
    assert {name: float(figures[name]) for name in expected} == {
        name: _reported(document, name, value) for name, value in expected.items()
    }
    assert all(goal["proven"] for goal in result["goals"])
    if document["model"] == "base":
        assert (result["bound"], result["gap"]) == (pytest.approx(result["metrics"]["profit"]), 0)
    assert_valid(document, result)


def _assert_is_the_frontier(document, result):
    names, expected = [goal["metric"] for goal in document["goals"]], frontier(document)
    points = [tuple(plan["metrics"][name] for name in names) for plan in result["plans"]]
    assert sorted(points) == [tuple(map(partial(_reported, document), names, point)) for point in sorted(expected)]
    assert (result["complete"], result["status"]) == (True, "optimal" if expected else "infeasible")
    for plan in result["plans"]:
        assert plan["efficient"]
        assert_valid(document, plan)


def _assert_is_a_least_conflict(document, conflict):
    """With only these requirements there is no plan, and with any one fewer there is."""
    pointers = {requirement["pointer"] for requirement in conflict}
    hazards = {pointer for pointer in pointers if pointer.endswith("/hazardous")}
    changeovers = pointers & {f"/instance/{field}" for field in _CHANGEOVERS}
    assert not has_a_plan(_keeping(document["instance"], pointers))
    for dropped in filter(None, [*({pointer} for pointer in pointers - hazards - changeovers), hazards, changeovers]):
        assert has_a_plan(_keeping(document["instance"], pointers - dropped)), dropped


def _keeping(instance, pointers):
    """Without money, which only slows the enumeration. A subassembly is named by the pointer to any mention of it."""

    def kept(holder, place, fields):
        return {field: holder[field] for field in fields if f"{place}/{field}" in pointers}

    def some_of(holder, place, field):
        return [each for index, each in enumerate(holder.get(field, [])) if f"{place}/{field}/{index}" in pointers]

    places = [(f"/instance/tasks/{index}", task) for index, task in enumerate(instance["tasks"])]
    named = {name for place, task in places for name in some_of(task, place, "yields")}
    named |= {name for place, task in places for name in kept(task, place, ["splits"]).values()}
    separates = any(pointer.endswith("/hazardous") for pointer in pointers)
    tasks = [
        {
            "id": task["id"],
            "actions": {name: action | {"revenue": 0, "cost": 0} for name, action in task["actions"].items()},
            "products": task.get("products"),
            "hazardous": separates and task.get("hazardous"),
            "after_all": some_of(task, place, "after_all"),
            "yields": [name for name in task.get("yields", []) if name in named],
        }
        | {field: task[field] for field in ("quantity", "divisible", "setup") if field in task}
        | kept(task, place, ("required", "after_any", "earliest_station", "latest_station", "side"))
        | (
            {}
            if "splits" not in task
            else {"splits": task["splits"]}
            if task["splits"] in named
            else {"required": False}
        )
        for place, task in places
    ]
    tools = [
        {"id": tool["id"]} | kept(tool, f"/instance/tools/{index}", ["time"])
        for index, tool in enumerate(instance.get("tools", []))
    ]
    groups = {field: some_of(instance, "/instance", field) for field in ("keep_apart", "keep_together")}
    loads = {field: instance[field] for field in ("products", "mix", "max_workers", "layout") if field in instance}
    if "/instance/volume" in pointers:
        loads |= {field: instance[field] for field in ("volume", "working_time")}
    if kept(instance, "/instance", instance.keys() & _CHANGEOVERS):
        loads |= {field: instance[field] for field in instance.keys() & _CHANGEOVERS}
    loads["confidence"] = instance.get("confidence", 0.9) if "/instance/confidence" in pointers else 0.5
    return (
        {"tasks": tasks, "tools": tools} | groups | loads | kept(instance, "/instance", ("cycle_time", "max_stations"))
    )
