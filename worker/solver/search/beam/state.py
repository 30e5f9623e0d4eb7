"""What a beam search is told, and the memory it works in."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.beam.layer import (
    BOUND,
    HISTORY,
    READY,
    REQUIRED_LEFT,
    SCORED,
    Layer,
    PartialPlans,
)
from worker.solver.search.graph import Graph
from worker.solver.search.scoring import Scoring


class Guide(NamedTuple):
    """How each of a plan's sums changes over a run of stations."""

    until: int  # the number of stations at which this guide's run ends
    zones: Flags  # which kinds of station may be opened
    carry: Floats  # by task, whether it is done, and RANK or BOUND: added to each plan at the start of the run
    opening: Floats  # by zone and sum: for a new station
    step: Floats  # by task, action and sum
    preferred_action: Ints
    displaced_rank: float = 0.0  # for a step of the current plan at another station
    held_back: int = 0  # ticks that a station keeps free, though it always takes one task


class Finish(NamedTuple):
    """What makes a finished plan good. Only plans nearer the floors, or as near and worth more, are kept."""

    scoring: Scoring
    sure_time: Ints  # by task: a load that leaves this much room for it while it is ready is no use
    sure_from: int  # the station from which that holds
    bound: float  # of the empty plan
    cutoff: float  # a plan worth no more than this is no use
    least_gain: float  # nor is one that beats a plan already found by no more than this


class Effort(NamedTuple):
    width: int  # plans kept of each length
    steps: int  # tasks tried for one station of one plan, in one dive
    dives: int


# Cells of `Beam.cursor` and of `Beam.record`.
STATIONS, PARENT_COUNT, NEXT_PARENT, HISTORY_SIZE, WORK, HAS_ENDING, HAS_DROPPED = CURSOR = range(7)
DEFICIT, VALUE, CUTOFF = RECORD = range(3)
# Columns of `Load.moves`.
TASK, ACTION, ROOM, IS_SECOND_TRY = MOVES = range(4)


class Load(NamedTuple):
    """The station being filled, by how many tasks it holds."""

    plans: PartialPlans
    untried: Ints
    moves: Ints


class Beam(NamedTuple):
    finish: Finish
    parents: PartialPlans
    children: Layer
    load: Load
    history: Ints  # (step, earlier entry): the kept plans' steps, as lists that share their beginnings
    ending: PartialPlans  # the best finished plan, and the plan that it grew from
    cursor: Ints
    record: Floats
    random_state: Ints

    @classmethod
    def start(cls, graph: Graph, finish: Finish, width: int, seed: int) -> "Beam":
        size, words = len(graph.time), len(graph.ready)
        depth = graph.most_in_station + 2
        sums = SCORED + len(finish.scoring.start)
        parents = PartialPlans.empty(width, words, sums)
        parents.sets[0, READY] = graph.ready
        parents.sums[0, BOUND], parents.sums[0, SCORED:] = finish.bound, finish.scoring.start
        parents.tallies[0, REQUIRED_LEFT] = graph.required.sum()
        parents.tallies[0, HISTORY] = bits.NONE
        cursor = np.zeros(len(CURSOR), np.int64)
        cursor[PARENT_COUNT] = 1
        return cls(
            finish=finish,
            parents=parents,
            children=Layer.empty(width, words, sums),
            load=Load(
                PartialPlans.empty(depth, words, sums),
                np.zeros((depth, words), np.int64),
                np.zeros((depth, len(MOVES)), np.int64),
            ),
            history=np.empty((2 * width * (size + depth) + depth, 2), np.int32),
            ending=PartialPlans.empty(2, words, sums),
            cursor=cursor,
            record=np.array([np.inf, -np.inf, finish.cutoff]),
            random_state=np.array([seed]),
        )


def carry_table(size: int) -> Floats:
    return np.zeros((size, 2, SCORED))
