"""A station's load, for both searches: it takes a step, gives one back, and says whether it fits."""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Ints
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel


class Loads(NamedTuple):
    ticks: Ints  # by station

    @classmethod
    def empty(cls, stations: int) -> "Loads":
        return cls(np.zeros(stations, np.int64))


@kernel
def clear(loads: Loads, station: int) -> None:
    loads.ticks[station] = 0


@kernel
def take(graph: Graph, loads: Loads, station: int, task: int, action: int) -> None:
    loads.ticks[station] += graph.time[task, action]


@kernel
def give_back(graph: Graph, loads: Loads, station: int, task: int, action: int) -> None:
    loads.ticks[station] -= graph.time[task, action]


@kernel
def room(graph: Graph, loads: Loads, station: int) -> int:
    """The idle ticks. No step that takes longer than this can fit."""
    return int(graph.capacity - loads.ticks[station])


@kernel
def fits(graph: Graph, loads: Loads, station: int) -> bool:
    return room(graph, loads, station) >= 0


@kernel
def fits_with(graph: Graph, loads: Loads, station: int, task: int, action: int) -> bool:
    return bool(graph.time[task, action] <= room(graph, loads, station))
