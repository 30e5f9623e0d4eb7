"""The results of Hezer and Kara (2022), through the running service. See docs/model.md."""

import pytest

from tests.support.documents import assert_valid, paper

pytestmark = pytest.mark.parametrize("engine", ["auto", "cbc"])

METRIC = {"P": "profit", "R": "recycled", "C": "cycle_time"}
# model, orders, the missed goal, its shortfall or membership, then profit, recycled, cycle time, stations
PUBLISHED = [
    ("gp", ("PRC", "RPC"), "C", 1, (6702.9, 1427.9, 13, 5)),
    ("gp", ("PCR", "CPR"), "R", 290.5, (7464.9, 909.5, 10, 7)),
    ("gp", ("RCP", "CRP"), "P", 1389.1, (4610.9, 1315.9, 10, 6)),
    ("fgp", ("PRC", "RPC"), "C", 0.167, (9202.9, 1427.9, 15, 4)),
    ("fgp", ("PCR", "CPR"), "R", 0.473, (9178.9, 819.9, 10, 6)),
    ("fgp", ("RCP", "CRP"), "P", 0.367, (4202.9, 1427.9, 10, 6)),
]
WHEN_PROFIT_BREAKS_TIES = {("gp", "C"): (7110.9, 1315.9, 13, 5), ("fgp", "C"): (10396.9, 1405.5, 15, 4)}


def figures(result):
    return tuple(result["metrics"][name] for name in (*METRIC.values(), "stations"))


@pytest.mark.parametrize("tie_break", ["recycled", "profit"])
def test_the_base_model_finds_the_most_profit(service, engine, tie_break):
    result = service.solve(paper("base", engine=engine, tie_break=tie_break))
    assert (result["status"], result["efficient"], result["bound"], result["gap"]) == ("optimal", True, 9178.9, 0)
    assert figures(result) == (9178.9, 819.9, 10, 6)


@pytest.mark.parametrize("tie_break", ["recycled", "profit"])
@pytest.mark.parametrize(
    ("model", "order", "missed", "outcome", "metrics"),
    [(model, order, *rest) for model, orders, *rest in PUBLISHED for order in orders],
)
def test_each_order_of_goals_gives_the_published_line(
    service, engine, tie_break, model, order, missed, outcome, metrics
):
    document = paper(model, engine=engine, tie_break=tie_break)
    goals = {goal["metric"]: goal for goal in document["goals"]}
    document["goals"] = [goals[METRIC[letter]] for letter in order]
    if tie_break == "profit":
        metrics = WHEN_PROFIT_BREAKS_TIES.get((model, missed), metrics)

    result = service.solve(document)

    assert (result["status"], result["efficient"]) == ("optimal", True)
    assert figures(result) == metrics
    [goal] = [goal for goal in result["goals"] if not goal["achieved"]]
    assert (goal["metric"], goal["proven"]) == (METRIC[missed], True)
    assert round(goal["membership" if model == "fgp" else "shortfall"], 3) == outcome
    assert ("limit" in goal) == (model == "fgp")
    assert_valid(document, result)


@pytest.mark.parametrize("model", ["gp", "fgp"])
def test_one_request_gives_the_whole_published_table(service, engine, model):
    result = service.solve(paper(model, engine=engine, tie_break="recycled") | {"analysis": "priority_orders"})
    rows = [
        ([[METRIC[letter] for letter in order] for order in orders], metrics)
        for name, orders, _, _, metrics in PUBLISHED
        if name == model
    ]
    assert (result["status"], result["efficient"], figures(result)) == ("optimal", True, rows[0][1])
    assert [line["orders"] for line in result["lines"]] == [orders for orders, _ in rows]
    for scenario in result["scenarios"]:
        orders, metrics = rows[scenario["line_number"] - 1]
        assert (scenario["order"] in orders, figures(scenario), scenario["status"]) == (True, metrics, "optimal")
        assert [goal["metric"] for goal in scenario["goals"]] == scenario["order"]


def test_the_frontier_has_44_points_and_needs_no_targets(service, engine):
    goals = [{"metric": metric} for metric in METRIC.values()]
    result = service.solve(paper("gp", engine=engine) | {"analysis": "frontier", "goals": goals})
    points = [figures(plan)[:3] for plan in result["plans"]]
    assert (result["complete"], len(points), len(set(points))) == (True, 44, 44)
    assert (points[0], (-6800, 0, 0) in points) == ((17894.9, 909.5, 31), True)
    assert result["ranges"]["cycle_time"] == {"best": 0, "worst": 31, "best_proven": True}
