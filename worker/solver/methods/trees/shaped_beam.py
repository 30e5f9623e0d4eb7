"""An exact beam search over the plans of one fixed shape, steered by that shape's own prices."""

from collections.abc import Iterator

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Shape
from worker.solver.methods.beams import RankTerms, TaskOrder, exact_pruning, new_guide, run_beam, with_refill_bound
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import ZONES, Floats
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.layer import BOUND, RANK
from worker.solver.search.beam.state import Effort, Guide, carry_table


def search_shape(
    subproblem: Subproblem, shape: Shape, prices: Prices, chosen: Floats, effort: Effort, deadline: Deadline
) -> bool:
    """Prefers the steps of `chosen`, by segment, task and action. Returns whether no better plan has this shape."""
    earliness = np.linspace(2, 1, len(shape.segments)) @ chosen.sum(axis=2)
    reach = subproblem.graphs.reach(backwards=False)
    priority = earliness + 0.1 * subproblem.share.max(axis=1) + subproblem.rng.uniform(0, 0.2) * reach.descendants
    order = TaskOrder.by_priority(subproblem.beam_spec, priority)
    guides, pruning = _guides(subproblem, shape, prices, chosen, order), exact_pruning(subproblem, order, prices)
    return run_beam(subproblem, order, guides, pruning, effort, deadline).is_exhaustive


def _guides(subproblem: Subproblem, shape: Shape, prices: Prices, chosen: Floats, order: TaskOrder) -> Iterator[Guide]:
    """One for each worker. A task grows more urgent as the segment that it belongs in nears its end."""
    rng, share, best_worth = subproblem.rng, subproblem.share, prices.best_worth
    price, reach = subproblem.station_price(subproblem.prices), subproblem.graphs.reach(backwards=False)
    size = price * (share.max(axis=1) + 0.2 * share.mean())
    is_chosen = chosen.sum(axis=(0, 2)) > 0.05
    early = price * (rng.uniform(0, 0.2) * share**2 + rng.uniform(0, 0.3) * reach.descendants[:, None])
    not_chosen = rng.uniform(0, 0.2) * size[:, None] * (1 - chosen.sum(axis=0))
    due = rng.uniform(0.1, 1) * size * np.cumsum(chosen.sum(axis=2), axis=0)

    # These tables are by task, and by whether it is done.
    workers, (owed, expected_before) = 0, np.zeros((2, len(size), 2))
    for index, segment in enumerate(shape.segments):
        reduced = prices.worth[index] - best_worth[index, :, None]
        merit = np.where(is_chosen[:, None], reduced + early, np.minimum(reduced, prices.own_worth[index])) - not_chosen
        idle_price, segments = max(prices.station[index], 0.3 * price), np.full(len(ZONES), index)
        guide = new_guide(subproblem, order, segments, prices, RankTerms(merit, merit, idle_price, prices))
        guide = with_refill_bound(subproblem, order, guide, segments, prices)
        # When a segment ends, a task that is not done can no longer earn its worth there. One that is done
        # loses what its successors would have paid for having it done by then.
        at_the_end = np.stack([best_worth[index + 1] - best_worth[index], -prices.transfer[index]], axis=1)
        for left in range(shape.most[index], 0, -1):
            workers += 1
            expected = (at_the_end - np.outer(due[index], (1, 0))) / left**2
            carry, step = carry_table(len(expected)), guide.step.copy()
            carry[..., BOUND], carry[..., RANK] = owed, owed + expected - expected_before
            owed, expected_before = np.zeros_like(owed), expected
            step[..., RANK] += (expected[:, 1] - expected[:, 0])[order.tasks, None]
            zones = np.array(ZONES) == segment.zone
            yield guide._replace(
                until=workers, most_workers=workers + left - 1, zones=zones, carry=carry[order.tasks], step=step
            )
        owed = owed + at_the_end
