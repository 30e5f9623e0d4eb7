"""Changes the order of whole positions. Tasks can then reach stations that were out of reach."""

from worker.solver.problem.arrays import Ints
from worker.solver.search import chance
from worker.solver.search.annealing.aisles import keeps_the_layout
from worker.solver.search.annealing.editable_plan import COMMITTED, EditablePlan, station_at
from worker.solver.search.annealing.validity import follows_its_links
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.scoring import counts_exposure

_LONGEST_SHIFT = 64  # positions


@rare_kernel
def shift_a_station(graph: Graph, plan: EditablePlan, state: Ints) -> None:
    """Moves the stations of a random position up or down the line, as far as its links allow or less.

    The plan must be valid, and nothing but its exposure may depend on the positions' numbers. That never rises.
    """
    last = len(plan.task_count) // graph.sides - 1
    position, step = chance.below(state, last + 1), 2 * chance.below(state, 2) - 1
    for _ in range(1 + chance.below(state, _LONGEST_SHIFT)):
        first = min(position, position + step)
        if not 0 <= first < last:
            return
        more_exposure = (
            _urgency_at(plan, first) - _urgency_at(plan, first + 1) if counts_exposure(plan.scoring) else 0.0
        )
        if more_exposure > 0:
            return
        _swap_with_the_next(plan, first)
        if not (_keeps_its_links(graph, plan, first) and _keeps_its_links(graph, plan, first + 1)):
            _swap_with_the_next(plan, first)
            return
        for which in range(plan.sums.shape[1]):
            plan.sums[COMMITTED, which] += plan.scoring.exposure.weight[which] * more_exposure
        position += step


@kernel
def _urgency_at(plan: EditablePlan, position: int) -> float:
    """Without that of an exit leg."""
    urgency = 0.0
    for side in range(plan.slots.sides):
        slot = plan.slots.at_place[2 * position + side]
        for index in range(plan.task_count[station_at(plan, slot)]):
            task = plan.members[station_at(plan, slot), index]
            if plan.slot[task] == slot:
                urgency += plan.scoring.exposure.urgency[task]
    return urgency


@kernel
def _swap_with_the_next(plan: EditablePlan, position: int) -> None:
    slots = plan.slots
    for offset in range(2):
        for side in range(slots.sides):
            station = station_at(plan, slots.at_place[2 * (position + offset) + side])
            for index in range(plan.task_count[station]):
                task = plan.members[station, index]
                plan.slot[task] = slots.at_place[slots.place[plan.slot[task]] + 2 - 4 * offset]
    for place in range(2 * position, 2 * position + 2):
        one, other = slots.at_place[place], slots.at_place[place + 2]
        slots.station[one], slots.station[other] = slots.station[other], slots.station[one]


@kernel
def _keeps_its_links(graph: Graph, plan: EditablePlan, position: int) -> bool:
    """On a two-sided line, a task may now have to wait for a member of its OR list."""
    for side in range(graph.sides):
        station = station_at(plan, plan.slots.at_place[2 * position + side])
        for index in range(plan.task_count[station]):
            task = plan.members[station, index]
            if not follows_its_links(graph, plan, task) or (
                graph.sides > 1 and not keeps_the_layout(graph, plan, task)
            ):
                return False
    return True
