"""When a step can start on a two-sided line, for both searches."""

from collections.abc import Callable
from typing import Any

from worker.solver.problem.arrays import NEVER
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel


def release_rule(end_of: Callable[[Any, int, int], int]) -> Callable[[Graph, Any, int, int], int]:
    """The kernel for one kind of plan, given the kernel that says when a task ends there for a product.

    That end is 0 for a task of an earlier position or one that the product lacks, and NEVER for one still to come.
    """

    @kernel
    def release(graph: Graph, plan: Any, task: int, product: int) -> int:
        """When all that the task must come after has ended."""
        latest, first = 0, NEVER
        for link in range(graph.after_all.start[task], graph.after_all.start[task + 1]):
            latest = max(latest, end_of(plan, graph.after_all.others[link], product))
        for link in range(graph.after_any.start[task], graph.after_any.start[task + 1]):
            first = min(first, end_of(plan, graph.after_any.others[link], product))
            if graph.after_any.ends_list[link]:
                latest, first = max(latest, first), NEVER
        return latest

    return release
