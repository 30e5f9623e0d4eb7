import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.common import limits
from schemas.common.errors import InvalidRequestError, MalformedInputError
from schemas.inputs.request import Options
from schemas.readers.json_document import as_bytes, parse_json
from schemas.readers.request import load_request, read_request
from tests.support.documents import base, line, paper, task

ABSENT = object()
TASK = "/instance/tasks/0"
ACTION = f"{TASK}/actions/destructive"


def changed(document, pointer, value):
    *path, last = (int(key) if key.isdigit() else key for key in pointer.split("/")[1:])
    parent = document
    for key in path:
        parent = parent[key]
    if value is ABSENT:
        del parent[last]
    else:
        parent[last] = value
    return document


def faults(document):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    return {fault.pointer: fault.detail for fault in refusal.value.faults}


@pytest.mark.parametrize(
    ("pointer", "value", "words"),
    [
        ("/model", "fuzzy", "base, gp, fgp"),
        ("/model", None, "Missing"),
        ("/instance", [], "object"),
        ("/instance/tasks", [], "at least one task"),
        ("/instance/tasks/7", None, "null"),
        ("/instance/cycle_tme", 3, "Did you mean 'cycle_time'?"),
        ("/instance/cycle_time", 0, "at least"),
        ("/instance/max_stations", 2.5, "whole"),
        ("/instance/station_cost", -1, "negative"),
        ("/instance/station_cost", 1e300, "larger unit"),
        ("/instance/station_cost", 10**400, "larger unit"),
        ("/instance/tasks/7/id", "1", "Duplicate id '1'"),
        ("/instance/tasks/7/id", True, "task's id"),
        ("/instance/tasks/7/id", "", "task's id"),
        ("/instance/tasks/7/name", "\ud800", "Unicode"),
        ("/instance/tasks/1/after_all/0", "lid", "Unknown task 'lid'"),
        ("/instance/tasks/1/after_all", "1", "list"),
        ("/instance/tasks/1/earliest_station", 0, "at least 1"),
        ("/analysis", "pareto", "plan, priority_orders, frontier"),
        ("/current_plan", "today", "list of stations"),
        ("/goals/0/target", ABSENT, "needs a target"),
        ("/goals/0/weight", 0, "at least"),
        ("/goals/0/priority", 1.5, "whole"),
        ("/options/tie_break", "moves", "needs a current_plan"),
        (f"{TASK}/recyclable_fraction", 90, "write 90% as 0.9"),
        (f"{TASK}/hazardous", "yes", "true or false"),
        (f"{TASK}/demand", ABSENT, "needs a demand"),
        (f"{TASK}/weight", None, "needs a weight"),
        (f"{TASK}/actions", {"destructive": None}, "at least one action"),
        (f"{TASK}/actions/nondestructive", {}, "Did you mean 'non_destructive'?"),
        (f"{ACTION}/time", -1, "negative"),
        (f"{ACTION}/time", "7", "without quotes"),
        (f"{ACTION}/time", 1e-12, "smaller unit"),
        (f"{ACTION}/time", ABSENT, "Missing"),
        (f"{ACTION}/revenue", 1e11, "too large to solve"),
        ("/goals", [], "at least one goal"),
        ("/goals/0/limit", 9000, "below the target"),
        ("/goals/0/limit", 8000, "below the target"),
        ("/goals/2/limit", 9, "above the target"),
        ("/goals/2/limit", ABSENT, "needs a limit"),
        ("/goals/2/target", -1, "negative"),
        ("/goals/1/metric", "profit", "already a goal"),
        ("/options/time_limit", 0, "at least"),
        ("/options/time_limit", 1e9, "at most"),
        ("/options/engine", "CBC", "Did you mean 'cbc'?"),
        ("/_schema", 1, "Unknown field"),
    ],
)
def test_a_fault_is_reported_once_at_its_place(pointer, value, words):
    found = faults(changed(paper("fgp"), pointer, value))
    assert list(found) == [pointer]
    assert words in found[pointer]


def test_each_model_takes_what_it_needs_and_no_more():
    assert set(faults(paper("gp") | {"model": "base"})) == {"/instance/cycle_time", "/goals"}
    assert set(faults(paper("fgp") | {"model": "gp"})) == {f"/goals/{number}/limit" for number in range(3)}


def test_keep_apart_takes_pairs_of_different_known_tasks():
    found = faults(base(task("a"), task("b"), keep_apart=[["a", "a"], ["a"], ["a", "z"], ["a", "b"]]))
    assert set(found) == {"/instance/keep_apart/0", "/instance/keep_apart/1", "/instance/keep_apart/2/1"}


def test_a_loop_is_named_without_the_tasks_that_only_wait_for_it():
    tasks = (
        task("x", after_all=["a"]),
        task("a", after_all=["b"]),
        task("b", after_any=["c", "a"]),
        task("c", after_all=["a"]),
    )
    assert faults(base(*tasks)) == {
        "/instance/tasks/1/after_all/0": "Precedence loop: 'a' after 'b' after 'c' after 'a'. "
        "No order can reach these tasks."
    }


def test_an_or_loop_with_a_way_in_is_legal():
    tasks = task("a", after_any=["b", "c"]), task("b", after_any=["a", "b"]), task("c")
    assert len(load_request(base(*tasks)).instance.tasks) == 3


def test_integer_ids_are_text_and_null_is_absent():
    document = base(task(1, recyclable_fraction=None), task("2", after_all=[1, "1"], after_any=None), max_stations=None)
    request = load_request(document | {"goals": None, "options": {"seed": None}})
    first, second = request.instance.tasks
    assert (first.id, first.recyclable_fraction, second.after_all) == ("1", Fraction(1), ("1",))
    assert request.options == Options(time_limit=60, engine="auto", tie_break="profit", threads=1, seed=0)


def test_times_too_fine_to_add_up_exactly_are_refused():
    assert "18 digits" in faults(base(task("a", 1e12), task("b", 0.000001001)))["/instance/tasks"]


def test_the_largest_chain_is_read_and_one_more_task_is_refused():
    tasks = [task(number, after_all=[number - 1] if number else []) for number in range(limits.MAX_TASKS)]
    assert len(load_request(base(*tasks)).instance.tasks) == limits.MAX_TASKS
    assert "limit is 10,000" in faults(base(*tasks, task("more")))["/instance/tasks"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_every_unicode_encoding_is_read(encoding):
    content = json.dumps(base(task("kapak ğ")), ensure_ascii=False).encode(encoding)
    assert read_request(content).instance.tasks[0].id == "kapak ğ"


@pytest.mark.parametrize(
    ("content", "words", "pointers"),
    [
        (b'{"a": [{"b/": 1, "b/": 2}]}', "Duplicate key 'b/'", ["/a/0/b~1"]),
        (b'{"a": [1, NaN, -Infinity]}', "NaN", ["/a/1", "/a/2"]),
        (b'{"a":\n 1,}', "line 2", []),
        (b"[" * 33 + b"]" * 33, "deeper", []),
        (b"[" * 100_000, "deeper", []),
        (b"1" * 5000, "digits", []),
        (b'{"name": "\xfc"}', "byte 10", []),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_malformed_json_names_the_cause_and_place(content, words, pointers):
    with pytest.raises(MalformedInputError, match=words) as refusal:
        read_request(content)
    assert [fault.pointer for fault in refusal.value.faults] == pointers


def test_as_many_objects_as_the_limits_allow_are_parsed():
    entries = {str(number): {"actions": {"work": {"time": 1}}} for number in range(limits.MAX_PRODUCTS)}
    count = limits.MAX_TASKS_TIMES_PRODUCTS // limits.MAX_PRODUCTS
    tasks = [{"id": number, "actions": {"work": {"time": 1}}, "products": entries} for number in range(count)]
    document = base(*tasks, products=[{"id": each} for each in entries])
    assert parse_json(as_bytes(document)) == document


def pointers_in(value, prefix=""):
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    return [
        pointer for key, child in children for pointer in (f"{prefix}/{key}", *pointers_in(child, f"{prefix}/{key}"))
    ]


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["id", "time", "x"]), inner),
    max_leaves=4,
)


@given(st.sampled_from(pointers_in(paper("fgp"))), ANY_JSON)
def test_any_value_anywhere_is_read_or_refused_with_a_reason(pointer, value):
    try:
        outcome = load_request(changed(paper("fgp"), pointer, value)).instance.tasks
    except InvalidRequestError as refusal:
        outcome = refusal.faults
    assert outcome


SIX_GOALS = [
    {"metric": metric, "target": 1}
    for metric in ("profit", "recycled", "cycle_time", "stations", "reused", "operating_cost")
]


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (base(task("a", earliest_station=3, latest_station=2)), f"{TASK}/latest_station", "which is 3"),
        (base(task("a"), keep_together=[["a", "b"]]), "/instance/keep_together/0/1", "Unknown task 'b'"),
        (base(task("a"), keep_together=[["a", "a"]]), "/instance/keep_together/0", "two different tasks"),
        (base(task("a"), keep_together=[["a"]]), "/instance/keep_together/0", "at least two"),
        (base(task("a")) | {"analysis": "frontier"}, "/analysis", "Use gp or fgp"),
        (base(task("a")) | {"current_plan": line("a | a")}, "/current_plan/1/tasks/0/id", "already at station 1"),
        (
            base(task("a")) | {"current_plan": {"stations": line("b")}},
            "/current_plan/stations/0/tasks/0/id",
            "Unknown task 'b'",
        ),
        (base(task("a")) | {"current_plan": [{}] * (limits.MAX_STEPS + 1)}, "/current_plan", "more than 20,000"),
        (paper("gp") | {"goals": [{"metric": "profit", "target": 1e-310, "weight": 1}]}, "/goals/0/target", "too near"),
        (paper("gp") | {"goals": [{"metric": "moves", "target": 3}]}, "/goals/0/metric", "needs a current_plan"),
        (paper("gp") | {"analysis": "priority_orders", "goals": SIX_GOALS}, "/goals", "may have 5 priorities"),
    ],
)
def test_rules_analyses_and_todays_line_are_refused_at_their_place(document, pointer, words):
    [(found, detail)] = faults(document).items()
    assert (found, words in detail) == (pointer, True)
