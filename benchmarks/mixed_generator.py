"""Small requests whose layout, size and features all follow from the seed, to find what no single kind shows."""

import random
from collections.abc import Callable, Collection, Iterator
from functools import partial

from benchmarks.generator import CYCLE_TIME, STATION_COST, TOOLS, Document, generate
from benchmarks.layout_generator import generate_parallel_lines, generate_two_sided, generate_u_line
from benchmarks.load_generator import add_products
from benchmarks.peers.product import is_supported
from schemas.common.errors import InvalidRequestError
from schemas.readers.request import load_request

_MOST_FEATURES = 3
_RULE_SPACING = 10  # tasks, for each group and each station limit
_LONG = 0.06  # the share of the tasks that need more than one worker


def size_of_mixed(seed: int) -> list[tuple[int, float]]:
    """Returns the seed's one size: its tasks, and its tasks to a station."""
    rng = random.Random(f"mixed size {seed}")
    return [(rng.randint(15, 70), rng.randint(20, 60) / 10)]


def generate_mixed(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """The request's name lists its layout and its features. Both dlbp and the CP-SAT peer take it."""
    rng = random.Random(f"mixed {seed}")
    layout, lines, wanted = rng.choice(list(_LAYOUTS)), rng.randint(2, 4), rng.randint(0, _MOST_FEATURES)
    bare, label = _LAYOUTS[layout], layout
    if layout == "parallel":
        bare, label = partial(generate_parallel_lines, count=lines), f"parallel{lines}"

    def with_features(features: Collection[str]) -> Document:
        document, in_order = bare(size, seed, tasks_per_station), [name for name in FEATURES if name in features]
        for name in in_order:
            FEATURES[name](document["instance"], random.Random(f"mixed {name} {seed}"))
        return document | {"name": "+".join([label, *in_order])}

    chosen: list[str] = []
    for feature in rng.sample(list(FEATURES), len(FEATURES)):
        if len(chosen) < wanted and _both_solvers_take(with_features([*chosen, feature])):
            chosen.append(feature)
    return with_features(chosen)


def _both_solvers_take(document: Document) -> bool:
    try:
        load_request(document)
    except InvalidRequestError:
        return False
    return is_supported(document, "cpsat")


def _timed_actions(task: Document) -> Iterator[Document]:
    """Yields the task's actions, and what its products replace in them."""
    for holder in (task, *task.get("products", {}).values()):
        yield from holder.get("actions", {}).values()


def _stations_for(tasks: list[Document]) -> float:
    """Returns how many cycles the tasks take together, each by its first action."""
    return float(sum(next(iter(task["actions"].values()))["time"] for task in tasks) / CYCLE_TIME)


def _add_named_actions(instance: Document, rng: random.Random) -> None:
    """About half of the actions get a rival: a slower one that earns more, or a quicker one that earns nothing."""
    rivals = {"non_destructive": ("remanufacture", 1.5, 1.5), "destructive": ("landfill", 0.5, 0)}
    for task in instance["tasks"]:
        for kind, action in list(task["actions"].items()):
            if rng.random() < 0.5:
                name, slower, richer = rivals[kind]
                task["actions"][name] = {
                    "kind": kind,
                    "time": min(CYCLE_TIME, max(1, round(action["time"] * slower * rng.uniform(0.8, 1.2)))),
                    "revenue": round(action.get("revenue", 0) * richer * rng.uniform(0.8, 1.2), 2),
                    "cost": round(action["cost"] * slower),
                }


def _add_tools(instance: Document, rng: random.Random) -> None:
    instance["tools"] = [
        {"id": tool, "cost": round(STATION_COST * rng.uniform(0.04, 0.16)), "time": rng.randint(10, 50)}
        for tool in TOOLS
    ]
    for action in (action for task in instance["tasks"] for action in task["actions"].values()):
        action["tools"] = rng.sample(TOOLS, rng.choice([0, 1, 1, 1, 2]))


def _add_products(instance: Document, rng: random.Random) -> None:
    add_products(instance, rng, count=rng.randint(2, 4))


def _add_workers(instance: Document, rng: random.Random) -> None:
    """A few tasks take more than a cycle, and their money grows by half as much as their time."""
    instance["max_workers"] = most = rng.randint(2, 3)
    for task in rng.sample(instance["tasks"], round(_LONG * len(instance["tasks"]))):
        factor = rng.uniform(1.1, most - 0.5) * CYCLE_TIME / max(each["time"] for each in _timed_actions(task))
        for action in _timed_actions(task):
            action["time"] = round(factor * action["time"])
            action.update({name: round(action[name] * factor / 2, 2) for name in ("revenue", "cost") if name in action})


def _add_deviations(instance: Document, rng: random.Random) -> None:
    for task in instance["tasks"]:
        variation = rng.uniform(0.1, 0.3)
        for action in _timed_actions(task):
            action["time_std"] = round(variation * action["time"])


def _add_fuzzy_times(instance: Document, rng: random.Random) -> None:
    for action in (action for task in instance["tasks"] for action in _timed_actions(task)):
        action["time_low"] = round(action["time"] * rng.uniform(0.7, 1))
        action["time_high"] = round(action["time"] * rng.uniform(1, 1.3))


def _add_laws(instance: Document, rng: random.Random) -> None:
    """About a third of the parts are hazardous, and must be removed."""
    for task in instance["tasks"]:
        if task.get("hazardous") or rng.random() < 0.2:
            task |= {"hazardous": True, "required": True}


def _add_pairs(instance: Document, rng: random.Random) -> None:
    ids = [task["id"] for task in instance["tasks"]]
    instance["keep_apart"] = [rng.sample(ids, 2) for _ in range(len(ids) // 2)]


def _add_groups(instance: Document, rng: random.Random) -> None:
    """Each has two or three clean tasks that are near each other in the product."""
    clean = [task["id"] for task in instance["tasks"] if not task.get("hazardous")]
    runs = (clean[first : first + 4] for first in range(0, len(clean) - 1, _RULE_SPACING))
    instance["keep_together"] = [rng.sample(run, min(len(run), rng.choice([2, 2, 3]))) for run in runs]


def _add_station_limits(instance: Document, rng: random.Random) -> None:
    """The limits follow a task's place in the product, and not any known plan."""
    tasks = instance["tasks"]
    for number in rng.sample(range(len(tasks)), len(tasks) // _RULE_SPACING):
        earliest = 1 + int(0.8 * _stations_for(tasks[:number]))
        tasks[number] |= {"earliest_station": earliest, "latest_station": earliest + 3}


def _add_a_cap(instance: Document, rng: random.Random) -> None:
    instance["max_stations"] = max(2, round(rng.uniform(0.4, 0.8) * _stations_for(instance["tasks"])))


_LAYOUTS: dict[str, Callable[[int, int, float], Document]] = {
    "straight": generate,
    "u": generate_u_line,
    "two_sided": generate_two_sided,
    "parallel": generate_parallel_lines,
}
# They are added in this order, so that each reaches the actions and times that those before it have made.
FEATURES: dict[str, Callable[[Document, random.Random], None]] = {
    "actions": _add_named_actions,
    "tools": _add_tools,
    "products": _add_products,
    "workers": _add_workers,
    "deviations": _add_deviations,
    "fuzzy": _add_fuzzy_times,
    "laws": _add_laws,
    "pairs": _add_pairs,
    "groups": _add_groups,
    "limits": _add_station_limits,
    "cap": _add_a_cap,
}
