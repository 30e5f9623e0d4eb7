"""The rows for changeovers.

For each product, the labelled tasks of a station form one round: onward arcs from the first to the last, and a return
arc to the first. The tasks' ranks, which all products share, keep the arcs in one order that the links allow.
"""

from collections import defaultdict
from itertools import pairwise, product

import mip
import numpy as np

from worker.solver.mip.variables import Arc, Variables
from worker.solver.problem.arrays import Flags
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.problem.problem import Problem


def labelled_tasks(problem: Problem, possible: Flags) -> dict[tuple[int, ...], list[int]]:
    """Each set of labelled tasks that a product has, with those products. They can share their arcs."""
    is_labelled, products = possible.any(axis=1) & (problem.changeovers.setup != NO_SETUP), defaultdict(list)
    for number, is_present in enumerate(problem.loads.is_present.T):
        if tasks := tuple(np.flatnonzero(is_labelled & is_present).tolist()):
            products[tasks].append(number)
    return products


def arcs_of(line: Variables, tasks: list[int]) -> list[Arc]:
    """For a station that does these tasks in this order."""
    arcs: list[Arc] = []
    for own, (first_product, *_) in labelled_tasks(line.problem, line.possible).items():
        if steps := [task for task in tasks if task in own]:
            arcs += (Arc(first_product, *pair, is_return=False) for pair in pairwise(steps))
            arcs.append(Arc(first_product, steps[-1], steps[0], is_return=True))
    return arcs


def go_round_each_station(line: Variables) -> None:
    for tasks, products in labelled_tasks(line.problem, line.possible).items():
        ticks = _possible_arcs(line, list(tasks), products[0])
        for station in line.stations:
            arcs = {arc: line.model.add_var(ub=1) for arc in ticks}
            line.arc_at.update(((arc, station), variable) for arc, variable in arcs.items())
            _form_one_round(line, station, tasks, arcs)
            _enter_each_setup(line, station, tasks, arcs)
            for zone in set(line.problem.zone[list(tasks)].tolist()):
                in_zone = (arc for arc in arcs if ticks[arc] and line.problem.zone[arc.earlier] == zone)
                time = mip.xsum(line.tick * ticks[arc] * arcs[arc] for arc in in_zone)
                line.changeover_time.update(((station, zone, each), time) for each in products)
        for arc in (arc for arc in ticks if not arc.is_return):
            _follow_in_rank(line, arc)


def _possible_arcs(line: Variables, tasks: list[int], of_product: int) -> dict[Arc, int]:
    """With their ticks. An arc is left out if the links, a rule or the cycle time forbid it."""
    problem, changeovers, arcs = line.problem, line.problem.changeovers, {}
    follows = problem.follows[np.ix_(tasks, tasks)]
    has_a_step_between = (follows.astype(float) @ follows > 0) & problem.rules.has_one_slot
    quickest = np.where(line.possible, problem.loads.time[..., of_product], np.inf).min(axis=1)
    for (one, earlier), (other, later) in product(enumerate(tasks), repeat=2):
        pair, setups = {earlier, later}, (changeovers.setup[earlier], changeovers.setup[later])
        if problem.rules.room_to_share(pair) > problem.most_work(line.capacity):
            continue
        room = (problem.most_work(line.capacity) - quickest[list(pair)].sum()) + 1e-9 * line.capacity
        may_come_next = one != other and not follows[other, one] and not has_a_step_between[one, other]
        if may_come_next and changeovers.onward[setups] <= room:
            arcs[Arc(of_product, earlier, later, is_return=False)] = int(changeovers.onward[setups])
        if not follows[one, other] and changeovers.back[setups] <= room:
            arcs[Arc(of_product, earlier, later, is_return=True)] = int(changeovers.back[setups])
    return arcs


def _form_one_round(line: Variables, station: int, tasks: tuple[int, ...], arcs: dict[Arc, mip.Var]) -> None:
    leaving, entering = defaultdict(list), defaultdict(list)
    for arc, variable in arcs.items():
        leaving[arc.earlier].append(variable)
        entering[arc.later].append(variable)
    for task in tasks:
        line.model += mip.xsum(leaving[task]) == line.done_at(task, station)
        line.model += mip.xsum(entering[task]) == line.done_at(task, station)
    line.model += mip.xsum(arcs[arc] for arc in arcs if arc.is_return) <= line.is_open(station)


def _enter_each_setup(line: Variables, station: int, tasks: tuple[int, ...], arcs: dict[Arc, mip.Var]) -> None:
    """A setup comes first at its station, or after another. This only tightens the relaxation."""
    setup, entering = line.problem.changeovers.setup.tolist(), defaultdict(list)
    for arc, variable in arcs.items():
        if arc.is_return or setup[arc.earlier] != setup[arc.later]:
            entering[setup[arc.later]].append(variable)
    for label, variables in entering.items():
        if len(alike := [task for task in tasks if setup[task] == label]) > 1:
            is_entered = line.model.add_var(ub=1)
            line.model += is_entered <= mip.xsum(variables)
            for task in alike:
                line.model += line.done_at(task, station) <= is_entered


def _follow_in_rank(line: Variables, arc: Arc) -> None:
    """These binaries and the tasks' places decide every arc. No arc leads from an exit leg to an entry leg."""
    line.onward[arc] = is_taken = line.binary(f"before_{arc.earlier}_{arc.later}_{arc.product}")
    line.model += is_taken == mip.xsum(line.arc_at[arc, station] for station in line.stations)
    line.model += line.rank[arc.later] >= line.rank[arc.earlier] + 1 - len(line.rank) * (1 - is_taken)
    if line.exit_slots:
        line.model += (
            is_taken + line.done_in(arc.earlier, line.exit_slots) - line.done_in(arc.later, line.exit_slots) <= 1
        )
