"""Seeded small requests on U-shaped, two-sided and parallel lines, mixed with every other feature."""

import random
from functools import partial
from itertools import pairwise

from tests.support.random_loads import vary_the_loads
from tests.support.random_requests import enrich, random_decision


def random_layout_request(layout, seed, analysis="plan", most_tasks=4):
    document = random_decision(seed, analysis, most_tasks, enrich=partial(_arrange, layout))
    rng, position, side = random.Random(f"today {seed}"), 0, "right"
    for station in document.get("current_plan", []) if rng.random() < 0.8 else ():
        if layout == "u":
            for step in station["tasks"][rng.randint(0, len(station["tasks"])) :]:
                step["leg"] = "exit"
        elif layout == "two_sided":
            faces_the_last = side == "left" and rng.random() < 0.6
            position, side = (position, "right") if faces_the_last else (position + 1, rng.choice(["left", "right"]))
            station |= {"position": position, "side": side}
    return document


def _arrange(layout, instance, rng, longest, richest):
    usual = rng.choice([lambda *_: {}, enrich, vary_the_loads])(instance, rng, longest, richest)
    instance["layout"] = layout
    tasks = sorted(instance["tasks"], key=lambda each: each["id"])
    if layout != "parallel" and rng.random() < 0.5:  # a chain is where a layout matters
        for earlier, task in pairwise(tasks):
            task["after_all"] = [earlier["id"]] * (rng.random() < 0.8)
    for task in tasks if rng.random() < 0.3 else ():
        task["required"] = True
    if layout == "two_sided":
        _give_sides(instance, rng)
    elif layout == "parallel":
        _give_lines(instance, tasks, rng)
    return usual | {"positions": 2}


def _give_sides(instance, rng):
    """It also takes out what a two-sided line refuses."""
    instance.pop("max_workers", None)
    for tool in instance.get("tools", []):
        del tool["time"]
    for task in instance["tasks"]:
        task.update(rng.choice([{}, {"side": "either"}, {"side": "left"}, {"side": "right"}]))
        for holder in (task, *task.get("products", {}).values()):
            for action in holder.get("actions", {}).values():
                action.pop("time_std", None)


def _give_lines(instance, tasks, rng):
    """Links between lines are dropped, and all alternatives go to one line."""
    instance.pop("mix", None)
    ids = ["small", "large", "odd", "rare"][: rng.choice([1, 2, 3, 3, 4, 4])]
    instance["products"], of_alternatives = [{"id": each} for each in ids], rng.choice(ids)
    line = {task["id"]: of_alternatives if "splits" in task or "yields" in task else rng.choice(ids) for task in tasks}
    for task in tasks:
        own = line[task["id"]]
        task["products"] = {own: task.get("products", {}).get(own, {})}
        task["after_all"] = [earlier for earlier in task.get("after_all", []) if line[earlier] == own]
        if any(line[earlier] != own for earlier in task.get("after_any", [])):
            del task["after_any"]
