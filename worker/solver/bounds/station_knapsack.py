"""The most that one station can hold, when its steps have values and its tools have prices.

It is a relaxation: times are rounded down, all tools but the dearest few are free, and of the links it keeps only that
a station holds the tasks between any two of its own. The families of setups follow the tracked tools in each set of
tools, and a set loses the least time of their changeovers.
"""

import numpy as np

from worker.solver.problem.arrays import Flags, Floats, Ints
from worker.solver.problem.problem import Problem
from worker.solver.search import bits
from worker.solver.search.knapsack import Items, Sharing, TrueLoads, best_load, best_true_loads, best_values

_MOST_ROOM = 1024  # units of time in a station
_MOST_TOOLS, _MOST_TOOLS_AND_FAMILIES = 7, 9
_MOST_SEARCH_STEPS = 1_000_000
_LOADS_KEPT = 8


class StationKnapsack:
    def __init__(self, problem: Problem, allowed: Flags, tool_uses: Ints, capacity: int, importance: Floats) -> None:
        """`allowed` is by task and action. `importance` is by tool, and says which tools to track."""
        self.allowed, self.unit = allowed, -(-max(1, capacity) // _MOST_ROOM)
        task, action, tool = tool_uses[allowed[tool_uses[:, 0], tool_uses[:, 1]]].T
        weight = np.bincount(tool, minlength=len(importance)) * importance
        changeovers = problem.changeovers
        self.families = len(changeovers.tours.rest) if changeovers.has_few_setups else 0
        most_tools = min(_MOST_TOOLS, _MOST_TOOLS_AND_FAMILIES - self.families)
        self.tools: Ints = np.argsort(-weight)[: min(most_tools, np.count_nonzero(weight))]
        bit, needs = np.zeros(len(importance), np.int64), np.zeros(allowed.shape, np.int64)
        bit[self.tools] = 1 << np.arange(len(self.tools))
        np.add.at(needs, (task, action), bit[tool])
        for family in range(self.families):
            needs[changeovers.family == family] |= 1 << len(self.tools) + family
        tasks = np.nonzero(allowed)[0].copy()
        self.sizes: Ints = problem.sizes(capacity).sum(axis=2) // problem.loads.product_count
        self._items = Items(tasks, self.sizes[allowed] // self.unit, needs[allowed], np.zeros(len(tasks)))
        # By set of tools and tracked tool.
        sets = np.arange(2 ** (len(self.tools) + self.families))
        self._has_tool = sets[:, None] >> np.arange(len(self.tools)) & 1
        self._changeovers = changeovers.tours.whole[sets >> len(self.tools)] // problem.max_workers
        self._tool_time = problem.tools.least_time[self.tools]
        self._rooms = (capacity - self._changeovers - self._has_tool @ self._tool_time) // self.unit
        self._table = np.zeros((len(set(tasks.tolist())) + 1, capacity // self.unit + 1))
        self._time_left = (
            capacity - self._changeovers[:, None] - self._has_tool @ problem.tools.least_time_by_product[self.tools]
        )
        least_size = np.where(allowed, self.sizes // self.unit, _MOST_ROOM + 1).min(axis=1)
        self._true_loads = _true_loads(problem, allowed, _sharing(problem, least_size), len(self._table))

    def _best_values(self, values: Floats) -> Floats:
        self._items.value[:] = values
        best = np.zeros((len(self._rooms), self._table.shape[1]))
        best_values(self._items, self._table, best)
        return best

    def best_loads(self, values: Floats, tool_prices: Floats, above: float, count: int) -> tuple[float, list[Ints]]:
        """The most that a load is worth less its tools' prices, and up to `count` loads worth more than `above`.

        `values` and each load are by allowed step, in order. `tool_prices` are by tracked tool.
        """
        best = self._best_values(values)[np.arange(len(self._rooms)), self._rooms.clip(0)]
        worth = np.where(self._rooms >= 0, best - self._has_tool @ tool_prices, -np.inf)
        if truly := self._best_true_loads(self._true_loads, worth, tool_prices, above):
            return truly
        richest = np.argsort(-worth)[:count].tolist()
        return float(worth.max()), [self.best_load_with(tools) for tools in richest if worth[tools] > above]

    def best_load_with(self, tools: int) -> Ints:
        """For the values that were given last, and by the sizes alone."""
        taken = np.zeros(len(self._items.value), np.int64)
        return taken[: best_load(self._items, tools, self._rooms[tools], self._table, taken)]

    def _best_true_loads(
        self, search: TrueLoads, bounds: Floats, tool_prices: Floats, above: float
    ) -> tuple[float, list[Ints]] | None:
        """`bounds` are by set of tools. None if the search takes too long."""
        most, loads = above, list[Ints]()
        for tools in np.argsort(-bounds).tolist():
            if bounds[tools] <= most:
                break
            price = float(self._has_tool[tools] @ tool_prices)
            search.room[0], search.time_left[0] = self._rooms[tools], self._time_left[tools]
            value, count = best_true_loads(self._items, tools, self._table, search, most + price, _MOST_SEARCH_STEPS)
            if value == np.inf:
                return None
            most = max(most, value - price)
            loads += (entry[1 : entry[0] + 1].copy() for entry in search.found[:count])
        return most, loads

    def tools_of(self, load: Ints) -> Flags:
        """By tracked tool."""
        return np.asarray(self._has_tool[np.bitwise_or.reduce(self._items.tools[load])] > 0)

    def most_to_add(self, values: Floats, tool_prices: Floats) -> Floats:
        """By the set of tracked tools that a station has, and by its room in units: the most worth that can join it.

        `values` are by task and action, and `tool_prices` by tool. A price may be negative. The room includes the
        time of the station's changeovers.
        """
        most = self._best_values(values[self.allowed])
        for row, time in zip(most, self._changeovers // self.unit, strict=True) if self.families else ():
            row[:] = np.concatenate([np.zeros(min(time, len(row))), row])[: len(row)]
        additions = [
            *zip(self._tool_time // self.unit, tool_prices[self.tools], strict=True),
            *[(0, 0)] * self.families,
        ]
        for index, (time, price) in enumerate(additions):
            lacks, has = most.reshape(-1, 2, 2**index, most.shape[1]).swapaxes(0, 1)
            lacks[..., time:] = np.maximum(lacks[..., time:], has[..., : most.shape[1] - time] - price)
        return most - float(np.delete(tool_prices, self.tools).clip(max=0).sum())


def _sharing(problem: Problem, least_size: Ints) -> Sharing:
    is_no_earlier = problem.follows & problem.rules.has_one_slot | np.eye(problem.size, dtype=bool)
    return Sharing(
        bits.pack(is_no_earlier), bits.pack(is_no_earlier.T), bits.pack(problem.rules.cannot_share), least_size
    )


def _true_loads(problem: Problem, allowed: Flags, sharing: Sharing, depths: int) -> TrueLoads:
    loads = problem.loads
    taken, room = np.zeros((2, depths), np.int64)
    time_left, variance_sum = np.zeros((2, depths + 1, loads.product_count), np.int64)
    return TrueLoads(
        time=loads.time[allowed],
        variance=loads.variance[allowed],
        safety_factor=loads.safety_factor,
        sharing=sharing,
        row=np.zeros(allowed.sum(), np.int64),
        taken=taken,
        room=room,
        value=np.zeros(depths),
        time_left=time_left,
        variance_sum=variance_sum,
        reach=np.zeros((depths + 1, 2, bits.words_for(problem.size)), np.int64),
        found=np.zeros((_LOADS_KEPT, depths), np.int64),
    )
