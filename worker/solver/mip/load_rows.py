"""The rows for a station's load."""

from collections.abc import Sequence
from itertools import groupby

import mip

from worker.solver.mip.variables import ROW_SLACK, Variables
from worker.solver.problem.arrays import ZONES


def load(line: Variables, station: int, zones: Sequence[int] = ZONES) -> mip.LinExpr:
    """In the model's own unit of time, of which a tick is `line.tick`."""
    tools = mip.xsum(
        line.tick * float(line.problem.tools.time[tool]) * line.equipped[station, tool, zone]
        for tool, zone in line.tool_users
        if zone in zones
    )
    return tools + mip.xsum(
        line.tick * float(line.problem.time[task, action]) * line.placed[task, action, slot]
        for task, action in line.chosen
        if line.problem.zone[task] in zones
        for slot in line.slots_of[station]
    )


def fit_the_cycle_time(line: Variables) -> None:
    for (station, zone), opened in line.opened.items():
        line.model += load(line, station, [zone]) <= (line.tick * line.capacity + ROW_SLACK) * opened


def provide_the_tools(line: Variables) -> None:
    """A step needs its tools at its station. The last row follows from the others, but tightens the relaxation."""
    time, tool_time = line.problem.time, line.problem.tools.time
    for (station, tool, zone), equipped in line.equipped.items():
        users = line.tool_users[tool, zone]
        placed = {step: mip.xsum(line.placed[*step, slot] for slot in line.slots_of[station]) for step in users}
        for _, steps in groupby(users, key=lambda step: step[0]):
            line.model += mip.xsum(placed[step] for step in steps) <= equipped
        work = mip.xsum(line.tick * float(time[step]) * placed[step] for step in users)
        line.model += work <= (line.tick * float(line.capacity - tool_time[tool]) + ROW_SLACK) * equipped
