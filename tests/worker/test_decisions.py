"""Shop-floor rules, weighted goals, rebalancing and the analyses, on small requests."""

import json

import pytest

from benchmarks.generator import generate
from schemas.readers.request import load_request
from schemas.wire.result import ResultSchema, plans_in
from tests.support.documents import ROOT, assert_agrees_with_enumeration, base, line, paper, solved, task
from tests.support.enumeration import frontier
from tests.support.random_requests import random_decision
from tests.support.seeds import quick_and_slow, slow_after
from worker.solver.solve import solve

both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])


@pytest.mark.parametrize(
    ("analysis", "engine", "seeds"),
    [
        *quick_and_slow(range(600), 50, "plan", "auto"),
        *quick_and_slow(range(50), 5, "plan", "cbc"),
        *quick_and_slow(range(100), 10, "priority_orders", "auto"),
        *quick_and_slow(range(10), 1, "priority_orders", "cbc"),
        *quick_and_slow(range(100), 10, "frontier", "auto"),
        *quick_and_slow(range(10), 1, "frontier", "cbc"),
    ],
)
def test_seeded_requests_agree_with_enumeration(analysis, engine, seeds):
    for seed in seeds:
        document = random_decision(seed, analysis)
        assert_agrees_with_enumeration(document, solved(document, engine=engine))


@pytest.mark.parametrize("seed", slow_after(1, range(3)))
def test_the_engines_prove_the_same_beyond_the_reach_of_enumeration(seed):
    document = generate(14, seed, tasks_per_station=4)
    today = solved(document)
    document["instance"] |= {"cycle_time": 900, "keep_together": [["3", "7"], ["8", "9"]]}
    document["instance"]["tasks"][5] |= {"earliest_station": 2, "latest_station": 3}
    goals = [("moves", 3, 1), ("profit", 9000, 2), ("reused", 4000, 2)]
    document |= {"model": "gp", "current_plan": today["stations"]}
    document["goals"] = [{"metric": name, "target": target, "priority": rank} for name, target, rank in goals]
    results = [solved(document, engine=engine) for engine in ("auto", "cbc")]
    assert [(each["status"], each["efficient"]) for each in results] == [("optimal", True)] * 2
    assert results[0]["goals"] == results[1]["goals"]


@both_engines
def test_weights_decide_between_goals_of_equal_priority(engine):
    def missed(**weights):
        goals = [goal | {"priority": 1, "weight": weights.get(goal["metric"], 1)} for goal in paper("gp")["goals"]]
        return [
            goal["metric"]
            for goal in solved(paper("gp") | {"goals": goals}, engine=engine)["goals"]
            if goal["shortfall"]
        ]

    # The three lines of Table 3 miss by 1/12, 1389.1/6000 and 290.5/1200.
    assert missed() == ["cycle_time"]
    assert missed(cycle_time=5) == ["profit"]
    assert missed(cycle_time=5, profit=2) == ["recycled"]


@both_engines
def test_a_pinned_task_can_need_stations_that_earn_nothing(engine):
    result = solved(
        base(task("a", 1, 50, earliest_station=3), task("b", 1, -1), task("c", 1, -2), task("d", 1, -9)), engine=engine
    )
    assert (result["metrics"]["profit"], result["metrics"]["stations"], result["not_removed"]) == (47, 3, ["d"])


@both_engines
def test_a_line_that_cannot_be_bettered_stays_as_it_is(engine):
    tasks = [task(name, 5, 10) for name in "abcd"]
    result = solved(base(*tasks, station_cost=1) | {"current_plan": line("d b | c a")}, engine=engine)
    assert (result["rebalance"]["changes"], result["rebalance"]["gains"]["profit"]) == ([], 0)


def test_the_first_result_is_no_worse_than_a_valid_current_plan():
    document, reported = generate(60, seed=3, tasks_per_station=3), []
    today = solved(document, gap=0.05)
    document |= {"current_plan": today, "options": {"time_limit": 0.001}}
    reported.append(solve(load_request(document), lambda _, result: reported.append(result)))
    assert all(ResultSchema().dump(each)["rebalance"]["gains"]["profit"] >= 0 for each in reported)


@both_engines
@pytest.mark.parametrize(
    ("document", "reason", "pointers"),
    [
        (
            base(task("tube", 10, required=True), task("other", required=True), cycle_time=9),
            "'tube' is required; 'tube' takes 10; the cycle time is 9",
            ["/tasks/0/required", "/cycle_time"],
        ),
        (
            base(task("lid"), task("cell", required=True, hazardous=True, after_all=["lid"], latest_station=1)),
            "'cell' is required; 'cell' must be at station 1 or earlier; 'cell' comes after 'lid'; "
            "'cell' is hazardous, so it shares no station with clean tasks",
            ["/tasks/1/required", "/tasks/1/latest_station", "/tasks/1/after_all/0", "/tasks/1/hazardous"],
        ),
        (
            base(task("a", required=True, earliest_station=2)),
            "'a' is required; 'a' must be at station 2 or later; no station may be empty",
            ["/tasks/0/required", "/tasks/0/earliest_station"],
        ),
    ],
)
def test_an_infeasible_request_names_its_conflict(engine, document, reason, pointers):
    result = solved(document, engine=engine)
    assert (result["status"], result["reason"]) == ("infeasible", f"These cannot all hold: {reason}.")
    assert [each["pointer"] for each in result["conflict"]] == [f"/instance{pointer}" for pointer in pointers]


def test_a_frontier_is_not_called_complete_while_a_point_is_missing():
    document, reported = paper("gp") | {"analysis": "frontier"}, []
    reported.append(solve(load_request(document), lambda _, result: reported.append(result)))
    assert reported[0].complete is False
    assert {len(result.plans) for result in reported if result.complete} == {len(frontier(document))}


def test_a_second_attempt_starts_with_every_plan_of_the_first():
    document = paper("gp") | {"analysis": "priority_orders"}
    first = solved(document)
    again = solve(load_request(document | {"options": {"time_limit": 0.001}}), starts=plans_in(first))
    scenarios = ResultSchema().dump(again)["scenarios"]
    assert [each["metrics"] for each in scenarios] == [each["metrics"] for each in first["scenarios"]]


@pytest.mark.parametrize("second", [{"metric": "profit", "target": 0}, {"metric": "cycle_time", "target": 15}])
def test_a_frontiers_own_plan_is_the_one_for_its_goals(second):
    document = paper("gp") | {"goals": [{"metric": "stations", "target": 5}, second]}
    result = solved(document | {"analysis": "frontier"})
    assert (result["metrics"], result["efficient"]) == (solved(document)["metrics"], True)


def test_a_goal_with_no_target_still_has_its_place_in_the_list():
    goals = [
        {"metric": "cycle_time"},
        {"metric": "profit", "target": 1},
        {"metric": "recycled", "target": 1, "priority": 1},
    ]
    assert [goal.priority for goal in load_request(paper("gp") | {"analysis": "frontier", "goals": goals}).goals] == [
        2,
        1,
    ]


def test_a_conflict_names_the_tasks_that_cannot_fill_the_stations_before_a_pinned_one():
    document = base(
        task("a", required=True, earliest_station=3),
        task("p", latest_station=1, hazardous=True),
        task("q", latest_station=1),
        task("x", after_all=["p", "q"]),
    )
    assert_agrees_with_enumeration(document, solved(document))
    assert "'b' takes 20" in solved(base(task("a", required=True, earliest_station=2), task("b", 20)))["reason"]


@both_engines
def test_no_proof_is_claimed_where_rounding_could_hide_a_goal(engine):
    tasks = [task(name, 6, required=True) for name in "ab"] + [task(name, 2, -1) for name in "cd"]
    goals = [{"metric": "stations", "target": 1, "priority": 1}, {"metric": "reused", "target": 1e15, "priority": 1}]
    result = solved(base(*tasks) | {"model": "gp", "goals": goals}, engine=engine, time_limit=1)
    assert (result["status"], [goal["proven"] for goal in result["goals"]]) == ("feasible", [False, False])
    assert "differ too much in scale" in result["warnings"][-1]


def test_the_television_earns_what_its_walk_through_says():
    document = json.loads((ROOT / "examples/crt-television.json").read_text())
    result = solved({"model": "base", "instance": document["instance"] | {"cycle_time": 140}})
    assert (result["status"], result["metrics"]["profit"], result["metrics"]["stations"]) == ("optimal", 7978, 7)
