"""The rows for the layout, and for the shop floor's rules on which tasks may stand at which station."""

from itertools import product

import mip

from worker.solver.mip.variables import Variables


def open_stations_in_order(line: Variables) -> None:
    for station in line.stations:
        line.model += line.is_open(station) <= (line.is_open(station - 1) if station else 1)


def separate_hazardous_work(line: Variables) -> None:
    """A station is opened as hazardous or as clean, and takes tasks of that kind only."""
    for station, task in product(line.stations, line.tasks):
        line.model += line.done_at(task, station) <= line.opened[station, line.problem.zone[task]]


def keep_pairs_apart(line: Variables) -> None:
    for (one, other), station in product(line.problem.rules.apart, line.stations):
        line.model += line.done_at(one, station) + line.done_at(other, station) <= line.is_open(station)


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
        if not rules.earliest[task] <= line.layout.station[slot] <= rules.latest[task]:
            placed.ub = 0


def leave_no_station_empty(line: Variables) -> None:
    for station in line.stations:
        line.model += mip.xsum(line.done_at(task, station) for task in line.tasks) >= line.is_open(station)
