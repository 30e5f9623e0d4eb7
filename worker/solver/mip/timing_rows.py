"""The rows that time the steps of a two-sided line.

One clock runs along the whole line, and each position has one cycle of it. So a link needs no row for each position.
"""

from itertools import combinations

import mip
import numpy as np

from worker.solver.mip.load_rows import cycle_in_rows
from worker.solver.mip.variables import Variables
from worker.solver.problem.arrays import Flags, Floats


def order_each_stations_tasks(line: Variables) -> None:
    for one, other in combinations(line.tasks if line.layout.sides > 1 else (), 2):
        if line.problem.rules.room_to_share({one, other}) <= line.capacity:
            for first, second in ((one, other), (other, one)):
                line.before[first, second] = line.binary(f"before_{first}_{second}")
            is_ordered = line.before[one, other] + line.before[other, one]
            line.model += is_ordered <= 1
            for station in line.stations:
                line.model += is_ordered >= line.done_at(one, station) + line.done_at(other, station) - 1


def time_both_sides(line: Variables) -> None:
    """Each product is timed by itself. One more clock counts steps, so that the sides never wait for each other."""
    if line.layout.sides == 1:
        return
    loads = line.problem.loads
    for product in range(loads.product_count):
        line.ends += _time(
            line, line.tick * loads.time[..., product].astype(float), loads.is_present[:, product], cycle_in_rows(line)
        )
    _time(line, np.ones(line.possible.shape), np.ones(line.problem.size, bool), len(line.tasks))


def _time(line: Variables, time: Floats, is_present: Flags, cycle: float) -> list[mip.LinExpr]:
    """Returns when each step ends within its position's cycle."""
    model, horizon, start, end, ends = line.model, cycle * len(line.positions), {}, {}, []
    for task in (task for task in line.tasks if is_present[task]):
        cycle_starts = mip.xsum(cycle * position * line.done_at_position(task, position) for position in line.positions)
        offset = model.add_var()
        ends.append(offset + mip.xsum(float(time[task, each]) * line.chosen[task, each] for each in line.actions[task]))
        model += ends[-1] <= cycle * line.done(task)
        start[task], end[task] = cycle_starts + offset, cycle_starts + ends[-1]

    def follow(task: int, earlier: int, applies: mip.LinExpr) -> None:
        if task in start and earlier in start:
            model.add_constr(start[task] >= end[earlier] - horizon * (1 - applies))

    for (earlier, task), applies in line.before.items():
        follow(task, earlier, applies)
    for task in start:
        for earlier in line.problem.after_all[task]:
            follow(task, earlier, line.done(task))
        for options in line.problem.or_lists[task]:
            unlockers = {earlier: line.binary() for earlier in options if earlier in start and earlier != task}
            model += mip.xsum(unlockers.values()) == line.done(task)
            for earlier, unlocks in unlockers.items():
                model += unlocks <= line.done(earlier)
                follow(task, earlier, unlocks)
    return ends
