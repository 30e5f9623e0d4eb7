"""Named actions, alternatives and tools: reading them, checking a plan, and saying why a task is not done."""

import pytest

from schemas.common.errors import InvalidRequestError
from schemas.readers.request import load_proposal, load_request
from schemas.results.evaluation import evaluate
from schemas.wire.result import EvaluationSchema
from tests.support.documents import base, line, task, with_tools

ROBOT = {"kind": "destructive", "time": 1}
PUMP = (
    task("lever", 4, 10, splits="unit", yields=["drive", "lid"]),
    task("saw", 3, 7, splits="unit", yields=["drive", "scrap"]),
    task("motor", 3, 20, splits="drive", yields=["rotor"]),
    task("wind", 2, 1, splits="rotor"),
    task("sort", 2, 1, splits="scrap"),
    task("label", 1, 0),
)


def evaluated(document, stations):
    stations = line(stations) if isinstance(stations, str) else stations
    return EvaluationSchema().dump(evaluate(load_proposal(document | {"stations": stations})))


def with_actions(actions):
    return base({"id": "a", "actions": actions})


@pytest.mark.parametrize(
    ("document", "pointer", "code", "words"),
    [
        (with_actions({"robot": {"time": 1}}), "/tasks/0/actions/robot/kind", "missing", "'robot' needs a kind"),
        (with_actions({"destrutive": {"time": 1}}), "/tasks/0/actions/destrutive", "unknown_field", "'destructive'?"),
        (with_actions({"non_destructive": ROBOT}), "/tasks/0/actions/non_destructive/kind", "inconsistent", "name"),
        (with_actions({"robot": ROBOT | {"kind": "x"}}), "/tasks/0/actions/robot/kind", "unknown_value", "'x'"),
        (with_actions({"_schema": {"kind": "destructive"}}), "/tasks/0/actions/_schema/time", "missing", "Missing"),
        (with_actions({"": ROBOT}), "/tasks/0/actions/", "wrong_type", "an action's name"),
        (with_actions({"robot": 4}), "/tasks/0/actions/robot", "wrong_type", "an object"),
        (with_actions(dict.fromkeys("abcdefghi", ROBOT)), "/tasks/0/actions", "too_large", "the limit is 8"),
        (with_actions({"robot": ROBOT | {"tools": "saw"}}), "/tasks/0/actions/robot/tools", "wrong_type", "list"),
        (
            base({"id": "a", "demand": 1, "actions": {"robot": ROBOT | {"revenue": 2}}}),
            "/tasks/0/weight",
            "missing",
            "needs a weight",
        ),
        (
            base(with_tools(task("a"), "sawe"), tools=[{"id": "saw"}]),
            "/tasks/0/actions/non_destructive/tools/0",
            "unknown_tool",
            "Did you mean 'saw'?",
        ),
        (base(with_tools(task("a"), "saw"), tools=[]), "/tasks/0/actions/non_destructive/tools/0", "unknown_tool", ""),
        (base(task("a"), tools=[{"id": "saw"}, {"id": "saw"}]), "/tools/1/id", "duplicate", "/instance/tools/0"),
        (base(task("a"), tools=[{"id": "saw", "cost": -1}]), "/tools/0/cost", "out_of_range", "negative"),
        (base(task("a"), tools=[{"id": number} for number in range(501)]), "/tools", "too_large", "500 tools"),
        (base(with_tools(task("a"), *range(501))), "/tasks/0/actions/non_destructive/tools/500", "too_large", "500"),
        (base(task("a", splits=["unit"])), "/tasks/0/splits", "wrong_type", "a subassembly's id"),
        (base(task("a", splits="unit", yields=["unit"])), "/tasks/0/yields/0", "inconsistent", "which it splits"),
        (
            base(task("a", splits="x", yields=["y"]), task("b", splits="y", yields=["x"])),
            "/tasks/0/splits",
            "precedence_loop",
            "'a' after 'b' after 'a'",
        ),
        (
            base(*(task(f"y{n}", yields=["s"]) for n in range(750)), *(task(f"s{n}", splits="s") for n in range(750))),
            "",
            "too_large",
            "500,000",
        ),
    ],
)
def test_a_fault_is_refused_at_its_place(document, pointer, code, words):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    [fault] = refusal.value.faults
    assert (fault.pointer, fault.code) == (f"/instance{pointer}", code)
    assert words in fault.detail


@pytest.mark.parametrize(
    ("stations", "violations"),
    [
        ("lever motor", []),
        ("motor lever", ["Task 'motor' splits 'drive', so it must come after 'lever' or 'saw'."]),
        (
            "lever saw",
            [
                "Tasks 'lever' and 'saw' each split 'unit', but only one of them may.",
                "Tasks 'lever' and 'saw' each yield 'drive', but only one of them may.",
            ],
        ),
    ],
)
def test_a_plan_follows_one_route(stations, violations):
    assert evaluated(base(*PUMP), stations)["violations"] == violations


def test_a_required_subassembly_must_be_split_only_if_it_is_there():
    document = base(*(each | {"required": each["id"] == "sort"} for each in PUMP))
    assert evaluated(document, "lever")["valid"]
    assert evaluated(document, "saw")["violations"] == ["The subassembly 'scrap' must be split, by 'sort'."]


def test_transport_is_paid_for_parts_and_for_subassemblies_that_could_be_split():
    answer = evaluated(base(*PUMP, transport_cost=3), "lever")
    assert (answer["left_whole"], answer["profit_breakdown"]["transport_cost"]) == (["drive"], 6)
    assert answer["metrics"]["profit"] == 4
    assert {each["id"]: (each["reason"], each["detail"]) for each in answer["left_in"] if each["splits"]} == {
        "saw": ("other_route", "Task 'lever' yields 'drive' instead."),
        "motor": (
            "not_chosen",
            "Splitting 'drive' in this way would bring 20. But at these stations it would raise the cycle time needed "
            "from 4 to at least 7. Another station would have to be opened for it.",
        ),
        "wind": ("blocked", "It comes after 'motor', which is not done."),
        "sort": ("other_route", "The chosen route does not lead to 'scrap'."),
    }


def test_a_station_pays_for_a_tool_and_spends_its_time_once():
    tasks = (with_tools(task("a", 2), "saw"), with_tools(task("b", 2), "saw", "file"), with_tools(task("c", 9), "saw"))
    document = base(*tasks, tools=[{"id": "saw", "cost": 5, "time": 2}, {"id": "file", "cost": 1, "time": 0.5}])
    answer = evaluated(document, "a b | c")
    first = answer["stations"][0]
    assert (first["load"], first["tools"], first["tool_time"]) == (6.5, ["saw", "file"], 2.5)
    assert [step["start"] for step in first["tasks"]] == [2, 4.5]
    assert [answer["metrics"][name] for name in ("profit", "operating_cost", "tools")] == [-11, 11, 3]
    assert answer["violations"] == ["Station 2 has a load of 11 with 2 for its tools, over the cycle time of 10."]
    assert evaluated(document, answer["stations"])["metrics"] == answer["metrics"]
    [part] = evaluated(document, "a b")["left_in"]
    assert part["reason"] == "too_long"
    assert part["detail"].startswith("It takes 11 with its tools, and the cycle time is 10.")


def test_a_named_action_earns_and_counts_by_its_kind():
    actions = {"refurbish": {"kind": "non_destructive", "time": 1, "revenue": 2}, "robot": ROBOT | {"revenue": 2}}
    document = base({"id": "a", "demand": 10, "weight": 3, "actions": actions})

    def figures(action):
        answer = evaluated(document, [{"tasks": [{"id": "a", "action": action}]}])
        return answer["violations"] or [answer["metrics"][name] for name in ("profit", "recycled", "reused")]

    assert (figures("refurbish"), figures("robot")) == ([20, 0, 10], [60, 30, 0])
    assert figures("melt") == ["Task 'a' has no 'melt' action."]


def test_likely_mistakes_are_warned_of():
    document = base(*PUMP, task("typo", splits="rotr"), tools=[{"id": "saw"}])
    assert evaluated(document, "lever")["warnings"] == [
        "No action uses the tool 'saw'.",
        "No task yields 'unit' or 'rotr', so each is taken to be there from the start.",
    ]
