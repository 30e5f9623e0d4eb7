"""Whether one choice of tasks and actions fits a number of stations of each zone.

The best-first search answers this for AND links, pairs and station limits. A group becomes one task. An OR list is left
out until a plan breaks it or the search takes long, and then each of its members is tried as an AND link. The search
ignores every other rule, and may leave a station empty. So what it refutes has no plan, and its plans are kept only if
the checker accepts them.
"""

from enum import Enum, auto
from itertools import pairwise

import numpy as np

from schemas.checking.checker import violations
from worker.solver.bounds.shape import Shape
from worker.solver.bounds.sizes import station_shares
from worker.solver.methods.classic_line import MOST_TASKS, StationRules, fixed_tasks
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import LEFT_IN, Flags, Floats, Ints
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.best_first import ENDING, HAS_DROPPED, FixedTasks, Search, advance
from worker.solver.search.bits import NONE

_FIRST_TURNS, _FIRST_CASES = 1, 12  # of the search for one case; and of cases in one attempt
_NODES_PER_TURN = 4_000

Link = tuple[int, int]  # the earlier task and the later one, by their places among the chosen tasks
Case = tuple[Link, ...]  # the members of OR lists that are taken as AND links


class Verdict(Enum):
    FITS = auto()
    DOES_NOT_FIT = auto()
    NOT_YET_KNOWN = auto()
    CANNOT_TELL = auto()  # it fits only by breaking a rule that the search does not know


def can_pack(subproblem: Subproblem) -> bool:
    problem = subproblem.problem
    is_plain = Property.IS_A_CLASSIC_LINE_TOO in problem.properties and problem.loads.is_sum
    has_extras = len(subproblem.tool_uses) or subproblem.counts_moves
    has_blend = any(linear.parts for linear in subproblem.linear.values())
    return bool(is_plain and not (has_extras or has_blend) and subproblem.capacity and problem.size <= MOST_TASKS)


class Packer:
    """What the packings into one fixed shape share."""

    def __init__(self, subproblem: Subproblem, shape: Shape, priced_sizings: tuple[Floats, ...]) -> None:
        self.subproblem, self.shape = subproblem, shape
        self.sizes = np.stack([*station_shares(subproblem.time, subproblem.capacity), *priced_sizings], axis=-1)
        self.starts_backwards = False  # the end from which the last search was settled

    def rules_of(self, tasks: Ints) -> StationRules | None:
        rules = self.subproblem.problem.rules
        if not (rules.apart or rules.has_windows):
            return None
        after = (self.shape.most[-1] - 1 - rules.latest[tasks]).clip(0)
        return StationRules(rules.earliest[tasks], after, rules.is_apart[tasks][:, tasks])


class Packing:
    def __init__(self, packer: Packer, action: Ints) -> None:
        """`action` is by task, and LEFT_IN for one that is not chosen."""
        self._packer, self._tasks = packer, np.flatnonzero(action != LEFT_IN)
        self._action, self.attempts = action[self._tasks], 0
        self._cases: list[Case] = [()]
        problem, place = packer.subproblem.problem, {task: index for index, task in enumerate(self._tasks.tolist())}

        def chosen(tasks: list[int]) -> list[int]:
            return [place[task] for task in tasks if task in place]

        self._or_lists = [(place[task], chosen(members)) for task in place for members in problem.or_lists[task]]
        self._groups = list(map(chosen, problem.rules.together))

    @property
    def key(self) -> bytes:
        """Packings with the same key ask the same question."""
        packer = self._packer
        return np.concatenate([self._tasks, self._action, packer.shape.most, [packer.subproblem.capacity]]).tobytes()

    def attempt(self, deadline: Deadline) -> Verdict:
        """Offers a plan if it finds one. Each attempt works longer than the last on the cases that are open."""
        unsettled: list[Case] = []
        for _ in range(_FIRST_CASES << self.attempts):
            if not self._cases or deadline.passed or len(unsettled) > self.attempts:
                break
            verdict = self._work_on(case := self._cases.pop(), deadline)
            if verdict in (Verdict.FITS, Verdict.CANNOT_TELL):
                return verdict
            unsettled += [case] * (verdict is Verdict.NOT_YET_KNOWN)
        self._cases[:0] = unsettled
        self.attempts = min(20, self.attempts + (not deadline.passed))
        return Verdict.NOT_YET_KNOWN if self._cases else Verdict.DOES_NOT_FIT

    def is_refuted_without_or_lists(self, deadline: Deadline) -> bool:
        """In one short search. If so, no selection that has these steps can fit."""
        follows = self._packer.subproblem.problem.follows[self._tasks][:, self._tasks]
        return not follows.diagonal().any() and self._search(follows, deadline) is Verdict.DOES_NOT_FIT

    def _work_on(self, case: Case, deadline: Deadline) -> Verdict:
        """A case that is split into others counts as one that does not fit."""
        follows = self._precedence(case)
        if follows is None:
            return Verdict.DOES_NOT_FIT
        station = self._search(follows, deadline)
        if isinstance(station, Verdict):
            is_hard = station is Verdict.NOT_YET_KNOWN and not deadline.passed
            left_out = [(task, members) for task, members in self._or_lists if not follows[members, task].any()]
            return self._split(case, left_out[:1], follows) if is_hard and left_out else station
        turn = np.argsort(np.lexsort((-follows.sum(axis=1), station))).tolist()
        broken = [
            (task, sorted(members, key=turn.__getitem__))
            for task, members in self._or_lists
            if all(turn[member] >= turn[task] for member in members)
        ]
        if broken:
            return self._split(case, broken, follows)
        subproblem, problem = self._packer.subproblem, self._packer.subproblem.problem
        arrays = subproblem.plan_from(self._tasks, 2 * station, self._action)
        if violations(problem.instance, problem.to_plan(arrays)):
            return Verdict.CANNOT_TELL
        subproblem.offer_if_better(arrays)
        return Verdict.FITS

    def _split(self, case: Case, or_lists: list[tuple[int, list[int]]], follows: Flags) -> Verdict:
        """Puts cases that cover this one in its place. The next to be tried takes each list's first member."""
        for task, members in or_lists:
            if not (members := [each for each in members if not follows[task, each]]):
                return Verdict.DOES_NOT_FIT
            self._cases += ((*case, (other, task)) for other in members[1:])
            case = (*case, (members[0], task))
        self._cases.append(case)
        return Verdict.DOES_NOT_FIT

    def _precedence(self, case: Case) -> Flags | None:
        """By task and other task: whether the other comes after it. None if no order is left."""
        follows = self._packer.subproblem.problem.follows[self._tasks][:, self._tasks]
        for earlier, later in case:
            _link(follows, [earlier], later)
        for task, members in self._or_lists:
            if not (members := [each for each in members if each != task and not follows[task, each]]):
                return None
            # Whatever all its members need, the task needs too.
            needed = follows[:, members].all(axis=1) if len(members) > 1 else np.arange(len(follows)) == members[0]
            if (needed & ~follows[:, task]).any():
                _link(follows, np.flatnonzero(needed).tolist(), task)
        return None if follows.diagonal().any() else follows

    def _search(self, follows: Flags, deadline: Deadline) -> Ints | Verdict:
        """Returns each task's station, if it finds a plan."""
        packer, subproblem, steps = self._packer, self._packer.subproblem, (self._tasks, self._action)
        times, sizes, zone = subproblem.time[steps], packer.sizes[steps], subproblem.problem.zone[self._tasks]
        merged, rules = np.arange(len(times)), packer.rules_of(self._tasks)
        if any(len(group) > 1 for group in self._groups):
            kept, merged, follows = _with_groups_merged(follows, self._groups)
            is_in = merged == np.arange(len(kept))[:, None]
            if (zone != zone[kept][merged]).any() or (is_in @ times > subproblem.capacity).any():
                return Verdict.DOES_NOT_FIT
            times, sizes, zone, rules = is_in @ times, is_in @ sizes, zone[kept], rules and rules.merged(is_in)
            if rules and rules.is_apart.diagonal().any():
                return Verdict.DOES_NOT_FIT
        turns, searches = _FIRST_TURNS << 2 * self.attempts, dict[bool, tuple[Ints, FixedTasks, Search]]()
        _, hazardous, stations = packer.shape.most
        has_windows = subproblem.problem.rules.has_windows
        hazardous = NONE if has_windows else hazardous  # an empty station would belong to neither zone
        for backwards in (packer.starts_backwards != bool(turn % 2) for turn in range(2 * turns)):
            if backwards not in searches:
                links, own_rules = (follows.T, rules and rules.reversed()) if backwards else (follows, rules)
                order, tasks = fixed_tasks(times, sizes, zone, links, subproblem.capacity, rules=own_rules)
                searches[backwards] = order, tasks, Search.start(tasks, stations, hazardous, _NODES_PER_TURN * turns)
            order, tasks, search = searches[backwards]
            is_finished = advance(tasks, search)
            if search.cursor[ENDING] != NONE:
                packer.starts_backwards, station = backwards, search.stations_of_the_ending()[np.argsort(order)]
                station = stations - 1 - station if backwards else station
                if rules and has_windows:
                    station = _with_gaps_filled(station, follows, rules, stations)
                return station[merged]
            if is_finished and not search.cursor[HAS_DROPPED]:
                packer.starts_backwards = backwards
                return Verdict.DOES_NOT_FIT
            if deadline.passed:
                break
        return Verdict.NOT_YET_KNOWN


def _with_gaps_filled(station: Ints, follows: Flags, rules: StationRules, stations: int) -> Ints:
    """Gives each empty station a task that can move there alone, as long as some task needs the stations before it."""
    while True:
        counts = np.bincount(station, minlength=stations)
        is_too_early = (np.cumsum(counts > 0) - 1)[station] < rules.before
        first = np.maximum(rules.before, (follows.T * (station + 1)).max(axis=1))
        last = stations - 1 - np.maximum(rules.after, (follows * (stations - station)).max(axis=1))
        gaps = np.flatnonzero(counts[: station[is_too_early].min(initial=stations) * is_too_early.any()] == 0)
        moves = np.argwhere((first[:, None] <= gaps) & (gaps <= last[:, None]) & (counts[station] > 1)[:, None])
        if not len(moves):
            return station
        station[moves[0, 0]] = gaps[moves[0, 1]]


def _link(follows: Flags, earlier: list[int], later: int) -> None:
    """Adds links to a transitive relation, and keeps it so."""
    before, after = np.array(follows[:, earlier].any(axis=1)), follows[later].copy()
    before[earlier] = after[later] = True
    follows[before] |= after


def _with_groups_merged(follows: Flags, groups: list[list[int]]) -> tuple[Ints, Ints, Flags]:
    """Merges each group with the tasks between its members. Returns one task for each merged one, the merged one of
    each task, and their precedence."""
    no_later = follows | np.eye(len(follows), dtype=bool)
    for one, other in (pair for group in groups for pair in pairwise([*group, *group[:1]])):
        _link(no_later, [one], other)
    kept, merged = np.unique((no_later & no_later.T).argmax(axis=1), return_inverse=True)
    return kept, merged, no_later[kept][:, kept] & ~np.eye(len(kept), dtype=bool)
