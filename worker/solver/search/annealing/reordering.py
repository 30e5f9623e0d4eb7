"""Where a task may stand in a station's order: after its linked tasks with lower numbers, and before the others."""

from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel
from worker.solver.search.step_order import Orders, insert, leg_range, span_of


@kernel
def join_in_order(graph: Graph, orders: Orders, row: int, task: int, is_exit: bool) -> None:
    start, end = leg_range(orders, row, is_exit)
    first, last = _window(graph, orders, row, task, start, end)
    if first > last:
        sort_by_number(orders, row, start, end)
        first, last = _window(graph, orders, row, task, start, end)
    insert(graph.setups, orders, row, task, is_exit, first, last)


@kernel
def _window(graph: Graph, orders: Orders, row: int, task: int, start: int, end: int) -> tuple[int, int]:
    earlier = graph.after_all.others[graph.after_all.start[task] : graph.after_all.start[task + 1]]
    first = span_of(orders, row, start, end, earlier, 0, task)[1]
    earlier = graph.after_any.others[graph.after_any.start[task] : graph.after_any.start[task + 1]]
    first = span_of(orders, row, first, end, earlier, 0, task)[1]
    later = graph.before_all.others[graph.before_all.start[task] : graph.before_all.start[task + 1]]
    last = span_of(orders, row, start, end, later, task, len(graph.time))[0]
    later = graph.before_any.others[graph.before_any.start[task] : graph.before_any.start[task + 1]]
    return first, span_of(orders, row, start, last, later, task, len(graph.time))[0]


@kernel
def sort_by_number(orders: Orders, row: int, start: int, end: int) -> None:
    tasks = orders.tasks[row]
    for index in range(start + 1, end):
        task, at = tasks[index], index
        while at > start and tasks[at - 1] > task:
            tasks[at], at = tasks[at - 1], at - 1
        tasks[at] = task
