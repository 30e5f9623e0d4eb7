"""Grows a partial plan by a two-sided position with both its stations, by a depth-first search over their schedules.

Each step joins the end of one side. The side that is free sooner goes next, and prefers a task that need not wait.
A step that has been tried is not tried again while only the other side grows, since that gives the same schedules.
These are the sleep sets of partial-order reduction.
"""

from worker.solver.problem.arrays import NEVER, Ints
from worker.solver.search import bits, chance, station_load
from worker.solver.search.beam.layer import BOUND, DONE, READY
from worker.solver.search.beam.open_station import (
    add_step,
    charge_the_place,
    close_station,
    may_join,
    start_from,
    update_ready,
)
from worker.solver.search.beam.state import (
    ACTION,
    CUTOFF,
    HALF,
    NEXT_PARENT,
    POSITION,
    TASK,
    TRIED,
    WORK,
    WORKERS,
    Beam,
    Guide,
)
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.timing import release_rule


@kernel
def _end_of(plan: tuple[Ints, int, Ints], task: int, product: int) -> int:
    """`plan` is the open position's sets, depth and ends."""
    sets, depth, ends_at = plan
    if bits.has(sets[0, DONE], task):
        return 0
    return int(ends_at[task, product]) if bits.has(sets[depth, DONE], task) else NEVER


_release = release_rule(_end_of)


@kernel
def _start(graph: Graph, beam: Beam, depth: int, task: int, side: int, product: int) -> int:
    both = beam.both_sides
    release = _release(graph, (beam.open.plans.sets, depth, both.ends_at), task, product)
    return int(max(both.free_at[depth, side, product], release if graph.loads.is_present[task, product] else 0))


@rare_kernel
def leaves_room_for_the_rest(graph: Graph, beam: Beam) -> bool:
    """Whether the required work that the next parent owes can fit the open position and the later ones."""
    done, work = beam.parents.sets[beam.cursor[NEXT_PARENT], DONE], 0
    for task in range(len(graph.required)):
        quickest = NEVER
        for action in range(graph.time.shape[1]):
            quickest = min(quickest, graph.time[task, action])
        work += quickest if graph.required[task] and not bits.has(done, task) else 0
    stations = beam.cursor[WORKERS] + 2 * (beam.pruning.most_positions - beam.cursor[POSITION] - 1)
    return bool(-(-work // max(1, graph.capacity)) <= stations)


@rare_kernel
def dive_on_both_sides(
    graph: Graph, guide: Guide, beam: Beam, zone: int, steps: int, skip_chance: int, reorders: bool
) -> bool:
    """Returns whether it ran to its end. Unless it `reorders`, it tries the tasks of one side in only one order."""
    moves, depth, last_step, has_filled_one = beam.open.moves, 0, beam.cursor[WORK] + steps, False
    _open_position(graph, guide, beam, zone)
    while True:
        if not _next_move(graph, guide, beam, depth):
            if depth == 0:
                return not skip_chance
            depth, has_filled_one = depth - 1, True
            task, action, side = moves[depth, TASK], moves[depth, ACTION], moves[depth, HALF]
            sums = beam.open.plans.sums[depth + 1]
            station_load.give_back(graph, beam.open.loads, side, task, action, 1, guide.tool[zone], sums)
            continue
        task, action, side = moves[depth, TASK], moves[depth, ACTION], moves[depth, HALF]
        beam.cursor[WORK] += 1
        if beam.cursor[WORK] > last_step and has_filled_one:
            return False
        if skip_chance and chance.below(beam.random_state, 256) < skip_chance:
            continue
        is_promising = beam.open.plans.sums[depth, BOUND] + guide.step[task, action, BOUND] > beam.record[CUTOFF]
        if is_promising and _may_follow(graph, beam, depth, task, action, side):
            _place(graph, guide, beam, depth, zone, reorders)
            depth += 1
            charge_the_place(graph, guide, beam, depth)
            if _uses_both_sides(beam, depth) and _is_maximal(graph, beam, depth, zone):
                close_station(graph, beam, depth)


@kernel
def _open_position(graph: Graph, guide: Guide, beam: Beam, zone: int) -> None:
    both = beam.both_sides
    start_from(guide, beam, beam.cursor[NEXT_PARENT], zone)
    for side in range(2):
        station_load.clear(beam.open.loads, side)
        bits.copy(beam.open.plans.sets[0, READY], both.untried[0, side])
    _note_the_room(graph, beam, 0, zone)


@kernel
def _note_the_room(graph: Graph, beam: Beam, depth: int, zone: int) -> None:
    both, products = beam.both_sides, beam.both_sides.free_at.shape[2]
    for side in range(2):
        room = 0
        for product in range(products):
            room += graph.capacity - both.free_at[depth, side, product]
        both.room[depth, side] = room // products
        fitting = graph.fitting[zone, side, both.room[depth, side] >> graph.room_shift]
        for word in range(len(fitting)):
            both.untried[depth, side, word] &= fitting[word] & beam.open.plans.sets[depth, READY, word]
    beam.open.moves[depth, TRIED] = graph.time.shape[1]


@kernel
def _next_move(graph: Graph, guide: Guide, beam: Beam, depth: int) -> bool:
    """Chooses the next action of the task just tried, or else the next task and side. Returns whether there is one."""
    move, both = beam.open.moves[depth], beam.both_sides
    while move[TRIED] < graph.time.shape[1]:
        move[ACTION] = guide.action_order[move[TASK], move[TRIED]]
        move[TRIED] += 1
        if graph.time[move[TASK], move[ACTION]] <= both.room[depth, move[HALF]]:
            return True
    sooner = int(both.room[depth, 1] > both.room[depth, 0])
    for turn in range(2):
        side = sooner ^ turn
        task = _least_waiting(graph, beam, depth, side)
        if task != NONE:
            bits.remove(both.untried[depth, side], task)
            move[TASK], move[ACTION], move[HALF], move[TRIED] = task, guide.action_order[task, 0], side, 1
            return True
    return False


@kernel
def _least_waiting(graph: Graph, beam: Beam, depth: int, side: int) -> int:
    """Of the untried tasks, the first that waits least on this side; or NONE."""
    both, best, least = beam.both_sides, NONE, NEVER
    for index in range(both.untried.shape[2]):
        word = both.untried[depth, side, index]
        while word:
            task, waiting = bits.lowest(index, word), 0
            for product in range(0 if bits.has(beam.open.plans.sets[0, READY], task) else both.free_at.shape[2]):
                waiting += _start(graph, beam, depth, task, side, product) - both.free_at[depth, side, product]
            if not waiting:
                return task
            if waiting < least:
                best, least = task, waiting
            word &= word - 1
    return best


@kernel
def _may_follow(graph: Graph, beam: Beam, depth: int, task: int, action: int, side: int) -> bool:
    """Whether the step ends in time there, and keeps the shop floor's rules."""
    if graph.time[task, action] == NEVER:
        return False
    for product in range(beam.both_sides.free_at.shape[2]):
        if _start(graph, beam, depth, task, side, product) + graph.loads.time[task, action, product] > graph.capacity:
            return False
    rules = graph.rules
    for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
        group = rules.groups.others[link]
        for member in range(rules.members.start[group], rules.members.start[group + 1]):
            other = rules.members.others[member]
            if bits.has(beam.open.plans.sets[depth, DONE], other) and beam.both_sides.side[other] != side:
                return False
    return may_join(graph, beam, depth, task)


@kernel
def _place(graph: Graph, guide: Guide, beam: Beam, depth: int, zone: int, reorders: bool) -> None:
    both, plans, move = beam.both_sides, beam.open.plans, beam.open.moves[depth]
    task, action, side = move[TASK], move[ACTION], move[HALF]
    add_step(graph, guide, plans, depth, task, action)
    station_load.take(graph, beam.open.loads, side, task, action, 1, guide.tool[zone], plans.sums[depth + 1])
    both.side[task] = side
    for product in range(both.free_at.shape[2]):
        end = _start(graph, beam, depth, task, side, product) + graph.loads.time[task, action, product]
        both.ends_at[task, product] = end if graph.loads.is_present[task, product] else 0
        both.free_at[depth + 1, side, product] = end
        both.free_at[depth + 1, 1 - side, product] = both.free_at[depth, 1 - side, product]

    done, ready = plans.sets[depth + 1, DONE], plans.sets[depth + 1, READY]
    own, opposite = both.untried[depth + 1, side], both.untried[depth + 1, 1 - side]
    update_ready(graph, task, done, done, ready, own)
    for word in range(len(ready)):
        fresh = ready[word] & ~plans.sets[depth, READY, word]
        own[word] = ready[word] if reorders else both.untried[depth, side, word] | fresh
        opposite[word] = both.untried[depth, 1 - side, word] | fresh
    for link in range(graph.before_any.start[task], graph.before_any.start[task + 1]):
        bits.add(opposite, graph.before_any.others[link])  # it may now start sooner than when it was tried
    _note_the_room(graph, beam, depth + 1, zone)


@kernel
def _uses_both_sides(beam: Beam, depth: int) -> bool:
    on_the_right = 0
    for index in range(depth):
        on_the_right += beam.open.moves[index, HALF]
    return 0 < on_the_right < depth


@kernel
def _is_maximal(graph: Graph, beam: Beam, depth: int, zone: int) -> bool:
    """The maximal load rule, as for one station."""
    for side in range(2 if beam.cursor[POSITION] >= beam.pruning.maximal_from else 0):
        room = beam.both_sides.room[depth, side]
        fitting = graph.fitting[zone, side, room >> graph.room_shift]
        for index in range(len(fitting)):
            word = beam.open.plans.sets[depth, READY, index] & fitting[index]
            while word:
                task = bits.lowest(index, word)
                if beam.pruning.maximal_time[task] <= room and _follows_with_any_action(graph, beam, depth, task, side):
                    return False
                word &= word - 1
    return True


@kernel
def _follows_with_any_action(graph: Graph, beam: Beam, depth: int, task: int, side: int) -> bool:
    for action in range(graph.time.shape[1]):
        if graph.time[task, action] < NEVER and (
            station_load.lacks_a_tool(graph, beam.open.loads, side, task, action)
            or not _may_follow(graph, beam, depth, task, action, side)
        ):
            return False
    return True
