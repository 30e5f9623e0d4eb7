"""What a beam search is told, and the memory it works in."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem import NEVER, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.graph import Graph
from worker.solver.search.layer import (
    BOUND,
    READY,
    REQUIRED_LEFT,
    SUMS,
    TRAIL,
    Layer,
    Lines,
)


class Guide(NamedTuple):
    """How each of a line's SUMS changes as it grows, and what makes a finished line good."""

    step: Floats  # by task, action and sum
    opening: Floats  # by zone and sum: for a new station
    idle: Floats  # by zone and sum: for a tick left idle
    bound: float  # of the empty line
    preferred_action: Ints
    sure_time: Ints  # a load is pointless if it leaves this much room for a ready task
    objective: Floats  # the weight of PROFIT and MASS, by sum
    objective_per_station: float
    floor: Floats  # the least PROFIT and MASS, by sum
    most_stations: int


class Effort(NamedTuple):
    width: int  # lines kept of each length
    steps: int  # tasks tried for one station of one line, in one dive
    dives: int


# Cells of `Beam.cursor` and of `Beam.record`.
STATIONS, PARENT_COUNT, NEXT_PARENT, TRAIL_SIZE, WORK, RANDOM, HAS_ENDING = CURSOR = range(7)
DEFICIT, VALUE = RECORD = range(2)
# Columns of `Load.moves`.
TASK, ACTION, ROOM, IS_SECOND_TRY = MOVES = range(4)


class Load(NamedTuple):
    """The station being filled, by how many tasks it holds."""

    lines: Lines
    untried: Ints
    moves: Ints


class Beam(NamedTuple):
    parents: Lines
    children: Layer
    load: Load
    trail: Ints  # (step, earlier entry): the kept lines' steps, as lists that share their beginnings
    ending: Lines  # the best finished line, and the line that it grew from
    cursor: Ints
    record: Floats

    @classmethod
    def start(cls, graph: Graph, guide: Guide, width: int, to_beat: tuple[float, float], seed: int) -> "Beam":
        size, words = len(graph.time), len(graph.ready)
        quickest = np.sort(graph.time.min(axis=1))
        depth = int(np.searchsorted(np.cumsum(quickest[quickest < NEVER]), graph.capacity, "right")) + 2
        parents = Lines.empty(width, words)
        parents.sets[0, READY] = graph.ready
        parents.sums[0, BOUND] = guide.bound
        parents.tallies[0, REQUIRED_LEFT] = graph.required.sum()
        parents.tallies[0, TRAIL] = bits.NONE
        cursor = np.zeros(len(CURSOR), np.int64)
        cursor[PARENT_COUNT], cursor[RANDOM] = 1, seed
        return cls(
            parents=parents,
            children=Layer.empty(width, words),
            load=Load(
                Lines.empty(depth, words), np.zeros((depth, words), np.int64), np.zeros((depth, len(MOVES)), np.int64)
            ),
            trail=np.empty((2 * width * (size + depth) + depth, 2), np.int32),
            ending=Lines.empty(2, words),
            cursor=cursor,
            record=np.array(to_beat),
        )


def sums_table(shape: tuple[int, ...]) -> Floats:
    return np.zeros((*shape, len(SUMS)))
