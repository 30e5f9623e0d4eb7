"""What is said about a line, with no solver."""

import pytest

from schemas.readers.request import load_proposal
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from tests.support.documents import base, line, paper, task

WOULD_FIT = "It would fit with a second worker at the station (max_workers 2) or a cycle_time of 11."


def evaluated(document, text):
    return EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": line(text)})))


def test_the_papers_line_is_valid_and_judged_on_its_goals():
    evaluation = evaluated(paper("fgp"), "1 | 2* | 4* | 3 6* | 5*")
    assert (evaluation["valid"], evaluation["violations"], evaluation["warnings"]) == (True, [], [])
    assert evaluation["metrics"]["profit"] == 6702.9
    assert evaluation["goals"][2] == {
        "metric": "cycle_time",
        "target": 10,
        "limit": 16,
        "value": 13,
        "shortfall": 3,
        "membership": 0.5,
        "achieved": False,
    }


def test_every_violation_is_listed_even_beside_steps_that_do_not_exist():
    document = base(task("a", 6, 5), task("b", 6, 7, after_all=["a"]), task("c", required=True), task("d"))
    evaluation = evaluated(document, "b x a d* | | a")
    assert evaluation["violations"] == [
        "There is no task 'x'.",
        "Task 'd' has no destructive action.",
        "Task 'a' is done 2 times.",
        "Task 'c' is required but is not done.",
        "Task 'b' must come after 'a'.",
        "Station 1 has a load of 12, over the cycle time of 10.",
        "Station 2 is empty.",
    ]
    assert (evaluation["valid"], [station["load"] for station in evaluation["stations"]]) == (False, [12, 0, 6])


def test_each_part_left_in_says_what_is_certain():
    document = base(
        task("done", 1, 1),
        task("long", 11, 50),
        task("behind", after_all=["done", "long"]),
        task("either", after_any=["long", "behind"]),
        task("poor", 1, -5, after_any=["long", "done"]),
        transport_cost=2,
    )
    assert [
        (part["id"], part["reason"], part["blocked_by"], part["worth"], part["detail"])
        for part in evaluated(document, "done")["left_in"]
    ] == [
        ("long", "too_long", [], 52, f"It takes 11, and the cycle time is 10. {WOULD_FIT}"),
        ("behind", "blocked", ["long"], 2, "It comes after 'long', which stays in."),
        ("either", "blocked", ["long", "behind"], 2, "It comes after 'long' or 'behind', which all stay in."),
        ("poor", "not_chosen", [], -3, "Removing it would lose 3."),
    ]


def test_each_task_that_differs_from_today_is_one_move():
    evaluation = evaluated(paper("gp") | {"current_plan": line("1* | 2* 3 | 4* | 5* 8*")}, "1 | 2* | 4* | 3 6* | 5")
    changes = {change["id"]: change["change"] for change in evaluation["rebalance"]["changes"]}
    assert changes == {"1": "other_action", "3": "moved", "5": "moved", "6": "added", "8": "dropped"}
    assert evaluation["metrics"]["moves"] == len(changes)
    assert evaluation["rebalance"]["gains"]["cycle_time"] == 1


def test_a_weighted_goal_shows_what_it_counts_for():
    goals = [
        {"metric": "profit", "target": 20, "priority": 1, "weight": 3},
        {"metric": "stations", "target": 0, "priority": 1},
    ]
    evaluation = evaluated(base(task("a", 1, 5)) | {"goals": goals}, "a")
    assert [goal["weighted_shortfall"] for goal in evaluation["goals"]] == [3 * 15 / 20, 1]


def test_station_numbers_that_differ_from_the_order_are_pointed_out():
    stations = [each | {"number": number} for each, number in zip(line("a | b"), (2, 1), strict=True)]
    [warning] = evaluate(load_proposal(base(task("a", 1, 1), task("b")) | {"stations": stations})).warnings
    assert warning.startswith("The station numbered 2 is in place 1.")


PAYS = task("pays", 1, 5)
SOME = [task(str(number), 1, 1) for number in range(5)]
SCRAP = {"id": "s", "demand": 3, "actions": {"destructive": {"time": 1}}}


def goal(metric, target, **fields):
    return {"goals": [{"metric": metric, "target": target, **fields}]}


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (base(PAYS, task("a", 11)), "No station can do task 'a' within the cycle time of 10."),
        (base(*SOME, task("a", 600), cycle_time=700), "The time of task 'a' is 100 times the usual"),
        (base(*SOME, cycle_time=600), "The cycle time is 20 times all the work"),
        (base(task("a")), "no line makes a profit"),
        (base(PAYS, task("a", 1, 5, demand=0)), "The revenue of task 'a' counts for nothing"),
        (base(PAYS, task("a", after_all=["pays"], after_any=["pays"])), "has no effect"),
        (base(PAYS, task("a", after_any=["a", "pays"])), "holds the task itself"),
        (base(PAYS, task("a", hazardous=True), keep_together=[["a", "pays"]]), "mixes hazardous and other tasks"),
        (base(PAYS, task("a", 10), keep_together=[["a", "pays"]]), "takes longer than the cycle time"),
        (base(PAYS, task("a"), keep_together=[["a", "pays"]], keep_apart=[["pays", "a"]]), "a keep_apart pair"),
        (base(PAYS, task("a", earliest_station=2), max_stations=1), "past the last possible station, 1"),
        (
            base(PAYS) | {"current_plan": line("pays |")},
            "not the new one, breaks a rule of this request. Station 2 is empty.",
        ),
        (base(PAYS) | goal("profit", 6), "no line has more than 5"),
        (base(task("a", 4, required=True)) | goal("cycle_time", 3), "no line has less than 4"),
        (base(PAYS) | goal("cycle_time", 12), "looser than the hard limit of 10"),
        (base(PAYS) | goal("profit", 1, weight=2), "weights count among goals of equal priority"),
        (base(PAYS, SCRAP) | goal("recycled", 0), "With no weight, task 's'"),
    ],
)
def test_legal_input_that_is_probably_a_mistake_gets_one_warning(document, words):
    [warning] = evaluated(document, "")["warnings"]
    assert words in warning


@pytest.mark.parametrize(
    ("stays", "instance", "words"),
    [
        (task("b", 6, 50), {"station_cost": 70}, "that takes 6, and no station that could do it has that much time"),
        (task("b", 3, 50), {}, "raise the cycle time needed from 6 to at least 9"),
        (task("b", 3, 50, hazardous=True), {"max_stations": 1}, "could be done. The line may have no more stations."),
        (task("b", 6, 50, latest_station=1), {}, "suits its rules: no later than station 1."),
        (task("b", 3, 50), {"keep_apart": [["b", "a"]]}, "suits its rules: apart from 'a'."),
        (
            task("b")
            | {"actions": {"non_destructive": {"time": 8, "revenue": 5}, "destructive": {"time": 1, "cost": 5}}},
            {},
            "bring 5. But that takes 8",
        ),
    ],
)
def test_a_part_that_would_pay_is_told_what_stands_in_its_way(stays, instance, words):
    [part] = evaluated(base(task("a", 6, 100), stays, **instance), "a")["left_in"]
    assert words in part["detail"]
