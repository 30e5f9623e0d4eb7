"""The requests of `generate`, with several products, uncertain data or parallel workers."""

import copy
import random
from collections.abc import Iterator
from statistics import NormalDist

from benchmarks.generator import CYCLE_TIME, Document, generate

_LACKING, _LONG = 0.2, 0.06  # shares of the tasks


def _actions(document: Document) -> Iterator[Document]:
    return (action for task in document["instance"]["tasks"] for action in task["actions"].values())


def generate_with_products(size: int, seed: int, tasks_per_station: float = 5, count: int = 3) -> Document:
    document = generate(size, seed, tasks_per_station)
    add_products(document["instance"], random.Random(f"products {size} {seed}"), count)
    return document


def add_products(instance: Document, rng: random.Random, count: int) -> None:
    """A task's times differ by up to 40% between products, and a fifth of the tasks are lacking in some."""
    ids = [f"product {number + 1}" for number in range(count)]
    instance["products"] = [{"id": each, "share": rng.randint(1, 5)} for each in ids]
    unlocks = {earlier for task in instance["tasks"] for earlier in task.get("after_any", ())}
    for task in instance["tasks"]:
        is_lacking = rng.random() < _LACKING and task["id"] not in unlocks
        task["products"] = {}
        for product in sorted(rng.sample(ids, rng.randint(1, count - 1))) if is_lacking else ids:
            factor = rng.uniform(1, 1.4) / 1.2
            times = {name: min(CYCLE_TIME, round(each["time"] * factor)) for name, each in task["actions"].items()}
            task["products"][product] = {"actions": {name: {"time": time} for name, time in times.items()}}


def generate_with_ten_products(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    return generate_with_products(size, seed, tasks_per_station, count=10)


def generate_with_average_mix(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    document = generate_with_products(size, seed, tasks_per_station)
    document["instance"]["mix"] = "average"
    return document


def generate_with_equal_products(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    document = generate(size, seed, tasks_per_station)
    document["instance"]["products"] = [{"id": f"product {share}", "share": share} for share in (1, 2, 4)]
    return document


def generate_with_deviations(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Each task's standard deviation is 10 to 30% of its time."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"deviations {size} {seed}")
    for task in document["instance"]["tasks"]:
        variation = rng.uniform(0.1, 0.3)
        for action in task["actions"].values():
            action["time_std"] = round(variation * action["time"])
    return document


def generate_with_tiny_deviations(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    document = generate(size, seed, tasks_per_station)
    for action in _actions(document):
        action["time_std"] = 0.01
    return document


def generate_with_fuzzy_data(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"fuzzy {size} {seed}")
    for name, holders in (("time", list(_actions(document))), ("demand", document["instance"]["tasks"])):
        for holder in (each for each in holders if name in each):
            holder[f"{name}_low"] = round(holder[name] * rng.uniform(0.7, 1))
            holder[f"{name}_high"] = round(holder[name] * rng.uniform(1, 1.3))
    return document


def generate_with_workers(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Up to three workers. A few tasks take 1.1 to 2.5 cycles, and their money grows by half as much."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"workers {size} {seed}")
    document["instance"]["max_workers"] = 3
    for task in rng.sample(document["instance"]["tasks"], round(_LONG * size)):
        factor = rng.uniform(1.1, 2.5) * CYCLE_TIME / max(each["time"] for each in task["actions"].values())
        for action in task["actions"].values():
            action["time"] = round(factor * action["time"])
            action.update({name: round(action[name] * factor / 2, 2) for name in ("revenue", "cost") if name in action})
    return document


# Simpler requests to compare with


def with_padded_times(document: Document) -> Document:
    """Every time is longer by z deviations, so that nothing is gained by pooling them."""
    padded = copy.deepcopy(document)
    z = round(NormalDist().inv_cdf(padded["instance"].get("confidence", 0.9)), 6)
    for action in _actions(padded):
        action["time"] = round(action["time"] + z * action.pop("time_std", 0), 6)
    return padded


def with_one_worker(document: Document) -> Document:
    return document | {"instance": document["instance"] | {"max_workers": 1}}


def as_plain(document: Document) -> Document:
    """Without products, spreads and tools."""
    plain = copy.deepcopy(document)
    for holder in (plain["instance"], *plain["instance"]["tasks"], *_actions(plain)):
        for name in ("products", "mix", "tools", "time_std", "time_low", "time_high", "demand_low", "demand_high"):
            holder.pop(name, None)
    return plain
