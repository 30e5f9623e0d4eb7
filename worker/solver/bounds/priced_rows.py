"""A relaxation at fixed numbers of stations, written out with its prices, for a search over whole choices."""

from typing import NamedTuple

from worker.solver.problem.arrays import Floats, Ints


class PricedRows(NamedTuple):
    """Each row says that the entries of the chosen steps add up to its floor at least."""

    task: Ints  # by entry, like the next three
    action: Ints
    row: Ints
    entry: Floats
    floor: Floats  # by row, like the next
    price: Floats
    chosen: Floats  # the relaxed solution, by task and action
