"""Seeded small requests with changeovers, urgency and exposure, mixed with every other feature."""

import random
from itertools import product

from tests.support.random_layouts import random_layout_request
from tests.support.random_loads import random_load_request
from tests.support.random_plants import random_plant_request
from tests.support.random_requests import random_decision, random_rich_request

_LABELS = ["top", "bottom", "side", "end"]


def random_order_request(seed, analysis="plan"):
    rng = random.Random(f"order {seed}")
    kind = rng.choice(["plain", "plain", "rich", "loads", "loads", "plant", "u", "u", "two_sided", "parallel"])
    if kind == "plant":
        document = random_plant_request(seed, analysis)
    elif kind in ("u", "two_sided", "parallel"):
        document = random_layout_request(kind, seed, analysis, most_tasks=4)
    else:
        make = {"plain": random_decision, "rich": random_rich_request, "loads": random_load_request}[kind]
        document = make(seed, analysis, most_tasks=5)
    instance = document["instance"]
    features = rng.choice([{"changeovers"}, {"changeovers"}, {"exposure"}, {"changeovers", "exposure"}])
    if rng.random() < 0.8:
        _fill_the_stations(document, rng)
    labels = _add_setups(instance["tasks"], rng)
    if "changeovers" in features and instance.get("layout") != "two_sided":
        _add_changeovers(instance, labels, rng)
    for task in (task for task in instance["tasks"] if rng.random() < 0.5):
        task["urgency"] = rng.choice([0, 0.25, 1, 1.5, 3])
    if "exposure" in features or instance.get("layout") == "two_sided":
        _count_exposure(document, rng)
    return document


def _fill_the_stations(document, rng):
    """An order matters only where several steps share a station, and its load counts."""
    instance = document["instance"]
    for field in ("max_stations", "keep_together", "keep_apart"):
        if rng.random() < 0.6:
            instance.pop(field, None)
    for task in instance["tasks"]:
        task["required"] = task["required"] or rng.random() < 0.6
        task["hazardous"] = task["hazardous"] and rng.random() < 0.4
        if rng.random() < 0.85:
            task.pop("earliest_station", None)
            task.pop("latest_station", None)
    for field in instance.keys() & {"cycle_time", "working_time"}:
        instance[field] *= 2
    instance["station_cost"] = instance["station_cost"] or 5
    if rng.random() < 0.6:
        document["options"]["tie_break"] = "cycle_time"


def _add_setups(tasks, rng):
    labels = _LABELS[: rng.choice([1, 2, 3, 3, 4, 4])]
    for task in (task for task in tasks if rng.random() < 0.85):
        task["setup"] = rng.choice(labels)
    return sorted({task["setup"] for task in tasks if "setup" in task})


def _add_changeovers(instance, labels, rng):
    """Times are drawn freely, so a detour is often quicker, and a label may take time to follow itself."""
    longest = max(action["time"] for task in instance["tasks"] for action in task["actions"].values()) or 1

    def time():
        return round(longest * rng.choice([0, 0, 0.2, 0.2, 0.4, 1, 2]), 6)

    given = rng.sample(["changeover_time", "changeovers", "return_changeovers"], rng.choice([1, 2, 3, 3]))
    for field in given:
        if field == "changeover_time":
            instance[field] = round(longest * rng.choice([0.1, 0.2, 0.5]), 6)
            continue
        instance[field] = {}
        for earlier, later in product(labels, labels):
            if rng.random() < (0.3 if earlier == later else 0.7):
                instance[field].setdefault(earlier, {})[later] = time()


def _count_exposure(document, rng):
    """It is a tie-break, a goal with a priority of its own, or a goal beside others."""
    if document["model"] == "base" or rng.random() < 0.2:
        document["options"]["tie_break"] = "exposure"
        return
    goals, goal = document["goals"], {"metric": "exposure", "target": rng.choice([0, 0, 0.5, 1, 2, 4])}
    if document["model"] == "fgp":
        goal["limit"] = goal["target"] + rng.choice([1, 5])
    if "priority" in goals[0]:
        goal |= {"priority": rng.randint(1, 2), "weight": rng.choice([1, 0.5, 3])}
    elif document["model"] == "gp" and document["analysis"] != "frontier" and rng.random() < 0.5:
        del goal["target"]
    del goals[2:]
    goals.insert(rng.randint(0, len(goals)), goal)
