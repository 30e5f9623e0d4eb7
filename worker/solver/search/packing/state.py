"""What the depth-first packing reads, and what it works on. A level is one position of the line."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import ZONES, Flags, Floats, Ints
from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.links import Links

ZONE_COUNT = len(ZONES)
BOTH_SIDES = 2  # the aisle of a two-sided position that has two stations

# Columns of `Search.levels`. The first two, by zone, are the workers that are left for this level and the later ones.
# KIND numbers the choices of ZONE, AISLE and WORKERS. The ready tasks are the first QUEUED of the level's queue, and
# those before NEXT are decided. The load must reach NEEDED ticks, and the candidates that are not passed over have
# POTENTIAL ticks. FIRST is the number of tasks at earlier levels.
KIND, ZONE, AISLE, WORKERS, QUEUED, NEXT, NEEDED, POTENTIAL, FIRST = range(ZONE_COUNT, ZONE_COUNT + 9)
# Cells of `Search.cursor`. PLACED counts the tasks that have a level, and STEPS the work that is left.
PLACED, STEPS = range(2)


class Steps(NamedTuple):
    """They are numbered in a working order."""

    capacity: int
    max_workers: int  # at one position
    most_positions: int
    aisles: int
    is_u_line: bool
    is_two_sided: bool
    is_sum: bool  # a load is the sum of `size`
    may_be_empty: bool  # a position may, which makes this a relaxation where a task has an earliest station
    levels_matter: bool  # there are station limits, or the positions may run out before the workers do
    last_earliest: int
    idle_factor: float  # a load may leave this many times its even share of the idle time; a proof needs infinity
    safety_factor: float
    position_cost: float  # of a position with no workers, against one with the most
    time: Ints  # by task and product, like the next two
    variance: Ints
    is_present: Flags
    size: Ints  # by task: ticks that add up to no more than a station's workers have between them
    sizes: Floats  # by task and sizing: shares of one worker
    tools: Ints  # by task: a set of bits
    tool_time: Ints
    tool_cost: Floats  # for each worker
    tool_charge: Floats  # by task. Tools cost at least the charges, less each worker's credit.
    tool_credit: Floats  # by zone
    zone: Ints
    first_aisle: Ints
    last_aisle: Ints
    earliest: Ints
    latest: Ints
    tail: Ints  # by task and zone: the fewest workers from its own level to the last
    before: Links
    after: Links
    apart: Links
    together: Links
    by_priority: Ints


class Search(NamedTuple):
    level: Ints  # by task, like the next six; NONE while it has none
    side: Ints  # or its leg
    turn: Ints
    end: Ints  # on a two-sided line
    waits_before: Ints  # the number of its predecessors that have no level
    waits_after: Ints
    head: Ints
    placed: Ints  # a set
    cursor: Ints
    levels: Ints
    budget: Floats  # by level: what tools and positions may still cost
    queue: Ints  # by level
    is_candidate: Flags  # by level and task
    task_at: Ints  # by the number of tasks that were placed before it, like the next
    frames: Ints  # its level's row, as it was
    work: Ints  # by that number plus the level, and by product, like the next two
    variance: Ints
    tools: Ints
    left: Floats  # by zone, by the sum of a task's first and last aisle, and by sizing
    need_up_to: Ints  # by aisle
    size_left: Ints  # by level and zone
    timetable: Ints  # by turn
    failed_sets: Ints  # by hash, like the next two
    failed_counts: Ints  # the hazardous workers that were left, the level if that matters, and the clean workers
    failed_budget: Floats

    @classmethod
    def start(cls, steps: Steps, workers: tuple[int, ...], budget: float, most_steps: int) -> "Search":
        """`workers` are by zone."""
        (size, products), levels = steps.time.shape, steps.most_positions + 1
        words, remembered = bits.words_for(size), 1 << min(20, (most_steps // 32).bit_length())
        search = cls(
            np.full(size, NONE),
            np.zeros(size, np.int64),
            np.zeros(size, np.int64),
            np.zeros(size, np.int64),
            np.diff(steps.before.start),
            np.diff(steps.after.start),
            np.zeros(size, np.int64),
            np.zeros(words, np.int64),
            np.array([0, most_steps]),
            np.zeros((levels, FIRST + 1), np.int64),
            np.full(levels, budget),
            np.empty((levels, size), np.int64),
            np.empty((levels, size), bool),
            np.empty(size, np.int64),
            np.empty((size, FIRST + 1), np.int64),
            np.empty((size + levels + 1, products), np.int64),
            np.empty((size + levels + 1, products), np.int64),
            np.empty((size + levels + 1, products), np.int64),
            np.empty((ZONE_COUNT, 2 * steps.aisles - 1, steps.sizes.shape[1])),
            np.zeros(steps.aisles + 1, np.int64),
            np.zeros((levels, ZONE_COUNT), np.int64),
            np.empty((size + 1, 5), np.int64),
            np.zeros((remembered, words), np.int64),
            np.zeros((remembered, 3), np.int64),
            np.full(remembered, -np.inf),
        )
        search.levels[0, :ZONE_COUNT] = workers
        return search
