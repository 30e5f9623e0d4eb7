"""What every beam search of a subproblem has in common."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import NEVER, Flags, Floats, Ints, PlanArrays
from worker.solver.problem.properties import Property
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits
from worker.solver.search.beam.beam_search import beam_search
from worker.solver.search.beam.layer import BOUND, RANK, SCORED, SPARE
from worker.solver.search.beam.state import Effort, Guide, Pruning, Refill, carry_table
from worker.solver.search.graph_builder import GraphSpec

_MOST_STEPS = 2_000_000  # in one dive, during which the clock is not read


class Outcome(NamedTuple):
    arrays: PlanArrays | None  # the best plan met
    is_exhaustive: bool  # no plan that keeps the floors is worth more than both this one and the cutoff


class TaskOrder(NamedTuple):
    """What a beam may place: the tasks in the order that it tries them, and how they are linked."""

    tasks: Ints
    spec: GraphSpec
    backwards: bool = False

    @classmethod
    def by_priority(cls, spec: GraphSpec, priority: Floats, backwards: bool = False) -> "TaskOrder":
        tasks = np.flatnonzero(spec.is_possible)
        return cls(tasks[np.argsort(-priority[tasks], kind="stable")], spec, backwards)


class RankTerms(NamedTuple):
    """What a partial plan's rank is made of, and which of a task's actions is tried first."""

    merit: Floats  # by task and action, like the next
    priority: Floats
    idle_price: float  # of a whole station's time
    prices: Prices  # those that the merits came from


def new_guide(subproblem: Subproblem, order: TaskOrder, segments: Ints, prices: Prices, rank: RankTerms) -> Guide:
    """A guide for any number of stations of either zone. `segments` says by zone which segment a station is in.

    A partial plan's bound falls by each step's reduced cost at `prices`. Its rank is the sum of its steps' merits,
    less the price of its idle time. For the rank, a tool is charged whole and not by the share that its steps use.
    """
    scoring, tasks, zones = subproblem.scoring, order.tasks, len(segments)
    own, sums = (segments[subproblem.problem.zone[tasks]], tasks), SCORED + len(scoring.start)
    step = np.zeros((len(tasks), subproblem.time.shape[1], sums))
    step[..., RANK] = rank.merit[tasks] + rank.idle_price * subproblem.share[tasks]
    if len(subproblem.tool_uses) or subproblem.prices_loads or not subproblem.problem.loads.is_sum:
        step[..., RANK] += rank.prices.space[own] - rank.prices.station[own[0], None] * subproblem.share[tasks]
    step[..., BOUND] = prices.worth[own] - prices.best_worth[segments.min(), tasks, None]
    step[..., SPARE], step[..., SCORED:] = -prices.space[own], scoring.step[tasks]
    tool = np.zeros((zones, len(scoring.per_tool), sums))
    tool[..., RANK], tool[..., BOUND] = (
        (rank.prices.tool_worth - rank.prices.tool)[segments],
        prices.tool_worth[segments],
    )
    tool[..., SPARE], tool[..., SCORED:] = prices.tool[segments], scoring.per_tool
    return Guide(
        until=subproblem.most_workers,
        most_workers=subproblem.most_workers,
        zones=np.ones(zones, bool),
        carry=carry_table(0),
        opening=_opening(subproblem, prices.station[segments], rank.idle_price),
        step=step,
        tool=tool,
        refill=Refill.none(),
        action_order=np.argsort(
            np.where(order.spec.time < NEVER, -rank.priority, np.nan)[tasks], axis=1, kind="stable"
        ),
        tried_last=np.zeros((0, 0), np.int64),
    )


def _opening(subproblem: Subproblem, worker_prices: Floats, idle_price: float) -> Floats:
    """By zone, workers and sum. No station is given more workers than all the work would need."""
    problem, scoring = subproblem.problem, subproblem.scoring
    useful = problem.sides * max(1, min(problem.max_workers, -(-problem.total_work // max(1, subproblem.capacity))))
    workers, opening = np.arange(1, useful + 1), np.zeros((len(worker_prices), useful, SCORED + len(scoring.start)))
    vacant = subproblem.objective.per_position * (1 - workers / problem.workers_per_position)
    opening[..., RANK], opening[..., SPARE] = vacant - idle_price * workers, np.outer(worker_prices, workers)
    opening[..., BOUND] = 0 if subproblem.objective.parts else vacant  # a blend's surplus might make up for it
    opening[..., SCORED:] = scoring.per_position + np.outer(workers - 1, scoring.per_worker)
    return opening


def with_refill_bound(subproblem: Subproblem, order: TaskOrder, guide: Guide, segments: Ints, prices: Prices) -> Guide:
    """Lets an exact search drop a half-filled station as soon as no steps could make it worth its price."""
    if not subproblem.prices_loads:
        return guide
    knapsacks = subproblem.knapsacks
    tables = [
        each.most_to_add(prices.space[segment], prices.tool[segment])
        for each, segment in zip(knapsacks, segments, strict=True)
    ]
    most = np.zeros((len(tables), max(map(len, tables)), tables[0].shape[1]))
    tools = np.full((len(tables), max(len(each.tools) for each in knapsacks)), bits.NONE)
    for zone, (knapsack, table) in enumerate(zip(knapsacks, tables, strict=True)):
        most[zone, : len(table)], tools[zone, : len(knapsack.tools)] = table * (1 + 1e-12), knapsack.tools
    first_family = np.array([len(each.tools) if each.families else bits.NONE for each in knapsacks])
    sized = order.tasks if subproblem.problem.loads.safety_factor else order.tasks[:0]
    return guide._replace(refill=Refill(most, tools, first_family, knapsacks[0].unit, knapsacks[0].sizes[sized]))


def exact_pruning(subproblem: Subproblem, order: TaskOrder, prices: Prices) -> Pruning:
    """Looks only for plans that beat the incumbent, and skips a load only where another is surely as good.

    That is the maximal load rule. It holds for a ready task that every better plan does, or that harms no sum and
    neither rules out nor calls for another task. It does not hold for a member of a group or a detour, nor at a
    position whose number matters, since a later one might be emptied.
    """
    problem = subproblem.problem
    scores = (subproblem.linear[each] for each in (subproblem.aim.metric, *subproblem.floors))
    gains = (term.per_action >= 0 for score in scores for term in score.parts or [score])
    is_harmless = np.logical_and.reduce([order.spec.time < NEVER, *gains]).any(axis=1)
    is_harmless &= ~problem.alternatives.has_rivals & ~problem.alternatives.yields_required
    if subproblem.counts_exposure:
        is_harmless &= problem.urgency == problem.urgency_if_left_in
    is_indispensable = problem.essential | (prices.bound - prices.best_worth[0] < subproblem.cutoff)
    fills_up = (is_harmless | is_indispensable) & ~problem.rules.is_grouped & ~problem.changeovers.is_a_detour
    fills_up &= Property.EARLIER_IS_ALLOWED in problem.properties
    pruning = heuristic_pruning(subproblem, order, prices, fills_up)
    return pruning._replace(cutoff=subproblem.cutoff, maximal_from=subproblem.numbered_positions, is_exact=True)


def heuristic_pruning(subproblem: Subproblem, order: TaskOrder, prices: Prices, fills_up: Flags) -> Pruning:
    """It has no cutoff at the start, so the search returns the best plan that it meets, however poor."""
    longest = np.where(order.spec.time < NEVER, order.spec.time, 0).max(axis=1)
    scoring, maximal_time = (
        subproblem.scoring.of_tasks(order.tasks, subproblem.problem),
        np.where(fills_up, longest, NEVER)[order.tasks],
    )
    problem, most_positions = subproblem.problem, subproblem.most_positions
    numbers_matter = problem.rules.has_windows or subproblem.counts_moves or subproblem.counts_exposure
    counts_positions = most_positions < problem.size or numbers_matter
    return Pruning(
        scoring, maximal_time, 0, prices.bound, -np.inf, subproblem.least_gain, most_positions, counts_positions
    )


def run_beam(
    subproblem: Subproblem,
    order: TaskOrder,
    guides: Iterable[Guide],
    pruning: Pruning,
    effort: Effort,
    deadline: Deadline,
) -> Outcome:
    """Offers what it finds. The outcome is exhaustive only if the checker agrees about the floors."""
    problem, tasks = subproblem.problem, order.tasks
    if not len(tasks) or np.count_nonzero(problem.essential[tasks]) < problem.essential.sum():
        return Outcome(None, is_exhaustive=False)
    graph = subproblem.graphs.graph(tasks, order.spec, subproblem.capacity, order.backwards)
    effort = Effort(min(effort.width, subproblem.widest), min(effort.steps, _MOST_STEPS), effort.dives)
    found, is_exhaustive = beam_search(graph, guides, pruning, effort, subproblem.seed(), deadline)
    is_exhaustive &= Property.STATE_IS_THE_TASK_SET in subproblem.properties
    if found is None:
        return Outcome(None, is_exhaustive)
    place, action, turn = found
    if order.backwards:
        place, turn = 2 * (len(tasks) + 1 - place // 2) + place % 2, -turn
    arrays = subproblem.plan_from(tasks, place, action, turn)
    subproblem.offer_if_better(arrays)
    return Outcome(arrays, is_exhaustive and _is_accounted_for(subproblem, arrays))


def _is_accounted_for(subproblem: Subproblem, arrays: PlanArrays) -> bool:
    """False for a plan that keeps the floors and the cycle time in floating point, but misses by a hair."""
    (deficit, value), achieved = subproblem.standing(arrays), subproblem.achieved
    return (
        bool(deficit)
        or value <= subproblem.cutoff
        or (achieved is not None and value <= achieved + subproblem.least_gain)
    )
