"""The solver alone, on cases picked by hand."""

import subprocess
import sys

import pytest

from schemas.checking.checker import InvalidPlanError
from schemas.readers.request import load_request
from schemas.wire.result import ResultSchema
from tests.support.documents import assert_agrees_with_enumeration, assert_valid, base, hard, paper, solved, task
from tests.support.enumeration import best
from tests.support.random_requests import random_request
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.solve import solve

both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])


@both_engines
@pytest.mark.parametrize(
    ("document", "profit", "stations"),
    [
        pytest.param(base(task("a", 0.1, 5), task("b", 0.2, 5), cycle_time=0.3, station_cost=1), 9, 1, id="0.1 + 0.2"),
        pytest.param(
            base(task("a", 500_000_000, 5), task("b", 500_000_001, 5), cycle_time=10**9, station_cost=1),
            8,
            2,
            id="one tick too long",
        ),
        pytest.param(
            base(task("a", 1, 5, after_any=["b", "c"]), task("b", 1, 5, after_any=["a", "c"]), task("c", 1, -7)),
            3,
            1,
            id="two tasks cannot unlock each other",
        ),
        pytest.param(base(task("a", 11, 5), task("b", 1, 5, after_all=["a"]), transport_cost=1), -2, 0, id="too long"),
        pytest.param(base(task("a", 0, 5), task("b", 0, 5, hazardous=True), station_cost=1), 8, 2, id="no time at all"),
        pytest.param(
            base(task("a", 6, 9_000_000.01), task("b", 6, 9_000_000.02), task("c", 6, 9_000_000), max_stations=1),
            9_000_000.02,
            1,
            id="a cent in millions",
        ),
        pytest.param(
            base(
                {
                    "id": "a",
                    "demand": 1,
                    "weight": 1,
                    "actions": {
                        "non_destructive": {"time": 1, "revenue": 1.001},
                        "destructive": {"time": 10, "revenue": 1},
                    },
                },
                *(task(name, 10, -1e12) for name in "bcd"),
            ),
            1.001,
            1,
            id="a prohibitive cost hides no small gain",
        ),
    ],
)
def test_edge_cases_are_solved_exactly(engine, document, profit, stations):
    result = solved(document, engine=engine)
    assert (result["metrics"]["profit"], result["metrics"]["stations"]) == (profit, stations)
    assert_agrees_with_enumeration(document, result)


@both_engines
def test_a_lone_cycle_time_goal_gives_the_most_profitable_such_line(engine):
    result = solved(paper("gp") | {"goals": [{"metric": "cycle_time", "target": 12}]}, engine=engine)
    assert result["metrics"]["profit"] == 9178.9


@both_engines
def test_past_a_fuzzy_limit_it_still_gets_as_close_as_it_can(engine):
    result = solved(paper("fgp") | {"goals": [{"metric": "profit", "target": 90_000, "limit": 80_000}]}, engine=engine)
    [goal] = result["goals"]
    assert (goal["value"], goal["membership"], goal["proven"]) == (17894.9, 0, True)


@both_engines
def test_too_few_stations_is_proven_and_explained(engine):
    tasks = [task(name, 6, required=True) for name in "abc"]
    result = solved(base(*tasks, max_stations=2), engine=engine)
    assert result["status"] == "infeasible"
    assert "max_stations is 2" in result["reason"]


def test_the_result_shows_what_a_planner_reads_next():
    result = solved(base(task("a", 6, 20), task("b", 11, 20), station_cost=3, transport_cost=2))
    assert result["profit_breakdown"] == {
        "revenue": 20,
        "task_cost": 0,
        "transport_cost": 2,
        "station_cost": 3,
        "tool_cost": 0,
    }
    assert (result["pace"], result["idle_time"], result["line_efficiency"], result["not_removed"]) == (
        10,
        4,
        0.6,
        ["b"],
    )


def test_cbc_says_when_an_instance_is_beyond_it():
    document = hard(1000, engine="cbc", time_limit=600)
    result = solved(document)
    assert result["status"] == "feasible"
    assert any("beyond engine 'cbc'" in warning for warning in result["warnings"])
    assert_valid(document, result)


def test_cbc_stopped_on_time_claims_no_proof_and_no_false_bound():
    stopped, searched = solved(hard(60, engine="cbc", time_limit=1.5)), solved(hard(60, time_limit=1))
    assert stopped["status"] == "feasible"
    assert stopped["gap"] > 0
    assert stopped["bound"] >= searched["metrics"]["profit"]


@pytest.mark.parametrize("seed", range(1000, 1060))
def test_every_result_along_the_way_is_true(seed):
    document = random_request(seed)
    expected, reported = best(document), []
    reported.append(solve(load_request(document), lambda _progress, result: reported.append(result)))
    for result in reported:
        assert result.bound is None or result.bound >= expected["profit"]
        for outcome in result.goals:
            least = outcome.goal.metric.shortfall(expected[outcome.goal.metric], outcome.goal.target)
            assert not outcome.proven or outcome.shortfall in (0, least)
    assert_agrees_with_enumeration(document, ResultSchema().dump(reported[-1]))


def test_an_invalid_plan_never_gets_into_the_pool():
    request = load_request(base(task("a", 6, 5), task("b", 6, 5)))
    pool = PlanPool(request.instance, request.options)
    overloaded = pool.problem.empty_plan()
    overloaded.station[:] = 0
    with pytest.raises(InvalidPlanError):
        pool.offer(overloaded)
    assert pool.latest is None


def test_freeing_a_model_while_cffi_looks_up_a_function_does_not_deadlock():
    script = (
        "import gc; from worker.solver.runtime import cbc; gc.disable(); cbc.new_model()\n"
        "with cbc.ffi._lock: print(gc.collect())"
    )
    assert int(subprocess.check_output([sys.executable, "-c", script], timeout=60)) > 0


@both_engines
def test_a_goal_with_no_target_is_as_good_as_possible(engine):
    result = solved(
        paper("gp") | {"goals": [{"metric": "profit"}, {"metric": "cycle_time", "target": 12}]}, engine=engine
    )
    assert (result["status"], result["metrics"]["profit"]) == ("optimal", 17894.9)
    assert result["goals"][0] == {
        "metric": "profit",
        "target": None,
        "value": 17894.9,
        "shortfall": None,
        "achieved": True,
        "proven": True,
    }


def test_messages_give_a_parts_name_beside_its_id():
    tasks = task("1", 11, name="Tube"), task("2", 1, 5, name="Yoke", after_all=["1"])
    result = solved(base(*tasks) | {"import_notes": ["A column was not read."]})
    assert result["warnings"] == [
        "A column was not read.",
        "No station can do task '1' (Tube) within the cycle time of 10.",
    ]
    assert result["left_in"][1]["detail"] == "It comes after '1' (Tube), which stays in."
    assert "'2' (Yoke) comes after '1' (Tube)" in solved(base(tasks[0], tasks[1] | {"required": True}))["reason"]
