"""Changeovers and urgency in a request and in a checked line, with no solver."""

import pytest

from schemas.common.errors import InvalidRequestError
from schemas.common.limits import MAX_SETUPS
from schemas.explanations.advice import advice
from schemas.readers.request import load_proposal, load_request
from schemas.readers.variations import varied
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from tests.support.documents import base, line, task, with_tools

TURNS = {"top": {"bottom": 3}, "bottom": {"top": 2}}


def turned(**instance):
    tasks = task("a", 4, setup="top"), task("b", 1), task("c", 2, setup="bottom", hazardous=False, urgency=2.5)
    return base(*tasks, **{"cycle_time": 20, "changeovers": TURNS} | instance)


def evaluated(document, stations):
    stations = line(stations) if isinstance(stations, str) else stations
    return EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": stations})))


def faults(document):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    return [(fault.pointer, fault.code, fault.detail) for fault in refusal.value.faults]


@pytest.mark.parametrize(
    ("instance", "pointer", "code", "words"),
    [
        ({"changeovers": {"top": {"bottom": -1}}}, "changeovers/top/bottom", "out_of_range", "negative"),
        ({"changeovers": {"top": {"top": 1, "bottom": True}}}, "changeovers/top/bottom", "wrong_type", "a number"),
        ({"changeovers": {"top": {"bottom": [1]}}}, "changeovers/top/bottom", "wrong_type", "a number"),
        ({"changeovers": {"top": 5}}, "changeovers/top", "wrong_type", "an object"),
        ({"changeovers": []}, "changeovers", "wrong_type", "an object"),
        ({"layout": "two_sided"}, "changeovers/top/bottom", "inconsistent", "layout two_sided cannot be combined"),
        (
            {"layout": "two_sided", "changeovers": None, "changeover_time": 1},
            "changeover_time",
            "inconsistent",
            "two_sided cannot be combined with a time above 0 in changeover_time",
        ),
        ({"changeovers": {"top": {"bottom": 1e12, "top": 1.000001e-3}}}, "tasks", "too_large", "18 digits"),
    ],
)
def test_a_fault_is_at_its_place(instance, pointer, code, words):
    [fault] = faults(turned(**instance))
    assert (fault[:2], words in fault[2]) == ((f"/instance/{pointer}", code), True)


def test_a_label_that_no_task_has_gets_a_warning():
    instance = load_request(turned(changeovers={"top": {"botom": 1}}, return_changeovers={"TOP": {"top": 1}})).instance
    assert advice(instance, ())[-2:] == [
        "No task has the setup 'botom', so its changeovers have no effect. Did you mean 'bottom'?",
        "No task has the setup 'TOP', so its changeovers have no effect. Did you mean 'top'?",
    ]


def test_changeovers_of_no_time_suit_a_two_sided_line():
    document = turned(layout="two_sided", changeover_time=0, changeovers={"top": {"bottom": 0}, "gone": None})
    assert not load_request(document).instance.has_changeovers


def test_the_setups_are_limited_only_where_a_changeover_takes_time():
    tasks = [task(number, setup=number) for number in range(MAX_SETUPS + 1)]
    assert len(load_request(base(*tasks)).instance.changeover.labels) == MAX_SETUPS + 1
    assert [fault[:2] for fault in faults(base(*tasks, changeover_time=1))] == [("/instance/tasks", "too_large")]


def test_each_changeover_comes_before_its_step_and_the_tools_and_the_return_comes_last():
    document = turned(tools=[{"id": "saw", "time": 0.5}])
    document["instance"]["tasks"][2] = with_tools(document["instance"]["tasks"][2], "saw")
    evaluation = evaluated(document, "a c b")
    [station] = evaluation["stations"]
    assert [(step["setup"], step["urgency"], step["start"], step["changeover"]) for step in station["tasks"]] == [
        ("top", 0, 0, None),
        ("bottom", 2.5, 7.5, {"time": 3, "from": "top", "to": "bottom", "times": None}),
        (None, 0, 9.5, None),
    ]
    assert station["return_changeover"] == {"time": 2, "from": "bottom", "to": "top", "times": None}
    assert (station["changeover_time"], station["mean_work"], station["load"]) == (5, 12.5, 12.5)
    assert evaluation["changeover_time"] == 5
    assert evaluated(document, evaluation) == evaluation
    assert load_request(document | {"current_plan": evaluation}).instance.today.keys() == {"a", "b", "c"}


def test_a_product_passes_over_the_steps_that_it_lacks():
    tasks = [
        task("a", 1, setup="top"),
        task("b", 9, setup="side", products={"large": {}}),
        task("c", 1, setup="bottom"),
    ]
    products = [{"id": "small"}, {"id": "large"}]
    document = base(*tasks, cycle_time=30, products=products, changeover_time=4, changeovers={"side": {"bottom": 0}})
    [station] = evaluated(document, "a b c")["stations"]
    assert [step["changeover"] for step in station["tasks"][1:]] == [
        {"time": 4, "from": "top", "to": "side", "times": {"large": 4}},
        {"time": 0, "from": None, "to": None, "times": {"small": 4}},
    ]
    assert [step["start"] for step in station["tasks"]] == [0, 5, 14]
    assert [(each["changeover_time"], each["load"]) for each in station["products"]] == [(8, 10), (8, 19)]


@pytest.mark.parametrize(
    ("variation", "load", "exposure"),
    [
        ({"instance": {"changeovers": {"top": {"bottom": 0.25}}}}, 6.25, 2.5),
        ({"instance": {"changeovers": None, "changeover_time": 0.1}}, 6.2, 2.5),
        ({"instance": {"return_changeovers": {"bottom": {"top": 0.5}}}}, 9.5, 2.5),
        ({"instance": {"cycle_time": 30}}, 11, 2.5),
        ({"tasks": [{"ids": ["c"], "set": {"setup": "top", "urgency": 7}}]}, 6, 7),
        ({"tasks": [{"ids": ["c"], "set": {"urgency": 0}}]}, 11, 0),
        ({"tasks": [{"set": {"setup": None}}]}, 6, 2.5),
    ],
)
def test_a_variation_is_what_it_would_be_if_it_were_posted(variation, load, exposure):
    variation = variation | {"name": "other"}
    document = turned() | {"analysis": "what_if", "variations": [variation]}
    instance, posted = load_request(document).variations[0].request.instance, varied(document, variation)
    alone = load_request(posted).instance
    assert (instance, instance.tick, instance.timings.step) == (alone, alone.tick, alone.timings.step)
    metrics = evaluated(posted, "b | a c")["metrics"]
    assert (metrics["cycle_time"], metrics["exposure"]) == (load, exposure)


def test_a_variation_may_drop_the_last_task_of_a_setup_and_its_faults_have_their_place():
    def asking(instance):
        return turned() | {"analysis": "what_if", "variations": [{"name": "other", "instance": instance}]}

    fewer = load_request(asking({"tasks": turned()["instance"]["tasks"][:2]})).variations[0].request
    assert not fewer.instance.has_changeovers
    [(pointer, code, _)] = faults(asking({"changeovers": {"top": {"top": -1}}}))
    assert (pointer, code) == ("/variations/0/instance/changeovers/top/top", "out_of_range")
    assert "two_sided" in faults(asking({"layout": "two_sided"}))[0][2]
