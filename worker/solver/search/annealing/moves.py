"""The neighbourhood of the annealing: an ejection chain that starts with one task's move."""

from worker.solver.problem.arrays import NEVER, Ints
from worker.solver.problem.changeovers import NO_SETUP
from worker.solver.search import chance, station_load
from worker.solver.search.annealing.aisles import on_its_side
from worker.solver.search.annealing.editable_plan import CHANGES, MOST_CHANGES, EditablePlan, move, station_at
from worker.solver.search.annealing.validity import allowed_slots
from worker.solver.search.graph import Graph, has_changeovers
from worker.solver.search.jit import kernel, usually

_DRAWS = 5
_MORE_WORKERS_ONE_IN = 8


@kernel
def propose(graph: Graph, plan: EditablePlan, restore_chance: int, likes_swaps: bool, state: Ints) -> bool:
    """Moves a random task, and ejects tasks from its new station until it fits. Returns False if it gave up.

    `restore_chance` says how often in 256 the task is sent to its place in the current plan.
    """
    task = chance.below(state, len(plan.slot))
    first, last = allowed_slots(graph, plan, task)
    origin = plan.slot[task]
    if first > last or first == origin == plan.outside:
        return False
    target, action = _pick_place(graph, plan, task, first, last, state)
    if restore_chance and chance.below(state, 256) < restore_chance:
        target, action = _place_today(graph, plan, task, action)
    if target == plan.outside:
        move(graph, plan, task, target, action)
        return True
    station = station_at(plan, target)
    if plan.task_count[station] and graph.zone[plan.members[station, 0]] != graph.zone[task]:
        return False
    is_the_same = target == origin and action == plan.action[task]
    if is_the_same and not (plan.is_violating[task] or has_changeovers(graph)):
        return False
    workers, workers_left = _workers_allowed(graph, plan, station, state), _workers_at(graph, plan, origin)
    move(graph, plan, task, target, action)
    if graph.rules.applies[task] and not _bring_the_group(graph, plan, task):
        return False
    swaps = likes_swaps and plan.task_count[station] > 1 and chance.below(state, 3) > 0
    while swaps or not station_load.fits(graph, plan.loads, station, workers):
        swaps = False
        other = plan.members[station, chance.below(state, plan.task_count[station] - 1)]
        vacated = _place_today(graph, plan, other, 0)[0] if restore_chance and chance.below(state, 2) else origin
        if plan.counts[CHANGES] == MOST_CHANGES or not _eject(graph, plan, other, vacated, workers_left, state):
            return False
    return True


@kernel
def _workers_at(graph: Graph, plan: EditablePlan, slot: int) -> int:
    return 1 if usually(graph.max_workers == 1) or slot == plan.outside else int(plan.workers[station_at(plan, slot)])


@kernel
def _workers_allowed(graph: Graph, plan: EditablePlan, station: int, state: Ints) -> int:
    """Mostly those that the station has, or else a task would get a new worker and never eject another task."""
    if usually(graph.max_workers == 1) or not plan.task_count[station] or not chance.below(state, _MORE_WORKERS_ONE_IN):
        return graph.max_workers
    return int(plan.workers[station])


@kernel
def _pick_place(graph: Graph, plan: EditablePlan, task: int, first: int, last: int, state: Ints) -> tuple[int, int]:
    """A random slot and action. It draws again a few times while the station there lacks the setup or a tool."""
    is_choosy = station_load.has_tools(graph) or has_changeovers(graph)
    for _ in range(_DRAWS if is_choosy else 1):
        slot, action = first + chance.below(state, last - first + 1), _pick_action(graph, plan, task, state)
        if slot == plan.outside or not is_choosy or _is_equipped(graph, plan, station_at(plan, slot), task, action):
            break
    return on_its_side(graph, plan, task, slot), action


@kernel
def _is_equipped(graph: Graph, plan: EditablePlan, station: int, task: int, action: int) -> bool:
    if station_load.has_tools(graph) and station_load.lacks_a_tool(graph, plan.loads, station, task, action):
        return False
    return not has_changeovers(graph) or _has_its_setup(graph, plan, station, task)


@kernel
def _has_its_setup(graph: Graph, plan: EditablePlan, station: int, task: int) -> bool:
    family = graph.setups.family
    is_there = family[task] == NO_SETUP or not plan.task_count[station]
    for index in range(plan.task_count[station]):
        other = plan.members[station, index]
        is_there |= family[other] == family[task] and other != task
    return bool(is_there)


@kernel
def _place_today(graph: Graph, plan: EditablePlan, task: int, otherwise: int) -> tuple[int, int]:
    """The task's slot and action in the current plan."""
    for action in range(graph.time.shape[1]):
        place = plan.scoring.place_today[task, action]
        if 0 <= place < len(plan.slots.at_place) and graph.time[task, action] != NEVER:
            return plan.slots.at_place[place], action
    return plan.outside, otherwise


@kernel
def _bring_the_group(graph: Graph, plan: EditablePlan, task: int) -> bool:
    rules, target = graph.rules, plan.slot[task]
    for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
        group = rules.groups.others[link]
        for member in range(rules.members.start[group], rules.members.start[group + 1]):
            other = rules.members.others[member]
            if station_at(plan, plan.slot[other]) != station_at(plan, target) and plan.slot[other] != plan.outside:
                if plan.counts[CHANGES] == MOST_CHANGES or graph.zone[other] != graph.zone[task]:
                    return False
                move(graph, plan, other, target, plan.action[other])
    return True


@kernel
def _eject(graph: Graph, plan: EditablePlan, task: int, vacated: int, workers: int, state: Ints) -> bool:
    """Sends the task to the vacated slot, which had these workers; or else to a random one; or else leaves it in."""
    first, last = allowed_slots(graph, plan, task)
    action = _pick_action(graph, plan, task, state)
    target = on_its_side(graph, plan, task, vacated)
    if not (
        first <= target <= last and target != plan.slot[task] and _accepts(graph, plan, target, task, action, workers)
    ):
        if station_load.has_tools(graph) or has_changeovers(graph):
            target, action = _pick_place(graph, plan, task, first, max(first, last), state)
        else:
            target = on_its_side(graph, plan, task, first + chance.below(state, max(1, last - first + 1)))
        if not _accepts(graph, plan, target, task, action, _workers_at(graph, plan, target)):
            target = last
            if target != plan.outside:
                return False
    move(graph, plan, task, target, action)
    return True


@kernel
def _accepts(graph: Graph, plan: EditablePlan, slot: int, task: int, action: int, workers: int) -> bool:
    station = station_at(plan, slot)
    if slot == plan.outside or not plan.task_count[station]:
        return True
    has_room = station_load.fits_with(graph, plan.loads, station, task, action, workers)
    return bool(has_room and graph.zone[plan.members[station, 0]] == graph.zone[task])


@kernel
def _pick_action(graph: Graph, plan: EditablePlan, task: int, state: Ints) -> int:
    """Three times in four it is the present one, if that is possible."""
    width, action = graph.time.shape[1], plan.action[task]
    draw = 1 + chance.below(state, 4 * (width - 1))
    action += draw if draw < width else 0
    action -= width if action >= width else 0
    while graph.time[task, action] == NEVER:
        action = action + 1 if action + 1 < width else 0
    return int(action)
