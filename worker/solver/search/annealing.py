"""Simulated annealing: improves a finished line by moving tasks between stations, in and out."""

import math
from typing import NamedTuple

import numpy as np

from worker.solver.deadline import Deadline
from worker.solver.problem import LEFT_IN, NEVER, Floats, Ints, Layout
from worker.solver.search import bits, chance
from worker.solver.search.floor_plan import (
    IDLE_SQUARED,
    MASS,
    MOST_CHANGES,
    OPEN_STATIONS,
    PROFIT,
    FloorPlan,
    changes_keep_the_rules,
    move,
    put,
    undo,
    window,
)
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, kernel_entry

_MOVES_BETWEEN_CLOCK_CHECKS = 50_000


class Taste(NamedTuple):
    """What a line is worth. Arrays are by PROFIT and MASS."""

    station_cost: float  # in PROFIT
    weight: Floats
    per_station: float
    floor: Floats
    penalty: Floats  # for each unit below the floor
    gathering: (
        float  # the reward for a station's idle share, squared, so that idle time gathers until a station empties
    )


class Best(NamedTuple):
    station: Ints
    action: Ints
    value: Floats  # one cell


def anneal(
    graph: Graph,
    worth: Floats,
    start: Layout,
    taste: Taste,
    heat: tuple[float, float],
    moves: int,
    seed: int,
    deadline: Deadline,
) -> Layout | None:
    """The best line met that keeps the floors. `start` numbers its stations from 0, and may leave some empty."""
    line = FloorPlan.empty(worth, int(start.station.max()) + 1, graph.most_in_station + MOST_CHANGES)
    _fill(graph, line, start)
    best, state = Best(line.station.copy(), line.action.copy(), np.array([-np.inf])), np.array([seed])
    rounds = max(20, moves // _MOVES_BETWEEN_CLOCK_CHECKS)
    for temperature in np.geomspace(*heat, rounds):
        if deadline.passed:
            break
        _walk(graph, line, taste, best, temperature, moves // rounds, state)
    if best.value[0] == -np.inf:
        return None
    return Layout(np.where(best.station == line.outside, LEFT_IN, best.station), best.action)


@kernel_entry
def _fill(graph: Graph, line: FloorPlan, layout: Layout) -> None:
    for task in range(len(layout.station)):
        if layout.station[task] != LEFT_IN:
            put(graph, line, task, layout.station[task], layout.action[task])


@kernel_entry
def _walk(graph: Graph, line: FloorPlan, taste: Taste, best: Best, temperature: float, moves: int, state: Ints) -> None:
    appeal = _appraise(graph, line, taste)[2]
    for _ in range(moves):
        if _propose(graph, line, state):
            value, deficit, new_appeal = _appraise(graph, line, taste)
            loss = appeal - new_appeal
            is_welcome = loss <= 0 or (
                loss < 12 * temperature and loss < -temperature * math.log(chance.fraction(state))
            )
            if is_welcome and changes_keep_the_rules(graph, line):
                appeal, line.change_count[0] = new_appeal, 0
                if deficit == 0 and value > best.value[0]:
                    best.value[0] = value
                    bits.copy(line.station, best.station)
                    bits.copy(line.action, best.action)
        undo(graph, line)


@kernel
def _appraise(graph: Graph, line: FloorPlan, taste: Taste) -> tuple[float, float, float]:
    """The line's value, its penalty for missing floors, and the appeal that steers the walk."""
    stations = line.totals[OPEN_STATIONS]
    profit, mass = line.totals[PROFIT] - taste.station_cost * stations, line.totals[MASS]
    value = taste.weight[PROFIT] * profit + taste.weight[MASS] * mass + taste.per_station * stations
    deficit = taste.penalty[PROFIT] * max(0.0, taste.floor[PROFIT] - profit)
    deficit += taste.penalty[MASS] * max(0.0, taste.floor[MASS] - mass)
    gathered = line.totals[IDLE_SQUARED] / (float(graph.capacity) ** 2 + 1e-9) + stations
    return value, deficit, value - deficit + taste.gathering * gathered


@kernel
def _propose(graph: Graph, line: FloorPlan, state: Ints) -> bool:
    """Sends a task to another station, and sends tasks from there back, or out, until it fits."""
    task = chance.below(state, len(line.station))
    first, last = window(graph, line, task)
    if first == line.outside:
        return False
    origin, target = line.station[task], first + chance.below(state, last - first + 1)
    action = _pick_action(graph, line, task, state)
    if target == line.outside:
        move(graph, line, task, target, action)
        return True
    if line.headcount[target] and graph.zone[line.members[target, 0]] != graph.zone[task]:
        return False
    if target == origin and action == line.action[task]:
        return False
    move(graph, line, task, target, action)
    while line.load[target] > graph.capacity:
        other = line.members[target, chance.below(state, line.headcount[target] - 1)]
        if line.change_count[0] == MOST_CHANGES or not _send_away(graph, line, other, origin, state):
            return False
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
