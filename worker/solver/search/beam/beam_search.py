"""Beam search: builds plans station by station, and keeps the most promising of each length."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, ZONES, PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.beam.expansion import dive, pass_through
from worker.solver.search.beam.layer import (
    ACTION_BITS,
    AHEAD,
    BOUND,
    DONE,
    HISTORY,
    NEXT_STATION,
    PARENT,
    RANK,
    PartialPlans,
    copy_plan,
    pop_lowest,
)
from worker.solver.search.beam.state import (
    CUTOFF,
    HAS_DROPPED,
    HAS_ENDING,
    HISTORY_SIZE,
    LAYER,
    NEXT_PARENT,
    PARENT_COUNT,
    STATION,
    WORK,
    WORKERS,
    Beam,
    Effort,
    Guide,
    Pruning,
)
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, kernel_entry

_ZONE_COUNT = len(ZONES)
_WORK_BETWEEN_CLOCK_CHECKS = 100_000
_SKIP_CHANCE = 64  # in 256, on every dive but the first
# A step of the history is _TASK * task + _ACTION * action, plus _OPENS if it opens a station.
_OPENS, _ACTION, _TASK = 1, 2, 256


class Outcome(NamedTuple):
    arrays: PlanArrays | None  # the best plan met, by the graph's task numbers
    is_exhaustive: bool  # no plan that keeps the floors is worth more than both this one and the cutoff


def beam_search(
    graph: Graph, guides: Iterable[Guide], pruning: Pruning, effort: Effort, seed: int, deadline: Deadline
) -> Outcome:
    beam = Beam.start(graph, pruning, effort.width, seed)
    for guide in guides:
        _carry(guide, beam)
        while not _advance(graph, guide, effort, beam):
            if deadline.passed:
                return _outcome(graph, beam, is_complete=False)
        if not beam.cursor[PARENT_COUNT]:
            break
    return _outcome(graph, beam, is_complete=True)


def _outcome(graph: Graph, beam: Beam, is_complete: bool) -> Outcome:
    arrays = None
    if beam.cursor[HAS_ENDING]:
        arrays = PlanArrays.unstaffed(np.full(len(graph.time), LEFT_IN), np.zeros(len(graph.time), np.int64))
        _trace_ending(beam, arrays)
    return Outcome(arrays, is_complete and not beam.cursor[HAS_DROPPED])


@kernel_entry
def _carry(guide: Guide, beam: Beam) -> None:
    for row in range(beam.cursor[PARENT_COUNT]):
        for task in range(len(guide.carry)):
            is_done = int(bits.has(beam.parents.sets[row, DONE], task))
            beam.parents.sums[row, RANK] += guide.carry[task, is_done, RANK]
            beam.parents.sums[row, BOUND] += guide.carry[task, is_done, BOUND]


@kernel_entry
def _advance(graph: Graph, guide: Guide, effort: Effort, beam: Beam) -> bool:
    """Works for a moment, and returns whether the guide's run of stations is done."""
    cursor = beam.cursor
    pause_at = cursor[WORK] + _WORK_BETWEEN_CLOCK_CHECKS
    while cursor[PARENT_COUNT] and cursor[LAYER] < guide.until:
        if cursor[WORK] > pause_at:
            return False
        if beam.parents.tallies[cursor[NEXT_PARENT], AHEAD]:
            pass_through(beam, cursor[NEXT_PARENT])
        else:
            _grow(graph, guide, effort, beam)
        cursor[NEXT_PARENT] += 1
        if cursor[NEXT_PARENT] < cursor[PARENT_COUNT]:
            continue
        if cursor[HISTORY_SIZE] + (effort.width + 1) * len(beam.open.moves) > len(beam.history):
            cursor[PARENT_COUNT], cursor[HAS_DROPPED] = 0, True
        else:
            _promote_children(beam)
    return True


@kernel
def _grow(graph: Graph, guide: Guide, effort: Effort, beam: Beam) -> None:
    """Opens a station after the next parent, in each zone and with each number of workers."""
    cursor, parent = beam.cursor, beam.cursor[NEXT_PARENT]
    cursor[STATION] = beam.parents.tallies[parent, NEXT_STATION]
    if cursor[STATION] >= beam.pruning.most_stations:
        return
    for zone in range(_ZONE_COUNT):
        for workers in range(min(guide.opening.shape[1], guide.most_workers - cursor[LAYER]), 0, -1):
            cursor[WORKERS] = workers
            if guide.zones[zone] and beam.parents.sums[parent, BOUND] > beam.record[CUTOFF]:
                _dive_for_loads(graph, guide, effort, beam, zone)


@kernel
def _dive_for_loads(graph: Graph, guide: Guide, effort: Effort, beam: Beam, zone: int) -> None:
    for number in range(effort.dives):
        if dive(graph, guide, beam, beam.cursor[NEXT_PARENT], zone, effort.steps, _SKIP_CHANCE if number else 0):
            return
        beam.cursor[HAS_DROPPED] = True


@kernel
def _promote_children(beam: Beam) -> None:
    """The children become the parents, the best first."""
    children, count = beam.children.plans, beam.children.filled[0]
    for slot in range(count):
        _extend_history(beam, children, slot, beam.parents, children.tallies[slot, PARENT])
    for row in range(count - 1, -1, -1):
        copy_plan(children, pop_lowest(beam.children), beam.parents, row)
    beam.cursor[LAYER] += 1
    beam.cursor[PARENT_COUNT], beam.cursor[NEXT_PARENT] = count, 0


@kernel
def _extend_history(beam: Beam, plans: PartialPlans, row: int, parents: PartialPlans, parent: int) -> None:
    """Writes down the steps of the plan's last station."""
    entry, opens = parents.tallies[parent, HISTORY], _OPENS
    for index in range(plans.sets.shape[2]):
        word = plans.sets[row, DONE, index] & ~parents.sets[parent, DONE, index]
        while word:
            task, size = bits.lowest(index, word), beam.cursor[HISTORY_SIZE]
            beam.history[size, 0] = _TASK * task + _ACTION * _action_of(plans, row, task) + opens
            beam.history[size, 1] = entry
            entry, opens, word = size, 0, word & (word - 1)
            beam.cursor[HISTORY_SIZE] += 1
    plans.tallies[row, HISTORY] = entry


@kernel
def _action_of(plans: PartialPlans, row: int, task: int) -> int:
    action = 0
    for bit in range(plans.sets.shape[1] - ACTION_BITS):
        action |= bits.has(plans.sets[row, ACTION_BITS + bit], task) << bit
    return action


@kernel_entry
def _trace_ending(beam: Beam, arrays: PlanArrays) -> None:
    """Stations are numbered downwards from the number of tasks; only their order matters."""
    _extend_history(beam, beam.ending, 0, beam.ending, 1)
    entry, station = beam.ending.tallies[0, HISTORY], len(arrays.station)
    while entry != NONE:
        step, entry = beam.history[entry, 0], beam.history[entry, 1]
        arrays.station[step // _TASK], arrays.action[step // _TASK] = station, step % _TASK // _ACTION
        station -= step & _OPENS
