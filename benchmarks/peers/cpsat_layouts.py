"""What the CP-SAT model adds for each layout."""

import itertools
from typing import Any

from benchmarks.peers.product import Product

Placed = dict[tuple[str, str], list[Any]]  # by task and action, and then by station


def stops_on_the_path(
    model: Any, product: Product, placed: Placed, station: dict[str, Any], left_in: dict[str, Any]
) -> dict[str, Any]:
    """By task: a number that is no lower than its predecessors'. A task that is left in has twice the stations."""
    count = len(next(iter(placed.values())))
    stop = {task: model.new_int_var(0, 2 * count, "") for task in product.tasks}
    for task in product.tasks:
        if product.layout == "two_sided":
            positions = (
                at // 2 * each for action in product.times(task) for at, each in enumerate(placed[task, action])
            )
            model.add(stop[task] == 2 * count * left_in[task] + sum(positions))
            continue
        on_entry, on_exit = model.new_bool_var(""), model.new_bool_var("")
        model.add_exactly_one([on_entry, on_exit, left_in[task]])
        model.add(stop[task] == station[task]).only_enforce_if(on_entry)
        model.add(stop[task] == 2 * count - 1 - station[task]).only_enforce_if(on_exit)
        model.add(stop[task] == 2 * count).only_enforce_if(left_in[task])
    return stop


def serve_neighbouring_lines(model: Any, product: Product, placed: Placed, opened: list[Any]) -> None:
    for at in range(len(opened) if len(product.lines) > 2 else 0):
        between = {pair: model.new_bool_var("") for pair in itertools.pairwise(product.lines)}
        model.add(sum(between.values()) == opened[at])
        for task, about in product.tasks.items():
            [line] = about["products"]
            here = sum(placed[task, action][at] for action in product.times(task))
            model.add(here <= sum(stands for pair, stands in between.items() if line in pair))


def work_on_two_sides(
    model: Any, product: Product, placed: Placed, opened: list[Any], hazardous: list[Any], left_in: dict[str, Any]
) -> None:
    """Stations 2p and 2p + 1 face each other. One clock runs along the line, with one cycle for each position."""
    cycle, count = product.cycle_time, len(opened)
    for at in range(0, count, 2):
        model.add(hazardous[at] == hazardous[at + 1]).only_enforce_if(opened[at : at + 2])
        for later in opened[at + 2 : at + 4]:
            model.add_bool_or([~later, opened[at], opened[at + 1]])
    start, end = ({task: model.new_int_var(0, cycle * count // 2, "") for task in product.tasks} for _ in range(2))
    intervals: list[list[Any]] = [[], []]
    for (task, action), side in itertools.product(placed, (0, 1)):
        is_here, time = model.new_bool_var(""), product.times(task)[action]
        model.add(sum(placed[task, action][side::2]) == is_here)
        model.add(is_here <= int(product.tasks[task].get("side") != ("right", "left")[side]))
        intervals[side].append(model.new_optional_interval_var(start[task], time, end[task], is_here, ""))
    for each in intervals:
        model.add_no_overlap(each)
    for task, about in product.tasks.items():
        opens = sum(
            at // 2 * cycle * each for action in product.times(task) for at, each in enumerate(placed[task, action])
        )
        model.add(start[task] >= opens)
        model.add(end[task] <= opens + cycle)
        for options in filter(None, (*zip(about.get("after_all", [])), about.get("after_any"))):
            unlocks = {earlier: model.new_bool_var("") for earlier in options}
            model.add_bool_or([left_in[task], *unlocks.values()])
            for earlier, applies in unlocks.items():
                model.add(start[task] >= end[earlier]).only_enforce_if(applies)
                model.add_implication(applies, ~left_in[earlier])
