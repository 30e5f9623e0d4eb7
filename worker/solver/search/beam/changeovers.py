"""The changeovers of the station that a beam fills.

A heuristic search charges the order that it has. An exact one charges a lower bound, which later steps cannot undercut,
and looks for an order that fits only when it would close the station.
"""

from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.search import station_load
from worker.solver.search.beam.layer import DONE, RANK, is_full, lowest_rank, would_refuse
from worker.solver.search.beam.order_search import FOUND, GAVE_UP, ROOM, find_an_order
from worker.solver.search.beam.state import FAMILIES, HALF, HAS_DROPPED, TASK, WORK, WORKERS, Beam, OpenStation
from worker.solver.search.graph import Graph, is_ready
from worker.solver.search.jit import kernel
from worker.solver.search.step_order import extend


@kernel
def order_the_new_step(graph: Graph, station: OpenStation, depth: int, is_exact: bool) -> None:
    """For the step that is being placed at this depth."""
    task = station.moves[depth, TASK]
    family = graph.setups.family[task]
    station.moves[depth + 1, FAMILIES] = station.moves[depth, FAMILIES] | (0 if family == NO_SETUP else 1 << family)
    extend(graph.setups, station.orders, depth, task, station.moves[depth, HALF] == 1)
    charge_the_changeovers(graph, station, depth + 1, is_exact)


@kernel
def charge_the_changeovers(graph: Graph, station: OpenStation, depth: int, is_exact: bool) -> None:
    ticks = station.orders.ticks[depth]
    if is_exact:
        ticks = station.orders.cost[: len(ticks)]
        for product in range(len(ticks)):
            ticks[product] = graph.setups.least_whole[station.moves[depth, FAMILIES]]
    station_load.set_changeovers(graph, station.loads, 0, ticks)


@kernel
def order_fits(graph: Graph, station: OpenStation, depth: int, workers: int) -> bool:
    for product in range(station.orders.ticks.shape[1]):
        room = station_load.room_for_changeovers(graph, station.loads, 0, product, workers)
        if station.orders.ticks[depth, product] > room:
            return False
    return True


@kernel
def order_for_closing(graph: Graph, beam: Beam, depth: int) -> bool:
    """Gives the station an order that fits. It returns False if there is none, or if the plan would not be kept."""
    station, workers = beam.open, beam.cursor[WORKERS]
    if order_fits(graph, station, depth, workers):
        return True
    if graph.exits.is_open or would_refuse(beam.children, station.plans, depth):
        return False
    if is_full(beam.children) and station.plans.sums[depth, RANK] <= lowest_rank(beam.children):
        beam.cursor[HAS_DROPPED] = True
        return False
    for product in range(station.orders.ticks.shape[1]):
        room = station_load.room_for_changeovers(graph, station.loads, 0, product, workers)
        station.ordering.by_product[0, product, ROOM] = room
    outcome = find_an_order(
        graph.setups,
        graph.after_all,
        graph.after_any,
        station.orders,
        depth,
        station.plans.sets[0, DONE],
        station.ordering,
    )
    beam.cursor[WORK] += depth
    if outcome == GAVE_UP:
        beam.cursor[HAS_DROPPED] = True
    return bool(outcome == FOUND)


@kernel
def leaves_room_for(graph: Graph, beam: Beam, depth: int, task: int) -> bool:
    """Whether the task could join the station's order, whichever action it gets."""
    station, workers = beam.open, beam.cursor[WORKERS]
    done = station.plans.sets[depth, DONE]
    is_exit = graph.exits.is_open and not is_ready(graph, task, station.plans.entered[depth], done)
    extend(graph.setups, station.orders, depth, task, is_exit)
    charge_the_changeovers(graph, station, depth + 1, False)
    has_room = beam.pruning.maximal_time[task] <= station_load.room(graph, station.loads, 0, workers)
    has_room = has_room and station_load.takes_with_any_action(graph, station.loads, 0, task, workers)
    charge_the_changeovers(graph, station, depth, beam.pruning.is_exact)
    return bool(has_room)
