"""The layout: the order in which the product meets the steps of a plan, and the rules of each arrangement."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from schemas.checking.two_sided import positions_of
from schemas.common.words import listed, quoted
from schemas.inputs.instance import Instance
from schemas.inputs.layout import Layout, Leg, Side
from schemas.inputs.plan import Plan, Station, steps_of
from schemas.inputs.task import Task

Rule = Callable[[Instance, Plan], Iterator[str]]


def product_path(instance: Instance, plan: Plan) -> Iterator[Task]:
    """Each known task that the plan does, as the product meets it."""
    plan = _with_known_tasks(instance, plan)
    steps = [step for _, step in steps_of(plan)]
    if instance.layout is Layout.U:
        steps = [step for step in steps if step.leg is not Leg.EXIT]
        steps += (step for station in reversed(plan) for step in station.steps if step.leg is Leg.EXIT)
    elif instance.layout is Layout.TWO_SIDED:
        steps = [each.step_at(turn) for each in positions_of(instance, plan) for turn in each.whole_line().order]
    return (instance.task[step.task] for step in steps)


def _with_known_tasks(instance: Instance, plan: Plan) -> Plan:
    if all(step.task in instance.task for station in plan for step in station.steps):
        return plan
    return tuple(replace(each, steps=tuple(step for step in each.steps if step.task in instance.task)) for each in plan)


def position_numbers(instance: Instance, plan: Plan) -> list[int]:
    """By station. On every layout but the two-sided one, a station is a position."""
    is_two_sided = instance.layout is Layout.TWO_SIDED
    return [(is_two_sided and station.position) or number for number, station in enumerate(plan, 1)]


def lines_served(instance: Instance, station: Station) -> list[int]:
    """On parallel lines: the indices of the products that the station works on."""
    return sorted({instance.line_of[step.task] for step in station.steps if step.task in instance.task})


def layout_violations(instance: Instance, plan: Plan) -> Iterator[str]:
    for layout, (rules, misplaced) in _RULES.items():
        for rule in rules if layout is instance.layout else misplaced:
            yield from rule(instance, plan)


def _entry_steps_are_listed_first(_instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if any(one.leg is Leg.EXIT and other.leg is not Leg.EXIT for one, other in pairwise(station.steps)):
            yield f"Station {number} must list its steps on the entry leg before those on the exit leg."


def _no_step_is_on_an_exit_leg(instance: Instance, plan: Plan) -> Iterator[str]:
    if numbers := [number for number, step in steps_of(plan) if step.leg is Leg.EXIT]:
        yield f"Station {numbers[0]} has a step on the exit leg, but the layout is {instance.layout} and not u."


def _no_station_has_a_side(instance: Instance, plan: Plan) -> Iterator[str]:
    if numbers := [number for number, each in enumerate(plan, 1) if each.side or each.position not in (None, number)]:
        yield f"Station {numbers[0]} has a side or a position, but the layout is {instance.layout} and not two_sided."


def _stations_are_listed_by_position(_instance: Instance, plan: Plan) -> Iterator[str]:
    last_position, last_side = 0, Side.RIGHT
    for number, station in enumerate(plan, 1):
        if station.position is None or station.side is None:
            yield f"Station {number} needs a position and a side, since the line is two-sided."
            return
        faces_the_last = (station.position, last_side, station.side) == (last_position, Side.LEFT, Side.RIGHT)
        if not faces_the_last and station.position != last_position + 1:
            yield (
                f"Station {number} is at position {station.position} on the {station.side}. Stations must be listed by "
                "position from 1, left before right, with no position skipped and at most one on each side."
            )
            return
        last_position, last_side = station.position, station.side


def _tasks_are_on_their_side(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, step in steps_of(_with_known_tasks(instance, plan)):
        task, side = instance.task[step.task], plan[number - 1].side
        if side and task.side not in (side, None):
            yield f"Task {task.label} must be done on the {task.side}, but station {number} is on the {side}."


def _sides_do_not_wait_for_each_other(instance: Instance, plan: Plan) -> Iterator[str]:
    for position in positions_of(instance, _with_known_tasks(instance, plan)):
        for steps in position.whole_line().deadlocks[:1]:
            where, tasks = position.stations[0].position, instance.labels(step.task for step in steps)
            yield f"At position {where}, the two sides wait for each other: neither of {tasks} can start."


def _stations_serve_neighbouring_lines(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if (lines := lines_served(instance, station)) and lines[-1] - lines[0] > 1:
            names = listed(quoted(instance.products[line].id) for line in lines)
            yield f"Station {number} serves the lines of {names}, but it can reach only two neighbouring lines."


# By layout: its own rules, and those that keep its fields out of a plan for another layout.
_RULES: dict[Layout, tuple[list[Rule], list[Rule]]] = {
    Layout.U: ([_entry_steps_are_listed_first], [_no_step_is_on_an_exit_leg]),
    Layout.TWO_SIDED: (
        [_stations_are_listed_by_position, _tasks_are_on_their_side, _sides_do_not_wait_for_each_other],
        [_no_station_has_a_side],
    ),
    Layout.PARALLEL: ([_stations_serve_neighbouring_lines], []),
}
