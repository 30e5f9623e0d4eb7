"""The setups by number, and the changeovers between them in ticks."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from schemas.inputs.changeovers import ChangeoverTable
from worker.solver.problem.arrays import NEVER, Flags, Ints
from worker.solver.problem.setup_tours import SetupTours
from worker.solver.problem.task_graph import TaskGraph

NO_SETUP = -1
_MOST_SETUPS_COMPARED = 100  # it takes their number cubed


class Changeovers:
    """Where no changeover takes any time, no task has a setup."""

    def __init__(self, graph: TaskGraph) -> None:
        instance, self._graph = graph.instance, graph
        self.take_time, given = instance.has_changeovers, instance.changeover
        number = {label: index for index, label in enumerate(given.labels if self.take_time else ())}
        self.setup: Ints = np.array([number.get(task.setup or "", NO_SETUP) for task in graph.tasks])

        def with_times(table: ChangeoverTable, ticks: Ints) -> Ints:
            for earlier, row in table.items() if self.take_time else ():
                ticks[number[earlier], [number[later] for later in row]] = list(
                    map(instance.timings.ticks, row.values())
                )
            return ticks

        # By the setup before and the setup after. `back` is from a station's last step to its first.
        self.onward = with_times(given.onward, np.where(np.eye(len(number)), 0, instance.timings.ticks(given.usual)))
        self.back = with_times(given.back, self.onward.copy())
        self.longest = int(max(self.onward.max(initial=0), self.back.max(initial=0)))

    def time_of(self, tasks: Sequence[int]) -> Ints:
        """By product: for a station that does these tasks in this order."""
        ticks, all_setups = np.zeros(self._graph.loads.product_count, np.int64), self.setup[list(tasks)]
        for product, is_present in enumerate(self._graph.loads.is_present[list(tasks)].T):
            if len(setups := all_setups[is_present & (all_setups != NO_SETUP)]):
                ticks[product] = self.onward[setups[:-1], setups[1:]].sum() + self.back[setups[-1], setups[0]]
        return ticks

    @cached_property
    def tours(self) -> SetupTours:
        return SetupTours.of(self.onward, self.back, np.bincount(self.setup + 1, minlength=len(self.onward) + 1)[1:])

    @property
    def has_few_setups(self) -> bool:
        """Whether the families tell much about a station's changeovers."""
        return 0 < len(self.onward) <= 2 * len(self.tours.rest) and bool(self.tours.whole.any())

    @cached_property
    def family(self) -> Ints:
        """By task: that of its setup in `tours`. It is NO_SETUP too for a task that some product passes over."""
        is_sure = self._graph.loads.is_present.all(axis=1)
        return np.where(is_sure, np.append(self.tours.family, NO_SETUP)[self.setup], NO_SETUP)

    @cached_property
    def detour_gain(self) -> Ints:
        """By task: the most changeover time that a station can save by doing it."""
        onward, back = self.onward, self.back

        def gain(via: int) -> int:
            into, out_of = onward[:, via, None], onward[via]
            as_first, as_last = back - back[:, via, None] - out_of, back - into - back[via]
            return int(max(0, (onward - into - out_of).max(), as_first.max(), as_last.max()))

        gains = [gain(via) if len(onward) <= _MOST_SETUPS_COMPARED else NEVER for via in range(len(onward))]
        return np.array([*gains, 0], np.int64)[self.setup]

    @cached_property
    def is_a_detour(self) -> Flags:
        """By task: whether a station's load may rise when the task leaves it."""
        graph = self._graph
        counts = (graph.time < NEVER)[..., None] & graph.loads.is_present[:, None]
        return np.asarray(self.detour_gain > np.where(counts, graph.loads.time, NEVER - 1).min(axis=(1, 2)))
