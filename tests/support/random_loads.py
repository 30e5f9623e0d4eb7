"""Seeded small requests with uncertain times and demand, several products or parallel workers."""

from tests.support.random_requests import enrich, random_decision


def random_load_request(seed, analysis="plan", most_tasks=5):
    """A `random_decision` with some of those features. Half also have named actions, alternatives or tools."""
    return random_decision(seed, analysis, most_tasks, enrich=vary_the_loads)


def vary_the_loads(instance, rng, longest, richest):
    usual = enrich(instance, rng, longest, richest) if rng.random() < 0.5 else {}
    features = rng.sample(["normal", "fuzzy", "demand", "products", "workers"], rng.choice([1, 1, 2, 2, 3, 5]))
    spreads = [kind for kind in features if kind in ("normal", "fuzzy")]

    def spread_time(holder):
        kind, time = rng.choice([*spreads, *spreads, None]), holder["time"]
        if kind == "normal":
            holder["time_std"] = round(longest * rng.choice([0, 0.05, 0.1, 0.13, 0.3]), 6)
        elif kind == "fuzzy":
            ends = {"time_low": round(time / 2, 6), "time_high": round(time + longest * rng.choice([0, 0.2, 0.5]), 6)}
            holder |= dict(rng.sample(sorted(ends.items()), rng.randint(1, 2)))
        return holder

    def spread_demand(holder):
        if "demand" in features and rng.random() < 0.6:
            ends = {"demand_low": rng.randint(0, holder["demand"]), "demand_high": holder["demand"] + rng.randint(0, 5)}
            holder |= dict(rng.sample(sorted(ends.items()), rng.randint(1, 2)))
        return holder

    for task in instance["tasks"]:
        for action in spread_demand(task)["actions"].values():
            spread_time(action)
    if spreads and rng.random() < 0.7:
        instance["confidence"] = rng.choice([0.5, 0.8, 0.95, 0.99 if "normal" in spreads else 1])
    if "products" in features:
        _add_products(instance, rng, longest, spread_time, spread_demand)
    if "workers" in features:
        instance["max_workers"] = rng.choice([2, 2, 3])
        if "cycle_time" in instance:
            instance["cycle_time"] = round(instance["cycle_time"] * rng.choice([0.3, 0.5, 1]), 6)
    return usual | {"workers": 3}


def _add_products(instance, rng, longest, spread_time, spread_demand):
    tasks, ids = instance["tasks"], ["small", "large", "odd"][: rng.randint(2, 3)]
    instance |= {"products": [{"id": each, "share": rng.randint(1, 3)} for each in ids]}
    instance |= {"mix": rng.choice(["each", "each", "average"])}
    unlocks = {earlier for task in tasks for earlier in task.get("after_any", [])}
    for task in (task for task in tasks if rng.random() < 0.8):
        may_be_lacking = task["id"] not in unlocks and not task.get("yields")
        task["products"] = {
            each: {} for each in rng.sample(ids, rng.randint(1, len(ids)) if may_be_lacking else len(ids))
        }
        for entry in task["products"].values():
            entry.update(spread_demand({"demand": rng.randint(0, 5)}) if rng.random() < 0.3 else {})
            entry.update(rng.choice([{}, {}, {"weight": 2}, {"recyclable_fraction": 0.5}]))
            entry["actions"] = {name: {} for name in task["actions"] if rng.random() < 0.7}
            for name, own in entry["actions"].items():
                own.update(
                    spread_time({"time": round(longest * rng.randint(0, 5) / 5, 6)}) if rng.random() < 0.8 else {}
                )
                own.update(
                    {field: task["actions"][name][field] * 2 for field in ("revenue", "cost") if rng.random() < 0.2}
                )
