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


@pytest.mark.parametrize("tie_break", ["recycled", "profit"])
def test_the_base_model_finds_the_most_profit(service, engine, tie_break):
    result = service.solve(paper("base", engine=engine, tie_break=tie_break))
    assert (result["status"], result["efficient"], result["bound"], result["gap"]) == ("optimal", True, 9178.9, 0)
    assert tuple(result["metrics"].values()) == (9178.9, 819.9, 10, 6)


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
    assert tuple(result["metrics"].values()) == metrics
    [goal] = [goal for goal in result["goals"] if not goal["achieved"]]
    assert (goal["metric"], goal["proven"]) == (METRIC[missed], True)
    assert round(goal["membership" if model == "fgp" else "shortfall"], 3) == outcome
    assert ("limit" in goal) == (model == "fgp")
    assert_valid(document, result)
