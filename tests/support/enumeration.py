"""Every plan of a small request, by brute force on its JSON. It shares no code with the product."""

from fractions import Fraction
from itertools import permutations

SIGN = {"profit": 1, "recycled": 1, "cycle_time": -1, "stations": -1, "reused": 1, "operating_cost": -1}
SIGN |= {"moves": -1, "tools": -1}
_BILLION = 10**9


def exact(number):
    return Fraction(str(number))


def _whole(number):
    """Amounts are counted in billionths, since whole numbers are several times quicker than fractions."""
    scaled = exact(number) * _BILLION
    assert scaled.denominator == 1
    return scaled.numerator


def outcomes(instance, current_plan=None):
    """The metrics of every valid plan. Plans grow one task at a time, in every possible way."""
    tasks = instance["tasks"]
    cap = _whole(instance["cycle_time"]) if "cycle_time" in instance else None
    ways = {task["id"]: {name: _way(task, name) for name in task["actions"]} for task in tasks}
    tool_time, tool_cost = (
        {tool["id"]: _whole(tool.get(field, 0)) for tool in instance.get("tools", [])} for field in ("time", "cost")
    )
    station_cost, transport_cost = (_whole(instance.get(field, 0)) for field in ("station_cost", "transport_cost"))
    today = {
        step["id"]: (number, step["action"])
        for number, station in enumerate(current_plan or [], 1)
        for step in station["tasks"]
    }

    found = set()
    # done; the last station's tasks, load and tools; the earlier loads; stations; moves; and the sums of `_way`
    level = {(frozenset(), frozenset(), 0, frozenset(), (), 0, 0, (0, 0, 0, 0, 0))}
    while level:
        grown = set()
        for done, here, load, held, earlier, stations, moves, sums in level:
            loads = tuple(sorted([*earlier, load])) if stations else ()
            if (transports := _transports(tasks, done)) is not None:
                earned, cost, recycled, reused, tools = sums
                cost += station_cost * stations
                profit = earned - cost - transport_cost * transports
                largest, moved = max(loads, default=0), moves + len(today.keys() - done)
                imbalance = sum(((cap or largest) - each) ** 2 for each in loads)
                found.add((profit, recycled, largest, stations, reused, cost, moved, tools, imbalance))
            for task in tasks:
                name = task["id"]
                for others, before, count in _places(instance, task, done, here, load, stations):
                    for action, (time, needs, *adds) in ways[name].items():
                        had = held if others else frozenset()
                        new = needs - had
                        after = before + time + sum(tool_time.get(tool, 0) for tool in new)
                        if cap is None or after <= cap:
                            moved = moves + (current_plan is not None and today.get(name) != (count, action))
                            of_tools = (0, sum(tool_cost.get(tool, 0) for tool in new), 0, 0, len(new))
                            totals = tuple(map(sum, zip(sums, (*adds, 0), of_tools, strict=True)))
                            closed = earlier if others else loads
                            grown.add(
                                (done | {name}, others | {name}, after, had | needs, closed, count, moved, totals)
                            )
        level = grown
    units = dict.fromkeys(SIGN, _BILLION) | {"stations": 1, "moves": 1, "tools": 1, "imbalance": _BILLION**2}
    return [{name: Fraction(value, units[name]) for name, value in zip(units, each, strict=True)} for each in found]


def _subassemblies(tasks, done):
    """Those that are there at some time, those that are split, and those that are yielded."""
    split = {task["splits"] for task in tasks if task["id"] in done and "splits" in task}
    yielded = {name for task in tasks if task["id"] in done for name in task.get("yields", [])}
    at_start = {task.get("splits") for task in tasks} - {name for task in tasks for name in task.get("yields", [])}
    return at_start | yielded, split, yielded


def _transports(tasks, done):
    """The parts left in and the subassemblies left whole; or None if something that is required is missing."""
    there, split, _ = _subassemblies(tasks, done)
    parts = [task for task in tasks if "splits" not in task and task["id"] not in done]
    on_whole_ones = [task for task in tasks if "splits" in task and task["splits"] in there - split]
    if any(task.get("required") for task in parts + on_whole_ones):
        return None
    return len(parts) + len({task["splits"] for task in on_whole_ones})


def _places(instance, task, done, here, load, stations):
    """Where the task can go next: (the station's other tasks, their load, its number)."""
    name = task["id"]
    if name in done or not done.issuperset(task.get("after_all", [])):
        return []
    if task.get("after_any") and done.isdisjoint(task["after_any"]):
        return []
    if "splits" in task or "yields" in task:
        there, split, yielded = _subassemblies(instance["tasks"], done)
        if ("splits" in task and task["splits"] not in there - split) or yielded.intersection(task.get("yields", [])):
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


def _way(task, name):
    action = task["actions"][name]
    demand = exact(task.get("demand", 0))
    material = demand * exact(task.get("weight", 0)) * exact(task.get("recyclable_fraction", 1))
    destructive = action.get("kind", name) == "destructive"
    earned = exact(action.get("revenue", 0)) * (material if destructive else demand)
    recycled = material if destructive and not task.get("hazardous") else 0
    sums = (earned, action.get("cost", 0), recycled, 0 if destructive else demand)
    return _whole(action["time"]), frozenset(action.get("tools", [])), *map(_whole, sums)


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
