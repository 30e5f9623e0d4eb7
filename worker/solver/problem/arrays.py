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
    """A plan by task number. Only the order of the stations' numbers matters, so they may have gaps.

    On a two-sided line, position p has the stations 2p on the left and 2p + 1 on the right.
    """

    station: Ints  # or LEFT_IN
    action: Ints  # its number
    workers: Ints  # of its station
    leg: Ints  # 1 on the exit leg of a U-line
    turn: Ints  # it orders the tasks of one leg of a station, or of both sides of a position

    @classmethod
    def unstaffed(cls, station: Ints, action: Ints) -> "PlanArrays":
        """With one worker at each station. `Problem.staffed` adds those that the loads need."""
        size = len(station)
        return cls(station, action, np.ones(size, np.int64), np.zeros(size, np.int64), np.arange(size))


def any_action(flags: Flags) -> Flags:
    """From flags by task and action to flags by task. On so few columns, `any` is several times slower."""
    found: Flags = reduce(np.logical_or, flags.T)
    return found
