"""Whether the tasks of an editable plan keep the rules where they stand."""

from worker.solver.problem.arrays import LEFT_IN
from worker.solver.search import station_load
from worker.solver.search.alternatives import Routes
from worker.solver.search.annealing.aisles import has_aisles, keeps_the_layout
from worker.solver.search.annealing.editable_plan import (
    CHANGES,
    FROM_SLOT,
    TASK,
    VIOLATING,
    EditablePlan,
    position_of,
    station_at,
)
from worker.solver.search.graph import Graph, has_changeovers
from worker.solver.search.jit import kernel, usually
from worker.solver.search.links import Links
from worker.solver.search.rules import placement_rule


@kernel
def allowed_slots(graph: Graph, plan: EditablePlan, task: int) -> tuple[int, int]:
    """The first and last slot that the task's AND links allow. Either may be `outside`."""
    first, last = 0, plan.outside - graph.required[task]
    for link in range(graph.after_all.start[task], graph.after_all.start[task + 1]):
        first = max(first, plan.slot[graph.after_all.others[link]])
    for link in range(graph.before_all.start[task], graph.before_all.start[task + 1]):
        last = min(last, plan.slot[graph.before_all.others[link]])
    if usually(graph.sides == 1):
        return first, last
    return first - (first & 1), min(last | 1, plan.outside)


@kernel
def follows_its_links(graph: Graph, plan: EditablePlan, task: int) -> bool:
    first, last = allowed_slots(graph, plan, task)
    return bool(first <= plan.slot[task] <= last and _follows_its_or_lists(graph, plan, task))


@kernel
def changes_keep_the_rules(graph: Graph, plan: EditablePlan) -> bool:
    for index in range(plan.counts[CHANGES]):
        task = plan.changes[index, TASK]
        if not keeps_the_rules(graph, plan, task):
            return False
        for link in range(graph.before_any.start[task], graph.before_any.start[task + 1]):
            later = graph.before_any.others[link]
            if not (plan.is_violating[later] or _is_still_unlocked(graph, plan, later)):
                return False
        if has_changeovers(graph) and not _still_fits(graph, plan, plan.changes[index, FROM_SLOT]):
            return False
        if plan.numbered:
            left, entered = station_at(plan, plan.changes[index, FROM_SLOT]), station_at(plan, plan.slot[task])
            if _leaves_a_gap(plan, position_of(plan, left)) or _leaves_a_gap(plan, position_of(plan, entered) - 1):
                return False
    return True


@kernel
def _still_fits(graph: Graph, plan: EditablePlan, slot: int) -> bool:
    """A station's load can rise when a step leaves it, since that step may have been a detour."""
    return bool(slot == plan.outside or station_load.fits(graph, plan.loads, station_at(plan, slot), graph.max_workers))


@kernel
def keeps_the_rules(graph: Graph, plan: EditablePlan, task: int) -> bool:
    """No move mixes the zones of a valid plan, so they are checked only while some task is violating."""
    slot = plan.slot[task]
    if not follows_its_links(graph, plan, task):
        return False
    if graph.routes.applies[task] and not _keeps_to_one_route(graph.routes, plan, task):
        return False
    if slot == plan.outside:
        return True
    station = station_at(plan, slot)
    for index in range(plan.task_count[station] if plan.counts[VIOLATING] else 0):
        if graph.zone[plan.members[station, index]] != graph.zone[task]:
            return False
    return (
        station_load.fits(graph, plan.loads, station, graph.max_workers)
        and _may_stand(graph.rules, plan, task, position_of(plan, station))
        and (usually(not has_aisles(graph)) or keeps_the_layout(graph, plan, task))
    )


@kernel
def _is_still_unlocked(graph: Graph, plan: EditablePlan, task: int) -> bool:
    """After a member of one of its OR lists has moved. On a two-sided line, it may now have to wait for another."""
    return _follows_its_or_lists(graph, plan, task) and (
        usually(graph.sides == 1) or plan.slot[task] == plan.outside or keeps_the_layout(graph, plan, task)
    )


@kernel
def _follows_its_or_lists(graph: Graph, plan: EditablePlan, task: int) -> bool:
    slot, is_met = plan.slot[task], False
    if slot == plan.outside:
        return True
    for link in range(graph.after_any.start[task], graph.after_any.start[task + 1]):
        earlier = graph.after_any.others[link]
        is_met |= position_of(plan, plan.slot[earlier]) < position_of(plan, slot) + (earlier < task)
        if graph.after_any.ends_list[link]:
            if not is_met:
                return False
            is_met = False
    return True


@kernel
def _keeps_to_one_route(routes: Routes, plan: EditablePlan, task: int) -> bool:
    """No rival is done beside the task, and each required subassembly that it names is split if it is there."""
    for link in range(routes.exclusive_lists.start[task], routes.exclusive_lists.start[task + 1]):
        if (
            plan.slot[task] != plan.outside
            and _count_done(routes.exclusive_tasks, routes.exclusive_lists.others[link], plan) > 1
        ):
            return False
    for link in range(routes.subassemblies.start[task], routes.subassemblies.start[task + 1]):
        each = routes.subassemblies.others[link]
        is_there = routes.is_at_start[each] or _count_done(routes.yielders, each, plan)
        if is_there and not _count_done(routes.splitters, each, plan):
            return False
    return True


@kernel
def _count_done(lists: Links, key: int, plan: EditablePlan) -> int:
    count = 0
    for link in range(lists.start[key], lists.start[key + 1]):
        count += plan.slot[lists.others[link]] != plan.outside
    return count


@kernel
def _leaves_a_gap(plan: EditablePlan, position: int) -> bool:
    """Whether this position, or the last numbered one if that comes first, is empty with work further on."""
    sides = plan.slots.sides
    if position < 0 or position * sides >= len(plan.task_count):
        return False
    first = min(position, plan.numbered - 1) * sides
    if plan.task_count[first] or plan.task_count[first + sides - 1]:
        return False
    further = 0
    for later in range(first + sides, len(plan.task_count)):
        further += plan.task_count[later]
    return further > 0


@kernel
def _position_of_task(plan: EditablePlan, task: int) -> int:
    return LEFT_IN if plan.slot[task] == plan.outside else position_of(plan, station_at(plan, plan.slot[task]))


_may_stand = placement_rule(_position_of_task)
