"""What a beam search is told, and the memory it works in."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.beam.layer import (
    BOUND,
    HISTORY,
    OWED,
    READY,
    SCORED,
    Layer,
    PartialPlans,
)
from worker.solver.search.beam.order_search import OrderSearch
from worker.solver.search.graph import Graph
from worker.solver.search.scoring import Scoring
from worker.solver.search.station_load import Loads
from worker.solver.search.step_order import Orders


class Refill(NamedTuple):
    """The most of a station's SPARE that more steps can still take up."""

    most: (
        Floats  # by zone, set of tracked tools and families at the station, and room in units; empty if it is not known
    )
    tools: Ints  # by zone: the tracked tools, or NONE
    first_family: Ints  # by zone: the bit at which the families start, or NONE
    unit: int  # in ticks
    size: Ints  # by task and action: what it takes of that room; empty if that is its time

    @classmethod
    def none(cls) -> "Refill":
        return cls(
            np.zeros((0, 0, 0)), np.zeros((0, 0), np.int64), np.zeros(0, np.int64), 1, np.zeros((0, 0), np.int64)
        )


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
    tried_last: Ints  # by tool and then by family: the set of tasks tried last while a station lacks it; may be empty
    most_hazardous: int = bits.NONE  # workers; if it is given, the other workers are limited to the rest
    displaced_rank: float = 0.0  # for a step of the current plan at another place
    exposed_rank: float = 0.0  # for a unit of exposure
    held_back: int = 0  # ticks that a station keeps free, though it always takes one task


class Pruning(NamedTuple):
    """Which plans the search may drop. It keeps a finished plan that is nearer the floors, or as near and better."""

    scoring: Scoring
    maximal_time: Ints  # by task: a load that leaves this much room while the task is ready is not maximal
    maximal_from: int  # the first position whose load must be maximal
    bound: float  # of the empty plan
    cutoff: float  # a plan whose bound is no higher is dropped
    least_gain: float  # a finished plan raises the cutoff to its own value plus this
    most_positions: int
    counts_positions: bool  # their numbers matter, and not only their workers
    is_exact: bool = False  # it must meet every load that fits in some order


class Effort(NamedTuple):
    width: int  # plans kept of each length
    steps: int  # tasks tried for one station of one plan, in one dive
    dives: int


# Cells of `Beam.cursor` and of `Beam.record`. POSITION, WORKERS and AISLE are those of the open station.
# ENDING_HISTORY is the history of the plan that the best finished one grew from.
LAYER, POSITION, WORKERS, AISLE, PARENT_COUNT, NEXT_PARENT, HISTORY_SIZE, WORK = range(8)
HAS_ENDING, ENDING_HISTORY, HAS_DROPPED, _CURSOR_SIZE = range(8, 12)
DEFICIT, VALUE, CUTOFF = RECORD = range(3)
# Columns of `OpenStation.moves`. TRIED counts the task's actions that have had their turn.
# HALF is 1 for the exit leg or the right side. FAMILIES is the set of those of the station's setups.
TASK, ACTION, HALF, ROOM, TRIED, FAMILIES = MOVES = range(6)
# A step that is noted down is TASK_UNIT * task + ACTION_UNIT * action + HALF_UNIT * half, plus OPENS in the history if
# it opens a position.
OPENS, HALF_UNIT, ACTION_UNIT, TASK_UNIT = 1, 2, 4, 256


class OpenStation(NamedTuple):
    """The station that is being filled. Each array has a row for each depth, which is the number of tasks it holds."""

    plans: PartialPlans
    untried: Ints
    tried_first: Ints  # the set of tasks that go before the others
    moves: Ints
    loads: Loads  # at the present depth: of this one station, or of each side
    orders: Orders
    ordering: OrderSearch


class BothSides(NamedTuple):
    """What else is kept while both stations of a two-sided position are being filled."""

    untried: Ints  # by depth and side, like the next two
    room: Ints  # the mean over the products
    free_at: Ints  # by product too
    ends_at: Ints  # by task and product, for the tasks of this position
    side: Ints  # by task, likewise

    @classmethod
    def empty(cls, graph: Graph, depth: int) -> "BothSides":
        depth, size = (depth, len(graph.time)) if graph.sides > 1 else (0, 0)
        words, products = len(graph.ready), graph.loads.product_count
        shapes = (depth, 2, words), (depth, 2), (depth, 2, products), (size, products), (size,)
        return cls(*(np.zeros(shape, np.int64) for shape in shapes))


class Beam(NamedTuple):
    pruning: Pruning
    parents: PartialPlans
    children: Layer
    open: OpenStation
    both_sides: BothSides
    last_steps: Ints  # by child, and one more row for the ending: the steps of its last position, and then NONE
    history: Ints  # rows of (step, earlier row): the kept plans' steps, as linked lists that share their beginnings
    cursor: Ints
    record: Floats
    random_state: Ints

    @classmethod
    def start(cls, graph: Graph, pruning: Pruning, width: int, seed: int) -> "Beam":
        size, words, depth = len(graph.time), len(graph.ready), graph.most_at_a_position + 2
        shape = words, words * graph.exits.is_open, SCORED + len(pruning.scoring.start)
        parents = PartialPlans.empty(width, *shape)
        parents.sets[0, READY] = graph.ready
        parents.sums[0, BOUND], parents.sums[0, SCORED:] = pruning.bound, pruning.scoring.start
        parents.tallies[0, OWED] = graph.owed_at_start
        parents.tallies[0, HISTORY] = bits.NONE
        cursor = np.zeros(_CURSOR_SIZE, np.int64)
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
                Loads.empty(graph, graph.sides),
                Orders.empty(graph, depth, depth),
                OrderSearch.empty(graph, depth),
            ),
            both_sides=BothSides.empty(graph, depth),
            last_steps=np.empty((width + 1, depth), np.int32),
            history=np.empty((2 * width * (size + depth) + depth, 2), np.int32),
            cursor=cursor,
            record=np.array([np.inf, -np.inf, pruning.cutoff]),
            random_state=np.array([seed]),
        )


def carry_table(size: int) -> Floats:
    return np.zeros((size, 2, SCORED))
