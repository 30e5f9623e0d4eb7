"""Packs steps whose times add up on a straight line, with the best-first search. A group becomes one task."""

from itertools import pairwise

import numpy as np

from worker.solver.bounds.shape import Shape
from worker.solver.bounds.sizes import station_shares
from worker.solver.methods.classic_line import StationRules, fixed_tasks
from worker.solver.methods.subproblem import Subproblem
from worker.solver.methods.trees.packers import Placed, Question, Verdict, link
from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.best_first import ENDING, HAS_DROPPED, FixedTasks, Search, advance
from worker.solver.search.bits import NONE

_NODES_PER_TURN = 4_000


class ClassicPacker:
    needs = Property.IS_A_CLASSIC_LINE_TOO | Property.PLAIN_SUMS | Property.NO_TOOLS

    def __init__(self, subproblem: Subproblem, shape: Shape, priced_sizings: tuple[Floats, ...]) -> None:
        self._subproblem, self._shape = subproblem, shape
        self._sizes = np.stack([*station_shares(subproblem.time, subproblem.capacity), *priced_sizings], axis=-1)
        self._starts_backwards = False  # the end from which the last search was settled

    def pack(self, question: Question, deadline: Deadline) -> Placed | Verdict:
        subproblem, follows, steps = self._subproblem, question.follows, (question.tasks, question.action)
        times, sizes, zone = subproblem.time[steps], self._sizes[steps], subproblem.problem.zone[question.tasks]
        merged, rules = np.arange(len(times)), self._rules_of(question.tasks)
        if any(len(group) > 1 for group in question.groups):
            kept, merged, follows = _with_groups_merged(follows, question.groups)
            is_in = merged == np.arange(len(kept))[:, None]
            if (zone != zone[kept][merged]).any() or (is_in @ times > subproblem.capacity).any():
                return Verdict.DOES_NOT_FIT
            times, sizes, zone, rules = is_in @ times, is_in @ sizes, zone[kept], rules and rules.merged(is_in)
            if rules and rules.is_apart.diagonal().any():
                return Verdict.DOES_NOT_FIT
        turns, searches = 1 << 2 * question.effort, dict[bool, tuple[Ints, FixedTasks, Search]]()
        _, hazardous, stations = self._shape.most
        has_windows = subproblem.problem.rules.has_windows
        hazardous = NONE if has_windows else hazardous  # an empty station would belong to neither zone
        for backwards in (self._starts_backwards != bool(turn % 2) for turn in range(2 * turns)):
            if backwards not in searches:
                links, own_rules = (follows.T, rules and rules.reversed()) if backwards else (follows, rules)
                order, tasks = fixed_tasks(times, sizes, zone, links, subproblem.capacity, rules=own_rules)
                searches[backwards] = order, tasks, Search.start(tasks, stations, hazardous, _NODES_PER_TURN * turns)
            order, tasks, search = searches[backwards]
            is_finished = advance(tasks, search)
            if search.cursor[ENDING] != NONE:
                self._starts_backwards, station = backwards, search.stations_of_the_ending()[np.argsort(order)]
                station = stations - 1 - station if backwards else station
                if rules and has_windows:
                    station = _with_gaps_filled(station, follows, rules, stations)
                return Placed(
                    2 * station[merged], np.argsort(np.lexsort((-question.follows.sum(axis=1), station[merged])))
                )
            if is_finished and not search.cursor[HAS_DROPPED]:
                self._starts_backwards = backwards
                return Verdict.DOES_NOT_FIT
            if deadline.passed:
                break
        return Verdict.NOT_YET_KNOWN

    def _rules_of(self, tasks: Ints) -> StationRules | None:
        rules = self._subproblem.problem.rules
        if not (rules.apart or rules.has_windows):
            return None
        after = (self._shape.most[-1] - 1 - rules.latest[tasks]).clip(0)
        return StationRules(rules.earliest[tasks], after, rules.is_apart[tasks][:, tasks])


def _with_gaps_filled(station: Ints, follows: Flags, rules: StationRules, stations: int) -> Ints:
    """Gives each empty station a task that can move there alone, as long as some task needs the stations before it."""
    while True:
        counts = np.bincount(station, minlength=stations)
        is_too_early = (np.cumsum(counts > 0) - 1)[station] < rules.before
        if not is_too_early.any():
            return station
        first = np.maximum(rules.before, np.where(follows.T, station + 1, 0).max(axis=1))
        last = stations - 1 - np.maximum(rules.after, np.where(follows, stations - station, 0).max(axis=1))
        gaps = np.flatnonzero(counts[: station[is_too_early].min()] == 0)
        moves = np.argwhere((first[:, None] <= gaps) & (gaps <= last[:, None]) & (counts[station] > 1)[:, None])
        if not len(moves):
            return station
        station[moves[0, 0]] = gaps[moves[0, 1]]


def _with_groups_merged(follows: Flags, groups: list[list[int]]) -> tuple[Ints, Ints, Flags]:
    """Merges each group with the tasks between its members. Returns one task for each merged one, the merged one of
    each task, and their precedence."""
    no_later = follows | np.eye(len(follows), dtype=bool)
    for one, other in (pair for group in groups for pair in pairwise([*group, *group[:1]])):
        link(no_later, [one], other)
    kept, merged = np.unique((no_later & no_later.T).argmax(axis=1), return_inverse=True)
    return kept, merged, no_later[kept][:, kept] & ~np.eye(len(kept), dtype=bool)
