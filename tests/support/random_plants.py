"""Seeded small requests in a plant's terms, mixed with every other feature."""

import random

from tests.support.definitions import shares
from tests.support.random_layouts import random_layout_request
from tests.support.random_loads import random_load_request
from tests.support.random_requests import random_decision

_MOST_STEPS = 5


def random_plant_request(seed, analysis="plan"):
    rng = random.Random(f"plant {seed}")
    layout = rng.choice(["straight", "straight", "straight", "u", "two_sided", "parallel"])
    if layout != "straight":
        document = random_layout_request(layout, seed, analysis, most_tasks=3)
    else:
        document = rng.choice([random_decision, random_load_request])(seed, analysis, most_tasks=4)
    instance = document["instance"]
    for task in instance["tasks"]:
        _add_kinds(task, rng)
        _add_condition(task, rng)
    actions = {task["id"]: task["actions"] for task in instance["tasks"]}
    for step in (step for station in document.get("current_plan", []) for step in station["tasks"]):
        step["action"] = step["action"] if step["action"] in actions[step["id"]] else "work"
    _add_quantities(instance["tasks"], rng, most_steps=_MOST_STEPS - (layout in ("u", "two_sided")))
    if rng.random() < 0.7:
        _add_volume(instance, rng)
    return document


def _add_kinds(task, rng):
    """A new action takes the figures of an old one. Sometimes work is all that the task has."""
    for kind in (kind for kind in ("disposal", "work") if rng.random() < 0.25 and len(task["actions"]) < 4):
        task["actions"][kind] = {f: v for f, v in rng.choice(list(task["actions"].values())).items() if f != "kind"}
    if rng.random() < 0.15:
        task["actions"] = {"work": {f: v for f, v in next(iter(task["actions"].values())).items() if f != "kind"}}
        for entry in task.get("products", {}).values():
            entry.pop("actions", None)


def _add_condition(task, rng):
    actions = task["actions"]
    for action in actions.values():
        action.update(rng.choice([{}, {}, {"cost_per": "piece"}, {"cost_per": "period"}]))
        action.update(rng.choice([{}, {}, {}, {}, {"revenue_per": rng.choice(["piece", "mass", "period"])}]))
        action.update(rng.choice([{}, {"success_rate": rng.choice([0, 0.5, 0.7, 1])}]))
    for name, action in actions.items():
        others = [other for other, each in actions.items() if other != name and each.get("revenue_per") != "period"]
        if others and rng.random() < 0.6:
            action["fallback"] = rng.choice(others)


def _add_quantities(tasks, rng, most_steps):
    spare = most_steps - len(tasks)
    for task in (task for task in tasks if rng.random() < 0.6):
        task["quantity"] = rng.randint(1, 3)
        if rng.random() < 0.6 and task["quantity"] - 1 <= spare and not ({"splits", "yields"} & task.keys()):
            task["divisible"], spare = True, spare - (task["quantity"] - 1)
            continue
        for entry in task.get("products", {}).values():
            entry.update(rng.choice([{}, {"quantity": rng.randint(1, 3)}]))


def _add_volume(instance, rng):
    instance["volume"] = volume = rng.choice([1, 3, 4, 10])
    for task in (task for task in instance["tasks"] if rng.random() < 0.5):
        for field in ("demand", "demand_low", "demand_high"):
            task.pop(field, None)
    if "cycle_time" in instance and rng.random() < 0.7:
        busiest = max(shares(instance).values()) if instance.get("layout") == "parallel" else 1
        has_slack = rng.random() < 0.3
        cycle_time = instance["cycle_time"] if has_slack else instance.pop("cycle_time")
        instance["working_time"] = round(float(cycle_time * volume * busiest) * (1.5 if has_slack else 1), 6)
