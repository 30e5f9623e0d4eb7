"""Seeded small requests, made to be awkward."""

import random
from decimal import Decimal

from tests.support.enumeration import SIGN


def random_request(seed, fewest_tasks=1, most_tasks=7):
    rng = random.Random(seed)
    ids = [f"t{number}" for number in range(rng.randint(fewest_tasks, most_tasks))]
    money = rng.choice([1, 1, 0.01, 100_000])
    tick = Decimal(rng.choice(["1", "1", "0.1", "0.001", "3600"]))

    def time(low, high):
        return float(tick * rng.randint(low, high))

    def amount(low, high):
        """Round sums that differ by a cent, so that there are ties and near ties."""
        return round(rng.randint(low, high) * money + rng.choice([0, 0, 0, 0.01]), 2)

    tasks = [_task(rng, ids, index, time, amount) for index in range(len(ids))]
    rng.shuffle(tasks)
    instance = {"tasks": tasks, "station_cost": rng.choice([0, amount(1, 40)]), "transport_cost": amount(0, 15)}
    if len(ids) > 1 and rng.random() < 0.4:
        instance["keep_apart"] = [rng.sample(ids, 2) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.35:
        instance["max_stations"] = rng.randint(1, 3)

    request = {"model": rng.choice(["base", "gp", "fgp"]), "instance": instance}
    if request["model"] == "base" or rng.random() < 0.3:
        instance["cycle_time"] = time(3, 12)
    targets = {
        "profit": (amount(-20, 150), -amount(1, 50)),
        "recycled": (rng.randint(0, 25), -rng.randint(1, 9)),
        "cycle_time": (time(0, 10), time(1, 5)),
        "stations": (rng.randint(0, 4), 2),
    }
    if request["model"] != "base":
        request["goals"] = []
        for metric in rng.sample(sorted(targets), rng.randint(1, 3)):
            target, span = targets[metric]
            limit = {"limit": target + span} if request["model"] == "fgp" else {}
            request["goals"].append({"metric": metric, "target": target, **limit})
    request["options"] = {"tie_break": rng.choice(["profit", *targets]), "seed": seed}
    return request


def random_rich_request(seed, analysis="plan", most_tasks=6):
    """A `random_decision` that has at least one of: named actions, alternatives and tools."""
    return random_decision(seed, analysis, most_tasks, enrich=enrich)


def random_decision(seed, analysis="plan", most_tasks=6, enrich=None):
    """With shop-floor rules, a current plan that may be broken, every metric, and weighted goals."""
    request, rng = random_request(seed, 2, most_tasks), random.Random(f"decision {seed}")
    instance, tasks = request["instance"], request["instance"]["tasks"]
    _add_shop_floor_rules(instance, rng)
    longest = max(action["time"] for task in tasks for action in task["actions"].values()) or 1
    richest = max(abs(action["revenue"]) + action["cost"] for task in tasks for action in task["actions"].values()) or 1
    usual = {"profit": 6 * richest, "recycled": 12, "cycle_time": longest, "stations": 3, "reused": 12}
    usual["operating_cost"] = 3 * richest
    if enrich:
        usual |= enrich(instance, random.Random(f"rich {seed}"), longest, richest)
    if rng.random() < 0.5:
        request["current_plan"], usual["moves"] = _any_line(tasks, rng), 3
    if request["model"] == "base" and (analysis != "plan" or rng.random() < 0.5):
        request["model"] = "gp"
    if request["model"] != "base":
        metrics = rng.sample(sorted(usual), rng.randint(1 + (analysis != "plan"), 4))
        request["goals"] = [_goal(metric, usual[metric], request["model"], rng) for metric in metrics]
        for goal in request["goals"] if rng.random() < 0.6 else ():
            goal |= {"priority": rng.randint(1, 2), "weight": rng.choice([1, 1, 0.5, 3])}
    request["options"]["tie_break"] = rng.choice(["profit", "profit", *usual])
    goals = request.get("goals", [])
    if request["model"] == "gp" and analysis != "frontier" and len(goals) > 1 and "priority" not in goals[0]:
        for goal in rng.sample(goals, rng.randint(0, 2)):
            del goal["target"]
    return request | {"analysis": analysis}


def _add_shop_floor_rules(instance, rng):
    ids = [task["id"] for task in instance["tasks"]]
    if rng.random() < 0.5:
        instance["keep_together"] = [
            rng.sample(ids, rng.randint(2, min(3, len(ids)))) for _ in range(rng.randint(1, 2))
        ]
    for task in instance["tasks"] if rng.random() < 0.6 else ():
        if rng.random() < 0.25:
            task["earliest_station"] = rng.randint(1, 4)
        if rng.random() < 0.25:
            task["latest_station"] = task.get("earliest_station", 1) + rng.randint(0, 2)


def enrich(instance, rng, longest, richest):
    """Returns the usual size of any metric that it makes meaningful."""
    tasks = sorted(instance["tasks"], key=lambda each: each["id"])
    features = rng.sample(["actions", "alternatives", "tools"], rng.randint(1, 3))
    if "actions" in features:
        _add_named_actions(tasks, rng)
    if "alternatives" in features:
        _add_alternatives(tasks, rng)
    if "tools" not in features:
        return {}
    tools = ["saw", "driver", "torch"][: rng.randint(1, 3)]
    for action in (action for task in tasks for action in task["actions"].values()):
        action["tools"] = rng.sample(tools, min(len(tools), rng.choice([0, 1, 1, 1, 2])))
    if rng.random() < 0.9:
        times, costs = [0, round(longest / 5, 6), round(longest / 2, 6)], [0, round(richest / 4, 2), round(richest, 2)]
        instance["tools"] = [{"id": tool, "time": rng.choice(times), "cost": rng.choice(costs)} for tool in tools]
    return {"tools": 2}


def _add_named_actions(tasks, rng):
    """Their figures are drawn from the other actions', so that there are ties. One task may get all eight."""
    known = [action for task in tasks for action in task["actions"].values()]
    for task in rng.sample(tasks, min(3, len(tasks))):
        count = 8 - len(task["actions"]) if len(tasks) < 4 and task is tasks[0] else rng.randint(1, 2)
        if rng.random() < 0.3:
            task["actions"] = {}
        for number in range(count):
            figures = {field: rng.choice(known)[field] for field in ("time", "revenue", "cost")}
            task["actions"][f"way {number}"] = {"kind": rng.choice(["non_destructive", "destructive"]), **figures}


def _add_alternatives(tasks, rng):
    """A task splits the unit or what an earlier task yields, so it stays reachable. Its yields may close a loop."""
    there, names = ["unit"], ["a", "b", "c"]
    for task in tasks:
        if rng.random() < 0.75:
            task |= {"splits": rng.choice(there), "required": rng.random() < 0.3}
            if rng.random() < 0.6:
                task.pop("after_all", None), task.pop("after_any", None)
        if yields := [name for name in rng.sample(names, rng.choice([0, 1, 1, 2])) if name != task.get("splits")]:
            task["yields"] = yields
            there += yields


def _any_line(tasks, rng):
    stations = []
    for task in sorted(tasks, key=lambda each: each["id"])[: rng.randint(0, len(tasks) + 2)]:
        if not stations or rng.random() < 0.7:
            stations.append({"tasks": []})
        stations[-1]["tasks"].append({"id": task["id"], "action": rng.choice(sorted(task["actions"]))})
    return stations


def _goal(metric, usual, model, rng):
    target = round(usual * rng.choice([0, 0.3, 0.5, 1, 1, 1.5, 2]), 4)
    limit = round(target - SIGN[metric] * usual * rng.choice([0.25, 1]), 6)
    return {"metric": metric, "target": target} | ({"limit": limit} if model == "fgp" else {})


def _task(rng, ids, index, time, amount):
    kinds = rng.choice([["non_destructive"], ["destructive"], ["non_destructive", "destructive"]])
    task = {
        "id": ids[index],
        "demand": rng.randint(0, 8),
        "weight": rng.choice([0.5, 1, 1.3]),
        "recyclable_fraction": rng.choice([1, 0.9, 0.25]),
        "hazardous": rng.random() < 0.25,
        "required": rng.random() < 0.15,
        "actions": {kind: {"time": time(0, 7), "revenue": amount(-3, 12), "cost": amount(0, 20)} for kind in kinds},
    }
    if index and rng.random() < 0.45:
        task["after_all"] = rng.sample(ids[:index], rng.randint(1, min(2, index)))
    if index and rng.random() < 0.5:
        # One earlier task keeps it reachable; the others may be later ones, and so close loops.
        task["after_any"] = [rng.choice(ids[:index]), *rng.sample(ids, rng.randint(0, 2))]
    return task
