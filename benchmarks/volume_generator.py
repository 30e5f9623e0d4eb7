"""The requests of `generator.py` by volume, quantities and success rates, and the same ones written out by hand."""

import random

from benchmarks.generator import CYCLE_TIME, Document, generate

_VOLUME = 100
_REUSE, _RECYCLING = "non_destructive", "destructive"


def generate_by_volume(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """One task in five is divisible."""
    rng = random.Random(f"quantities {size} {seed}")
    quantities = [(rng.choice([1, 1, 2, 3, 4]), rng.random() < 0.2) for _ in range(size)]
    return _by_volume(generate(size, seed, tasks_per_station), quantities, rng)


def generate_in_pieces(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """Every task has five pieces, and is divisible."""
    rng = random.Random(f"pieces {size} {seed}")
    return _by_volume(generate(size, seed, tasks_per_station), [(5, True)] * size, rng)


def _by_volume(document: Document, quantities: list[tuple[int, bool]], rng: random.Random) -> Document:
    instance = document["instance"]
    del instance["cycle_time"], instance["transport_cost"]  # a piece's share of that cannot be written out
    instance |= {"volume": _VOLUME, "working_time": _VOLUME * CYCLE_TIME}
    for task, (quantity, is_divisible) in zip(instance["tasks"], quantities, strict=True):
        pieces, sold = _VOLUME * quantity, task.pop("demand", 0)
        task |= {"quantity": quantity, "divisible": is_divisible and quantity > 1}
        for action in task["actions"].values():
            action["time"] = max(1, action["time"] // quantity)
            action["revenue"] = round(action.get("revenue", 0) * sold / pieces, 2)
            action |= {"cost": round(action["cost"] / pieces, 2), "cost_per": "piece"}
        if len(task["actions"]) > 1:
            task["actions"][_REUSE] |= {"success_rate": rng.randint(5, 9) / 10, "fallback": _RECYCLING}
    return document


def written_out(document: Document) -> Document:
    """The same profits with none of the plant's fields. It is for the requests of this module alone."""
    instance = {name: value for name, value in document["instance"].items() if name not in ("volume", "working_time")}
    counts = {task["id"]: task["quantity"] if task["divisible"] else 1 for task in instance["tasks"]}
    tasks = []
    for task in instance["tasks"]:
        name, count = task["id"], counts[task["id"]]
        actions = {action: _per_period(task, action, task["quantity"] // count) for action in task["actions"]}
        links = {kind: [f"{each}/{counts[each]}" for each in task.get(kind, ())] for kind in ("after_all", "after_any")}
        for number in range(1, count + 1):
            tasks.append({"id": f"{name}/{number}", "hazardous": task.get("hazardous"), "actions": actions, **links})
            links = {"after_all": [f"{name}/{number}"]}
    return document | {"instance": instance | {"cycle_time": CYCLE_TIME, "tasks": tasks}}


def _per_period(task: Document, name: str, quantity: int) -> Document:
    action, pieces = task["actions"][name], _VOLUME * quantity
    mass = task.get("weight", 0) * task.get("recyclable_fraction", 1)
    price = {each: own["revenue"] * (mass if each == _RECYCLING else 1) for each, own in task["actions"].items()}
    rate = action.get("success_rate", 1)
    earnings = pieces * (rate * price[name] + (1 - rate) * price.get(_RECYCLING, 0))
    return {
        "time": action["time"] * quantity,
        "revenue": round(earnings, 6),
        "revenue_per": "period",
        "cost": round(action["cost"] * pieces, 6),
    }
