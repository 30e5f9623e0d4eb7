"""A lower bound on what tools cost, which needs no packing: the charges of the steps, less a credit for each worker.

It comes from a relaxation's prices for space. At those prices, no station's steps pay more than the station and its
tools are worth, so the bound holds for any set of steps and stations.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.bounds.prices import Prices
from worker.solver.problem.arrays import ZONES, Floats
from worker.solver.problem.linear import Linear


class ToolCharges(NamedTuple):
    per_step: Floats  # by task and action
    credit: Floats  # by zone

    @classmethod
    def none(cls, objective: Linear) -> "ToolCharges":
        return cls(np.zeros(objective.per_action.shape), np.zeros(len(ZONES)))

    @classmethod
    def of(cls, prices: Prices, objective: Linear) -> "ToolCharges":
        """The prices are for one segment of each zone."""
        overpriced_tools = (objective.per_tool + prices.tool).clip(0).sum(axis=1)
        return cls(prices.space.sum(axis=0), (prices.station + overpriced_tools) * (1 + 1e-9))
