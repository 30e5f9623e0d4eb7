"""The requests of `generator.py`, with changeovers or with exposure as a goal."""

import math
import random

from benchmarks.generator import CYCLE_TIME, Document, generate

_LABELS = ("top", "bottom", "front", "back", "left", "right")
_CHANGEOVERS = ("changeover_time", "changeovers", "return_changeovers")


def generate_with_setups(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Nine tasks in ten have one of four to six setups. A changeover takes about a third of a usual task.

    Two tables in three are distances. The third is drawn freely, so that a detour is often quicker, and it has its own
    return times.
    """
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"setups {size} {seed} {tasks_per_station}")
    labels, usual = _LABELS[: rng.randint(4, 6)], CYCLE_TIME / tasks_per_station / 3
    for task in document["instance"]["tasks"]:
        if rng.random() < 0.9:
            task["setup"] = rng.choice(labels)
    labels = tuple(each for each in labels if any(task.get("setup") == each for task in document["instance"]["tasks"]))

    def drawn_freely() -> Document:
        return {a: {b: round(usual * rng.choice([0.1, 0.3, 1, 2.5])) for b in labels if b != a} for a in labels}

    if (seed + size + round(tasks_per_station)) % 3 == 0:
        document["instance"] |= {"changeovers": drawn_freely(), "return_changeovers": drawn_freely()}
        return document | {"name": "detours"}
    spot = {label: (rng.random(), rng.random()) for label in labels}
    document["instance"]["changeovers"] = {
        a: {b: math.ceil(usual * (0.25 + 1.5 * math.dist(spot[a], spot[b]))) for b in labels if b != a} for a in labels
    }
    return document | {"name": "distances"}


def generate_with_free_setups(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Every changeover is 0, so the best profit is that of `generate`."""
    document = generate_with_setups(size, seed, tasks_per_station)
    instance = document["instance"]
    for field in instance.keys() & _CHANGEOVERS:
        instance[field] = {label: dict.fromkeys(row, 0) for label, row in instance[field].items()}
    return document


def without_setups(document: Document) -> Document:
    instance = {field: value for field, value in document["instance"].items() if field not in _CHANGEOVERS}
    tasks = [{field: value for field, value in task.items() if field != "setup"} for task in instance["tasks"]]
    return document | {"instance": instance | {"tasks": tasks}}


def generate_for_exposure(first_goal: str | None, size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Hazards are required, and a few clean tasks are urgent too. Unless profit comes first, every task is required."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"exposure {size} {seed}")
    for task in document["instance"]["tasks"]:
        if task.get("hazardous") or rng.random() < 0.08:
            task |= {"hazardous": True, "required": True, "urgency": rng.choice([1, 1, 2, 3, 5])}
        elif rng.random() < 0.15:
            task["urgency"] = rng.choice([0.5, 1])
        if first_goal != "profit":
            task["required"] = True
    return document | {"model": "gp", "goals": [{"metric": each} for each in (first_goal, "exposure") if each]}
