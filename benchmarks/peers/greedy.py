"""A first plan for CP-SAT, which finds none by itself on a large line with changeovers."""

from itertools import groupby, pairwise
from typing import NamedTuple

from benchmarks.peers.product import Product


class Place(NamedTuple):
    station: int
    run: int  # of tasks with one setup
    action: str


def greedy_plan(product: Product, stations: int, most_runs: int) -> dict[str, Place]:
    """Fills one station after another with the most urgent step, and then the one that gains most for its time."""
    plan, done = dict[str, Place](), set[str]()
    for station in range(stations):
        steps: list[tuple[str, str]] = []
        while step := _best_next_step(product, steps, done, most_runs):
            steps.append(step)
            done.add(step[0])
            plan[step[0]] = Place(station, max(0, len(_runs(product, steps)) - 1), step[1])
    return plan


def _best_next_step(
    product: Product, steps: list[tuple[str, str]], done: set[str], most_runs: int
) -> tuple[str, str] | None:
    options, before = [], _load(product, steps)
    for task in (task for task in product.tasks if task not in done and product.is_ready(task, done)):
        if steps and product.is_hazardous(task) != product.is_hazardous(steps[0][0]):
            continue
        for action in product.times(task):
            longer = [*steps, (task, action)]
            if (load := _load(product, longer)) <= product.cycle_time and len(_runs(product, longer)) <= most_runs:
                urgency = product.urgency(task) if product.tasks[task].get("required") else 0
                options.append((urgency, product.gain(task, action) / max(1, load - before), (task, action)))
    return max(options)[-1] if options else None


def _runs(product: Product, steps: list[tuple[str, str]]) -> list[str]:
    return [label for label, _ in groupby(product.setup[task] for task, _ in steps if task in product.setup)]


def _load(product: Product, steps: list[tuple[str, str]]) -> int:
    time = sum(product.times(task)[action] for task, action in steps)
    if labels := _runs(product, steps):
        time += sum(product.changeover(*pair) for pair in pairwise(labels))
        time += product.return_changeover(labels[-1], labels[0])
    return time
