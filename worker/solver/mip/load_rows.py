"""The rows for a station's load."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import mip
import numpy as np

from worker.solver.mip.variables import ROW_SLACK, Variables
from worker.solver.problem.arrays import Ints
from worker.solver.problem.problem import Problem

_SAFETY_PIECES = 6
# CBC can call a whole model infeasible when a plan misses a row by about its tolerance. With fine ticks that is usual,
# since a bisection tries one tick under the best plan. So those rows let such plans in, and they are cut off exactly.
_FINE_TICK_SLACK = 1.37e-3


def has_linear_loads(problem: Problem) -> bool:
    """Whether `linear_work` is all of a load, so that the cycle time can be a variable of the model."""
    return problem.max_workers == 1 and not problem.loads.safety_factor


def cycle_in_rows(line: Variables) -> float:
    """The cycle time, with a little slack."""
    return line.tick * line.capacity + (_FINE_TICK_SLACK if line.tick < _FINE_TICK_SLACK else ROW_SLACK)


def linear_work(line: Variables) -> Iterator[tuple[int, int, int, mip.LinExpr]]:
    """For each station, zone and product: the time of its steps, tools and changeovers, where a tick is `line.tick`."""
    for station, zone in line.opened:
        for product in range(line.problem.loads.product_count):
            steps = line.tick * _sum_at(line, station, zone, line.problem.loads.time[..., product])
            changeovers = line.changeover_time.get((station, zone, product), 0)
            yield station, zone, product, steps + _tool_time(line, station, zone, product) + changeovers


def _sum_at(line: Variables, station: int, zone: int, by_step: Ints) -> mip.LinExpr:
    return mip.xsum(
        float(by_step[task, action]) * line.placed[task, action, slot]
        for task, action in line.chosen
        if line.problem.zone[task] == zone
        for slot in line.slots_of[station]
    )


def _tool_time(line: Variables, station: int, zone: int, product: int) -> mip.LinExpr:
    """A product spends the time of only those tools that its own steps use."""
    terms = []
    for (tool, of_zone), users in line.tool_users.items():
        own = [step for step in users if line.problem.loads.is_present[step[0], product]]
        if of_zone != zone or not own or not (time := float(line.problem.tools.time[tool])):
            continue
        is_used = line.equipped[station, tool, zone] if own == users else line.model.add_var(ub=1)
        for step in own if own != users else ():
            line.model += mip.xsum(line.placed[*step, slot] for slot in line.slots_of[station]) <= is_used
        terms.append(line.tick * time * is_used)
    return mip.xsum(terms)


def staff_the_stations(line: Variables) -> None:
    for key, further in line.further_workers.items():
        for earlier, later in pairwise([line.opened[key], *further]):
            line.model += later <= earlier


def fit_the_cycle_time(line: Variables) -> None:
    """With normal times, the row on sizes follows from the other, but tightens the relaxation."""
    problem, loads, sizes = line.problem, line.problem.loads, line.problem.sizes(line.capacity)
    largest = [
        loads.largest_variance(line.possible, product, problem.most_work(line.capacity))
        for product in range(loads.product_count if loads.safety_factor else 0)
    ]
    for station, zone, product, work in linear_work(line):
        available = cycle_in_rows(line) * line.workers(station, zone)
        safety = mip.LinExpr()
        if largest and largest[product]:
            line.model += line.tick * _sum_at(line, station, zone, sizes[..., product]) <= available
            safety = _safety_time(line, _sum_at(line, station, zone, loads.variance[..., product]), largest[product])
        line.model += work + safety <= available


def _safety_time(line: Variables, variance: mip.LinExpr, largest: float) -> mip.LinExpr:
    """Chords of the square root, which fill up in order. They lie below it, so a solution may have to be cut off."""
    roots = np.linspace(0, 1, _SAFETY_PIECES + 1)
    pieces = [line.model.add_var(ub=1) for _ in range(_SAFETY_PIECES)]
    for earlier, later in pairwise(pieces):
        is_full = line.binary()
        line.model += later <= is_full
        line.model += is_full <= earlier
    covered = mip.xsum(float(width) * piece for width, piece in zip(np.diff(roots**2), pieces, strict=True))
    line.model += variance * (1 / largest) <= covered
    return line.tick * line.problem.loads.safety_factor * float(np.sqrt(largest)) / _SAFETY_PIECES * mip.xsum(pieces)


def provide_the_tools(line: Variables) -> None:
    """A step needs its tools at its station, for each worker. The last row only tightens the relaxation."""
    time, tools, most_further = line.problem.time, line.problem.tools, line.problem.max_workers - 1
    for (station, tool, zone), equipped in line.equipped.items():
        users, holders = line.tool_users[tool, zone], equipped
        placed = {step: mip.xsum(line.placed[*step, slot] for slot in line.slots_of[station]) for step in users}
        for _, steps in groupby(users, key=lambda step: step[0]):
            line.model += mip.xsum(placed[step] for step in steps) <= equipped
        if most_further:
            line.further_equipped[station, tool, zone] = further = line.model.add_var(ub=most_further)
            line.model += further >= mip.xsum(line.further_workers[station, zone]) - most_further * (1 - equipped)
            holders = equipped + further
        work = mip.xsum(line.tick * float(time[step]) * placed[step] for step in users)
        line.model += work <= (line.tick * float(line.capacity - tools.least_time[tool]) + ROW_SLACK) * holders
