"""Packs steps on any layout and with any kind of load, with the depth-first search."""

import math
from itertools import permutations

import numpy as np

from schemas.inputs.layout import Layout
from worker.solver.bounds.shape import Shape
from worker.solver.bounds.sizes import station_shares
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packers import Placed, Question, Verdict
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.problem.linear import Linear
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.links import Links
from worker.solver.search.packing.depth_first import DOES_NOT_FIT, FITS, pack
from worker.solver.search.packing.state import Search, Steps
from worker.solver.search.task_relations import find_direct_links

MOST_TOOLS, MOST_AISLES = 62, 12
_FIRST_STEPS, _STEPS_PER_SECOND = 30_000, 3e7
_MOST_SIZINGS = 6
_RESTARTS_PER_EFFORT, _MOST_IDLE_FACTOR = 2, 4


class GeneralPacker:
    needs = Property.FEWER_STEPS_STILL_FIT | Property.EARLIER_IS_ALLOWED

    def __init__(
        self,
        subproblem: Subproblem,
        shape: Shape,
        priced_sizings: tuple[Floats, ...],
        costs: Linear,
        charges: ToolCharges,
    ) -> None:
        """The budget is spent on the tools and the positions as `costs` counts them."""
        self._subproblem, self._shape, self._costs = subproblem, shape, costs
        problem, capacity = subproblem.problem, subproblem.capacity
        # The search counts a tool once for both sides of a position, which is less than the charges do.
        self._charges = charges if problem.sides == 1 else ToolCharges.none(costs)
        by_product = np.where(subproblem.possible[..., None], problem.sizes(capacity), 0).transpose(2, 0, 1)
        self._size = max(by_product, key=np.sum)
        sizings = [each for sizes in by_product for each in station_shares(sizes, capacity)]
        if Property.TIMES_ADD_UP not in subproblem.properties:
            sizings = list(by_product / capacity)
        largest = sorted([*sizings, *priced_sizings], key=np.sum, reverse=True)[: _MOST_SIZINGS - 1]
        self._sizes = np.stack([self._size / capacity, *largest], axis=-1)
        task, action, tool = subproblem.tool_uses.T
        self._used_tools, bit = np.unique(tool, return_inverse=True)
        self._tools = np.zeros(problem.time.shape, np.int64)
        np.bitwise_or.at(self._tools, (task, action), 1 << bit)
        self._is_u_line = problem.layout is Layout.U
        self._ends = [False] if self._is_u_line or problem.rules.has_windows else [False, True]  # whether backwards

    def pack(self, question: Question, deadline: Deadline) -> Placed | Verdict:
        most_steps = int(
            min(_FIRST_STEPS << 2 * question.effort, _FIRST_STEPS + _STEPS_PER_SECOND * deadline.remaining / 2)
        )
        for backwards in list(self._ends):
            order, steps = self._steps(question, question.follows.T if backwards else question.follows)
            search = Search.start(steps, self._shape.most[:-1], question.budget, most_steps)
            outcome = pack(steps, search)
            if outcome in (FITS, DOES_NOT_FIT):
                self._ends.sort(key=lambda each: each != backwards)
                return self._placed(question, order, search, backwards) if outcome == FITS else Verdict.DOES_NOT_FIT
            restarts = _RESTARTS_PER_EFFORT * question.effort
            for restart in map(self._with_even_idle_time, [steps] * restarts):
                search = Search.start(restart, self._shape.most[:-1], question.budget, most_steps // (2 * restarts))
                if pack(restart, search) == FITS:
                    return self._placed(question, order, search, backwards)
        return Verdict.NOT_YET_KNOWN

    def _with_even_idle_time(self, steps: Steps) -> Steps:
        """For a search that cannot waste the idle time on its first stations, and so proves nothing."""
        rng, count = self._subproblem.rng, len(steps.size)
        rank = np.argsort(steps.by_priority) + rng.uniform(0, count * rng.random(), count)
        return steps._replace(idle_factor=rng.uniform(1, _MOST_IDLE_FACTOR), by_priority=np.argsort(rank))

    def _placed(self, question: Question, order: Ints, search: Search, backwards: bool) -> Placed:
        level, side, turn = (each[np.argsort(order)] for each in (search.level, search.side, search.turn))
        if backwards:
            level, turn = level.max() - level, turn.max() - turn
        if self._is_u_line:
            slot = np.where(side, 2 * level.max() + 1 - level, level)
            turn = np.argsort(np.lexsort((-question.follows.sum(axis=1), slot)))
        return Placed(2 * level + side, turn)

    def _steps(self, question: Question, follows: Flags) -> tuple[Ints, Steps]:
        """Numbers the tasks by their positional weight, and returns that order too."""
        subproblem, problem, rules = self._subproblem, self._subproblem.problem, self._subproblem.problem.rules
        as_numbers, size = follows.astype(float), self._size[question.tasks, question.action]
        order = np.lexsort((-as_numbers.sum(axis=1), -(size + as_numbers @ size)))
        tasks, count, rank = question.tasks[order], len(order), np.argsort(order)
        chosen, follows = (tasks, question.action[order]), follows[order].take(order, axis=1)
        zone, sizes, size = problem.zone[tasks], self._sizes[chosen], size[order]
        tail, links = self._tails(follows, zone, sizes), np.empty((count * count // 4, 2), np.int64)
        followers, is_in_zone = bits.pack(follows), zone[:, None] == ZONES
        links = links[: find_direct_links(followers, zone, tail, np.zeros_like(followers), links)]
        mates = [pair for group in question.groups for pair in permutations(rank[group].tolist(), 2)]
        is_apart = rules.is_apart[tasks][:, tasks] if rules.apart else np.zeros((0, 0), bool)
        workers, positions = self._shape.most[-1], min(self._shape.most[-1], subproblem.most_positions)
        return order, Steps(
            capacity=subproblem.capacity,
            max_workers=problem.workers_per_position,
            most_positions=positions,
            aisles=rules.aisle_count,
            is_u_line=self._is_u_line,
            is_two_sided=problem.sides > 1,
            is_sum=problem.loads.is_sum and not problem.tools.time[self._used_tools].any(),
            may_be_empty=question.may_be_empty,
            levels_matter=rules.has_windows or positions < workers,
            last_earliest=int(rules.earliest[tasks].max(initial=0)),
            idle_factor=math.inf,
            safety_factor=problem.loads.safety_factor,
            position_cost=-self._costs.per_position,
            time=problem.loads.time[chosen],
            variance=problem.loads.variance[chosen],
            is_present=problem.loads.is_present[tasks],
            size=size,
            sizes=sizes,
            tools=self._tools[chosen],
            tool_time=problem.tools.time[self._used_tools],
            tool_cost=-self._costs.per_tool[self._used_tools],
            tool_charge=self._charges.per_step[chosen],
            tool_credit=self._charges.credit,
            zone=zone,
            first_aisle=rules.first_aisle[tasks],
            last_aisle=rules.last_aisle[tasks],
            earliest=rules.earliest[tasks],
            latest=rules.latest[tasks],
            tail=is_in_zone.astype(np.int64) if self._is_u_line else tail,
            before=Links.of(links, count),
            after=Links.of(links[:, ::-1], count),
            apart=Links.of(np.argwhere(is_apart), count),
            together=Links.of(np.array(mates, np.int64).reshape(-1, 2), count),
            by_priority=np.argsort(-size, kind="stable") if self._is_u_line else np.arange(count),
        )

    def _tails(self, follows: Flags, zone: Ints, sizes: Floats) -> Ints:
        """By task and zone: the fewest workers for it and its followers."""
        is_in_zone = zone[:, None] == ZONES
        by_zone = np.where(is_in_zone[..., None], sizes[:, None], 0).reshape(len(zone), -1)
        work = (by_zone + follows @ by_zone).reshape(len(zone), len(ZONES), -1).max(axis=2)
        return np.asarray(np.maximum(np.ceil(work - 1e-9), is_in_zone), np.int64)
