"""Every plan of a small U-shaped or two-sided request, by brute force. It shares no code with the product.

The tasks are dealt to positions in every way, and then to legs or to sides, in every order.
"""

from functools import cache
from itertools import combinations, permutations, product
from math import inf

from tests.support.definitions import (
    amounts,
    can_follow,
    count_transports,
    exact,
    has_changeovers,
    kept_from,
    shares,
    station_work,
    urgencies,
)

_SIDES = ("left", "right")


def layout_outcomes(instance, current_plan):
    line, found = _Line(instance, current_plan), set()
    for count in range(len(line.tasks) + 1):
        for done in map(frozenset, combinations(line.tasks, count)):
            if (transports := count_transports(instance["tasks"], done)) is not None and line.passes([done]):
                found.update(line.figures(done, transports))
    names = "profit recycled reused operating_cost cycle_time stations positions workers tools exposure moves"
    return [dict(zip(names.split(), each, strict=True)) for each in found]


class _Line:
    def __init__(self, instance, current_plan):
        self.instance, self.tasks = instance, {task["id"]: task for task in instance["tasks"]}
        self.cap = exact(instance["cycle_time"]) if "cycle_time" in instance else inf
        self.today = {
            step["id"]: (
                station.get("position", number),
                station.get("side"),
                step.get("leg") == "exit",
                step["action"],
            )
            for number, station in enumerate(current_plan or [], 1)
            for step in station["tasks"]
        }
        self.counts_moves = current_plan is not None
        self.urgency, self.urgency_if_left = urgencies(instance)
        self.has_changeovers = has_changeovers(instance)
        self.legs_matter = self.counts_moves or self.has_changeovers or any(self.urgency.values())
        self.apart = {name: kept_from(instance, task) for name, task in self.tasks.items()}
        for name in ("work", "ways_to_staff", "ways_to_pair", "after", "orders"):
            setattr(self, name, cache(getattr(self, name)))

    def figures(self, done, transports):
        instance, is_u = self.instance, self.instance["layout"] == "u"
        deals = [(deal, self.exit_legs(deal) if is_u else None) for deal in self.deals(done, 1)]
        for names in product(*(self.tasks[task]["actions"] for task in done)):
            action = dict(zip(done, names, strict=True))
            sums = [amounts(instance, self.tasks[task], name) for task, name in action.items()]
            earned, cost, recycled, reused = map(sum, zip((0,) * 4, *sums, strict=True))
            lines = {each for deal, legs in deals for each in self.lines(deal, legs, action)}
            for line_cost, *counts, moves in lines:
                profit = earned - cost - line_cost - exact(instance.get("transport_cost", 0)) * transports
                moved = (moves + len(self.today.keys() - done)) * self.counts_moves
                yield profit, recycled, reused, cost + line_cost, *counts, moved

    def deals(self, tasks, number):
        """Each way to give these tasks the positions from this number on."""
        if not tasks:
            yield ()
        for count in range(1, len(tasks) + 1):
            for here in map(frozenset, combinations(tasks, count)):
                if self.may_share(here, tasks - here, number):
                    yield from ((here, *rest) for rest in self.deals(tasks - here, number + 1))

    def may_share(self, here, later, number):
        limits = [
            (self.tasks[task].get("earliest_station", 1), self.tasks[task].get("latest_station", inf)) for task in here
        ]
        is_within = all(first <= number <= last for first, last in limits)
        return is_within and all(here.isdisjoint(self.apart[task]) for task in here) and not self.splits(here, later)

    def splits(self, these, those):
        groups = self.instance.get("keep_together", [])
        return any(not set(group).isdisjoint(these) and not set(group).isdisjoint(those) for group in groups)

    def after(self, done, stop):
        """Whether some order does all the tasks of this stop on the product's path."""
        ready = [task for task in stop if can_follow(self.instance, self.tasks[task], done)]
        return not stop or any(self.after(done | {task}, stop - {task}) for task in ready[:1])

    def passes(self, path):
        return all(self.after(frozenset().union(*path[:index]), stop) for index, stop in enumerate(path))

    def exit_legs(self, deal):
        """The valid sets of tasks on the exit leg. One stands for all, where they differ in nothing."""
        tasks = [task for here in deal for task in here]
        sets = (frozenset(each) for count in range(len(tasks) + 1) for each in combinations(tasks, count))
        valid = (
            each for each in sets if self.passes([here - each for here in deal] + [here & each for here in deal[::-1]])
        )
        return list(valid) if self.legs_matter else [each for each, _ in zip(valid, range(1), strict=False)]

    def lines(self, deal, legs, action):
        """The cost of the stations and tools, the cycle time, the four counts, the exposure and the moves."""
        steps = [frozenset((task, action[task]) for task in here) for here in deal]
        if legs is None:
            if self.passes(deal):
                options = [
                    self.ways_to_pair(here, frozenset().union(*deal[:at]), at + 1) for at, here in enumerate(steps)
                ]
                yield from self.combined(options, self.exposure(deal, frozenset()), 0)
            return
        fewest_moves = {}
        for exits in legs:
            orders = tuple(self.orders_on_a_u(deal, exits, at) for at in range(len(deal)))
            key, moves = (orders, self.exposure(deal, exits)), self.moves_on_a_u(deal, exits, action)
            fewest_moves[key] = min(moves, fewest_moves.get(key, inf))
        for (orders, exposure), moves in fewest_moves.items():
            yield from self.combined(list(map(self.ways_to_staff, steps, orders)), exposure, moves)

    def exposure(self, deal, exits):
        passed = {task: len(deal) if task in exits else at for at, here in enumerate(deal) for task in here}
        left = sum(self.urgency_if_left[task] for task in self.tasks.keys() - passed.keys())
        return sum(self.urgency[task] * count for task, count in passed.items()) + left * len(deal)

    def orders_on_a_u(self, deal, exits, at):
        """The valid orders of one station's tasks. One stands for all, where no changeover takes time."""
        if not self.has_changeovers:
            return (tuple(sorted(deal[at])),)
        entering = self.orders(frozenset().union(*deal[:at]) - exits, deal[at] - exits)
        leaving = self.orders(frozenset().union(*deal) - (frozenset().union(*deal[: at + 1]) & exits), deal[at] & exits)
        return tuple(first + second for first, second in product(entering, leaving))

    def orders(self, done, stop):
        ready = [task for task in stop if can_follow(self.instance, self.tasks[task], done)]
        return [(task, *rest) for task in ready for rest in self.orders(done | {task}, stop - {task})] if stop else [()]

    def combined(self, options, exposure, moves):
        """`options` has the ways to work at each position."""
        for chosen in product(*options):
            stations = [station for position, _ in chosen for station in position]
            if len(stations) <= self.instance.get("max_stations", inf):
                loads, *sums = zip((0,) * 4, *stations, strict=True)
                cost, workers, tools = map(sum, sums)
                yield (
                    cost,
                    max(loads),
                    len(stations),
                    len(options),
                    workers,
                    tools,
                    exposure,
                    moves + sum(more for _, more in chosen),
                )

    def moves_on_a_u(self, deal, exits, action):
        placed = ((task, number) for number, here in enumerate(deal, 1) for task in here)
        return sum(self.today.get(task) != (number, None, task in exits, action[task]) for task, number in placed)

    def station(self, steps, load, workers):
        tools = {tool for task, name in steps for tool in self.tasks[task]["actions"][name].get("tools", [])}
        costs = [each.get("cost", 0) for each in self.instance.get("tools", []) if each["id"] in tools]
        return (
            load,
            workers * sum(map(exact, [self.instance.get("station_cost", 0), *costs])),
            workers,
            workers * len(tools),
        )

    def ways_to_staff(self, steps, orders):
        """In the quickest of these orders, since no metric gains by a longer load."""
        action = dict(steps)
        work = min(station_work(self.instance, [(self.tasks[task], action[task]) for task in each]) for each in orders)
        counts = range(1, 1 + self.instance.get("max_workers", 1))
        return [([self.station(steps, work / workers, workers)], 0) for workers in counts if work <= self.cap * workers]

    def ways_to_pair(self, steps, before, number):
        """Each valid way to do these steps at one position: its stations, and its moves."""
        ways, clocks = set(), [None] if self.instance.get("mix") == "average" else list(shares(self.instance))
        for order, cut in product(permutations(steps), range(len(steps) + 1)):
            sides = dict(zip(_SIDES, (order[:cut], order[cut:]), strict=True))
            placed = [(task, name, side) for side, own in sides.items() for task, name in own]
            if any(self.tasks[task].get("side", "either") not in (side, "either") for task, _, side in placed):
                continue
            if self.splits(*([task for task, _ in own] for own in sides.values())):
                continue
            if inf in self.ends(sides, before, lambda *_: 1).values():
                continue
            ends = [self.ends(sides, before, lambda *step, clock=clock: self.work(*step, clock)) for clock in clocks]
            loads = {
                side: max(each.get(task, 0) for each in ends for task, _ in own) for side, own in sides.items() if own
            }
            if max(loads.values()) <= self.cap:
                moves = sum(self.today.get(task) != (number, side, False, name) for task, name, side in placed)
                ways.add((tuple(self.station(sides[side], load, 1) for side, load in loads.items()), moves))
        return ways

    def work(self, task, name, clock):
        """On this product, or on the average one. None if the product lacks the task."""
        about = self.tasks[task]
        if clock is None:
            return station_work(self.instance, [(about, name)])
        if (entry := (about.get("products") or {clock: {}}).get(clock)) is None:
            return None
        return station_work(
            self.instance | {"products": [{"id": clock}]}, [(about | {"products": {clock: entry}}, name)]
        )

    def ends(self, sides, before, time_of):
        """When each step ends. All ends start at infinity, and are lowered until they agree with each other."""
        sides = [
            [(task, time) for task, name in own if (time := time_of(task, name)) is not None] for own in sides.values()
        ]
        ends = {task: inf for own in sides for task, _ in own}
        for _, own in product(range(len(ends)), sides):
            free = 0
            for task, time in own:
                waits = [ends.get(earlier, 0) for earlier in self.tasks[task].get("after_all", [])]
                waits += (
                    min(0 if each in before else ends.get(each, inf) for each in either)
                    for either in self.or_lists(task)
                )
                free = ends[task] = max([free, *waits]) + time
        return ends

    def or_lists(self, task):
        about = self.tasks[task]
        yielders = [name for name, other in self.tasks.items() if about.get("splits") in other.get("yields", [])]
        return [each for each in (about.get("after_any"), yielders) if each]
