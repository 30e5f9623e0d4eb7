"""A variation reuses what it leaves alone, and still comes to the request that it stands for."""

import json
import random
from collections import Counter
from functools import partial

import pytest

from benchmarks.load_generator import generate_with_products
from schemas.common import limits
from schemas.common.errors import InvalidRequestError
from schemas.inputs.timings import Timings
from schemas.readers.request import load_request
from schemas.readers.variations import change_faults, fault_in_variation, varied
from schemas.wire import product_consistency, products
from schemas.wire.actions import ActionSchema
from tests.support.documents import base, task
from tests.support.random_layouts import random_layout_request
from tests.support.random_loads import random_load_request
from tests.support.random_plants import random_plant_request
from tests.support.random_requests import random_rich_request
from tests.support.seeds import slow_after

GENERATORS = [random_load_request, random_plant_request, random_rich_request]
GENERATORS += [partial(random_layout_request, layout) for layout in ("u", "two_sided", "parallel")]
OF_THE_LINE = {
    "cycle_time": [7.25, 40, None],
    "confidence": [0.5, 0.95, 1],
    "volume": [None, 30, 1e12],
    "working_time": [None, 900],
    "max_workers": [1, 2, 7],
    "mix": ["average", None],
    "layout": ["u", "two_sided", "parallel", None],
    "tools": [[], None],
    "keep_apart": [[["nobody", "else"]]],
}
NEW_VALUES = {
    "time": [0, 0.125, 1e-9, 1e12, True, None],
    "time_std": [0.3, None],
    "time_high": [0, 99.5],
    "revenue": [3, 1e12],
    "demand": [None, 4],
    "weight": [None, 2],
    "quantity": [2, 1.5],
    "divisible": [True, 1],
    "side": ["left"],
    "earliest_station": [9],
    "latest_station": [1],
    "tools": [["saw"]],
}


def what_if(document, *variations):
    return document | {"analysis": "what_if", "variations": list(variations)}


def random_variation(instance, rng):
    ids, listed = [each["id"] for each in instance["tasks"]], instance.get("products") or [{"id": "new"}]
    of_the_line = OF_THE_LINE | {
        "products": [None, listed[1:], [each | {"share": rng.randint(1, 9)} for each in reversed(listed)]],
        "tasks": [json.loads(json.dumps(instance["tasks"][start:])) for start in (0, 1)],
    }
    values = NEW_VALUES | {links: [[rng.choice(ids)], None] for links in ("after_all", "after_any")}

    def one_of(choices):
        name = rng.choice(list(choices))
        return {name: rng.choice(choices[name])}

    factors = {name: [0, 1.1, 1e6] for name in ("time", "revenue", "cost", "demand", "weight", "success_rate")}
    change = rng.choice([{"set": one_of(values)}, {"scale": one_of(factors)}])
    change |= rng.choice([{}, {"ids": [rng.choice(ids)]}])
    parts = [{"instance": one_of(of_the_line)}, {"tasks": [change]}]
    return {"name": "x"} | rng.choice([*parts, parts[0] | parts[1]])


def outcome(load):
    try:
        request = load()
    except InvalidRequestError as refusal:
        return list(refusal.faults)
    timings = {name: value for name, value in vars(request.instance.timings).items() if not name.startswith("_")}
    return request, timings, [(list(each.products), each.amounts) for each in request.instance.tasks]


@pytest.mark.parametrize("seed", slow_after(30, range(600)))
def test_a_variation_is_read_or_refused_like_the_request_that_it_stands_for(seed):
    document, rng, place = GENERATORS[seed % len(GENERATORS)](seed), random.Random(seed), ("variations", 0)
    for _ in range(25):
        variation = random_variation(document["instance"], rng)
        if list(change_faults(document, variation, place)):
            continue
        expected = outcome(partial(load_request, varied(document, variation)))
        if isinstance(expected, list):
            expected = [fault_in_variation(fault, variation, place) for fault in expected]
        posted = what_if(document, variation)
        assert outcome(lambda posted=posted: load_request(posted).variations[0].request) == expected, variation


@pytest.mark.parametrize(
    ("change", "more_work"),
    [
        ({"instance": {"cycle_time": 1200}}, False),
        ({"instance": {"volume": 50}}, False),
        ({"goals": [{"metric": "recycled"}]}, False),
        ({"tasks": [{"scale": {"revenue": 1.1}}]}, False),
        ({"tasks": [{"ids": ["3"], "scale": {"time": 1.01}}]}, True),
    ],
)
def test_the_work_of_reading_follows_what_changes(monkeypatch, change, more_work):
    document, calls = generate_with_products(40, seed=0), Counter()
    costly = {ActionSchema: "load", Timings: "_figures", products: "_variant"}
    for owner, name in (costly | {product_consistency: "_entry_fits_its_task"}).items():

        def counted(*arguments, name=name, function=getattr(owner, name), **options):  # noqa: B008
            calls[name] += 1
            return function(*arguments, **options)

        monkeypatch.setattr(owner, name, counted)
    load_request(document)
    alone = calls.copy()
    calls.clear()
    load_request(what_if(document, {"name": "x"} | change))
    assert (calls - alone).total() <= (alone.total() / 20 if more_work else 0)


def test_a_task_that_is_left_alone_is_shared_with_all_that_it_has_cached():
    document = base(task("a"), task("b"), task("c", quantity=2, divisible=True))
    request = load_request(what_if(document, {"name": "x", "tasks": [{"ids": ["b"], "set": {"time": 2}}]}))
    pairs = zip(request.instance.tasks, request.variations[0].request.instance.tasks, strict=True)
    assert [one.whole is other.whole for one, other in pairs] == [True, False, True, True]


@pytest.mark.parametrize(
    "change",
    [
        {"instance": {"tasks": [task(str(number)) for number in range(10)]}},
        {"tasks": [{"set": {"divisible": True, "quantity": 10}}]},
    ],
)
def test_the_tasks_that_variations_add_count_towards_the_size_limit(monkeypatch, change):
    document = what_if(base(task("a")), {"name": "x"} | change, {"name": "y"} | change)
    monkeypatch.setattr(limits, "MAX_RESULT_STEPS", 21)
    load_request(document)
    monkeypatch.setattr(limits, "MAX_RESULT_STEPS", 20)
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    assert [(fault.pointer, fault.code) for fault in refusal.value.faults] == [("/variations", "too_large")]
