"""Seeded small requests, made to be awkward."""

import random
from decimal import Decimal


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
