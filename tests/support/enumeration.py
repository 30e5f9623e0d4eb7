"""Every plan of a small request, by brute force on its JSON. It shares no code with the product."""

from fractions import Fraction
from itertools import permutations

SIGN = {"profit": 1, "recycled": 1, "cycle_time": -1, "stations": -1, "reused": 1, "operating_cost": -1, "moves": -1}


def exact(number):
    return Fraction(str(number))


def outcomes(instance, current_plan=None):
    """The metrics of every valid plan. Lines grow one task at a time, in every possible way."""
    tasks = instance["tasks"]
    cap = exact(instance["cycle_time"]) if "cycle_time" in instance else None
    required = {task["id"] for task in tasks if task.get("required")}
    ways = {task["id"]: {kind: _way(task, kind) for kind in task["actions"]} for task in tasks}
    today = {
        step["id"]: (number, step["action"])
        for number, station in enumerate(current_plan or [], 1)
        for step in station["tasks"]
    }

    found = set()
    # done, the last station's tasks, its load, the earlier loads, stations, moves, and the sums of `_way`
    level = {(frozenset(), frozenset(), 0, (), 0, 0, (0, 0, 0, 0))}
    while level:
        grown = set()
        for done, here, load, earlier, stations, moves, sums in level:
            loads = tuple(sorted([*earlier, load])) if stations else ()
            if required <= done:
                earned, cost, recycled, reused = sums
                cost += exact(instance.get("station_cost", 0)) * stations
                profit = earned - cost - exact(instance.get("transport_cost", 0)) * (len(tasks) - len(done))
                largest, moved = max(loads, default=0), moves + len(today.keys() - done)
                imbalance = sum(((cap or largest) - each) ** 2 for each in loads)
                found.add((profit, recycled, largest, stations, reused, cost, moved, imbalance))
            for task in tasks:
                name = task["id"]
                for others, before, count in _places(instance, task, done, here, load, stations):
                    for kind, (time, *adds) in ways[name].items():
                        after = before + time
                        if cap is None or after <= cap:
                            moved = moves + (current_plan is not None and today.get(name) != (count, kind))
                            totals = tuple(map(sum, zip(sums, adds, strict=True)))
                            closed = earlier if others else loads
                            grown.add((done | {name}, others | {name}, after, closed, count, moved, totals))
        level = grown
    return [dict(zip([*SIGN, "imbalance"], metrics, strict=True)) for metrics in found]


def _places(instance, task, done, here, load, stations):
    """Where the task can go next: (the station's other tasks, their load, its number)."""
    name = task["id"]
    if name in done or not done.issuperset(task.get("after_all", [])):
        return []
    if task.get("after_any") and done.isdisjoint(task["after_any"]):
        return []
    unlike = {each["id"] for each in instance["tasks"] if bool(each.get("hazardous")) != bool(task.get("hazardous"))}
    apart = {other for pair in instance.get("keep_apart", []) if name in pair for other in pair}
    mates = done & {other for group in instance.get("keep_together", []) if name in group for other in group}
    places = [(frozenset(), 0, stations + 1)] + [(here, load, stations)] * bool(here)
    last = min(task.get("latest_station", stations + 1), instance.get("max_stations", stations + 1))
    return [
        (others, before, number)
        for others, before, number in places
        if task.get("earliest_station", 1) <= number <= last and mates <= others and others.isdisjoint(unlike | apart)
    ]


def _way(task, kind):
    action = task["actions"][kind]
    demand = exact(task.get("demand", 0))
    material = demand * exact(task.get("weight", 0)) * exact(task.get("recyclable_fraction", 1))
    destructive = kind == "destructive"
    earned = exact(action.get("revenue", 0)) * (material if destructive else demand)
    recycled = material if destructive and not task.get("hazardous") else 0
    return exact(action["time"]), earned, exact(action.get("cost", 0)), recycled, 0 if destructive else demand


def every_outcome(request):
    return outcomes(request["instance"], request.get("current_plan"))


def tiers(request):
    ranked = [(goal.get("priority", place), goal) for place, goal in enumerate(request.get("goals", []), 1)]
    return [[goal for rank, goal in ranked if rank == level] for level in sorted({rank for rank, _ in ranked})]


def weighted_shortfall(tier, metrics):
    total = 0
    for goal in tier:
        if "target" not in goal:
            return -SIGN[goal["metric"]] * metrics[goal["metric"]]
        target = exact(goal["target"])
        scale = abs(target - exact(goal.get("limit", 0))) or 1
        total += (
            exact(goal.get("weight", 1)) * max(0, SIGN[goal["metric"]] * (target - metrics[goal["metric"]])) / scale
        )
    return total


def best(request, order=None, among=None):
    """The metrics that the answer must have, or None if no plan exists."""
    order = tiers(request) if order is None else order
    tie_break = request.get("options", {}).get("tie_break", "profit")
    ties = [*([] if order else ["profit"]), tie_break, "profit", *(goal["metric"] for tier in order for goal in tier)]
    ties += ["moves"] * ("current_plan" in request) + ["stations", "imbalance"]

    def standing(metrics):
        shortfalls = [-weighted_shortfall(tier, metrics) for tier in order]
        return shortfalls + [SIGN.get(name, -1) * metrics[name] for name in ties]

    winner = max(every_outcome(request) if among is None else among, key=standing, default=None)
    return None if winner is None else {metric: winner[metric] for metric in ties}


def best_by_order(request):
    among = every_outcome(request)
    return {
        tuple(goal["metric"] for tier in order for goal in tier): best(request, order, among)
        for order in permutations(tiers(request))
    }


def frontier(request):
    """The non-dominated points over the goals' metrics."""
    names = [goal["metric"] for goal in request["goals"]]
    kept = []
    for point in sorted({tuple(SIGN[name] * each[name] for name in names) for each in every_outcome(request)})[::-1]:
        if not any(all(mine <= theirs for mine, theirs in zip(point, other, strict=True)) for other in kept):
            kept.append(point)
    return {tuple(SIGN[name] * value for name, value in zip(names, point, strict=True)) for point in kept}
