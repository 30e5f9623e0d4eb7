"""Classic line balancing with changeovers: ever wider sequence searches for a line with one station fewer."""

import math
import time
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from worker.solver.bounds.sequence_cover import SequenceCover
from worker.solver.methods.fewest_stations import FIXED_WORK, prove_at_least
from worker.solver.methods.sequence_tasks import given_times, reduced, sequence_tasks
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.bits import NONE
from worker.solver.search.sequences.beam import ENDING, HAS_DROPPED, MOST_WORK, Ranking, Search, Tasks, advance

_FIRST_WIDTH, _WIDENING = 30, 2.5
_MOST_BYTES = 130_000_000
_TUNING_SHARE = 0.35  # of the time, for narrow searches that try other parameters
_TUNING_RUN_SHARE = 0.012  # of the time spent so far, for one of those
_COVER_SHARE, _MOST_TASKS_COVERED, _MOST_STEPS_COVERED = 0.4, 300, 5.5  # the last is for a usual station
_NEAREST = 4  # changeovers into a task and out of it, which say how awkward it is
_CHOICES = {
    "liking": (0, 0.01, 0.03, 0.06, 0.12, 0.25),
    "awkwardness": (0, 0.15, 0.3, 0.5, 0.75, 1),
    "priced": (0, 0.3, 0.6, 1),
    "followers": (0, 0.01, 0.03, 0.1, 0.3),
    "return_weight": (0, 0.3, 0.6, 1),
    "noise": (0, 0, 0.01, 0.03),
}


@dataclass(frozen=True)
class _Parameters:
    """These weigh the rewards for a task that is long, has no short changeovers, is priced high, or opens the way."""

    liking: float = 0.03
    awkwardness: float = 0.5
    priced: float = 0.6
    followers: float = 0.03
    return_weight: float = 0.3
    noise: float = 0


@dataclass
class _End:
    """The searches from one end of the line."""

    backwards: bool
    parameters: _Parameters = _Parameters()
    reach: float = 0  # the share of the work that a narrow search with those has done
    wide_reach: float = 0
    width: float = _FIRST_WIDTH
    spent_wide: float = 0


class Sequences:
    needs = Property.ONLY_TIMES_LINKS_AND_SETUPS | FIXED_WORK

    def __init__(self, subproblem: Subproblem, ends: tuple[bool, ...] = (False, True)) -> None:
        """It searches from these ends, each given as whether it is backwards."""
        self.subproblem, self._ends = subproblem, [_End(backwards) for backwards in ends]
        self._most_stations, self._tasks = subproblem.most_positions, cache(self._tasks_from)
        self._given = given_times(subproblem.problem, subproblem.beam_spec.time.min(axis=1), subproblem.capacity)
        self._times = reduced(self._given)
        self._spent_tuning, self._tuning_width, self._runs = 0.0, float(_FIRST_WIDTH), 0
        self._widest = _MOST_BYTES // (6 * 8 * (12 + 2 * (subproblem.problem.size // 64 + 1)))

        self._sizing, self._spent_covering = self._times.time / self._times.capacity, 0.0
        has_few_steps = len(self._sizing) <= min(_MOST_TASKS_COVERED, _MOST_STEPS_COVERED * self._sizing.sum())
        self._cover = SequenceCover(self._tasks(False), subproblem.problem.follows) if has_few_steps else None

    def _tasks_from(self, backwards: bool) -> Tasks:
        subproblem = self.subproblem
        return sequence_tasks(subproblem.problem, self._given, self._times, subproblem.graphs.hash_key, backwards)

    def _tighten_the_sizing(self, cover: SequenceCover, deadline: Deadline) -> None:
        started = time.monotonic()
        if not cover.improve(deadline):
            self._cover = None
        self._sizing = cover.sizing
        self._spent_covering += time.monotonic() - started

    def step(self, deadline: Deadline) -> bool:
        subproblem, self._runs = self.subproblem, self._runs + 1
        if subproblem.incumbent and len(subproblem.incumbent.found.plan) <= self._most_stations:
            self._most_stations = len(subproblem.incumbent.found.plan) - 1
            for end in self._ends:
                end.reach, end.wide_reach, end.width = 0, 0, max(_FIRST_WIDTH, end.width / _WIDENING)
        prove_at_least(subproblem, math.ceil(self._sizing.sum() - 1e-7))
        if subproblem.is_over:
            return False
        spent_wide = sum(end.spent_wide for end in self._ends)
        if self._cover and self._spent_covering <= _COVER_SHARE * (self._spent_tuning + spent_wide):
            self._tighten_the_sizing(self._cover, deadline)
            return True
        is_tuning = self._spent_tuning <= _TUNING_SHARE * (self._spent_tuning + spent_wide)
        is_complete = self._tune(spent_wide, deadline) if is_tuning else self._widen(deadline)
        if is_complete:
            prove_at_least(subproblem, self._most_stations + 1)
        return not is_complete

    def _tune(self, spent_wide: float, deadline: Deadline) -> bool:
        rng, end = self.subproblem.rng, self._ends[self._runs % len(self._ends)]
        names = rng.choice(list(_CHOICES), rng.integers(1, 3) if end.reach else 0, replace=False)
        parameters = replace(end.parameters, **{name: float(rng.choice(_CHOICES[name])) for name in names})
        self._tasks(end.backwards)  # so that building them does not count as a slow run
        started = time.monotonic()
        reach, is_complete = self._search(end.backwards, parameters, self._tuning_width, deadline)
        seconds = time.monotonic() - started
        self._spent_tuning += seconds
        is_short = seconds < _TUNING_RUN_SHARE * (self._spent_tuning + spent_wide)
        self._tuning_width = min(self._widest, max(_FIRST_WIDTH, self._tuning_width * (1.1 if is_short else 0.95)))
        if reach >= end.reach:
            end.parameters, end.reach = parameters, reach
        else:
            end.reach -= 0.05 * (end.reach - reach)
        return is_complete

    def _widen(self, deadline: Deadline) -> bool:
        """The end that has come further gets twice the time."""
        furthest = max(self._ends, key=lambda each: each.wide_reach)
        end = min(self._ends, key=lambda each: each.spent_wide / (2 if each is furthest else 1))
        started, end.width = time.monotonic(), min(self._widest, _WIDENING * max(end.width, self._tuning_width))
        end.wide_reach, is_complete = self._search(end.backwards, end.parameters, end.width, deadline)
        seconds = time.monotonic() - started
        end.spent_wide += seconds
        end.width *= min(1, 0.7 * deadline.remaining / (_WIDENING * seconds + 1e-9))
        return is_complete

    def _search(self, backwards: bool, parameters: _Parameters, width: float, deadline: Deadline) -> tuple[float, bool]:
        """Returns the share of the work that its best line has done, and whether it has ruled out every plan."""
        tasks = self._tasks(backwards)
        if self._spent_covering:
            tasks = tasks._replace(sizes=np.column_stack([self._sizing, tasks.sizes]))
        if not self._most_stations or tasks.due[self._most_stations].any():
            return 0, True
        ranking, search = self._ranking(backwards, parameters), Search.start(tasks, self._most_stations, int(width))
        while not advance(tasks, ranking, search):
            if deadline.passed or self.subproblem.is_over:
                return 0, False
        if search.cursor[ENDING] != NONE:
            self._offer(search.stations_of_the_ending(), backwards)
            return 1, False
        return search.cursor[MOST_WORK] / max(1, tasks.time.sum()), not search.cursor[HAS_DROPPED]

    def _ranking(self, backwards: bool, parameters: _Parameters) -> Ranking:
        subproblem, times = self.subproblem, self._times
        usual, least = max(1.0, float(times.time.mean())), np.minimum(times.onward, times.back)
        nearest = (np.sort(each, axis=1)[:, :_NEAREST].clip(max=usual).mean(axis=1) for each in (least, least.T))
        reward = (
            parameters.liking * times.time * (times.time / (usual * times.capacity) ** 0.5)
            + parameters.awkwardness * sum(nearest)
            + parameters.priced * (self._sizing * times.capacity - times.time)
            + parameters.followers * times.capacity * subproblem.graphs.reach(backwards).descendants
            + parameters.noise * usual * subproblem.rng.standard_normal(len(times.time))
        )
        return Ranking(reward, float(parameters.return_weight))

    def _offer(self, stations: list[list[int]], backwards: bool) -> None:
        subproblem, self._most_stations = self.subproblem, len(stations) - 1
        if backwards:
            stations = [tasks[::-1] for tasks in reversed(stations)]
        tasks, place = np.concatenate(stations), np.repeat(2 * np.arange(len(stations)), list(map(len, stations)))
        subproblem.offer_if_better(subproblem.plan_from(tasks, place, subproblem.beam_spec.time.argmin(axis=1)[tasks]))
        for end in self._ends:
            end.reach = end.wide_reach = 0
