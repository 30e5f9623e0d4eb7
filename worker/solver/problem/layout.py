"""The layout: which station works at each slot.

A slot is a place on the product's path, and slots are numbered along that path. Precedence compares slots, while a
load, a zone and the shop floor's rules belong to a station.
"""

from typing import NamedTuple

import numpy as np

from worker.solver.problem.arrays import Ints


class Layout(NamedTuple):
    station: Ints  # by slot, with one more entry for the parts that are left in

    @classmethod
    def straight(cls, stations: int) -> "Layout":
        return cls(np.arange(stations + 1))

    @property
    def station_count(self) -> int:
        return int(self.station[-1])

    @property
    def slot_count(self) -> int:
        return len(self.station) - 1

    def slots_of(self, station: int) -> list[int]:
        slots: list[int] = np.flatnonzero(self.station == station).tolist()
        return slots
