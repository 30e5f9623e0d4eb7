"""Whether one choice of tasks and actions fits a number of stations of each zone.

A packer answers this for AND links. An OR list is left out until a plan breaks it or the search takes long, and then
each of its members is tried as an AND link. What a packer refutes has no plan, and its plans are kept only if the
checker accepts them.
"""

import math
from typing import NamedTuple

import numpy as np

from schemas.checking.checker import violations
from worker.solver.aims.aim import Criterion
from worker.solver.bounds.shape import Shape
from worker.solver.methods.classic_line import MOST_TASKS
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.classic_packer import ClassicPacker
from worker.solver.methods.trees.general_packer import MOST_AISLES, MOST_TOOLS, GeneralPacker
from worker.solver.methods.trees.packers import Packer, Placed, Question, Verdict, link
from worker.solver.methods.trees.tool_charges import ToolCharges
from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints, PlanArrays
from worker.solver.problem.linear import Linear
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline

_FIRST_CASES = 12  # in one attempt
_MOST_RICH_TASKS = 160  # with more, the general packer only takes time from the heuristics
_NEEDS = Property.NO_MOVES | Property.NO_EXPOSURE | Property.NO_BLEND

Link = tuple[int, int]  # the earlier task and the later one


class Case(NamedTuple):
    links: tuple[
        Link, ...
    ] = ()  # the members of OR lists that are taken as AND links, by their places in the selection
    may_be_empty: bool = True  # a station may


def is_classic(subproblem: Subproblem) -> bool:
    return _NEEDS | ClassicPacker.needs in subproblem.properties and subproblem.problem.size <= MOST_TASKS


def can_pack(subproblem: Subproblem) -> bool:
    problem = subproblem.problem
    most_tasks = MOST_TASKS if is_classic(subproblem) else _MOST_RICH_TASKS
    is_small = (
        problem.size <= most_tasks and problem.tools.count <= MOST_TOOLS and problem.rules.aisle_count <= MOST_AISLES
    )
    return _NEEDS | GeneralPacker.needs in subproblem.properties and is_small and subproblem.capacity > 0


def is_best_packed(subproblem: Subproblem) -> bool:
    """Whether the general packer outdoes the other exact searches. With tools, a beam's bounds are closer."""
    is_for_the_beam = len(subproblem.tool_uses) and Property.STATE_IS_THE_TASK_SET in subproblem.properties
    return can_pack(subproblem) and not is_classic(subproblem) and not is_for_the_beam


class Packings:
    """What the packings into one fixed shape share."""

    def __init__(
        self, subproblem: Subproblem, shape: Shape, priced_sizings: tuple[Floats, ...], charges: ToolCharges
    ) -> None:
        self.subproblem, self.shape = subproblem, shape
        # The first metric that depends on how the steps are packed, if any does.
        metrics = (subproblem.aim.metric, *subproblem.floors)
        self.budgeted: Criterion | None = next((each for each in metrics if self._depends_on_packing(each)), None)
        self._costs: Linear = subproblem.linear[self.budgeted or metrics[0]]
        self.general = GeneralPacker(subproblem, shape, priced_sizings, self._costs, charges)
        self.packer: Packer = (
            ClassicPacker(subproblem, shape, priced_sizings) if is_classic(subproblem) else self.general
        )

    def _depends_on_packing(self, metric: Criterion) -> bool:
        linear, subproblem = self.subproblem.linear[metric], self.subproblem
        has_spare_places = linear.per_position and subproblem.problem.workers_per_position > 1
        return bool(has_spare_places or linear.per_tool[subproblem.tool_uses[:, 2]].any())

    def budget(self, tasks: Ints, action: Ints) -> float:
        """What a plan with these steps may spend on tools and positions, and still be of use."""
        if self.budgeted is None:
            return math.inf
        subproblem, costs = self.subproblem, self._costs
        level = (
            subproblem.cutoff
            if self.budgeted == subproblem.aim.metric
            else subproblem.floors[self.budgeted] - costs.tolerance
        )
        value = (
            costs.constant
            + float(costs.per_action[tasks, action].sum())
            + self.shape.most[-1] * costs.per_worker_at_best
        )
        return value - level


class Packing:
    def __init__(self, packings: Packings, action: Ints) -> None:
        """`action` is by task, and LEFT_IN for one that is not chosen."""
        self._packings, self._subproblem, self._tasks = packings, packings.subproblem, np.flatnonzero(action != LEFT_IN)
        self._action, self.attempts = action[self._tasks], 0
        self._cases = [Case()]
        problem, place = self._subproblem.problem, {task: index for index, task in enumerate(self._tasks.tolist())}

        def chosen(tasks: list[int]) -> list[int]:
            return [place[task] for task in tasks if task in place]

        self._or_lists = [(place[task], chosen(members)) for task in place for members in problem.or_lists[task]]
        self._groups = list(map(chosen, problem.rules.together))

    @property
    def key(self) -> bytes:
        """Packings with the same key ask the same question."""
        subproblem, packings = self._subproblem, self._packings
        line = [*packings.shape.most, subproblem.capacity, subproblem.most_positions]
        return (
            np.concatenate([self._tasks, self._action, line]).tobytes()
            + repr(packings.budgeted and subproblem.aim).encode()
        )

    def attempt(self, deadline: Deadline) -> Verdict:
        """Offers a plan if it finds one. Each attempt works longer than the last on the cases that are open."""
        unsettled: list[Case] = []
        for _ in range(_FIRST_CASES << self.attempts):
            if not self._cases or deadline.passed or len(unsettled) > self.attempts:
                break
            outcome = self._work_on(case := self._cases.pop(), deadline)
            if isinstance(outcome, list):
                self._cases += outcome
            elif outcome is Verdict.NOT_YET_KNOWN:
                unsettled.append(case)
            elif outcome is not Verdict.DOES_NOT_FIT:
                return outcome
        self._cases[:0] = unsettled
        if not deadline.passed:
            self.attempts = min(20, self.attempts + 1)
        return Verdict.NOT_YET_KNOWN if self._cases else Verdict.DOES_NOT_FIT

    def probe(self, links: list[Link], effort: int, deadline: Deadline) -> PlanArrays | Verdict:
        """One short search at any cost, with these links between task numbers in place of the OR lists.

        If the steps do not fit, no selection that has them and the links can.
        """
        follows = self._subproblem.problem.follows[self._tasks][:, self._tasks]
        for earlier, later in np.searchsorted(self._tasks, links).tolist():
            link(follows, [earlier], later)
        if follows.diagonal().any():
            return Verdict.DOES_NOT_FIT
        placed = self._packings.packer.pack(
            Question(self._tasks, self._action, follows, self._groups, effort), deadline
        )
        if isinstance(placed, Verdict):
            return placed
        return self._subproblem.as_placed(self._tasks, placed.place, self._action, placed.turn)

    def _work_on(self, case: Case, deadline: Deadline) -> Verdict | list[Case]:
        """Returns what became of the case, or the cases that take its place."""
        if not len(self._tasks):
            return Verdict.FITS if self._offer(case, Placed(self._tasks, self._tasks)) else Verdict.DOES_NOT_FIT
        if (follows := self._precedence(case)) is None:
            return Verdict.DOES_NOT_FIT
        packings, budget = self._packings, self._packings.budget(self._tasks, self._action)
        question = Question(self._tasks, self._action, follows, self._groups, self.attempts, budget, case.may_be_empty)
        placed = (packings.packer if case.may_be_empty else packings.general).pack(question, deadline)
        if placed is Verdict.DOES_NOT_FIT:
            return placed
        left_out = [(task, members) for task, members in self._or_lists if not follows[members, task].any()]
        if isinstance(placed, Verdict):
            return _split(case, left_out[:1], follows) if left_out and not deadline.passed else placed
        turn = placed.turn.tolist()
        broken = [
            (task, sorted(members, key=turn.__getitem__))
            for task, members in left_out
            if all(turn[member] >= turn[task] for member in members)
        ]
        if broken:
            return _split(case, broken, follows)
        if outcome := self._offer(case, placed):
            return outcome
        if left_out and self._subproblem.problem.sides > 1:  # a task may have had to wait for a member
            return _split(case, left_out[:1], follows)
        has_gaps = len(np.unique(placed.place // 2)) <= placed.place.max() // 2
        return [case._replace(may_be_empty=False)] if has_gaps and case.may_be_empty else Verdict.CANNOT_TELL

    def _offer(self, case: Case, placed: Placed) -> Verdict | list[Case] | None:
        """Returns None if the checker refuses the plan."""
        subproblem, problem, before = self._subproblem, self._subproblem.problem, self._subproblem.incumbent
        arrays = subproblem.as_placed(self._tasks, placed.place, self._action, placed.turn)
        if violations(problem.instance, problem.to_plan(arrays)):
            return None
        subproblem.offer_if_better(subproblem.shortened(arrays))
        if self._packings.budgeted is None:
            return Verdict.CANNOT_TELL if problem.misses_by_a_hair(arrays, subproblem.capacity) else Verdict.FITS
        # The same steps may be packed at a lower cost.
        return [case] if subproblem.incumbent is not before else Verdict.CANNOT_TELL

    def _precedence(self, case: Case) -> Flags | None:
        """By task and other task: whether the other comes after it. None if no order is left."""
        follows = self._subproblem.problem.follows[self._tasks][:, self._tasks]
        for earlier, later in case.links:
            link(follows, [earlier], later)
        for task, members in self._or_lists:
            if not (members := [each for each in members if each != task and not follows[task, each]]):
                return None
            # Whatever all its members need, the task needs too.
            needed = follows[:, members].all(axis=1) if len(members) > 1 else np.arange(len(follows)) == members[0]
            if (needed & ~follows[:, task]).any():
                link(follows, np.flatnonzero(needed).tolist(), task)
        return None if follows.diagonal().any() else follows


def _split(case: Case, or_lists: list[tuple[int, list[int]]], follows: Flags) -> list[Case]:
    """Cases that cover this one. The last, which is tried first, takes each list's first member."""
    cases: list[Case] = []
    for task, members in or_lists:
        if not (members := [each for each in members if not follows[task, each]]):
            return cases
        cases += [case._replace(links=(*case.links, (other, task))) for other in members[1:]]
        case = case._replace(links=(*case.links, (members[0], task)))
    return [*cases, case]
