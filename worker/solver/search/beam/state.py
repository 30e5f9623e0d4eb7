"""What a beam search is told, and the memory it works in."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.beam.layer import (
    ACTION_BITS,
    BOUND,
    HISTORY,
    OWED,
    READY,
    SCORED,
    Layer,
    PartialPlans,
)
from worker.solver.search.graph import Graph
from worker.solver.search.scoring import Scoring
from worker.solver.search.station_load import Loads


class Refill(NamedTuple):
    """The most of a station's SPARE that more steps can still take up."""

    most: Floats  # by zone, set of tracked tools at the station, and room in units; empty if it is not known
    tools: Ints  # by zone: the tracked tools, or NONE
    unit: int  # in ticks
    size: Ints  # by task and action: what it takes of that room; empty if that is its time

    @classmethod
    def none(cls) -> "Refill":
        return cls(np.zeros((0, 0, 0)), np.zeros((0, 0), np.int64), 1, np.zeros((0, 0), np.int64))


class Guide(NamedTuple):
    """How each of a plan's sums changes over a run of stations."""

    until: int  # the number of workers at which this guide's run ends
    most_workers: int  # no station may bring the line past this many
    zones: Flags  # which kinds of station may be opened
    carry: Floats  # by task, whether it is done, and RANK or BOUND: added to each plan at the start of the run
    opening: Floats  # by zone, workers less 1, and sum: for a new station
    step: Floats  # by task, action and sum
    tool: Floats  # by zone, tool and sum: for each worker, when a tool is new at a station
    refill: Refill
    action_order: Ints  # by task: its actions, in the order in which they are tried
    tried_last: Ints  # by tool: the set of tasks that are tried last while a station lacks it; may be empty
    displaced_rank: float = 0.0  # for a step of the current plan at another station
    held_back: int = 0  # ticks that a station keeps free, though it always takes one task


class Pruning(NamedTuple):
    """Which plans the search may drop. It keeps a finished plan that is nearer the floors, or as near and better."""

    scoring: Scoring
    maximal_time: Ints  # by task: a load that leaves this much room while the task is ready is not maximal
    maximal_from: int  # the first station whose load must be maximal
    bound: float  # of the empty plan
    cutoff: float  # a plan whose bound is no higher is dropped
    least_gain: float  # a finished plan raises the cutoff to its own value plus this
    most_stations: int
    counts_stations: bool  # their numbers matter, and not only their workers


class Effort(NamedTuple):
    width: int  # plans kept of each length
    steps: int  # tasks tried for one station of one plan, in one dive
    dives: int


# Cells of `Beam.cursor` and of `Beam.record`. STATION and WORKERS are those of the open station.
LAYER, STATION, WORKERS, PARENT_COUNT, NEXT_PARENT, HISTORY_SIZE, WORK, HAS_ENDING, HAS_DROPPED = CURSOR = range(9)
DEFICIT, VALUE, CUTOFF = RECORD = range(3)
# Columns of `OpenStation.moves`. TRIED counts the task's actions that have had their turn.
TASK, ACTION, ROOM, TRIED = MOVES = range(4)


class OpenStation(NamedTuple):
    """The station that is being filled. Each array has a row for each depth, which is the number of tasks it holds."""

    plans: PartialPlans
    untried: Ints
    tried_first: Ints  # the set of tasks that go before the others
    moves: Ints
    loads: Loads  # of this one station, at the present depth


class Beam(NamedTuple):
    pruning: Pruning
    parents: PartialPlans
    children: Layer
    open: OpenStation
    history: Ints  # rows of (step, earlier row): the kept plans' steps, as linked lists that share their beginnings
    ending: PartialPlans  # the best finished plan, and the plan that it grew from
    cursor: Ints
    record: Floats
    random_state: Ints

    @classmethod
    def start(cls, graph: Graph, pruning: Pruning, width: int, seed: int) -> "Beam":
        (size, actions), words, depth = graph.time.shape, len(graph.ready), graph.most_in_station + 2
        shape = ACTION_BITS + (actions - 1).bit_length(), words, SCORED + len(pruning.scoring.start)
        parents = PartialPlans.empty(width, *shape)
        parents.sets[0, READY] = graph.ready
        parents.sums[0, BOUND], parents.sums[0, SCORED:] = pruning.bound, pruning.scoring.start
        parents.tallies[0, OWED] = graph.owed_at_start
        parents.tallies[0, HISTORY] = bits.NONE
        cursor = np.zeros(len(CURSOR), np.int64)
        cursor[PARENT_COUNT] = 1
        return cls(
            pruning=pruning,
            parents=parents,
            children=Layer.empty(width, *shape),
            open=OpenStation(
                PartialPlans.empty(depth, *shape),
                np.zeros((depth, words), np.int64),
                np.zeros((depth, words), np.int64),
                np.zeros((depth, len(MOVES)), np.int64),
                Loads.empty(graph, 1),
            ),
            history=np.empty((2 * width * (size + depth) + depth, 2), np.int32),
            ending=PartialPlans.empty(2, *shape),
            cursor=cursor,
            record=np.array([np.inf, -np.inf, pruning.cutoff]),
            random_state=np.array([seed]),
        )


def carry_table(size: int) -> Floats:
    return np.zeros((size, 2, SCORED))
