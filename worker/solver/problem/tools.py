"""The tools by number, and which actions use them."""

import numpy as np

from worker.solver.problem.arrays import LEFT_IN, Flags, Ints, PlanArrays
from worker.solver.problem.task_graph import TaskGraph


class Tools:
    def __init__(self, graph: TaskGraph) -> None:
        instance = graph.instance
        number = {tool: index for index, tool in enumerate(instance.tool)}
        self.count = len(number)
        self.time: Ints = np.array(list(instance.timings.tool.values()), np.int64)
        # Rows of (task, action, tool).
        self.uses: Ints = np.array(
            [
                (task_number, action_number, number[tool])
                for task_number, task in enumerate(graph.tasks)
                for action_number, action in enumerate(task.actions.values())
                for tool in action.tools
            ],
            np.int64,
        ).reshape(-1, 3)
        self._shape, self._is_present = graph.time.shape, graph.loads.is_present
        # By tool and product: the least that it takes out of each worker's cycle, at a station that has it.
        is_always_needed = np.ones((self.count, graph.loads.product_count), bool)
        np.logical_and.at(is_always_needed, self.uses[:, 2], self._is_present[self.uses[:, 0]])
        self.least_time_by_product: Ints = np.where(is_always_needed, self.time[:, None], 0) // graph.max_workers
        self.least_time: Ints = self.least_time_by_product.sum(axis=1) // graph.loads.product_count  # their mean

    def uses_of(self, matters: Flags, possible: Flags) -> Ints:
        """The rows of `uses` whose tool matters and whose action is possible."""
        task, action, tool = self.uses.T
        uses: Ints = self.uses[matters[tool] & possible[task, action]]
        return uses

    def time_by_step(self) -> Ints:
        """By task and action: the time of all its tools."""
        task, action, tool = self.uses.T
        time = np.zeros(self._shape, np.int64)
        np.add.at(time, (task, action), self.time[tool])
        return time

    def time_at_stations(self, arrays: PlanArrays) -> Ints:
        """By station and product: the time of the tools that the product's own steps use."""
        time = np.zeros((arrays.station.max() + 1, self._is_present.shape[1]), np.int64)
        for product in range(time.shape[1] if self.time.any() else 0):
            stations, tools = self.at_stations(
                arrays._replace(station=np.where(self._is_present[:, product], arrays.station, LEFT_IN))
            )
            np.add.at(time[:, product], stations, self.time[tools])
        return time

    def at_stations(self, arrays: PlanArrays) -> tuple[Ints, Ints]:
        """The stations and the tools of a plan, with each pair once."""
        task, action, tool = self.uses.T
        is_used = (arrays.station[task] != LEFT_IN) & (arrays.action[task] == action)
        stations, tools = np.divmod(
            np.unique(arrays.station[task[is_used]] * self.count + tool[is_used]), self.count or 1
        )
        return stations, tools
