"""What-if analyses: how variations are read, solved and compared."""

import copy
import random
import time

import pytest

from benchmarks.generator import generate
from schemas.common.errors import InvalidRequestError
from schemas.readers.json_document import as_bytes
from schemas.readers.request import load_request
from schemas.readers.sweeps import parse_sweep, with_sweeps
from schemas.readers.variations import varied
from schemas.wire.result import ResultSchema, plans_in
from service.reports.outputs import render
from tests.support.documents import assert_agrees_with_enumeration, assert_valid, base, hard, paper, solved, task
from tests.support.random_requests import random_rich_request
from tests.support.reports import output, rows_of, texts, workbook
from worker.solver.run import Run
from worker.solver.solve import solve
from worker.solver.what_if import WhatIf
from worker.solver_process import SolverProcess


def what_if(document, *variations):
    return document | {"analysis": "what_if", "variations": list(variations)}


def swept(document, *sweeps):
    return with_sweeps(document, list(map(parse_sweep, sweeps)))


@pytest.mark.parametrize("seed", range(25))
def test_each_variation_gets_the_answer_of_the_request_that_it_stands_for(seed):
    document, rng = random_rich_request(seed, most_tasks=4), random.Random(seed)
    first = document["instance"]["tasks"][0]["id"]
    dearer, roomier, pinned = (copy.deepcopy(document) for _ in range(3))
    for action in (action for each in dearer["instance"]["tasks"] for action in each["actions"].values()):
        action["revenue"] *= 2
    roomier["instance"]["max_stations"] = stations = rng.randint(1, 4)
    pinned["instance"]["tasks"][0]["required"] = True
    result = solved(
        what_if(
            document,
            {"name": "dearer", "tasks": [{"scale": {"revenue": 2}}]},
            {"name": "roomier", "instance": {"max_stations": stations}},
            {"name": "pinned", "tasks": [{"ids": [first], "set": {"required": True}}]},
        )
    )
    assert [each["name"] for each in result["variations"]] == ["dearer", "roomier", "pinned"]
    for expected, part in zip((document, dearer, roomier, pinned), (result, *result["variations"]), strict=True):
        assert_agrees_with_enumeration(expected, part)


def test_the_differences_are_from_the_request_as_posted():
    document = base(task("a", 6, 10), task("b", 6, 4, after_all=["a"]), station_cost=5)
    result = solved(
        what_if(
            document,
            {"name": "slower", "instance": {"cycle_time": 12}},
            {"name": "goal", "goals": [{"metric": "stations", "target": 0}]},
        )
    )
    slower, goal = (each["differences"] for each in result["variations"])
    assert (result["metrics"]["profit"], slower["metrics"]["profit"], slower["metrics"]["cycle_time"]) == (5, 4, 6)
    assert [(each["id"], each["change"]) for each in slower["changes"]] == [("b", "added")]
    assert (goal["metrics"]["stations"], [each["change"] for each in goal["changes"]]) == (-1, ["dropped"])


def test_a_variation_may_have_a_line_where_the_posted_request_has_none():
    document = swept(base(task("tube", 11, 3, required=True)), "cycle_time=9,12")
    result = solved(document)
    assert [each["status"] for each in (result, *result["variations"])] == ["infeasible", "infeasible", "optimal"]
    assert [each["differences"] for each in result["variations"]] == [None, None]
    assert "no line is possible" in texts(output("variations.svg", document, result))
    assert "What if" in workbook(output("plan.xlsx", document, result)).sheetnames
    assert b"cycle time 12" in output("report.html", document, result)
    assert [(row["plan"], row["station"]) for row in rows_of(output("plan.csv", document, result))] == [("2", "1")]
    assert "cycle time allowed 12" in texts(output("loads.svg", document, result, number=2))


def test_the_whole_is_optimal_only_when_every_part_is_proven():
    document = what_if(base(task("a", 1, 1)), {"name": "large", "instance": hard()["instance"]})
    result = solved(document, time_limit=1.5)
    assert (result["status"], result["own_status"], result["variations"][0]["status"]) == (
        "feasible",
        "optimal",
        "feasible",
    )
    assert_valid(varied(document, document["variations"][0]), result["variations"][0])


def test_a_longer_cycle_time_never_ends_with_less_profit():
    document = swept(generate(150, seed=4, tasks_per_station=2.2), "cycle_time=1001..1005")
    result = solved(document, time_limit=4)
    profits = [each["metrics"]["profit"] for each in (result, *result["variations"])]
    assert profits == sorted(profits)


def test_a_later_attempt_takes_up_every_variations_plan(monkeypatch):
    document = swept(paper("base"), "cycle_time=10,16", "layout")
    earlier = solved(document)
    monkeypatch.setattr(WhatIf, "_take_turn", lambda *_: None)
    again = ResultSchema().dump(solve(load_request(document), starts=plans_in(earlier)))
    assert [each["metrics"]["profit"] for each in again["variations"]] == [
        each["metrics"]["profit"] for each in earlier["variations"]
    ]


def test_a_change_reaches_spreads_and_every_products_own_figures():
    own = {"a": {"demand": 5, "actions": {"non_destructive": {"time": 6, "time_high": 7, "revenue": 2}}}, "b": {}}
    document = base(task("t", 3, 3, products=own), products=[{"id": "a"}, {"id": "b"}])
    before = copy.deepcopy(document)
    [scaled] = varied(document, {"name": "x", "tasks": [{"scale": {"time": 1.1, "demand": 2}}]})["instance"]["tasks"]
    assert (scaled["actions"]["non_destructive"], scaled["demand"]) == ({"time": 3.3, "revenue": 3}, 2)
    assert scaled["products"]["a"] == {
        "demand": 10,
        "actions": {"non_destructive": {"time": 6.6, "time_high": 7.7, "revenue": 2}},
    }
    [replaced] = varied(document, {"name": "x", "tasks": [{"set": {"time": 4}}]})["instance"]["tasks"]
    assert (replaced["actions"]["non_destructive"]["time"], replaced["products"]["a"]["actions"]) == (
        4,
        {"non_destructive": {"revenue": 2}},
    )
    assert document == before


@pytest.mark.parametrize(
    ("variation", "pointer", "words"),
    [
        ({}, "/variations/0", "changes nothing"),
        ({"instance": {"cycle_time": -1}}, "/variations/0/instance/cycle_time", "at least"),
        ({"instance": {"cycle": 3}}, "/variations/0/instance/cycle", "Did you mean 'cycle_time'"),
        ({"instance": {"cycle_time": None}}, "/variations/0/instance/cycle_time", "needs a cycle_time"),
        ({"instance": {"tasks": 3}, "tasks": [{"scale": {"time": 2}}]}, "/variations/0/instance/tasks", "one task"),
        ({"instance": {"units": {"time": "min"}}}, "/variations/0/instance/units", "cannot change the units"),
        (
            {"tasks": [{"set": {"time": 1e308}, "scale": {"time": 10}}, {"scale": {"time": 0}}]},
            "/variations/0",
            "/time",
        ),
        ({"goals": [{"metric": "proft"}]}, "/variations/0/goals/0/metric", "Did you mean"),
        ({"tasks": [{"ids": ["z"], "set": {"time": 1}}]}, "/variations/0/tasks/0/ids/0", "no task 'z'"),
        ({"tasks": [{"action": "destructive", "set": {"time": 1}}]}, "/variations/0/tasks/0/action", "None of these"),
        ({"tasks": [{"ids": ["a"]}]}, "/variations/0/tasks/0", "needs a value"),
        ({"tasks": [{"set": {"tme": 1}}]}, "/variations/0/tasks/0/set/tme", "Did you mean 'time'"),
        ({"tasks": [{"set": {"time": "x"}}]}, "/variations/0", "at /instance/tasks/0/actions/non_destructive/time"),
    ],
)
def test_a_faulty_variation_is_refused_at_its_place(variation, pointer, words):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(what_if(base(task("a")), {"name": "x"} | variation))
    [fault] = refusal.value.faults
    assert (fault.pointer, words in fault.detail) == (pointer, True)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"analysis": "what_if"}, "at least one variation"),
        ({"variations": [{"name": "x", "goals": []}]}, "only by the analysis what_if"),
        (what_if({}, *[{"name": "x", "goals": []}] * 2), "a name of its own"),
        (what_if({}, *[{"name": "x", "goals": []}] * 31), "may have 30"),
    ],
)
def test_the_list_of_variations_must_suit_the_analysis(fields, words):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(base(task("a")) | fields)
    assert words in refusal.value.faults[0].detail


@pytest.mark.parametrize(
    ("sweep", "names"),
    [
        ("cycle_time=120..180", [f"cycle time {time}" for time in range(120, 181, 10)]),
        ("cycle-time=8..13:2", ["cycle time 8", "cycle time 12", "cycle time 13"]),
        ("max_stations=2..4", ["most stations 2", "most stations 3", "most stations 4"]),
        ("prices=-10%,0%,+2.5%", ["prices -10%", "prices +2.5%"]),
        ("layout", ["layout u", "layout two-sided"]),
    ],
)
def test_a_sweep_stands_for_its_variations(sweep, names):
    assert [each.name for each in load_request(swept(base(task("a")), sweep)).variations] == names


@pytest.mark.parametrize(
    "sweep",
    [
        "cycle=3",
        "cycle_time",
        "cycle_time=9..3",
        "cycle_time=1..99:1",
        "prices=10",
        "layout=o",
        "cycle_time=" + "7" * 1000,
    ],
)
def test_an_unclear_sweep_is_refused(sweep):
    with pytest.raises(ValueError, match=r"\w"):
        parse_sweep(sweep)


def test_the_report_compares_them_in_one_table_and_one_chart():
    document = swept(paper("base"), "cycle_time=16", "layout=u")
    result = solved(document)
    [_, _, headings, *rows] = workbook(output("plan.xlsx", document, result))["What if"].values
    gain = result["variations"][0]["differences"]["metrics"]["profit"]
    assert (headings[:3], [row[0] for row in rows], rows[1][2]) == (
        ("Variation", "Profit", "Change"),
        ["As it is", "cycle time 16", "layout u"],
        gain,
    )
    assert {"As it is", "layout u", "9,178.9"} <= set(texts(output("variations.svg", document, result)))
    assert {row["leg"] for row in rows_of(output("plan.csv", document, result)) if row["plan"] == "2"} >= {"entry"}


def test_a_value_that_two_sweeps_share_is_tried_once_and_a_sweep_of_nothing_is_refused():
    assert len(swept(base(task("a")), "cycle_time=11,12", "cycle_time=12,13")["variations"]) == 3
    with pytest.raises(InvalidRequestError) as refusal:
        swept(base(task("a"), transport_cost=0), "cycle_time=10", "transport_cost=0")
    assert [fault.pointer for fault in refusal.value.faults] == ["/vary"]


def test_each_variation_has_its_own_warnings():
    document = swept(base(task("a", 11, 30), task("b", 3, 5)), "cycle_time=20", "costs=+10%")
    result = solved(document)
    assert [b"No station can do" in output("report.html", document, result, number=each) for each in (None, 1, 2)] == [
        True,
        False,
        True,
    ]
    assert "changes nothing" in result["variations"][1]["warnings"][-1]


def test_with_no_time_for_the_variations_the_request_keeps_its_plan_and_says_so():
    request = load_request(swept(hard(), "prices=+10%,+20%") | {"options": {"time_limit": 0.1}})
    result = ResultSchema().dump(solve(request, started=time.monotonic() - 1))
    assert [each["reason"] for each in result["variations"]] == [
        "The time limit ran out before this variation's turn."
    ] * 2
    assert "too little for a fair comparison" in result["warnings"][-2]
    assert "before the turn of 2 of the variations" in result["warnings"][-1]


def test_a_variation_that_would_be_set_up_past_the_limit_is_left_out_and_the_result_says_so(monkeypatch):
    now, set_up = [time.monotonic()], Run.__init__

    def slowly(*arguments):
        now[0] += 40
        set_up(*arguments)

    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(Run, "__init__", slowly)
    monkeypatch.setattr(WhatIf, "_take_turn", lambda *_: None)
    result = solve(load_request(swept(paper("base", time_limit=150), "cycle_time=14..19:1")))
    assert result.solve_seconds <= 150
    assert [each.evaluated is not None for each in result.variations] == [True] * 2 + [False] * 4
    assert any("before the turn of 4 of the variations" in each for each in result.warnings)


def test_time_is_held_back_to_report_every_plan(monkeypatch):
    now, reported = [time.monotonic()], set()

    def report(_progress, result):
        plans = {id(each.evaluated) for each in (result, *result.variations) if each.evaluated}
        now[0] += 10 * len(plans - reported)
        reported.update(plans)

    def use_up(_self, _part, _reports, turn):
        now[0] += turn.remaining + 1e-6

    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(WhatIf, "_take_turn", use_up)
    started = now[0]
    result = solve(load_request(swept(paper("base", time_limit=100), "cycle_time=14..19:1")), report)
    reported.clear()
    report(None, result)
    assert now[0] - started <= 100


def test_a_job_that_is_ended_before_its_first_report_says_so(monkeypatch):
    for name in ("_start", "_restart", "_send"):
        monkeypatch.setattr(SolverProcess, name, lambda *_: None)
    monkeypatch.setattr(SolverProcess, "_receive", lambda _self, latest, _until: latest)
    out_of_time = SolverProcess().solve(b"", -1, watch=lambda _: True).result
    cancelled = SolverProcess().solve(b"", 60, watch=lambda _: False).result
    assert (len(out_of_time["warnings"]), cancelled["warnings"]) == (1, [])


@pytest.mark.parametrize(("number", "names"), [(None, []), (2, ["cycle time 15"])])
def test_a_download_reads_only_the_variation_that_it_shows(monkeypatch, number, names):
    document, read = swept(paper("base"), "cycle_time=14,15,16"), []
    result = solved(document)
    monkeypatch.setattr("schemas.readers.request.varied", lambda *each: read.append(each[1]["name"]) or varied(*each))
    render("report.html", as_bytes(document), as_bytes(result), number)
    assert read == names
