"""Cores: a few steps that cannot fit a shape together with those that every plan does, whatever else is chosen.

Late tasks may overfill the last stations, or links may part more hazardous tasks than there are stations for them. The
relaxation sees neither, so without a core every selection that holds those steps would be packed in vain.
"""

import math
import time
from bisect import bisect_left

import numpy as np

from worker.solver.bounds.shape import Shape
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packers import Verdict
from worker.solver.methods.trees.packing import Link, Packing, Packings
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, Flags, Ints, PlanArrays
from worker.solver.runtime.deadline import Deadline

_MOST_STEPS, _MOST_SECONDS = 10, 0.1  # for one core
_MOST_CASES = 12  # of OR lists
_MOST_SUSPECTS = 0.85  # of a selection's optional steps
# Of the time that the packings take: if every try finds a core, and if none does.
_SHARE_PER_SUCCESS, _LEAST_SHARE = 3.0, 0.08


class Cores:
    """A core is a table by task and action. A selection has it if it has a marked action of each marked task."""

    def __init__(self, subproblem: Subproblem, shape: Shape) -> None:
        self._problem = problem = subproblem.problem
        # Priced sizes count on the tasks between two others, which a core may lack.
        self._packings = Packings(subproblem, shape, (), ToolCharges.none(subproblem.objective))
        self._is_as_heavy = _compare_actions(subproblem)
        is_lightest = (self._is_as_heavy | ~subproblem.possible[:, None]).all(axis=2) & subproblem.possible
        self._lightest = np.where(is_lightest.any(axis=1), is_lightest.argmax(axis=1), LEFT_IN)
        is_hazardous, follows = problem.zone == HAZARDOUS, problem.follows
        parts_hazardous_tasks = follows[is_hazardous].any(axis=0) & follows[:, is_hazardous].any(axis=1)
        has_rules = problem.rules.is_grouped | (problem.rules.latest < problem.size)
        first = problem.rules.earliest
        self._by_suspicion = np.lexsort(
            (-follows.sum(axis=0), ~parts_hazardous_tasks, ~has_rules, -first, ~is_hazardous)
        )
        self._tries, self._found, self._spent = 0, 0, 0.0
        self.last_plan: PlanArrays | None = None  # of the last steps that did fit; it has not been checked

    def refute_every_plan(self, effort: int, deadline: Deadline) -> bool:
        """Whether the tasks that every plan does cannot fit, even with their lightest actions."""
        return self._is_refuted([], self._lightest, effort, deadline)

    def is_due(self, seconds_of_packing: float) -> bool:
        share = _LEAST_SHARE + _SHARE_PER_SUCCESS * ((self._found + 0.5) / (self._tries + 1)) ** 2
        return self._spent <= share * seconds_of_packing

    def core_of(self, action: Ints, deadline: Deadline) -> Flags | None:
        """Takes a selection that has not been seen to fit."""
        started, tasks = time.monotonic(), self._shrink(action, deadline.within(_MOST_SECONDS))
        self._tries, self._spent = self._tries + 1, self._spent + time.monotonic() - started
        if tasks is None:
            return None
        self._found += 1
        core = np.zeros(self._is_as_heavy.shape[:2], bool)
        core[tasks] = self._is_as_heavy[tasks, action[tasks]]
        return core

    def _shrink(self, action: Ints, deadline: Deadline) -> list[int] | None:
        """Each bisection finds one more step of the core."""
        is_optional = (action != LEFT_IN) & ~(self._problem.essential & (action == self._lightest))
        optional = self._by_suspicion[is_optional[self._by_suspicion]].tolist()
        core, suspects = list[int](), optional[: max(1, int(_MOST_SUSPECTS * len(optional)))]

        def is_refuted_with_first(count: int) -> bool:
            return self._is_refuted(core + suspects[:count], action, 0, deadline)

        if not is_refuted_with_first(len(suspects)):
            return None
        while not is_refuted_with_first(0):
            if len(core) == _MOST_STEPS or not suspects or deadline.passed:
                return None
            last = bisect_left(range(1, len(suspects)), True, key=is_refuted_with_first)
            core, suspects = [*core, suspects[last]], suspects[:last]
        return core

    def _is_refuted(self, tasks: list[int], action: Ints, effort: int, deadline: Deadline) -> bool:
        """With these steps, and the lightest action of each task that they or every plan need.

        Where a packing breaks an OR list, each of its members is tried as a link, whether it was chosen or not.
        """
        problem, cases = self._problem, [list[Link]()]
        for _ in range(_MOST_CASES << 2 * effort):
            links = cases.pop()
            members = [member for member, _ in links]
            is_needed = problem.essential | problem.follows[:, tasks + members].any(axis=1)
            is_needed[members] = True
            part = np.where(is_needed, self._lightest, LEFT_IN)
            part[tasks] = action[tasks]
            if (part == LEFT_IN).all() or (part[members] == LEFT_IN).any() or deadline.passed:
                return False
            packed = Packing(self._packings, part).probe(links, effort, deadline)
            if packed is not Verdict.DOES_NOT_FIT:
                if not (or_list := self._broken_or_list(part, links, packed)):
                    self.last_plan = None if isinstance(packed, Verdict) else packed
                    return False
                cases += [[*links, each] for each in or_list]
            if not cases:
                return True
        return False

    def _broken_or_list(self, part: Ints, links: list[Link], packed: PlanArrays | Verdict) -> list[Link]:
        """The links of which every plan has one, and this packing has none. With no packing, any list will do."""
        problem, path = self._problem, [] if isinstance(packed, Verdict) else self._problem.path(packed)
        known = {task: turn for turn, task in enumerate(path)}
        for task in self._by_suspicion[part[self._by_suspicion] != LEFT_IN].tolist():
            for members in problem.or_lists[task]:
                options = [(member, task) for member in members]
                is_kept = task in known and any(known.get(member, math.inf) < known[task] for member in members)
                if not (is_kept or problem.follows[members, task].any() or set(options) & set(links)):
                    return options
        return []


def _compare_actions(subproblem: Subproblem) -> Flags:
    """By task, action and other action: whether the other adds at least as much to any load."""
    problem, loads = subproblem.problem, subproblem.problem.loads
    uses = np.zeros((*problem.time.shape, problem.tools.count), bool)
    uses[tuple(subproblem.tool_uses.T)] = True
    amounts = np.concatenate([loads.time, loads.variance, uses[..., problem.tools.time > 0]], axis=2)
    return np.asarray((amounts[:, :, None] <= amounts[:, None]).all(axis=3) & subproblem.possible[:, None])
