"""Grows a plan by one station, in each promising way: a depth-first walk over its loads."""

from worker.solver.problem.arrays import LEFT_IN, Ints
from worker.solver.search import bits, chance
from worker.solver.search.beam.layer import (
    BOUND,
    DESTROYED,
    DONE,
    HASH,
    PARENT,
    RANK,
    READY,
    REQUIRED_LEFT,
    SCORED,
    SPARE,
    add_sums,
    admit,
    copy_all_but_sums,
    copy_plan,
    is_full,
    lowest_rank,
)
from worker.solver.search.beam.state import (
    ACTION,
    CUTOFF,
    DEFICIT,
    HAS_DROPPED,
    HAS_ENDING,
    IS_SECOND_TRY,
    ROOM,
    STATIONS,
    TASK,
    VALUE,
    WORK,
    Beam,
    Guide,
    Load,
)
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph, is_ready
from worker.solver.search.jit import kernel
from worker.solver.search.links import Links
from worker.solver.search.rules import placement_rule
from worker.solver.search.scoring import is_displaced, judge


@kernel
def _station_of(plan: tuple[Ints, int, int], task: int) -> int:
    """The plan is a load's sets, its depth, and its station. Which earlier station a task is at does not matter."""
    sets, depth, station = plan
    if bits.has(sets[0, DONE], task):
        return station - 1
    return station if bits.has(sets[depth, DONE], task) else LEFT_IN


_may_stand = placement_rule(_station_of)


@kernel
def _may_join(graph: Graph, beam: Beam, depth: int, task: int) -> bool:
    station = beam.cursor[STATIONS]
    return _may_stand(graph.rules, (beam.load.plans.sets, depth, station), task, station)


@kernel
def dive(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int, steps: int, skip_chance: int) -> bool:
    """Returns whether it met every load. It passes over tasks at random, `skip_chance` times in 256."""
    load, depth, last_step = beam.load, 0, beam.cursor[WORK] + steps
    _open_station(graph, guide, beam, parent, zone)
    has_filled_one = False
    while depth >= 0:
        if not _next_move(graph, guide, load, depth):
            depth, has_filled_one = depth - 1, True
            continue
        task, action = load.moves[depth, TASK], load.moves[depth, ACTION]
        beam.cursor[WORK] += 1
        if beam.cursor[WORK] > last_step and has_filled_one:
            return False
        if graph.time[task, action] > load.moves[depth, ROOM] or (
            skip_chance and chance.below(beam.random_state, 256) < skip_chance
        ):
            continue
        if not _may_join(graph, beam, depth, task):
            continue
        if load.plans.sums[depth, BOUND] + guide.step[task, action, BOUND] <= beam.record[CUTOFF]:
            continue
        _place(graph, guide, load, depth, zone)
        depth += 1
        if is_displaced(beam.finish.scoring, task, action, beam.cursor[STATIONS]):
            _charge_displacement(guide, beam, depth)
        if not (_has_room_to_spare(graph, beam, depth, zone) or _strands_a_required_task(graph, beam, depth)):
            _close_station(beam, depth)
    return not skip_chance


@kernel
def _open_station(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int) -> None:
    load = beam.load
    copy_plan(beam.parents, parent, load.plans, 0)
    load.plans.tallies[0, PARENT], load.plans.sums[0, SPARE] = parent, 0
    add_sums(load.plans.sums[0], guide.opening[zone], load.plans.sums[0])
    fitting = graph.fitting[zone, graph.capacity >> graph.room_shift]
    for word in range(len(fitting)):
        load.untried[0, word] = load.plans.sets[0, READY, word] & fitting[word]
    load.moves[0, ROOM], load.moves[0, IS_SECOND_TRY] = graph.capacity, True


@kernel
def _next_move(graph: Graph, guide: Guide, load: Load, depth: int) -> bool:
    """The other action of the task just tried, or else the next task."""
    move = load.moves[depth]
    if not move[IS_SECOND_TRY] and graph.time[move[TASK], 1 - move[ACTION]] <= move[ROOM]:
        move[ACTION], move[IS_SECOND_TRY] = 1 - move[ACTION], True
        return True
    task = bits.first(load.untried[depth])
    if task == NONE:
        return False
    bits.remove(load.untried[depth], task)
    move[TASK], move[ACTION], move[IS_SECOND_TRY] = task, guide.preferred_action[task], False
    return True


@kernel
def _place(graph: Graph, guide: Guide, load: Load, depth: int, zone: int) -> None:
    """A task tried at one depth is not tried again below it, so each load is met once."""
    task, action, plans = load.moves[depth, TASK], load.moves[depth, ACTION], load.plans
    copy_all_but_sums(plans, depth, plans, depth + 1)
    done, ready, untried = plans.sets[depth + 1, DONE], plans.sets[depth + 1, READY], load.untried[depth + 1]
    bits.add(done, task)
    bits.remove(ready, task)
    if action:
        bits.add(plans.sets[depth + 1, DESTROYED], task)
    add_sums(plans.sums[depth], guide.step[task, action], plans.sums[depth + 1])
    plans.tallies[depth + 1, HASH] ^= graph.hash_key[task]
    plans.tallies[depth + 1, REQUIRED_LEFT] -= graph.required[task]

    bits.copy(load.untried[depth], untried)
    _unlock(graph, graph.before_all, task, done, ready, untried)
    _unlock(graph, graph.before_any, task, done, ready, untried)
    room = load.moves[depth, ROOM] - graph.time[task, action]
    if depth == 0:
        room = max(0, room - guide.held_back)
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for word in range(len(untried)):
        untried[word] &= fitting[word]
    load.moves[depth + 1, ROOM], load.moves[depth + 1, IS_SECOND_TRY] = room, True


@kernel
def _charge_displacement(guide: Guide, beam: Beam, depth: int) -> None:
    sums, displaced = beam.load.plans.sums[depth], beam.finish.scoring.displaced
    sums[RANK] += guide.displaced_rank
    for which in range(len(displaced)):
        sums[SCORED + which] += displaced[which]


@kernel
def _unlock(graph: Graph, followers: Links, task: int, done: Ints, ready: Ints, untried: Ints) -> None:
    for link in range(followers.start[task], followers.start[task + 1]):
        later = followers.others[link]
        if not bits.has(done, later) and not bits.has(ready, later) and is_ready(graph, later, done):
            bits.add(ready, later)
            bits.add(untried, later)


@kernel
def _has_room_to_spare(graph: Graph, beam: Beam, depth: int, zone: int) -> bool:
    """Whether a ready task could join the load at no harm, whatever the rest of the plan does."""
    if beam.cursor[STATIONS] < beam.finish.sure_from:
        return False
    room, sets = beam.load.moves[depth, ROOM], beam.load.plans.sets
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for index in range(len(fitting)):
        word = sets[depth, READY, index] & fitting[index]
        while word:
            task = bits.lowest(index, word)
            if beam.finish.sure_time[task] <= room and _may_join(graph, beam, depth, task):
                return True
            word &= word - 1
    return False


@kernel
def _strands_a_required_task(graph: Graph, beam: Beam, depth: int) -> bool:
    """Whether closing the station here would leave one with no later station to go to."""
    rules, station, sets = graph.rules, beam.cursor[STATIONS], beam.load.plans.sets
    if not len(rules.due.others) + len(rules.bound_to_group):
        return False
    for link in range(rules.due.start[station], rules.due.start[station + 1]):
        if not bits.has(sets[depth, DONE], rules.due.others[link]):
            return True
    for index in range(len(rules.bound_to_group)):
        task = rules.bound_to_group[index]
        if not bits.has(sets[depth, DONE], task):
            for link in range(rules.groups.start[task], rules.groups.start[task + 1]):
                group = rules.groups.others[link]
                for member in range(rules.members.start[group], rules.members.start[group + 1]):
                    if bits.has(sets[depth, DONE], rules.members.others[member]):
                        return True
    return False


@kernel
def _close_station(beam: Beam, depth: int) -> None:
    plans = beam.load.plans
    if plans.tallies[depth, REQUIRED_LEFT] == 0:
        _end_plan_here(beam, depth)
    bound = plans.sums[depth, BOUND]
    if bound - plans.sums[depth, SPARE] <= beam.record[CUTOFF]:
        return
    if is_full(beam.children):
        beam.cursor[HAS_DROPPED] = True
        if plans.sums[depth, RANK] <= lowest_rank(beam.children):
            return
    plans.sums[depth, BOUND] -= plans.sums[depth, SPARE]
    admit(beam.children, plans, depth)
    plans.sums[depth, BOUND] = bound


@kernel
def _end_plan_here(beam: Beam, depth: int) -> None:
    finish, record = beam.finish, beam.record
    deficit, value = judge(finish.scoring, beam.load.plans.sums[depth], SCORED)
    if deficit < record[DEFICIT] or (deficit == record[DEFICIT] and value > record[VALUE]):
        record[DEFICIT], record[VALUE], beam.cursor[HAS_ENDING] = deficit, value, True
        if deficit == 0:
            record[CUTOFF] = max(record[CUTOFF], value + finish.least_gain)
        copy_plan(beam.load.plans, depth, beam.ending, 0)
        copy_plan(beam.load.plans, 0, beam.ending, 1)
