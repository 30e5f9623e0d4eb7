"""U-shaped, two-sided and parallel lines."""

import pytest

from benchmarks.kinds import KINDS
from benchmarks.layout_generator import as_straight, on_layout
from schemas.inputs.request import Options
from schemas.readers.any_file import read_file
from schemas.readers.request import load_request
from schemas.readers.tables.dialect import Dialect
from schemas.wire.result import read_plan
from tests.support.documents import ROOT, assert_agrees_with_enumeration, assert_valid, base, line, solved, task
from tests.support.random_layouts import random_layout_request
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.problem.folding import folded
from worker.solver.problem.pairing import paired

both_engines = pytest.mark.parametrize("engine", ["auto", "cbc"])
each_layout = pytest.mark.parametrize("layout", ["u", "two_sided", "parallel"])


def must(task_id, time, *after, **fields):
    return task(task_id, time, required=True, after_all=list(after), **fields)


def shortest(*tasks, **instance):
    goals = [{"metric": "positions"}, {"metric": "stations"}]
    return base(*tasks, layout="two_sided", **instance) | {"model": "gp", "goals": goals}


def assert_agrees_unless_blurred(document, result):
    if not any("differ too much in scale" in warning for warning in result["warnings"]):
        assert_agrees_with_enumeration(document, result)


@each_layout
@pytest.mark.parametrize(
    ("analysis", "engine", "seeds", "most_tasks"),
    [
        ("plan", "auto", range(12), 4),
        ("plan", "cbc", range(3), 4),
        ("priority_orders", "auto", range(2), 4),
        ("frontier", "auto", range(2), 4),
        pytest.param("plan", "auto", range(12, 30), 4, marks=pytest.mark.slow),
        pytest.param("plan", "auto", range(30, 600), 5, marks=pytest.mark.slow),
        pytest.param("plan", "cbc", range(3, 300), 4, marks=pytest.mark.slow),
        pytest.param("priority_orders", "auto", range(2, 60), 4, marks=pytest.mark.slow),
        pytest.param("frontier", "auto", range(2, 60), 4, marks=pytest.mark.slow),
        pytest.param("frontier", "cbc", range(20), 4, marks=pytest.mark.slow),
    ],
)
def test_seeded_requests_agree_with_enumeration(layout, analysis, engine, seeds, most_tasks):
    for seed in seeds:
        document = random_layout_request(layout, seed, analysis, most_tasks)
        assert_agrees_unless_blurred(document, solved(document, engine=engine))


@pytest.mark.parametrize(("kind", "size"), [("u", 12), ("two-sided", 8), ("parallel", 14)])
def test_the_engines_prove_the_same_profit(kind, size):
    results = [solved(KINDS[kind].generate(size, 1, 4), engine=engine) for engine in ("auto", "cbc")]
    assert [each["status"] for each in results] == ["optimal"] * 2
    assert results[0]["metrics"]["profit"] == results[1]["metrics"]["profit"]


@both_engines
def test_a_u_line_uses_its_exit_leg_only_where_it_must(engine):
    tasks = [must("a", 6), must("b", 10, "a"), must("c", 4, "b")]
    stations = solved(base(*tasks, layout="u", station_cost=1), engine=engine)["stations"]
    assert [[(step["id"], step["leg"]) for step in each["tasks"]] for each in stations] == [
        [("a", "entry"), ("c", "exit")],
        [("b", "entry")],
    ]


@both_engines
def test_a_group_can_span_both_legs_around_a_task_that_does_not_fit_beside_it(engine):
    document = base(must("a", 4), must("b", 9, "a"), must("c", 4, "b"), keep_together=[["a", "c"]])
    assert solved(document, engine=engine)["status"] == "infeasible"
    assert solved(on_layout("u", document), engine=engine)["metrics"]["stations"] == 2


@both_engines
def test_the_order_within_a_side_is_part_of_the_search(engine):
    """The left side must do the short task first, or the right one waits too long."""
    tasks = [must("long", 8, side="left"), must("short", 2, side="left"), must("other", 8, "short", side="right")]
    result = solved(shortest(*tasks), engine=engine)
    left, right = result["stations"]
    assert ([step["id"] for step in left["tasks"]], right["waiting_time"], right["load"]) == (["short", "long"], 2, 10)


def test_a_conflict_names_the_sides_and_the_neighbours():
    sides = solved(base(must("a", 1, side="left"), must("b", 1, side="right"), layout="two_sided", max_stations=1))
    assert "'a' must be done on the left; 'b' must be done on the right; max_stations is 1" in sides["reason"]
    tasks = [must("a", 1, products={"x": {}}), must("b", 1, products={"z": {}})]
    lines = solved(base(*tasks, layout="parallel", max_stations=1, products=[{"id": each} for each in "xyz"]))
    assert lines["reason"].endswith("max_stations is 1; a station can serve only two neighbouring lines.")


def _shortened(document, stations, shorten):
    pool = PlanPool(load_request(document).instance, Options())
    plan = pool.offer(shorten(pool.problem, pool.problem.to_arrays(read_plan(stations)))).plan
    return [" ".join(step.task for step in station.steps) for station in plan], plan


def test_folding_joins_the_most_nested_pairs_of_stations():
    names, times = "abcdef", (3, 9, 6, 8, 4, 7)
    tasks = [must(name, time, *names[:index][-1:]) for index, (name, time) in enumerate(zip(names, times, strict=True))]
    stations, _ = _shortened(base(*tasks, layout="u"), line("|".join(names)), lambda *plan: folded(*plan, capacity=10))
    assert stations == ["a f", "b", "c e", "d"]


def test_pairing_sets_stations_opposite_each_other_only_if_neither_needs_the_other():
    tasks = [must("a", 9, side="left"), must("b", 9, "a"), must("c", 9, side="left"), must("d", 9, hazardous=True)]
    stations = [each | {"position": at, "side": "left"} for at, each in enumerate(line("a | b | c | d"), 1)]
    names, plan = _shortened(shortest(*tasks), stations, paired)
    assert (names, [station.position for station in plan]) == (["a", "c", "b", "d"], [1, 2, 2, 3])


def test_two_parallel_lines_earn_what_one_straight_line_does_on_both_products():
    document = KINDS["two-parallel"].generate(24, 0, 4)
    results = [solved(each) for each in (document, as_straight(document))]
    assert [each["status"] for each in results] == ["optimal"] * 2
    assert results[0]["metrics"] == results[1]["metrics"]


@pytest.mark.parametrize(("kind", "gap"), [("u", 0.03), ("two-sided", 0.04), ("parallel", 0.06)])
def test_three_hundred_tasks_come_near_the_bound(kind, gap):
    document = KINDS[kind].generate(300, 1, 3)
    result = solved(document, gap=gap)
    assert result["gap"] <= gap
    assert_valid(document, result)


@pytest.mark.parametrize("kind", ["everything-u", "everything-two-sided"])
@pytest.mark.parametrize("size", [100, pytest.param(300, marks=pytest.mark.slow)])
def test_many_features_at_once_can_be_solved_and_then_kept_as_they_are(kind, size):
    document = KINDS[kind].generate(size, 2, 4)
    result = solved(document, gap=0.3)
    assert result["gap"] <= 0.3
    assert_valid(document, result)
    again = solved(document | {"model": "gp", "goals": [{"metric": "moves"}], "current_plan": result}, time_limit=2)
    assert (again["metrics"]["moves"], again["rebalance"]["current_valid"]) == (0, True)


@pytest.mark.parametrize(
    ("layout", "cycle_time", "positions", "stations"),
    [("two_sided", 75, 4, 7), ("straight", 70, 7, 7), ("u", 70, 6, 6)],
)
def test_the_washing_machine_needs_the_stations_that_the_manual_says(layout, cycle_time, positions, stations):
    settings = {"layout": layout, "cycle_time": cycle_time, "goals": [{"metric": "positions"}, {"metric": "stations"}]}
    result = solved(read_file((ROOT / "examples/washing-machine.csv").read_bytes(), "", Dialect(), settings).document)
    assert (result["status"], [goal["value"] for goal in result["goals"]]) == ("optimal", [positions, stations])
