"""What can be done, as the kernels read it: the tasks of one search, numbered in the order that it tries them."""

from typing import NamedTuple

from worker.solver.problem.arrays import Flags, Ints
from worker.solver.problem.step_loads import StepLoads
from worker.solver.search import bits
from worker.solver.search.alternatives import Routes
from worker.solver.search.exits import Exits
from worker.solver.search.jit import kernel, usually
from worker.solver.search.links import Links, OrLinks, is_unlocked
from worker.solver.search.rules import Rules
from worker.solver.search.setups import Setups


class Graph(NamedTuple):
    capacity: int  # for each worker
    max_workers: int  # at a station
    sides: int
    time: Ints  # by task and action: the mean over the products
    loads: StepLoads
    tools: Links  # by task * actions + action; empty if no tool matters
    tool_time: Ints
    setups: Setups
    zone: Ints
    required: Flags
    # What a plan still owes is the required tasks not done, and the required subassemblies that are there but whole.
    owed_at_start: int
    owed_change: Ints  # by task
    after_all: Links
    after_any: OrLinks
    before_all: Links  # the same links, from the other end
    before_any: Links
    routes: Routes
    rules: Rules
    exits: Exits
    ready: Ints  # the set of tasks that wait for nothing
    fitting: Ints  # by zone, aisle and `room >> room_shift`: the set of tasks that may fit that much room
    room_shift: int
    hash_key: Ints
    most_at_a_position: int  # tasks


@kernel
def has_changeovers(graph: Graph) -> bool:
    return not usually(not graph.setups.take_time)


@kernel
def is_ready(graph: Graph, task: int, entered: Ints, done: Ints) -> bool:
    """`entered` are the tasks done that the product has already met. On a U-line, those on the exit leg are not."""
    if not is_unlocked(graph.after_all, graph.after_any, task, entered):
        return False
    return not (graph.routes.applies[task] and _has_a_rival_in(graph.routes, task, done))


@kernel
def _has_a_rival_in(routes: Routes, task: int, done: Ints) -> bool:
    for link in range(routes.exclusive_lists.start[task], routes.exclusive_lists.start[task + 1]):
        rivals = routes.exclusive_lists.others[link]
        for member in range(routes.exclusive_tasks.start[rivals], routes.exclusive_tasks.start[rivals + 1]):
            if bits.has(done, routes.exclusive_tasks.others[member]):
                return True
    return False


@kernel
def remove_rivals(routes: Routes, task: int, ready: Ints, untried: Ints) -> None:
    for link in range(routes.exclusive_lists.start[task], routes.exclusive_lists.start[task + 1]):
        rivals = routes.exclusive_lists.others[link]
        for member in range(routes.exclusive_tasks.start[rivals], routes.exclusive_tasks.start[rivals + 1]):
            bits.remove(ready, routes.exclusive_tasks.others[member])
            bits.remove(untried, routes.exclusive_tasks.others[member])
