"""Every plan of a small request, by brute force on its JSON. It shares no code with the product."""

from fractions import Fraction

SIGN = {"profit": 1, "recycled": 1, "cycle_time": -1, "stations": -1}


def exact(number):
    return Fraction(str(number))


def outcomes(instance):
    """The metrics of every valid plan. Lines grow one task at a time, in every possible way."""
    tasks = instance["tasks"]
    cap = exact(instance["cycle_time"]) if "cycle_time" in instance else None
    apart = {frozenset(pair) for pair in instance.get("keep_apart", [])}
    hazardous = {task["id"] for task in tasks if task.get("hazardous")}
    required = {task["id"] for task in tasks if task.get("required")}
    ways = {task["id"]: [_way(task, kind) for kind in task["actions"]] for task in tasks}

    found = set()
    # done, the last station's tasks, its load, the largest load, stations, net revenue, recycled
    level = {(frozenset(), frozenset(), 0, 0, 0, 0, 0)}
    while level:
        grown = set()
        for done, here, load, largest, stations, net, recycled in level:
            if required <= done:
                costs = exact(instance.get("station_cost", 0)) * stations
                costs += exact(instance.get("transport_cost", 0)) * (len(tasks) - len(done))
                found.add((net - costs, recycled, largest, stations))
            for task in tasks:
                name = task["id"]
                if name in done or not done.issuperset(task.get("after_all", [])):
                    continue
                if task.get("after_any") and done.isdisjoint(task["after_any"]):
                    continue
                places = []
                if stations < instance.get("max_stations", len(tasks)):
                    places.append((frozenset(), 0, stations + 1))
                if here and all(
                    (other in hazardous) == (name in hazardous) and frozenset((name, other)) not in apart
                    for other in here
                ):
                    places.append((here, load, stations))
                for others, before, count in places:
                    for time, earns, mass in ways[name]:
                        after = before + time
                        if cap is None or after <= cap:
                            sums = (max(largest, after), count, net + earns, recycled + mass)
                            grown.add((done | {name}, others | {name}, after, *sums))
        level = grown
    return [dict(zip(SIGN, metrics, strict=True)) for metrics in found]


def _way(task, kind):
    action = task["actions"][kind]
    demand = exact(task.get("demand", 0))
    material = demand * exact(task.get("weight", 0)) * exact(task.get("recyclable_fraction", 1))
    destructive = kind == "destructive"
    earns = exact(action.get("revenue", 0)) * (material if destructive else demand) - exact(action.get("cost", 0))
    return exact(action["time"]), earns, material if destructive and not task.get("hazardous") else 0


def best(request):
    """The metrics that the answer must have, or None if no plan exists."""
    goals = request.get("goals", [])
    tie_break = request.get("options", {}).get("tie_break", "profit")
    ties = [*([] if goals else ["profit"]), tie_break, "profit", *(goal["metric"] for goal in goals)]

    def standing(metrics):
        misses = [min(0, SIGN[goal["metric"]] * (metrics[goal["metric"]] - exact(goal["target"]))) for goal in goals]
        return misses + [SIGN[metric] * metrics[metric] for metric in ties]

    winner = max(outcomes(request["instance"]), key=standing, default=None)
    return None if winner is None else {metric: winner[metric] for metric in ties}
