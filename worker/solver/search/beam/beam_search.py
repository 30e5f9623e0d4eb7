"""Beam search: builds plans station by station, and keeps the most promising of each length."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, ZONES, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.beam.both_sides import dive_on_both_sides, leaves_room_for_the_rest
from worker.solver.search.beam.expansion import dive
from worker.solver.search.beam.layer import (
    AHEAD,
    BOUND,
    DONE,
    HAZARDOUS_WORKERS,
    HISTORY,
    NEXT_POSITION,
    PARENT,
    RANK,
    copy_plan,
    pop_lowest,
)
from worker.solver.search.beam.open_station import pass_through
from worker.solver.search.beam.state import (
    ACTION_UNIT,
    AISLE,
    CUTOFF,
    ENDING_HISTORY,
    HALF_UNIT,
    HAS_DROPPED,
    HAS_ENDING,
    HISTORY_SIZE,
    LAYER,
    NEXT_PARENT,
    OPENS,
    PARENT_COUNT,
    POSITION,
    TASK_UNIT,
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


class Ending(NamedTuple):
    """A finished plan, by the graph's task numbers. Only the order of its positions, and of its turns, matters."""

    place: Ints  # or LEFT_IN
    action: Ints
    turn: Ints


def beam_search(
    graph: Graph, guides: Iterable[Guide], pruning: Pruning, effort: Effort, seed: int, deadline: Deadline
) -> tuple[Ending | None, bool]:
    """Returns the best plan that it met, and whether it dropped none that the bound allows."""
    beam = Beam.start(graph, pruning, effort.width, seed)
    for guide in guides:
        _carry(guide, beam)
        while not _advance(graph, guide, effort, beam):
            if deadline.passed:
                return _outcome(graph, beam, is_complete=False)
        if not beam.cursor[PARENT_COUNT]:
            break
    return _outcome(graph, beam, is_complete=True)


def _outcome(graph: Graph, beam: Beam, is_complete: bool) -> tuple[Ending | None, bool]:
    best = None
    if beam.cursor[HAS_ENDING]:
        best = Ending(np.full(len(graph.time), LEFT_IN), *np.zeros((2, len(graph.time)), np.int64))
        _trace_ending(beam, best)
    return best, is_complete and not beam.cursor[HAS_DROPPED]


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
    """Opens a position after the next parent, in each zone and with each number of workers."""
    cursor, parent = beam.cursor, beam.cursor[NEXT_PARENT]
    cursor[POSITION] = beam.parents.tallies[parent, NEXT_POSITION]
    if cursor[POSITION] >= beam.pruning.most_positions:
        return
    for zone in range(_ZONE_COUNT):
        for workers in range(min(guide.opening.shape[1], guide.most_workers - cursor[LAYER]), 0, -1):
            cursor[WORKERS] = workers
            if not _may_open(guide, beam, zone) or beam.parents.sums[parent, BOUND] <= beam.record[CUTOFF]:
                continue
            if graph.sides > 1 and beam.pruning.counts_positions and not leaves_room_for_the_rest(graph, beam):
                continue
            if graph.sides > 1 and workers > 1:
                _dive_for_schedules(graph, guide, effort, beam, zone)
                continue
            for aisle in range(graph.fitting.shape[1]):
                cursor[AISLE] = aisle
                _dive_for_loads(graph, guide, effort, beam, zone)


@kernel
def _may_open(guide: Guide, beam: Beam, zone: int) -> bool:
    hazardous = beam.parents.tallies[beam.cursor[NEXT_PARENT], HAZARDOUS_WORKERS]
    if guide.most_hazardous == NONE:
        return bool(guide.zones[zone])
    if zone == HAZARDOUS:
        return bool(hazardous + beam.cursor[WORKERS] <= guide.most_hazardous)
    return bool(beam.cursor[LAYER] - hazardous + beam.cursor[WORKERS] <= guide.most_workers - guide.most_hazardous)


@kernel
def _dive_for_loads(graph: Graph, guide: Guide, effort: Effort, beam: Beam, zone: int) -> None:
    for number in range(effort.dives):
        if dive(graph, guide, beam, beam.cursor[NEXT_PARENT], zone, effort.steps, _SKIP_CHANCE if number else 0):
            return
        beam.cursor[HAS_DROPPED] = True


@kernel
def _dive_for_schedules(graph: Graph, guide: Guide, effort: Effort, beam: Beam, zone: int) -> None:
    """Other orders of the same steps seldom help, so they are tried only once every set of steps has been."""
    number, reorders = 0, False
    while number < effort.dives:
        if not dive_on_both_sides(graph, guide, beam, zone, effort.steps, _SKIP_CHANCE if number else 0, reorders):
            beam.cursor[HAS_DROPPED], number = True, number + 1
        elif reorders:
            return
        else:
            reorders = True


@kernel
def _promote_children(beam: Beam) -> None:
    """The children become the parents, the best first."""
    children, count = beam.children.plans, beam.children.filled[0]
    for slot in range(count):
        grown_from = beam.parents.tallies[children.tallies[slot, PARENT], HISTORY]
        children.tallies[slot, HISTORY] = _extend_history(beam, grown_from, slot)
    for row in range(count - 1, -1, -1):
        copy_plan(children, pop_lowest(beam.children), beam.parents, row)
    beam.cursor[LAYER] += 1
    beam.cursor[PARENT_COUNT], beam.cursor[NEXT_PARENT] = count, 0


@kernel
def _extend_history(beam: Beam, entry: int, row: int) -> int:
    """Writes down a row of the last steps after this entry of the history, and returns the last entry."""
    index = 0
    while beam.last_steps[row, index] != NONE:
        size = beam.cursor[HISTORY_SIZE]
        beam.history[size, 0], beam.history[size, 1] = beam.last_steps[row, index] + (0 if index else OPENS), entry
        entry, index = size, index + 1
        beam.cursor[HISTORY_SIZE] += 1
    return entry


@kernel_entry
def _trace_ending(beam: Beam, ending: Ending) -> None:
    """Positions and turns are numbered downwards from the number of tasks."""
    entry = _extend_history(beam, beam.cursor[ENDING_HISTORY], len(beam.last_steps) - 1)
    position = turn = len(ending.place)
    while entry != NONE:
        step, entry = beam.history[entry, 0], beam.history[entry, 1]
        task, half = step // TASK_UNIT, step % ACTION_UNIT // HALF_UNIT
        ending.place[task], ending.action[task], ending.turn[task] = (
            2 * position + half,
            step % TASK_UNIT // ACTION_UNIT,
            turn,
        )
        position, turn = position - (step & OPENS), turn - 1
