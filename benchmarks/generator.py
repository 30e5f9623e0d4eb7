"""Seeded requests of any size, shaped like real products."""

import random
from typing import Any

Document = dict[str, Any]

CYCLE_TIME = 1000
STATION_COST = 2500


def generate(size: int, seed: int, tasks_per_station: float = 5, links_per_task: float = 1.4) -> Document:
    """A `base` request in which about two parts in three repay their time."""
    rng = random.Random(f"{size} {seed}")
    tasks = [_task(rng, number, CYCLE_TIME / tasks_per_station) for number in range(size)]
    for number, task in enumerate(tasks):
        nearby = range(max(0, number - max(6, size // 8)), number)
        count = min(len(nearby), round(rng.expovariate(1 / links_per_task)), 4)
        if earlier := [str(other) for other in rng.sample(nearby, count)]:
            task["after_any" if count > 1 and rng.random() < 0.25 else "after_all"] = earlier
    instance = {
        "station_cost": STATION_COST,
        "transport_cost": round(0.3 * STATION_COST / tasks_per_station),
        "cycle_time": CYCLE_TIME,
        "tasks": tasks,
    }
    return {"name": f"n{size:04}-seed{seed}", "model": "base", "instance": instance}


def _task(rng: random.Random, number: int, mean_time: float) -> Document:
    time = min(CYCLE_TIME, max(1, round(mean_time * rng.gammavariate(4, 1 / 4))))
    usual_cost = STATION_COST * mean_time / CYCLE_TIME
    task: Document = {"id": str(number)}
    if rng.random() < 0.1:
        action = {"time": time, "cost": round(usual_cost * rng.uniform(0.2, 1))}
        return task | {"hazardous": True, "actions": {"destructive": action}}

    demand, weight, fraction = 10 * rng.randint(10, 90), rng.randint(2, 20) / 10, rng.randint(6, 10) / 10
    sold = {"non_destructive": demand, "destructive": demand * weight * fraction}
    kinds = rng.choice([["non_destructive"], ["destructive"], ["non_destructive", "destructive"]])
    actions: Document = {}
    for kind in kinds:
        quicker = rng.uniform(0.6, 0.9) if actions else 1
        actions[kind] = {
            "time": max(1, round(time * quicker)),
            "revenue": round(usual_cost * quicker * rng.uniform(0, 4.5) / sold[kind], 2),
            "cost": round(usual_cost * quicker * rng.uniform(0.1, 0.9)),
        }
    return task | {"demand": demand, "weight": weight, "recyclable_fraction": fraction, "actions": actions}
