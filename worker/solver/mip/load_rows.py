"""The rows for a station's load."""

from collections.abc import Sequence

import mip

from worker.solver.mip.variables import ROW_SLACK, Variables
from worker.solver.problem.arrays import ZONES


def load(line: Variables, station: int, zones: Sequence[int] = ZONES) -> mip.LinExpr:
    """In the model's own unit of time, of which a tick is `line.tick`."""
    return mip.xsum(
        line.tick * float(line.problem.time[task, action]) * line.placed[task, action, slot]
        for task, action in line.chosen
        if line.problem.zone[task] in zones
        for slot in line.slots_of[station]
    )


def fit_the_cycle_time(line: Variables) -> None:
    for (station, zone), opened in line.opened.items():
        line.model += load(line, station, [zone]) <= (line.tick * line.capacity + ROW_SLACK) * opened
