"""The array types and marker values that the whole solver shares."""

from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

CLEAN, HAZARDOUS = ZONES = (0, 1)
NEVER = 2**62  # the time of an action that a task does not have
LEFT_IN = -1  # the station of a task that is not done
ANY_STATION = 2**40  # the latest station of a task that has no limit


class PlanArrays(NamedTuple):
    """A plan by task number: each task's station or LEFT_IN, the number of its action, and its station's workers."""

    station: Ints
    action: Ints
    workers: Ints

    @classmethod
    def unstaffed(cls, station: Ints, action: Ints) -> "PlanArrays":
        """With one worker at each station. `Problem.staffed` adds those that the loads need."""
        return cls(station, action, np.ones(len(station), np.int64))


def any_action(flags: Flags) -> Flags:
    """From flags by task and action to flags by task. On so few columns, `any` is several times slower."""
    found: Flags = reduce(np.logical_or, flags.T)
    return found
