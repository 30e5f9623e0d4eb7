"""The setups by number, and the changeovers between them in ticks."""

from collections.abc import Sequence

import numpy as np

from schemas.inputs.changeovers import ChangeoverTable
from worker.solver.problem.arrays import Ints
from worker.solver.problem.task_graph import TaskGraph

NO_SETUP = -1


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
