"""A station's load: the time that it needs out of each cycle."""

from fractions import Fraction

from schemas.common.exact import total
from schemas.inputs.instance import Instance
from schemas.inputs.plan import Station


def load(instance: Instance, station: Station) -> Fraction:
    return total(instance.task[task].actions[action].time for task, action in station)
