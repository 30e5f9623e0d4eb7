"""A station's load: the time that it needs out of each cycle."""

from fractions import Fraction

from schemas.common.exact import total
from schemas.inputs.instance import Instance, Tool
from schemas.inputs.plan import Station


def tools_at(instance: Instance, station: Station) -> list[Tool]:
    """Each once, in the order of first use."""
    if not instance.tool:
        return []
    used = dict.fromkeys(tool for task, action in station for tool in instance.task[task].actions[action].tools)
    return [instance.tool[tool] for tool in used]


def load(instance: Instance, station: Station) -> Fraction:
    times = [instance.task[task].actions[action].time for task, action in station]
    return total(times + [tool.time for tool in tools_at(instance, station)])
