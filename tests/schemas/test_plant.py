"""A product as a plant describes it: what is refused, what is warned of, and how tables give it."""

import pytest

from schemas.common.errors import InvalidRequestError
from schemas.explanations.plant_advice import plant_advice
from schemas.readers.request import load_request
from tests.support.documents import base
from tests.support.tables import faults, read

TWO = [{"id": "a"}, {"id": "b"}]


def part(reuse=(), recycle=None, **fields):
    actions = {"non_destructive": {"time": 1, "revenue": 5, **dict(reuse)}}
    if recycle is not None:
        actions["destructive"] = {"time": 1, "revenue": 1, **recycle}
    return {"id": "p", "weight": 2, "actions": actions, **fields}


def plant(*tasks, **instance):
    return base(*tasks, **{"volume": 100} | instance)


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (plant(part(), working_time=900), "cycle_time", "needs a cycle_time of 9 or less"),
        (plant(part(), volume=0), "volume", "at least"),
        (plant(part(), volume=None), "tasks/0/demand", "or the instance a volume"),
        (plant(part(quantity=1.5)), "tasks/0/quantity", "whole"),
        (plant(part(quantity=0)), "tasks/0/quantity", "at least 1"),
        (plant(part({"success_rate": 70})), "tasks/0/actions/non_destructive/success_rate", "at most 1"),
        (plant(part({"cost_per": "kg"})), "tasks/0/actions/non_destructive/cost_per", "piece"),
        (plant(part({"fallback": "destructive"})), "tasks/0/actions/non_destructive/fallback", "no other action"),
        (
            plant(part({"fallback": "destructive"}, {"revenue_per": "period"})),
            "tasks/0/actions/non_destructive/fallback",
            "revenue_per",
        ),
        (plant(part(quantity=2, divisible=True, splits="all")), "tasks/0/divisible", "divisible and have splits"),
        (
            plant(part(quantity=2, divisible=True, products={"a": {"quantity": 3}}), products=TWO),
            "tasks/0/divisible",
            "a quantity of its own",
        ),
        (plant(part(quantity=2, divisible=True), part(id="p#2")), "tasks/1/id", "a piece of the divisible task 'p'"),
        (plant(part(quantity=100_000, divisible=True)), "tasks", "counting each piece"),
    ],
)
def test_bad_figures_are_refused_at_their_place(document, pointer, words):
    with pytest.raises(InvalidRequestError) as refusal:
        load_request(document)
    details = [each.detail for each in refusal.value.faults if "/".join(map(str, each.place[1:])) == pointer]
    assert any(words in detail for detail in details), refusal.value.faults


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (plant(part(recyclable_fraction=0.7)), "recyclable_fraction of task 'p' has no effect"),
        (plant(part(demand=5000)), "at least 2 times the pieces"),
        (plant(part(demand=2, quantity=48), volume=None), "less than the quantity"),
        (plant(part({"cost": 4})), "for a whole period"),
        (plant(part({"fallback": "destructive"}, {})), "fallback of task 'p' gets no pieces"),
        (plant(part(divisible=True)), "nothing to divide"),
        (plant(part({"time": 300}), working_time=160, cycle_time=None), "in the unit of the task times"),
    ],
)
def test_figures_that_cannot_be_meant_are_warned_of(document, words):
    [warning] = plant_advice(load_request(document).instance)
    assert words in warning


def test_figures_that_make_sense_get_no_warning():
    reuse = {"success_rate": 0.7, "fallback": "destructive", "cost": 4, "cost_per": "piece"}
    document = plant(part(reuse, {}, demand=150, quantity=3, divisible=True, recyclable_fraction=0.7))
    assert plant_advice(load_request(document).instance) == []


@pytest.mark.parametrize(
    ("table", "settings", "quantity", "demand"),
    [
        ("id,time,Qty,revenue\na,2,6,1\n", {}, 1, 6),
        ("id,time,Qty,revenue\na,2,6,1\n", {"volume": 50}, 6, None),
        ("volume,50\n\nid,time,Qty,revenue\na,2,6,1\n", {}, 6, None),
        ("id,time (s per piece),Qty\na,2,6\n", {}, 6, None),
        ("id,time,Qty per product,demand,revenue\na,2,6,40,1\n", {}, 6, 40),
    ],
)
def test_qty_is_the_quantity_where_something_says_so_and_else_the_demand(table, settings, quantity, demand):
    [task] = read(table, {"cycle_time": 20} | settings).load().instance.tasks
    assert (task.quantity, task.demand) == (quantity, demand)


def test_a_tables_cost_per_piece_follows_the_volume():
    reading = read("id,time,quantity,cost (per piece)\na,2,3,4\n", {"volume": 50, "cycle_time": 10})
    action = reading.document["instance"]["tasks"][0]["actions"]["non_destructive"]
    assert (action["cost"], action["cost_per"]) == (4, "piece")
    assert reading.load().instance.tasks[0].amounts["non_destructive"].cost == 600


@pytest.mark.parametrize(("working_time", "cycle_time"), [("2 h", 72), ("90 min", 54), ("7200", 72)])
def test_a_working_time_is_converted_to_the_unit_of_the_tasks(working_time, cycle_time):
    table = f"volume,100\nworking time,{working_time}\n\nid,time (s)\na,2\n"
    assert read(table, {}).load().instance.cycle_time == cycle_time


def test_a_fault_in_a_plants_column_points_to_its_cell():
    table = "id,time,quantity,success_rate\na,2,3,170%\n"
    [(spot, detail)] = faults(table, {"volume": 5, "cycle_time": 10})
    assert (spot, "at most 1" in detail) == ("row 2, column D (success_rate)", True)
