"""Simulated annealing: improves a finished plan by moving tasks between stations, in and out."""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, NEVER, Floats, Ints, PlanArrays
from worker.solver.runtime.deadline import Deadline
from worker.solver.search import bits, chance
from worker.solver.search.annealing.editable_plan import (
    CHANGES,
    FROM_STATION,
    IDLE_SQUARED,
    MOST_CHANGES,
    OPEN_STATIONS,
    TASK,
    VIOLATING,
    EditablePlan,
    changes_keep_the_rules,
    commit,
    keeps_the_rules,
    move,
    score,
    undo,
    window,
)
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, kernel_entry

_MOVES_BETWEEN_CLOCK_CHECKS = 50_000
_PENALTY_GROWTH = 1.3  # in each round
_SETTLING_GROWTH = 300  # over the whole walk, so that the cheapest repairs are taken first
_PARTLY = 0.1


class Weights(NamedTuple):
    """What steers the walk, besides the plan's score."""

    gathering: float  # the reward for a station's idle share, squared, so that idle time gathers until one empties
    settling: float  # the reward for settling a task
    homing: int  # how often in 256 a task is sent to its place in the current plan
    smoothing: float = 0.0  # the cost of a station's idle share, squared; unlike the others, it counts in the value


class Best(NamedTuple):
    station: Ints
    action: Ints
    value: Floats  # one cell


def anneal(
    graph: Graph,
    plan: EditablePlan,
    start: PlanArrays,
    weights: Weights,
    heat: tuple[float, float],
    moves: int,
    seed: int,
    deadline: Deadline,
) -> PlanArrays | None:
    """The best valid plan met that keeps the floors. `start` fills the empty `plan`, from station 0."""
    _fill(graph, plan, start)
    best, state = Best(plan.station.copy(), plan.action.copy(), np.array([-np.inf])), np.array([seed])
    rounds, penalty = max(20, moves // _MOVES_BETWEEN_CLOCK_CHECKS), plan.scoring.penalty
    for temperature in np.geomspace(*heat, rounds):
        if deadline.passed:
            break
        share_below = _walk(graph, plan, weights, best, temperature, moves // rounds, state)
        if weights.homing:  # moves are few and dear, so the walk must keep crossing their floor to trade them
            penalty *= _PENALTY_GROWTH ** (2 * share_below - 1)
        weights = weights._replace(settling=weights.settling * _SETTLING_GROWTH ** (1 / rounds))
    if best.value[0] == -np.inf:
        return None
    return PlanArrays(np.where(best.station == plan.outside, LEFT_IN, best.station), best.action)


@kernel_entry
def _fill(graph: Graph, plan: EditablePlan, arrays: PlanArrays) -> None:
    for task in range(len(arrays.station)):
        if arrays.station[task] != LEFT_IN:
            move(graph, plan, task, arrays.station[task], arrays.action[task])
            commit(plan)
    plan.counts[VIOLATING] = 1  # so that every rule is checked
    for task in range(len(arrays.station)):
        plan.is_violating[task] = not keeps_the_rules(graph, plan, task)
        plan.counts[VIOLATING] += plan.is_violating[task]
    plan.counts[VIOLATING] -= 1


@kernel_entry
def _walk(
    graph: Graph, plan: EditablePlan, weights: Weights, best: Best, temperature: float, moves: int, state: Ints
) -> float:
    """Returns the share of the time that it spent below a floor."""
    _, held_deficit, appeal = _appraise(graph, plan, weights)
    below = 0
    for _ in range(moves):
        below += held_deficit > 0
        if _propose(graph, plan, weights, state):
            value, deficit, new_appeal = _appraise(graph, plan, weights)
            loss = appeal - new_appeal
            if plan.counts[VIOLATING]:
                loss -= weights.settling * _mends(graph, plan)
            is_welcome = loss <= 0 or (
                loss < 12 * temperature and loss < -temperature * math.log(chance.fraction(state))
            )
            if is_welcome and changes_keep_the_rules(graph, plan):
                commit(plan)
                appeal, held_deficit = new_appeal, deficit
                if deficit == 0 and value > best.value[0] and not plan.counts[VIOLATING]:
                    best.value[0] = value
                    bits.copy(plan.station, best.station)
                    bits.copy(plan.action, best.action)
        undo(graph, plan)
    return below / max(1, moves)


@kernel
def _mends(graph: Graph, plan: EditablePlan) -> float:
    """1 if the changes settle a task and end any overload at its station; a little if they leave some."""
    most = 0.0
    for index in range(plan.counts[CHANGES]):
        before = plan.changes[index, FROM_STATION]
        if plan.is_violating[plan.changes[index, TASK]]:
            most = max(most, _PARTLY if before != plan.outside and plan.load[before] > graph.capacity else 1.0)
    return most


@kernel
def _appraise(graph: Graph, plan: EditablePlan, weights: Weights) -> tuple[float, float, float]:
    """The plan's value, its penalty for missing floors, and the appeal that steers the walk."""
    deficit, value = score(plan)
    gathered = plan.totals[IDLE_SQUARED] / (float(graph.capacity) ** 2 + 1e-9) + plan.totals[OPEN_STATIONS]
    value -= weights.smoothing * gathered
    return value, deficit, value - deficit + weights.gathering * gathered


@kernel
def _propose(graph: Graph, plan: EditablePlan, weights: Weights, state: Ints) -> bool:
    """Sends a task to another station, and sends tasks from there back, or out, until it fits."""
    task = chance.below(state, len(plan.station))
    first, last = window(graph, plan, task)
    origin = plan.station[task]
    if first > last or first == origin == plan.outside:
        return False
    target, action = first + chance.below(state, last - first + 1), _pick_action(graph, plan, task, state)
    if weights.homing and chance.below(state, 256) < weights.homing:
        target, action = _place_today(graph, plan, task, action)
    if target == plan.outside:
        move(graph, plan, task, target, action)
        return True
    if plan.task_count[target] and graph.zone[plan.members[target, 0]] != graph.zone[task]:
        return False
    if target == origin and action == plan.action[task] and not plan.is_violating[task]:
        return False
    move(graph, plan, task, target, action)
    if graph.rules.applies[task] and not _bring_the_group(graph, plan, task):
        return False
    swaps = weights.smoothing > 0 and plan.task_count[target] > 1 and chance.below(state, 3) > 0
    while swaps or plan.load[target] > graph.capacity:
        swaps = False
        other = plan.members[target, chance.below(state, plan.task_count[target] - 1)]
        vacated = _place_today(graph, plan, other, 0)[0] if weights.homing and chance.below(state, 2) else origin
        if plan.counts[CHANGES] == MOST_CHANGES or not _send_away(graph, plan, other, vacated, state):
            return False
    return True


@kernel
def _place_today(graph: Graph, plan: EditablePlan, task: int, otherwise: int) -> tuple[int, int]:
    for action in range(2):
        station_today = plan.scoring.station_today[task, action]
        if 0 <= station_today < plan.outside and graph.time[task, action] != NEVER:
            return station_today, action
    return plan.outside, otherwise


@kernel
def _bring_the_group(graph: Graph, plan: EditablePlan, task: int) -> bool:
    rules, target = graph.rules, plan.station[task]
    for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
        group = rules.groups.others[link]
        for member in range(rules.members.start[group], rules.members.start[group + 1]):
            other = rules.members.others[member]
            if plan.station[other] != target and plan.station[other] != plan.outside:
                if plan.counts[CHANGES] == MOST_CHANGES or graph.zone[other] != graph.zone[task]:
                    return False
                move(graph, plan, other, target, plan.action[other])
    return True


@kernel
def _send_away(graph: Graph, plan: EditablePlan, task: int, vacated: int, state: Ints) -> bool:
    first, last = window(graph, plan, task)
    action = _pick_action(graph, plan, task, state)
    target = vacated
    if not (first <= target <= last and target != plan.station[task] and _takes(graph, plan, target, task, action)):
        target = first + chance.below(state, max(1, last - first + 1))
        if not _takes(graph, plan, target, task, action):
            target = last
            if target != plan.outside:
                return False
    move(graph, plan, task, target, action)
    return True


@kernel
def _takes(graph: Graph, plan: EditablePlan, station: int, task: int, action: int) -> bool:
    if station == plan.outside or not plan.task_count[station]:
        return True
    has_room = plan.load[station] + graph.time[task, action] <= graph.capacity
    return bool(has_room and graph.zone[plan.members[station, 0]] == graph.zone[task])


@kernel
def _pick_action(graph: Graph, plan: EditablePlan, task: int, state: Ints) -> int:
    action = plan.action[task] ^ (chance.below(state, 4) == 0)
    return int(action if graph.time[task, action] != NEVER else 1 - action)
