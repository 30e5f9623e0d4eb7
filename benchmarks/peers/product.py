"""An instance as the peers read it, straight from its JSON."""

import math
from collections import defaultdict
from fractions import Fraction
from functools import cache, cached_property
from statistics import NormalDist
from typing import Any

Document = dict[str, Any]

_RULES = ("keep_apart", "keep_together", "max_stations", "earliest_station", "latest_station")
_OF_LOADS = ("products", "time_std", "time_high", "demand_low", "demand_high")
_REPLACEABLE = {"actions", "time", "time_std", "time_low", "time_high"}  # by a product, as far as CP-SAT's model goes
_CHANGEOVERS = ("changeover_time", "changeovers", "return_changeovers")
_ORDERED_GOALS = ({"metric": "profit"}, {"metric": "stations"}, {"metric": "exposure"})
_USUAL_ACTIONS = ("non_destructive", "destructive")


def _exact(number: float) -> Fraction:
    return Fraction(str(number))


class Product:
    def __init__(self, instance: Document) -> None:
        self.tasks: dict[str, Document] = {task["id"]: task for task in instance["tasks"]}
        self.cycle_time: int = instance["cycle_time"]
        self.station_cost: float = instance.get("station_cost", 0)
        self.transport_cost: float = instance.get("transport_cost", 0)
        self.tools: dict[str, Document] = {tool["id"]: tool for tool in instance.get("tools", [])}
        self.max_workers: int = instance.get("max_workers", 1)
        self.layout: str = instance.get("layout", "straight")
        self.apart: list[list[str]] = instance.get("keep_apart", [])
        self.together: list[list[str]] = instance.get("keep_together", [])
        self.max_stations: int = instance.get("max_stations", len(self.tasks))
        self._instance = instance
        labelled = (task for task in instance["tasks"] if "setup" in task and has_changeovers(instance))
        self.setup: dict[str, str] = {task["id"]: task["setup"] for task in labelled}
        self._confidence = _exact(instance.get("confidence", 0.9))
        volume = {each["id"]: _exact(each.get("share", 1)) for each in instance.get("products", [{"id": ""}])}
        shares = {product: share / sum(volume.values()) for product, share in volume.items()}
        # What must fit the cycle time: each product, or their average. Each is a weighting of the products.
        self._mixes = [shares] if instance.get("mix") == "average" else [{product: Fraction(1)} for product in shares]
        if self.layout == "parallel":
            self._mixes = [dict.fromkeys(shares, Fraction(1))]
        self.lines = list(shares)
        self.splitters, self.yielders = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
        for task, about in self.tasks.items():
            for name in about.get("yields", []):
                self.yielders[name].append(task)
            if "splits" in about:
                self.splitters[about["splits"]].append(task)
        self.at_start = [name for name in self.splitters if name not in self.yielders]
        parts = sum("splits" not in about for about in self.tasks.values())
        self.all_left_in = -self.transport_cost * (parts + len(self.at_start))

    def gain(self, task: str, action: str) -> float:
        """Against not doing the task. It saves one transport, and causes one for what it yields that can be split."""
        about, terms = self.tasks[task], self.tasks[task]["actions"][action]
        is_destructive = terms.get("kind", action) == "destructive"
        each = about.get("weight", 0) * about.get("recyclable_fraction", 1) if is_destructive else 1
        demand = about.get("demand", 0)
        transports = 1 - sum(name in self.splitters for name in about.get("yields", []))
        earnings = (
            terms.get("revenue", 0)
            * (about.get("demand_low", demand) + 2 * demand + about.get("demand_high", demand))
            / 4
            * each
        )
        return float(earnings - terms.get("cost", 0) + transports * self.transport_cost)

    def times(self, task: str) -> dict[str, int]:
        return {action: terms["time"] for action, terms in self.tasks[task]["actions"].items()}

    @property
    def is_rich(self) -> bool:
        return bool(
            self.layout != "straight"
            or self.tools
            or self.splitters
            or self.z
            or self.max_workers > 1
            or len(self._mixes) > 1
        )

    @cached_property
    def z(self) -> float:
        is_normal = any(std for each in self.planned.values() for _, std in each)
        return round(NormalDist().inv_cdf(float(self._confidence)), 6) if is_normal else 0

    @cached_property
    def planned(self) -> dict[tuple[str, str], list[tuple[Fraction, Fraction]]]:
        """By task and action, and for each product that must fit: the planning time and the deviation."""
        return {
            (task, action): [self._planned(task, action, mix) for mix in self._mixes]
            for task in self.tasks
            for action in self.times(task)
        }

    def _planned(self, task: str, action: str, mix: dict[str, Fraction]) -> tuple[Fraction, Fraction]:
        about, time, std = self.tasks[task], Fraction(0), Fraction(0)
        for product, weight in mix.items():
            if (entry := about.get("products", {product: {}}).get(product)) is not None:
                terms = entry.get("actions", {}).get(action) or about["actions"][action]
                likely, high = _exact(terms["time"]), _exact(terms.get("time_high", terms["time"]))
                time += weight * (likely + (2 * self._confidence - 1) * (high - likely))
                std += weight * _exact(terms.get("time_std", 0))
        return time, std

    def _longest(self, task: str) -> float:
        """With a safety time as in a station of three such tasks."""
        steps = (each for action in self.times(task) for each in self.planned[task, action])
        return max(float(time) + self.z * float(std) / math.sqrt(3) for time, std in steps)

    def tools_of(self, task: str, action: str) -> list[str]:
        """Those that cost something or take time."""
        used = (self.tools.get(tool, {}) for tool in self.tasks[task]["actions"][action].get("tools", []))
        return [tool["id"] for tool in used if tool.get("cost") or tool.get("time")]

    def is_hazardous(self, task: str) -> bool:
        return bool(self.tasks[task].get("hazardous"))

    def urgency(self, task: str) -> float:
        return float(self.tasks[task].get("urgency", 1 if self.is_hazardous(task) else 0))

    def changeover(self, earlier: str, later: str) -> int:
        usual = 0 if earlier == later else self._instance.get("changeover_time", 0)
        return int(self._instance.get("changeovers", {}).get(earlier, {}).get(later, usual))

    def return_changeover(self, last: str, first: str) -> int:
        return int(self._instance.get("return_changeovers", {}).get(last, {}).get(first, self.changeover(last, first)))

    def is_ready(self, task: str, done: set[str]) -> bool:
        options = self.tasks[task].get("after_any")
        return done.issuperset(self.tasks[task].get("after_all", [])) and not (options and done.isdisjoint(options))

    def stations_needed(self) -> int:
        """Generous, but no proof: a peer that needs it proves its plan only up to this many stations."""
        count, room, zone, work = 0, 0.0, None, 0.0
        for task in self._longest_route():
            time = self._longest(task)
            if time > room or zone != self.is_hazardous(task):
                count, room, zone = count + 1, self.max_workers * self.cycle_time, self.is_hazardous(task)
            room, work = room - time, work + time
        return min(count + bool(self.splitters or self.tools), math.ceil(1.3 * work / self.cycle_time) + 2)

    def _longest_route(self) -> list[str]:
        """The tasks that split nothing, and the alternatives that are the most work."""

        @cache
        def route(name: str) -> list[str]:
            ways = (
                [task, *(later for each in self.tasks[task].get("yields", []) for later in route(each))]
                for task in self.splitters.get(name, [])
            )
            return max(ways, key=lambda way: sum(max(self.times(task).values()) for task in way), default=[])

        parts = [task for task, about in self.tasks.items() if "splits" not in about]
        return parts + [task for name in self.at_start for task in route(name)]


def _changeover_times(instance: Document) -> list[float]:
    tables = (instance.get(field, {}) for field in _CHANGEOVERS[1:])
    return [
        instance.get("changeover_time", 0),
        *(time for each in tables for row in each.values() for time in row.values()),
    ]


def has_changeovers(instance: Document) -> bool:
    return any(_changeover_times(instance))


def needs_an_order(request: Document) -> bool:
    """Whether it is a request for `cpsat_order.py`."""
    return has_changeovers(request["instance"]) or {"metric": "exposure"} in request.get("goals", [])


def is_supported(request: Document, peer: str) -> bool:
    """The model with an order takes plain lines, with whole changeovers that are 0 from a label to itself."""
    if not needs_an_order(request):
        return _is_supported_without_order(request, peer)
    instance = request["instance"]
    return (
        peer == "cpsat"
        and _is_supported_without_order(request | {"model": "base"}, "didp")
        and all(goal in _ORDERED_GOALS for goal in request.get("goals", []))
        and all(isinstance(time, int) for time in _changeover_times(instance))
        and not any(row.get(label) for label, row in instance.get("changeovers", {}).items())
    )


def _is_supported_without_order(request: Document, peer: str) -> bool:
    """Only the CP-SAT model knows rules, named actions, alternatives, tools, products, spreads, workers and layouts."""
    instance = request["instance"]
    actions = [(name, action) for task in instance["tasks"] for name, action in task["actions"].items()]
    times = [each.get("time", 0) for each in (*(action for _, action in actions), *instance.get("tools", []))]
    has_rules = any(each.get(field) for each in (instance, *instance["tasks"]) for field in _RULES)
    is_rich = any(name not in _USUAL_ACTIONS or action.get("tools") for name, action in actions)
    is_rich |= any("splits" in task or task.get("yields") for task in instance["tasks"])
    is_rich |= (
        "layout" in instance
        or instance.get("max_workers", 1) > 1
        or any(
            field in each
            for each in (instance, *instance["tasks"], *(action for _, action in actions))
            for field in _OF_LOADS
        )
    )
    entries = [entry for task in instance["tasks"] for entry in task.get("products", {}).values()]
    replaced = {field for entry in entries for each in (entry, *entry.get("actions", {}).values()) for field in each}
    if not replaced <= _REPLACEABLE or (instance.get("tools") and (entries or instance.get("max_workers", 1) > 1)):
        return False
    has_more_than_times = instance.get("tools") or any("splits" in task for task in instance["tasks"])
    if instance.get("layout") == "two_sided" and (
        entries or has_more_than_times or any("time_high" in each for _, each in actions)
    ):
        return False
    if (
        request["model"] != "base"
        or (has_rules and "layout" in instance)
        or ((is_rich or has_rules) and peer != "cpsat")
    ):
        return False
    return all(isinstance(time, int) for time in [*times, instance["cycle_time"]])
