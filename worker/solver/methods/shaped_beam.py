"""A beam search over the lines of one fixed shape, steered by that shape's own prices."""

from collections.abc import Iterator

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.bounds.shape import Shape
from worker.solver.methods.beams import TaskOrder, base_tables, finish_to_prove, run_beam
from worker.solver.methods.free_beam import station_price
from worker.solver.methods.subproblem import Subproblem
from worker.solver.problem.arrays import ZONES, Floats, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.search.beam.layer import BOUND, RANK, SPARE
from worker.solver.search.beam.state import Effort, Guide, carry_table


def search_shape(
    subproblem: Subproblem, shape: Shape, prices: Prices, chosen: Floats, effort: Effort, deadline: Deadline
) -> bool:
    """Leans towards `chosen`, by segment, task and action. Returns whether no better line has this shape."""
    earliness = np.linspace(2, 1, len(shape.segments)) @ chosen.sum(axis=2)
    reach = subproblem.network.reach(backwards=False)
    priority = earliness + 0.1 * subproblem.share.max(axis=1) + subproblem.rng.uniform(0, 0.2) * reach.descendants
    order = TaskOrder.by_priority(subproblem.spec, priority)
    guides, ending = (
        _guides(subproblem, shape, prices, chosen, order.tasks),
        finish_to_prove(subproblem, order.tasks, prices),
    )
    return run_beam(subproblem, order, guides, ending, effort, deadline).is_exhaustive


def _guides(subproblem: Subproblem, shape: Shape, prices: Prices, chosen: Floats, tasks: Ints) -> Iterator[Guide]:
    """One for each station. A task grows more urgent as the segment that it belongs in nears its end."""
    rng, share, claims = subproblem.rng, subproblem.share, prices.claims
    worth = station_price(subproblem, subproblem.prices)
    size = worth * (share.max(axis=1) + 0.2 * share.mean())
    is_chosen = chosen.sum(axis=(0, 2)) > 0.05
    awkward = worth * (
        rng.uniform(0, 0.2) * share**2 + rng.uniform(0, 0.3) * subproblem.network.reach(False).descendants[:, None]
    )
    off_plan = rng.uniform(0, 0.2) * size[:, None] * (1 - chosen.sum(axis=0))
    due = rng.uniform(0.1, 1) * size * np.cumsum(chosen.sum(axis=2), axis=0)

    stations, (owed, foreseen_before) = 0, np.zeros((2, len(size), 2))
    for index, segment in enumerate(shape.segments):
        allowed = np.isfinite(prices.worth[index])
        loss = np.where(allowed, prices.worth[index] - claims[index, :, None], -np.inf)
        merit = np.where(is_chosen[:, None], loss + awkward, np.minimum(loss, prices.own_worth[index])) - off_plan
        idle_price = max(prices.station[index], 0.3 * worth)
        # When a segment ends, tasks not done lose their claim on it, and its transfers are settled.
        ending = np.stack([claims[index + 1] - claims[index], -prices.transfer[index]], axis=1)
        for left in range(shape.most[index], 0, -1):
            stations += 1
            foreseen = (ending - np.outer(due[index], (1, 0))) / left**2
            carry = carry_table(len(foreseen))
            carry[..., BOUND], carry[..., RANK] = owed, owed + foreseen - foreseen_before
            owed, foreseen_before = np.zeros_like(owed), foreseen
            urgency = foreseen[:, 1] - foreseen[:, 0]

            step, opening = base_tables(subproblem)
            step[..., RANK], opening[:, RANK] = merit + urgency[:, None] + idle_price * share, -idle_price
            step[..., BOUND] = loss
            step[..., SPARE], opening[:, SPARE] = -prices.space[index], prices.station[index]
            zones = np.array(ZONES) == segment.zone
            yield Guide(stations, zones, carry[tasks], opening, step[tasks], merit.argmax(axis=1)[tasks])
        owed = owed + ending
