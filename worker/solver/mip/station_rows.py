"""The rows for the layout, and for the shop floor's rules on which tasks may stand at which station."""

from itertools import product

import mip

from worker.solver.mip.variables import Variables


def open_positions_in_order(line: Variables) -> None:
    for position in line.positions:
        line.model += line.is_open(position) <= (line.is_open(position - 1) if position else 1)


def separate_hazardous_work(line: Variables) -> None:
    """A station is opened as hazardous or as clean, like its position, and takes tasks of that kind only."""
    for station, task in product(line.stations, line.tasks):
        line.model += line.done_at(task, station) <= line.opened[station, line.problem.zone[task]]
    for (position, zone), opened in line.position_opened.items() if line.layout.sides > 1 else ():
        left, right = (line.opened[station, zone] for station in line.stations_at(position))
        line.model += left <= opened
        line.model += right <= opened
        line.model += opened <= left + right


def stand_in_one_aisle(line: Variables) -> None:
    """A station of a two-sided line has its side's aisle. Between parallel lines, each station chooses one."""
    rules = line.problem.rules
    for station in line.stations if rules.aisle_count > 1 else ():
        if line.layout.sides > 1:
            stands_in = [1 - station % 2, station % 2]
        else:
            stands_in = [line.binary() for _ in range(rules.aisle_count)]
            line.model += mip.xsum(stands_in) <= line.is_open(station)
        for task in line.tasks:
            in_reach = stands_in[rules.first_aisle[task] : rules.last_aisle[task] + 1]
            line.model += line.done_at(task, station) <= mip.xsum(in_reach)


def keep_pairs_apart(line: Variables) -> None:
    for (one, other), position in product(line.problem.rules.apart, line.positions):
        both = line.done_at_position(one, position) + line.done_at_position(other, position)
        line.model += both <= line.is_open(position)


def keep_groups_together(line: Variables) -> None:
    """A group has one station at most, and its tasks are done nowhere else."""
    for group in line.problem.rules.together:
        is_here = [line.model.add_var() for _ in line.stations]
        line.model += mip.xsum(is_here) <= 1
        for task, station in product(group, line.stations):
            line.model += line.done_at(task, station) <= is_here[station]


def respect_station_limits(line: Variables) -> None:
    rules = line.problem.rules
    for (task, _, slot), placed in line.placed.items():
        if not rules.earliest[task] <= line.layout.place[slot] // 2 <= rules.latest[task]:
            placed.ub = 0


def leave_no_position_empty(line: Variables) -> None:
    for position in line.positions:
        line.model += mip.xsum(line.done_at_position(task, position) for task in line.tasks) >= line.is_open(position)
