"""Simulated annealing: improves a finished line by moving tasks between stations, in and out."""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, NEVER, Floats, Ints, Layout
from worker.solver.search import bits, chance
from worker.solver.search.floor_plan import (
    CHANGES,
    FROM_STATION,
    IDLE_SQUARED,
    MOST_CHANGES,
    OPEN_STATIONS,
    TASK,
    UNSETTLED,
    FloorPlan,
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


class Taste(NamedTuple):
    """What steers the walk, besides the line's score."""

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
    line: FloorPlan,
    start: Layout,
    taste: Taste,
    heat: tuple[float, float],
    moves: int,
    seed: int,
    deadline: Deadline,
) -> Layout | None:
    """The best valid line met that keeps the floors. `start` fills the empty `line`, from station 0."""
    _fill(graph, line, start)
    best, state = Best(line.station.copy(), line.action.copy(), np.array([-np.inf])), np.array([seed])
    rounds, penalty = max(20, moves // _MOVES_BETWEEN_CLOCK_CHECKS), line.scoring.penalty
    for temperature in np.geomspace(*heat, rounds):
        if deadline.passed:
            break
        share_below = _walk(graph, line, taste, best, temperature, moves // rounds, state)
        if taste.homing:  # moves are few and dear, so the walk must keep crossing their floor to trade them
            penalty *= _PENALTY_GROWTH ** (2 * share_below - 1)
        taste = taste._replace(settling=taste.settling * _SETTLING_GROWTH ** (1 / rounds))
    if best.value[0] == -np.inf:
        return None
    return Layout(np.where(best.station == line.outside, LEFT_IN, best.station), best.action)


@kernel_entry
def _fill(graph: Graph, line: FloorPlan, layout: Layout) -> None:
    for task in range(len(layout.station)):
        if layout.station[task] != LEFT_IN:
            move(graph, line, task, layout.station[task], layout.action[task])
            commit(line)
    line.counts[UNSETTLED] = 1  # so that every rule is checked
    for task in range(len(layout.station)):
        line.is_unsettled[task] = not keeps_the_rules(graph, line, task)
        line.counts[UNSETTLED] += line.is_unsettled[task]
    line.counts[UNSETTLED] -= 1


@kernel_entry
def _walk(
    graph: Graph, line: FloorPlan, taste: Taste, best: Best, temperature: float, moves: int, state: Ints
) -> float:
    """Returns the share of the time that it spent below a floor."""
    _, held_deficit, appeal = _appraise(graph, line, taste)
    below = 0
    for _ in range(moves):
        below += held_deficit > 0
        if _propose(graph, line, taste, state):
            value, deficit, new_appeal = _appraise(graph, line, taste)
            loss = appeal - new_appeal
            if line.counts[UNSETTLED]:
                loss -= taste.settling * _mends(graph, line)
            is_welcome = loss <= 0 or (
                loss < 12 * temperature and loss < -temperature * math.log(chance.fraction(state))
            )
            if is_welcome and changes_keep_the_rules(graph, line):
                commit(line)
                appeal, held_deficit = new_appeal, deficit
                if deficit == 0 and value > best.value[0] and not line.counts[UNSETTLED]:
                    best.value[0] = value
                    bits.copy(line.station, best.station)
                    bits.copy(line.action, best.action)
        undo(graph, line)
    return below / max(1, moves)


@kernel
def _mends(graph: Graph, line: FloorPlan) -> float:
    """1 if the changes settle a task and end any overload at its station; a little if they leave some."""
    most = 0.0
    for index in range(line.counts[CHANGES]):
        before = line.changes[index, FROM_STATION]
        if line.is_unsettled[line.changes[index, TASK]]:
            most = max(most, _PARTLY if before != line.outside and line.load[before] > graph.capacity else 1.0)
    return most


@kernel
def _appraise(graph: Graph, line: FloorPlan, taste: Taste) -> tuple[float, float, float]:
    """The line's value, its penalty for missing floors, and the appeal that steers the walk."""
    deficit, value = score(line)
    gathered = line.totals[IDLE_SQUARED] / (float(graph.capacity) ** 2 + 1e-9) + line.totals[OPEN_STATIONS]
    value -= taste.smoothing * gathered
    return value, deficit, value - deficit + taste.gathering * gathered


@kernel
def _propose(graph: Graph, line: FloorPlan, taste: Taste, state: Ints) -> bool:
    """Sends a task to another station, and sends tasks from there back, or out, until it fits."""
    task = chance.below(state, len(line.station))
    first, last = window(graph, line, task)
    origin = line.station[task]
    if first > last or first == origin == line.outside:
        return False
    target, action = first + chance.below(state, last - first + 1), _pick_action(graph, line, task, state)
    if taste.homing and chance.below(state, 256) < taste.homing:
        target, action = _place_today(graph, line, task, action)
    if target == line.outside:
        move(graph, line, task, target, action)
        return True
    if line.headcount[target] and graph.zone[line.members[target, 0]] != graph.zone[task]:
        return False
    if target == origin and action == line.action[task] and not line.is_unsettled[task]:
        return False
    move(graph, line, task, target, action)
    if graph.rules.applies[task] and not _bring_the_group(graph, line, task):
        return False
    swaps = taste.smoothing > 0 and line.headcount[target] > 1 and chance.below(state, 3) > 0
    while swaps or line.load[target] > graph.capacity:
        swaps = False
        other = line.members[target, chance.below(state, line.headcount[target] - 1)]
        vacated = _place_today(graph, line, other, 0)[0] if taste.homing and chance.below(state, 2) else origin
        if line.counts[CHANGES] == MOST_CHANGES or not _send_away(graph, line, other, vacated, state):
            return False
    return True


@kernel
def _place_today(graph: Graph, line: FloorPlan, task: int, otherwise: int) -> tuple[int, int]:
    for action in range(2):
        home = line.scoring.home[task, action]
        if 0 <= home < line.outside and graph.time[task, action] != NEVER:
            return home, action
    return line.outside, otherwise


@kernel
def _bring_the_group(graph: Graph, line: FloorPlan, task: int) -> bool:
    rules, target = graph.rules, line.station[task]
    for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
        group = rules.groups.others[link]
        for member in range(rules.members.start[group], rules.members.start[group + 1]):
            other = rules.members.others[member]
            if line.station[other] != target and line.station[other] != line.outside:
                if line.counts[CHANGES] == MOST_CHANGES or graph.zone[other] != graph.zone[task]:
                    return False
                move(graph, line, other, target, line.action[other])
    return True


@kernel
def _send_away(graph: Graph, line: FloorPlan, task: int, vacated: int, state: Ints) -> bool:
    first, last = window(graph, line, task)
    action = _pick_action(graph, line, task, state)
    target = vacated
    if not (first <= target <= last and target != line.station[task] and _takes(graph, line, target, task, action)):
        target = first + chance.below(state, max(1, last - first + 1))
        if not _takes(graph, line, target, task, action):
            target = last
            if target != line.outside:
                return False
    move(graph, line, task, target, action)
    return True


@kernel
def _takes(graph: Graph, line: FloorPlan, station: int, task: int, action: int) -> bool:
    if station == line.outside or not line.headcount[station]:
        return True
    has_room = line.load[station] + graph.time[task, action] <= graph.capacity
    return bool(has_room and graph.zone[line.members[station, 0]] == graph.zone[task])


@kernel
def _pick_action(graph: Graph, line: FloorPlan, task: int, state: Ints) -> int:
    action = line.action[task] ^ (chance.below(state, 4) == 0)
    return int(action if graph.time[task, action] != NEVER else 1 - action)
