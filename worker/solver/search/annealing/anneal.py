"""Simulated annealing: improves a finished plan by moving tasks between stations, in and out."""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Floats, Ints
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits, chance, station_load
from worker.solver.search.annealing.editable_plan import (
    CHANGEOVERS,
    CHANGES,
    FROM_SLOT,
    IDLE_SQUARED,
    IS_FILLING,
    OPEN_STATIONS,
    TASK,
    VIOLATING,
    EditablePlan,
    commit,
    move,
    score,
    station_at,
    undo,
)
from worker.solver.search.annealing.moves import propose
from worker.solver.search.annealing.station_order import shift_a_station
from worker.solver.search.annealing.validity import changes_keep_the_rules, keeps_the_rules
from worker.solver.search.graph import Graph, has_changeovers
from worker.solver.search.jit import kernel, kernel_entry, usually

_MOVES_BETWEEN_CLOCK_CHECKS = 50_000
_PENALTY_GROWTH = 1.3  # in each round
_REPAIR_GROWTH = 300  # over the whole run, so that the cheapest repairs are taken first
_PARTIAL_REPAIR = 0.1
_STATION_TOO_MANY = 1e100  # a penalty that nothing can outweigh


class Weights(NamedTuple):
    """What steers the annealing, besides the plan's score."""

    unevenness: float  # the reward for each station's idle share, squared: idle time gathers until a station empties
    repair: float  # the reward for repairing a violating task
    restore_chance: int  # how often in 256 a task is sent to its place in the current plan
    smoothing: float = 0.0  # the cost of each station's idle share, squared; unlike the others, it counts in the value
    shift_every: int = 0  # moves between two changes of the stations' order; 0 for none
    changeovers: float = 0.0  # the cost of a tick of them


class Placed(NamedTuple):
    """A plan by the graph's task numbers."""

    place: Ints  # or LEFT_IN
    action: Ints


class Best(NamedTuple):
    slot: Ints
    action: Ints
    turn: Ints
    value: Floats  # one cell


def anneal(
    graph: Graph,
    plan: EditablePlan,
    start: Placed,
    weights: Weights,
    temperatures: tuple[float, float],
    moves: int,
    seed: int,
    deadline: Deadline,
) -> tuple[Ints, Ints, Ints] | None:
    """Fills the empty `plan` with `start`, and finds the best valid plan that it can which keeps the floors.

    It returns each task's place, action and turn.
    """
    _fill(graph, plan, np.append(plan.slots.at_place, plan.outside)[start.place], start.action)
    best = Best(plan.slot.copy(), plan.action.copy(), np.arange(len(plan.slot)), np.array([-np.inf]))
    state = np.array([seed])
    rounds, penalty = max(20, moves // _MOVES_BETWEEN_CLOCK_CHECKS), plan.scoring.penalty
    for temperature in np.geomspace(*temperatures, rounds):
        if deadline.passed:
            break
        share_below = _run_at(graph, plan, weights, best, temperature, moves // rounds, state)
        # Strategic oscillation: to trade one change of today's line for another, it must pass the limit on changes.
        if weights.restore_chance:
            penalty *= _PENALTY_GROWTH ** (2 * share_below - 1)
        weights = weights._replace(repair=weights.repair * _REPAIR_GROWTH ** (1 / rounds))
    if best.value[0] == -np.inf:
        return None
    return plan.slots.place[best.slot], best.action, best.turn


@kernel_entry
def _fill(graph: Graph, plan: EditablePlan, slot: Ints, action: Ints) -> None:
    plan.counts[IS_FILLING] = True
    for task in range(len(slot)):
        if slot[task] != plan.outside:
            move(graph, plan, task, slot[task], action[task])
            commit(plan)
    plan.counts[IS_FILLING] = False
    plan.counts[VIOLATING] = 1  # so that every rule is checked
    for task in range(len(slot)):
        plan.is_violating[task] = not keeps_the_rules(graph, plan, task)
        plan.counts[VIOLATING] += plan.is_violating[task]
    plan.counts[VIOLATING] -= 1


@kernel_entry
def _run_at(
    graph: Graph, plan: EditablePlan, weights: Weights, best: Best, temperature: float, moves: int, state: Ints
) -> float:
    """Tries this many moves at one temperature. Returns the share of the time that it spent below a floor."""
    held_deficit, fitness, is_stale = 0.0, 0.0, True
    below, until_a_shift = 0, weights.shift_every
    for _ in range(moves):
        until_a_shift -= 1
        if not usually(until_a_shift != 0):
            until_a_shift = weights.shift_every
            if not plan.counts[VIOLATING]:
                shift_a_station(graph, plan, state)
                is_stale = True
        if not usually(not is_stale):
            _, held_deficit, fitness = _fitness(graph, plan, weights)
            is_stale = False
        below += held_deficit > 0
        if propose(graph, plan, weights.restore_chance, weights.smoothing > 0, state):
            value, deficit, new_fitness = _fitness(graph, plan, weights)
            loss = fitness - new_fitness
            if plan.counts[VIOLATING]:
                loss -= weights.repair * _repaired(graph, plan)
            is_accepted = loss <= 0 or (
                loss < 12 * temperature and loss < -temperature * math.log(chance.fraction(state))
            )
            if is_accepted and changes_keep_the_rules(graph, plan):
                commit(plan)
                fitness, held_deficit = new_fitness, deficit
                if deficit == 0 and value > best.value[0] and not plan.counts[VIOLATING]:
                    best.value[0] = value
                    bits.copy(plan.slot, best.slot)
                    bits.copy(plan.action, best.action)
                    _note_the_turns(graph, plan, best.turn)
        undo(graph, plan)
    return below / max(1, moves)


@kernel
def _note_the_turns(graph: Graph, plan: EditablePlan, turn: Ints) -> None:
    for station in range(len(plan.task_count) if has_changeovers(graph) else 0):
        for index in range(plan.task_count[station]):
            turn[plan.orders.tasks[station, index]] = index


@kernel
def _repaired(graph: Graph, plan: EditablePlan) -> float:
    """1 if the changes move a violating task and its old station then fits, a little if it does not, or else 0."""
    most = 0.0
    for index in range(plan.counts[CHANGES]):
        before = plan.changes[index, FROM_SLOT]
        if plan.is_violating[plan.changes[index, TASK]]:
            is_whole = before == plan.outside or station_load.fits(
                graph, plan.loads, station_at(plan, before), graph.max_workers
            )
            most = max(most, 1.0 if is_whole else _PARTIAL_REPAIR)
    return most


@kernel
def _fitness(graph: Graph, plan: EditablePlan, weights: Weights) -> tuple[float, float, float]:
    """The plan's value, its penalty for missing floors, and the fitness by which moves are accepted."""
    deficit, value = score(plan)
    if not usually(graph.sides == 1):
        deficit += max(0.0, plan.totals[OPEN_STATIONS] - plan.most_stations) * _STATION_TOO_MANY
    idle_squared = plan.totals[IDLE_SQUARED] / (float(graph.capacity) ** 2 + 1e-9) + plan.totals[OPEN_STATIONS]
    if weights.smoothing:
        # With this charge, it is the squares of the loads that count, and so no changeover is made to fill idle time.
        wasted = 2 * plan.totals[CHANGEOVERS] / (plan.orders.ticks.shape[1] * float(graph.capacity) + 1e-9)
        value -= weights.smoothing * (idle_squared + wasted)
    steering = weights.unevenness * idle_squared - weights.changeovers * plan.totals[CHANGEOVERS]
    return value, deficit, value - deficit + steering
