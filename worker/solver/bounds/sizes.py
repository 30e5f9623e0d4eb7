"""Ways to size tasks so that the sizes in any one station still add up to 1 at most.

Time over the cycle time is one. The others round up tasks that pack badly (two tasks just over half
a cycle need two stations), and are the dual feasible functions of Fekete and Schepers (2001).
"""

import numpy as np

from worker.solver.problem.arrays import Floats, Ints

_PARTS = (1, 2, 3)
_CUT_OFFS = (0.1, 0.2, 0.25, 0.3, 0.35, 0.4, 0.43, 0.46, 0.48)


def station_shares(time: Ints, capacity: int) -> list[Floats]:
    """The plain share, and each other sizing that comes near it in total."""
    share = time / max(1, capacity)
    others = []
    for parts in _PARTS:
        whole, rest = np.divmod(time * (parts + 1), max(1, capacity))
        others.append(np.where(rest == 0, share, whole / parts))
    for cut_off in _CUT_OFFS:
        small = int(cut_off * capacity)
        others.append(np.where(time > capacity - small, 1.0, np.where(time < small, 0.0, share)))
    return [share, *(sizing for sizing in others if sizing.sum() > 0.95 * share.sum() and (sizing > share).any())]
