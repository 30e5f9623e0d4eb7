"""The rules of the layouts that have several aisles, for a task of an editable plan that is done."""

from worker.solver.problem.arrays import NEVER
from worker.solver.search.annealing.editable_plan import EditablePlan, station_at
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.timing import release_rule


@kernel
def has_aisles(graph: Graph) -> bool:
    return bool(graph.fitting.shape[1] > 1)


@kernel
def on_its_side(graph: Graph, plan: EditablePlan, task: int, slot: int) -> int:
    """This slot, or the one that faces it if the task cannot be done from here."""
    if graph.sides == 1 or slot == plan.outside:
        return slot
    return int(slot - (slot & 1) + min(max(slot & 1, graph.rules.first_aisle[task]), graph.rules.last_aisle[task]))


@rare_kernel
def keeps_the_layout(graph: Graph, plan: EditablePlan, task: int) -> bool:
    station, rules = station_at(plan, plan.slot[task]), graph.rules
    if graph.sides > 1:
        return _suits_its_side(graph, plan, task) and _ends_in_time(graph, plan, station)
    for index in range(plan.task_count[station]):
        other = plan.members[station, index]
        if rules.first_aisle[other] > rules.last_aisle[task] or rules.first_aisle[task] > rules.last_aisle[other]:
            return False
    return True


@kernel
def _suits_its_side(graph: Graph, plan: EditablePlan, task: int) -> bool:
    """The station opposite must be of its zone, and hold none of its groups."""
    opposite, rules = station_at(plan, plan.slot[task] ^ 1), graph.rules
    for index in range(plan.task_count[opposite]):
        if graph.zone[plan.members[opposite, index]] != graph.zone[task]:
            return False
    for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
        group = rules.groups.others[link]
        for member in range(rules.members.start[group], rules.members.start[group + 1]):
            if plan.slot[rules.members.others[member]] == plan.slot[task] ^ 1:
                return False
    return bool(on_its_side(graph, plan, task, plan.slot[task]) == plan.slot[task])


@kernel
def _end_of(timed: tuple[EditablePlan, int], task: int, product: int) -> int:
    """`timed` is the plan, and the task that is about to start."""
    plan, starting = timed
    if plan.slot[task] >> 1 != plan.slot[starting] >> 1:
        return 0 if plan.slot[task] < plan.slot[starting] else NEVER
    return int(plan.ends_at[task, product]) if task < starting else NEVER


_release = release_rule(_end_of)


@kernel
def _ends_in_time(graph: Graph, plan: EditablePlan, station: int) -> bool:
    """Times both stations of the position. A station that faces no other never waits."""
    count = _list_in_turn(plan, station) if plan.task_count[station ^ 1] else 0
    for product in range(plan.ends_at.shape[1]):
        left = right = 0
        for index in range(count):
            task = plan.in_turn[index]
            plan.ends_at[task, product] = 0
            if graph.loads.is_present[task, product]:
                start = max(right if plan.slot[task] & 1 else left, _release(graph, (plan, task), task, product))
                plan.ends_at[task, product] = end = start + graph.loads.time[task, plan.action[task], product]
                if end > graph.capacity:
                    return False
                left, right = (left, end) if plan.slot[task] & 1 else (end, right)
    return True


@kernel
def _list_in_turn(plan: EditablePlan, station: int) -> int:
    """Sorts the position's tasks by insertion, and returns their number."""
    count = 0
    for side in range(2):
        for index in range(plan.task_count[station ^ side]):
            task, at = plan.members[station ^ side, index], count
            while at and plan.in_turn[at - 1] > task:
                plan.in_turn[at], at = plan.in_turn[at - 1], at - 1
            plan.in_turn[at], count = task, count + 1
    return count
