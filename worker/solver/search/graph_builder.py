"""Builds the kernels' graph for any part of the problem, with its tasks in any order."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import NEVER, ZONES, Flags, Floats, Ints
from worker.solver.problem.problem import Problem
from worker.solver.problem.step_loads import StepLoads
from worker.solver.search import bits
from worker.solver.search.alternatives import RouteLists
from worker.solver.search.exits import Exits
from worker.solver.search.graph import Graph
from worker.solver.search.links import Links, OrLinks, as_or_rows, as_pairs
from worker.solver.search.rules import Rules
from worker.solver.search.setups import Setups

_ROOM_STEPS = 256  # `Graph.fitting` tells about this many amounts of room apart


class GraphSpec(NamedTuple):
    """What a graph is built from, by the problem's task numbers. Steering may narrow it before a search."""

    time: Ints  # by task and action; NEVER where it is not possible
    loads: StepLoads
    tool_uses: Ints  # rows of (task, action, tool), for the tools that matter
    after_all: Ints  # rows of (task, predecessor)
    after_any: Ints  # rows of (task, predecessor, OR list)
    apart: Ints  # each pair, both ways round
    earliest: Ints
    latest: Ints
    due: Ints  # a plan that has not done a task by this position is dropped
    aisles: Ints  # by task: the first and the last
    may_exit: Flags  # by task: whether a beam may put it on the exit leg of a U-line
    exit_needs: Ints  # rows of (task, predecessor), for those tasks and all that they need

    @property
    def is_possible(self) -> Flags:
        """By task."""
        is_possible: Flags = self.time.min(axis=1) < NEVER
        return is_possible

    def links_by_task(self) -> tuple[dict[int, list[int]], dict[int, list[list[int]]]]:
        """The AND links and the OR lists of the possible tasks."""
        is_possible = self.is_possible
        after_all: dict[int, list[int]] = {task: [] for task in np.flatnonzero(is_possible).tolist()}
        or_lists: dict[int, dict[int, list[int]]] = {task: {} for task in after_all}
        for task, earlier in self.after_all[is_possible[self.after_all[:, 0]]].tolist():
            after_all[task].append(earlier)
        for task, earlier, index in self.after_any[is_possible[self.after_any[:, 0]]].tolist():
            or_lists[task].setdefault(index, []).append(earlier)
        return after_all, {task: list(lists.values()) for task, lists in or_lists.items()}


class Reach(NamedTuple):
    """By task: how much waits for it."""

    descendants: Floats  # as a share of all tasks
    longest_chain: Floats  # as a share of the longest
    followers: Floats


class GraphBuilder:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.after_all, self.after_any = as_pairs(problem.after_all), as_or_rows(problem.or_lists)
        apart = np.array(problem.rules.apart, np.int64).reshape(-1, 2)
        self.apart = np.concatenate([apart, apart[:, ::-1]])
        self._together = as_pairs(problem.rules.together)
        self._routes = RouteLists(problem.alternatives)
        self.hash_key = np.random.default_rng(0).integers(0, 2**62, problem.size)
        self._reach: dict[bool, Reach] = {}

    def reach(self, backwards: bool) -> Reach:
        if backwards not in self._reach:
            self._reach[backwards] = self._measure_reach(backwards)
        return self._reach[backwards]

    def _measure_reach(self, backwards: bool) -> Reach:
        size, links = self.problem.size, np.concatenate([self.after_all, self.after_any[:, :2]])
        links = links[links[:, 0] > links[:, 1]]  # an estimate may leave out the links that close loops
        links = links[np.argsort(links[:, 1])][:, ::-1] if backwards else links[np.argsort(-links[:, 0])]
        time, later, chain = self.problem.time.min(axis=1).tolist(), [0] * size, [0] * size
        for task, before in links.tolist():
            later[before] |= later[task] | 1 << task
            chain[before] = max(chain[before], chain[task] + time[task])
        return Reach(
            descendants=np.array([tasks.bit_count() for tasks in later]) / size,
            longest_chain=np.array(chain) / (max(chain) or 1),
            followers=np.bincount(links[:, 1], minlength=size).clip(max=20).astype(float),
        )

    def spec(self, possible: Flags, tool_uses: Ints) -> GraphSpec:
        time, rules = np.where(possible, self.problem.time, NEVER), self.problem.rules
        return GraphSpec(
            time,
            self.problem.loads,
            tool_uses,
            self.after_all,
            self.after_any,
            self.apart,
            rules.earliest,
            rules.latest,
            rules.due,
            np.column_stack([rules.first_aisle, rules.last_aisle]),
            np.zeros(self.problem.size, bool),
            self.after_all[:0],
        )

    def graph(self, tasks: Ints, spec: GraphSpec, capacity: int, backwards: bool = False) -> Graph:
        """The graph of `tasks`, which must hold every predecessor that they cannot do without."""
        size = len(tasks)
        number = np.full(self.problem.size, -1)
        number[tasks] = np.arange(size)

        def within(rows: Ints) -> Ints:
            renumbered = np.column_stack([number[rows[:, :2]], rows[:, 2:]])
            return renumbered[(renumbered[:, 0] >= 0) & (renumbered[:, 1] >= 0)]

        after_all = within(spec.after_all[:, ::-1] if backwards else spec.after_all)
        after_any, essential = within(spec.after_any), self.problem.essential[tasks]
        # An OR list with one member left is an AND link, which the annealing follows with fewer wasted moves.
        is_alone = _is_alone_in_its_list(after_any)
        after_all, after_any = np.concatenate([after_all, after_any[is_alone, :2]]), after_any[~is_alone]
        uses, width = spec.tool_uses[number[spec.tool_uses[:, 0]] >= 0], spec.time.shape[1]
        together = np.stack([self._together[:, 0], number[self._together[:, 1]]], axis=1)
        waits = np.concatenate([after_all, after_any[:, :2]])
        time, most_work = spec.time[tasks], self.problem.most_work(capacity)
        room_shift = (most_work // _ROOM_STEPS).bit_length()
        fits = time.min(axis=1) >> room_shift <= np.arange((most_work >> room_shift) + 1)[:, None]
        in_zone = self.problem.zone[tasks] == np.array(ZONES)[:, None]
        aisle = np.arange(self.problem.rules.aisle_count)[:, None]
        in_reach = (spec.aisles[tasks, 0] <= aisle) & (aisle <= spec.aisles[tasks, 1])
        exits = Exits.of(spec.may_exit[tasks], within(spec.exit_needs))
        most_work *= self.problem.sides
        return Graph(
            capacity=capacity,
            max_workers=self.problem.max_workers,
            sides=self.problem.sides,
            time=time,
            loads=spec.loads.of_tasks(tasks),
            tools=Links.of(np.column_stack([number[uses[:, 0]] * width + uses[:, 1], uses[:, 2]]), size * width),
            tool_time=self.problem.tools.time,
            setups=Setups.of(self.problem, tasks, waits, backwards),
            zone=self.problem.zone[tasks],
            required=essential,
            owed_at_start=int(essential.sum()) + self.problem.alternatives.required_at_start,
            owed_change=self.problem.alternatives.required_change[tasks] - essential,
            after_all=Links.of(after_all, size),
            after_any=OrLinks.of(after_any, size),
            before_all=Links.of(after_all[:, ::-1], size),
            before_any=Links.of(after_any[:, 1::-1], size),
            routes=self._routes.renumbered(number, size),
            rules=Rules.of(
                spec.earliest[tasks],
                spec.latest[tasks],
                spec.aisles[tasks],
                within(spec.apart),
                together[together[:, 1] >= 0],
                spec.due[tasks],
                essential,
            ),
            exits=exits,
            ready=bits.pack((np.bincount(waits[:, 0], minlength=size) == 0) | exits.ready_at_start),
            fitting=bits.pack(in_zone[:, None] & in_reach)[:, :, None] & bits.pack(fits),
            room_shift=room_shift,
            hash_key=self.hash_key[:size],
            most_at_a_position=int(np.searchsorted(np.cumsum(np.sort(time.min(axis=1))), most_work, "right")),
        )


def _is_alone_in_its_list(rows: Ints) -> Flags:
    """For rows of (task, predecessor, OR list)."""
    key = rows[:, 0] * (rows[:, 2].max(initial=0) + 1) + rows[:, 2]
    is_alone: Flags = np.bincount(key)[key] == 1
    return is_alone
