"""Seeded requests of any size, shaped like real products."""

import random
from typing import Any

Document = dict[str, Any]

CYCLE_TIME = 1000
STATION_COST = 2500
TOOLS = ("screwdriver", "pliers", "cutter", "press", "saw", "tester")
# By action: its kind, its time and earnings against the task's usual ones, and the tools that it may need.
_WAYS = {
    "non_destructive": ("non_destructive", 1.0, 1.0, ("screwdriver", "pliers", "press")),
    "remanufacture": ("non_destructive", 1.5, 1.5, ("screwdriver", "press", "tester")),
    "destructive": ("destructive", 0.7, 0.65, ("cutter", "saw", "pliers")),
    "landfill": ("destructive", 0.4, 0.0, ("cutter", "saw")),
}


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


def generate_with_tools(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """The graph of `generate`, with four actions for each clean task, and six tools.

    A tool costs 4 to 16% of a station, and takes 1 to 5% of the cycle time. An action needs up to two.
    """
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"tools {size} {seed}")
    usual_cost = STATION_COST / tasks_per_station
    for task in document["instance"]["tasks"]:
        if task.get("hazardous"):
            task["actions"]["destructive"]["tools"] = [rng.choice(TOOLS)]
            continue
        time, earnings = next(iter(task["actions"].values()))["time"], usual_cost * rng.uniform(0.5, 4.5)
        sold = {
            "non_destructive": task["demand"],
            "destructive": task["demand"] * task["weight"] * task["recyclable_fraction"],
        }
        task["actions"] = {
            name: {
                "kind": kind,
                "time": min(CYCLE_TIME, max(1, round(time * slower * rng.uniform(0.8, 1.2)))),
                "revenue": round(earnings * richer * rng.uniform(0.6, 1.4) / sold[kind], 2),
                "cost": round(usual_cost * slower * rng.uniform(0.1, 0.9)),
                "tools": rng.sample(tools, rng.choice([0, 1, 1, 1, 2])),
            }
            for name, (kind, slower, richer, tools) in _WAYS.items()
        }
    document["instance"]["tools"] = [
        {"id": tool, "cost": round(STATION_COST * rng.uniform(0.04, 0.16)), "time": rng.randint(10, 50)}
        for tool in TOOLS
    ]
    return document


def generate_with_free_tools(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """`generate`, with tools that cost nothing and take no time. The best profit is the same."""
    document, rng = generate(size, seed, tasks_per_station), random.Random(f"free tools {size} {seed}")
    for task in document["instance"]["tasks"]:
        for action in task["actions"].values():
            action["tools"] = rng.sample(TOOLS, rng.randint(1, 2))
    return document


def generate_and_or(size: int, seed: int, tasks_per_station: float = 5) -> Document:
    """An AND/OR graph. The parts stand in a row, and a subassembly is a run of them.

    A task undoes one of the subassembly's outermost joints, and earns what the parts that it frees sell for. So each
    route frees the same parts, but at other times and costs, and most subassemblies can be reached in several ways.
    """
    mean_time, rng = CYCLE_TIME / tasks_per_station, random.Random(f"and-or {size} {seed}")
    parts = [_task(rng, number, mean_time) for number in range(size + 1)]
    joints = [(rng.random(), mean_time * rng.gammavariate(4, 1 / 4)) for _ in parts]  # depth and time, before each part
    cuts = next(cuts for count in range(2, size + 2) if len(cuts := _cuts(joints[:count], seed)) >= size)[:size]
    tasks = []
    for first, cut, end in cuts:
        pieces = [(first, cut), (cut, end)]
        freed = [parts[start] for start, stop in pieces if stop - start == 1]
        earnings = sum(max(_earnings(part, name) for name in part["actions"]) for part in freed)
        time = min(CYCLE_TIME, max(1, round(joints[cut][1] * rng.uniform(0.7, 1.3))))
        cost = round(STATION_COST / tasks_per_station * rng.uniform(0.1, 0.9))
        actions = {"non_destructive": {"time": time, "revenue": round(1.3 * earnings / 100, 2), "cost": cost}}
        if rng.random() < 0.4:
            actions["destructive"] = {
                "time": max(1, round(0.6 * time)),
                "revenue": round(earnings / 100, 2),
                "cost": cost,
            }
        tasks.append(
            {
                "id": f"{first}-{end} at {cut}",
                "splits": f"{first}-{end}",
                "yields": [f"{start}-{stop}" for start, stop in pieces if stop - start > 1],
                "hazardous": any(part.get("hazardous") for part in freed),
                "demand": 100,
                "weight": 1,
                "actions": actions,
            }
        )
    document = generate(1, seed, tasks_per_station)
    return document | {"name": f"n{size:04}-seed{seed}", "instance": document["instance"] | {"tasks": tasks}}


def _cuts(joints: list[tuple[float, float]], seed: int) -> list[tuple[int, int, int]]:
    """Each way to split a subassembly, as (first part, cut, end), the largest subassemblies first."""
    cuts, waiting, seen = [], [(0, len(joints))], set()
    while waiting:
        first, end = run = waiting.pop()
        if run not in seen and end - first > 1:
            seen.add(run)
            ways = random.Random(f"{run} {seed}").choice([1, 2, 2, 3])
            for cut in sorted(range(first + 1, end), key=joints.__getitem__)[:ways]:
                cuts.append((first, cut, end))
                waiting += [(first, cut), (cut, end)]
    return sorted(cuts, key=lambda each: (each[0] - each[2], each))


def _earnings(task: Document, action: str) -> float:
    mass = task.get("weight", 0) * task.get("recyclable_fraction", 1) if action == "destructive" else 1
    return float(task["actions"][action].get("revenue", 0) * task.get("demand", 0) * mass)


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
