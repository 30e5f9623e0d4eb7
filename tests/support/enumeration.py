"""Every plan of a small request, by brute force on its JSON. It shares no code with the product."""

from fractions import Fraction
from functools import cache
from itertools import permutations

from tests.support.definitions import (
    amounts,
    can_follow,
    count_transports,
    exact,
    has_changeovers,
    has_plain_loads,
    kept_from,
    spelled_out,
    station_work,
    urgencies,
)
from tests.support.layout_enumeration import layout_outcomes

SIGN = {"profit": 1, "recycled": 1, "cycle_time": -1, "stations": -1, "reused": 1, "operating_cost": -1}
SIGN |= {"moves": -1, "tools": -1, "workers": -1, "positions": -1, "exposure": -1}
_PARTS = 2520 * 18 * 10**9
_UNITS = dict.fromkeys(SIGN, _PARTS) | dict.fromkeys(("stations", "moves", "tools", "workers", "positions"), 1)
_UNITS["imbalance"] = _PARTS**2


def _whole(amount):
    """Amounts are counted in tiny parts, since whole numbers are several times quicker than fractions."""
    scaled = exact(amount) * _PARTS
    assert scaled.denominator == 1
    return scaled.numerator


def has_a_plan(instance):
    return any(_outcomes(instance, None))


def _outcomes(instance, current_plan, counts_exposure=False):
    """The metrics of every valid plan. The exposure is 0 unless it is counted, since it multiplies the outcomes."""
    instance, current_plan = spelled_out(instance, current_plan)
    if not counts_exposure:
        instance = instance | {"tasks": [task | {"urgency": 0} for task in instance["tasks"]]}
    if instance.get("layout") in ("u", "two_sided"):
        return layout_outcomes(instance, current_plan)
    return _straight_outcomes(instance, current_plan)


def _straight_outcomes(instance, current_plan):
    """Plans grow one task at a time, in every possible way."""
    tasks, most_workers = {task["id"]: task for task in instance["tasks"]}, instance.get("max_workers", 1)
    cap = _whole(instance["cycle_time"]) if "cycle_time" in instance else None
    adds = {
        (id_, name): tuple(map(_whole, amounts(instance, task, name)))
        for id_, task in tasks.items()
        for name in task["actions"]
    }
    tool_cost = {tool["id"]: _whole(tool.get("cost", 0)) for tool in instance.get("tools", [])}
    station_cost, transport_cost = (_whole(instance.get(field, 0)) for field in ("station_cost", "transport_cost"))
    today = {
        step["id"]: (number, step["action"])
        for number, station in enumerate(current_plan or [], 1)
        for step in station["tasks"]
    }
    urgency, urgency_if_left = ({id_: _whole(each) for id_, each in table.items()} for table in urgencies(instance))
    arranged = tuple if has_changeovers(instance) else frozenset

    @cache
    def ways_to_staff(steps, is_closed):
        """Each load that fits, with what the station then adds to the sums. A further step may save a changeover."""
        work = -(-station_work(instance, [(tasks[id_], name) for id_, name in steps], is_closed) * _PARTS // 1)
        tools = {tool for id_, name in steps for tool in tasks[id_]["actions"][name].get("tools", [])}
        cost = station_cost + sum(tool_cost.get(tool, 0) for tool in tools)
        earned, task_cost, *recovered = map(sum, zip(*map(adds.get, steps), strict=True))
        return [
            (-(-work // workers), (earned, task_cost + workers * cost, *recovered, workers * len(tools), workers))
            for workers in range(1, 1 + most_workers)
            if cap is None or work <= cap * workers
        ]

    def closed(here, loads, sums):
        if not here:
            return [(loads, sums)]
        return [
            (tuple(sorted([*loads, load])), tuple(map(sum, zip(sums, more, strict=True))))
            for load, more in ways_to_staff(here, arranged is tuple)
        ]

    found = set()
    # done; the last station's steps; moves; exposure; and of the earlier stations, their loads and their sums
    level = {(frozenset(), arranged(), 0, 0, (), (0,) * 6)}
    while level:
        grown = set()
        for done, here, moves, exposed, earlier, so_far in level:
            endings, transports = closed(here, earlier, so_far), count_transports(instance["tasks"], done)
            for loads, (earned, cost, recycled, reused, tools, workers) in endings if transports is not None else ():
                largest, moved = max(loads, default=0), moves + len(today.keys() - done)
                imbalance = sum(((cap or largest) - each) ** 2 for each in loads)
                profit = earned - cost - transport_cost * transports
                count = len(loads)
                exposure = exposed + count * sum(urgency_if_left[id_] for id_ in tasks.keys() - done)
                figures = (profit, recycled, largest, count, reused, cost, moved, tools, workers, count)
                figures += (exposure, imbalance)
                if figures not in found:
                    found.add(figures)
                    yield {name: Fraction(each, _UNITS[name]) for name, each in zip(_UNITS, figures, strict=True)}
            for id_, task in tasks.items():
                for joins, number in _places(
                    instance, task, done, {each for each, _ in here}, len(earlier) + bool(here)
                ):
                    for name in task["actions"]:
                        steps = arranged([*(here if joins else ()), (id_, name)])
                        moved = moves + (current_plan is not None and today.get(id_) != (number, name))
                        befores = [(earlier, so_far)] if joins else endings
                        state = (done | {id_}, steps, moved, exposed + urgency[id_] * (number - 1))
                        grown.update((*state, *each) for each in befores if ways_to_staff(steps, False))
        level = grown


def _places(instance, task, done, here, stations):
    """Where the task can go next: (whether it joins the tasks that are here, the station's number)."""
    name = task["id"]
    if not can_follow(instance, task, done):
        return []
    apart = kept_from(instance, task)
    mates = done & {other for group in instance.get("keep_together", []) if name in group for other in group}
    places = [(set(), stations + 1)] + [(here, stations)] * bool(here)
    last = min(task.get("latest_station", stations + 1), instance.get("max_stations", stations + 1))
    return [
        (bool(others), number)
        for others, number in places
        if task.get("earliest_station", 1) <= number <= last and mates <= others and others.isdisjoint(apart)
    ]


def _counts_exposure(request):
    named = [goal["metric"] for goal in request.get("goals", [])] + [request.get("options", {}).get("tie_break")]
    return "exposure" in named


def every_outcome(request):
    return list(_outcomes(request["instance"], request.get("current_plan"), _counts_exposure(request)))


def _is_evened_out_exactly(request):
    instance = request["instance"]
    return has_plain_loads(instance) and not has_changeovers(instance) and not _counts_exposure(request)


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
    ties += (
        ["moves"] * ("current_plan" in request)
        + ["workers", "stations", "positions"]
        + ["imbalance"] * _is_evened_out_exactly(request)
    )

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
