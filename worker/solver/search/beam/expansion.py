"""Grows a partial plan by one station, in each promising way, with a depth-first search over the station's loads."""

from worker.solver.problem.arrays import LEFT_IN, Ints
from worker.solver.search import bits, chance, station_load
from worker.solver.search.beam.layer import (
    ACTION_BITS,
    AHEAD,
    BOUND,
    DONE,
    HASH,
    NEXT_STATION,
    OWED,
    PARENT,
    RANK,
    READY,
    SCORED,
    SPARE,
    add_sums,
    admit,
    copy_plan,
    copy_state,
    is_full,
    lowest_rank,
)
from worker.solver.search.beam.state import (
    ACTION,
    CUTOFF,
    DEFICIT,
    HAS_DROPPED,
    HAS_ENDING,
    ROOM,
    STATION,
    TASK,
    TRIED,
    VALUE,
    WORK,
    WORKERS,
    Beam,
    Guide,
    OpenStation,
)
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph, is_ready, remove_rivals
from worker.solver.search.jit import kernel
from worker.solver.search.links import Links
from worker.solver.search.rules import placement_rule
from worker.solver.search.scoring import evaluate, is_displaced


@kernel
def _station_of(plan: tuple[Ints, int, int], task: int) -> int:
    """`plan` is the open station's sets, depth and number. Every earlier station gets one number, not its own."""
    sets, depth, station = plan
    if bits.has(sets[0, DONE], task):
        return station + 1
    return station if bits.has(sets[depth, DONE], task) else LEFT_IN


_may_stand = placement_rule(_station_of)


@kernel
def _may_join(graph: Graph, beam: Beam, depth: int, task: int) -> bool:
    station = beam.cursor[STATION]
    return _may_stand(graph.rules, (beam.open.plans.sets, depth, station), task, station)


@kernel
def dive(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int, steps: int, skip_chance: int) -> bool:
    """Returns whether it met every load. It passes over tasks at random, `skip_chance` times in 256."""
    station, depth, last_step = beam.open, 0, beam.cursor[WORK] + steps
    _open_station(graph, guide, beam, parent, zone)
    has_filled_one, workers = False, beam.cursor[WORKERS]
    while True:
        if not _next_move(graph, guide, station, depth):
            if depth == 0:
                return not skip_chance
            depth, has_filled_one = depth - 1, True
            _unplace(graph, guide, station, depth, zone, workers)
            continue
        task, action = station.moves[depth, TASK], station.moves[depth, ACTION]
        beam.cursor[WORK] += 1
        if beam.cursor[WORK] > last_step and has_filled_one:
            return False
        if not _fits(graph, station, depth, task, action, workers) or (
            skip_chance and chance.below(beam.random_state, 256) < skip_chance
        ):
            continue
        if not _may_join(graph, beam, depth, task):
            continue
        if station.plans.sums[depth, BOUND] + guide.step[task, action, BOUND] <= beam.record[CUTOFF]:
            continue
        _place(graph, guide, station, depth, zone, workers)
        depth += 1
        _consider_the_load(graph, guide, beam, depth, zone, workers)


@kernel
def _consider_the_load(graph: Graph, guide: Guide, beam: Beam, depth: int, zone: int, workers: int) -> None:
    """After a step has been placed: whether to go on from this load, and whether to close the station with it."""
    station = beam.open
    if len(guide.refill.most) and _is_too_wasteful(graph, guide, beam, depth, zone):
        for word in range(station.untried.shape[1]):
            station.untried[depth, word] = 0
        return
    if station_load.has_tools(graph):
        _note_tasks_to_try_first(guide, station, depth)
    task, action = station.moves[depth - 1, TASK], station.moves[depth - 1, ACTION]
    if is_displaced(beam.pruning.scoring, task, action, beam.cursor[STATION]):
        _charge_displacement(guide, beam, depth)
    if workers > 1 and station_load.fits(graph, station.loads, 0, workers - 1):
        return  # the dive with fewer workers meets this load
    if _is_maximal(graph, beam, depth, zone) and not _strands_a_required_task(graph, beam, depth):
        _close_station(beam, depth)


@kernel
def _open_station(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int) -> None:
    station, plans, workers = beam.open, beam.open.plans, beam.cursor[WORKERS]
    copy_plan(beam.parents, parent, plans, 0)
    plans.tallies[0, PARENT], plans.sums[0, SPARE] = parent, 0
    plans.tallies[0, AHEAD] = workers - 1
    plans.tallies[0, NEXT_STATION] += beam.pruning.counts_stations
    add_sums(plans.sums[0], guide.opening[zone, workers - 1], plans.sums[0])
    station_load.clear(station.loads, 0)
    fitting = graph.fitting[zone, workers * graph.capacity >> graph.room_shift]
    for word in range(len(fitting)):
        station.untried[0, word] = plans.sets[0, READY, word] & fitting[word]
    station.moves[0, ROOM], station.moves[0, TRIED] = workers * graph.capacity, graph.time.shape[1]


@kernel
def _next_move(graph: Graph, guide: Guide, station: OpenStation, depth: int) -> bool:
    """Chooses the next action of the task just tried, or else the next task. Returns whether there is one."""
    move = station.moves[depth]
    while move[TRIED] < graph.time.shape[1]:
        move[ACTION] = guide.action_order[move[TASK], move[TRIED]]
        move[TRIED] += 1
        if graph.time[move[TASK], move[ACTION]] <= move[ROOM]:
            return True
    task = bits.first_common(station.untried[depth], station.tried_first[depth]) if len(guide.tried_last) else NONE
    if task == NONE:
        task = bits.first(station.untried[depth])
    if task == NONE:
        return False
    bits.remove(station.untried[depth], task)
    move[TASK], move[ACTION], move[TRIED] = task, guide.action_order[task, 0], 1
    return True


@kernel
def _fits(graph: Graph, station: OpenStation, depth: int, task: int, action: int, workers: int) -> bool:
    """ROOM leaves out what the guide holds back."""
    has_room = graph.time[task, action] <= station.moves[depth, ROOM]
    return bool(has_room and station_load.fits_with(graph, station.loads, 0, task, action, workers))


@kernel
def _place(graph: Graph, guide: Guide, station: OpenStation, depth: int, zone: int, workers: int) -> None:
    """A task tried at one depth is not tried again below it, so each load is met once."""
    task, action, plans = station.moves[depth, TASK], station.moves[depth, ACTION], station.plans
    copy_state(plans, depth, plans, depth + 1)
    done, ready, untried = plans.sets[depth + 1, DONE], plans.sets[depth + 1, READY], station.untried[depth + 1]
    bits.add(done, task)
    bits.remove(ready, task)
    add_sums(plans.sums[depth], guide.step[task, action], plans.sums[depth + 1])
    plans.tallies[depth + 1, HASH] ^= graph.hash_key[task]
    plans.tallies[depth + 1, OWED] += graph.owed_change[task]
    station_load.take(graph, station.loads, 0, task, action, workers, guide.tool[zone], plans.sums[depth + 1])

    bits.copy(station.untried[depth], untried)
    if graph.routes.applies[task]:
        remove_rivals(graph.routes, task, ready, untried)
    _unlock(graph, graph.before_all, task, done, ready, untried)
    _unlock(graph, graph.before_any, task, done, ready, untried)
    room = max(0, station_load.room(graph, station.loads, 0, workers) - guide.held_back)
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for word in range(len(untried)):
        untried[word] &= fitting[word]
    station.moves[depth + 1, ROOM], station.moves[depth + 1, TRIED] = room, graph.time.shape[1]


@kernel
def _unplace(graph: Graph, guide: Guide, station: OpenStation, depth: int, zone: int, workers: int) -> None:
    task, action = station.moves[depth, TASK], station.moves[depth, ACTION]
    station_load.give_back(
        graph, station.loads, 0, task, action, workers, guide.tool[zone], station.plans.sums[depth + 1]
    )


@kernel
def _is_too_wasteful(graph: Graph, guide: Guide, beam: Beam, depth: int, zone: int) -> bool:
    """Whether the bound falls to the cutoff, however the rest of the station is filled."""
    refill, sums, tools = guide.refill, beam.open.plans.sums[depth], 0
    for bit in range(refill.tools.shape[1]):
        tool = refill.tools[zone, bit]
        tools |= (tool != NONE and beam.open.loads.tool_users[0, tool] > 0) << bit
    moves = beam.open.moves
    room = graph.capacity if len(refill.size) else moves[depth, ROOM]
    for index in range(depth if len(refill.size) else 0):
        room -= refill.size[moves[index, TASK], moves[index, ACTION]]
    most = refill.most[zone, tools, max(0, room) // refill.unit]
    return bool(sums[BOUND] - (sums[SPARE] - most) <= beam.record[CUTOFF])


@kernel
def _note_tasks_to_try_first(guide: Guide, station: OpenStation, depth: int) -> None:
    first = station.tried_first[depth]
    for word in range(len(first)):
        first[word] = -1
    for tool in range(len(guide.tried_last)):
        for word in range(0 if station.loads.tool_users[0, tool] else len(first)):
            first[word] &= ~guide.tried_last[tool, word]


@kernel
def _charge_displacement(guide: Guide, beam: Beam, depth: int) -> None:
    sums, displaced = beam.open.plans.sums[depth], beam.pruning.scoring.displaced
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
def _is_maximal(graph: Graph, beam: Beam, depth: int, zone: int) -> bool:
    """The maximal load rule: a load is skipped if a ready task could join it at no harm to any later station."""
    if beam.cursor[STATION] < beam.pruning.maximal_from:
        return True
    room, sets = beam.open.moves[depth, ROOM], beam.open.plans.sets
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for index in range(len(fitting)):
        word = sets[depth, READY, index] & fitting[index]
        while word:
            task = bits.lowest(index, word)
            if (
                beam.pruning.maximal_time[task] <= room
                and _may_join(graph, beam, depth, task)
                and station_load.takes_with_any_action(graph, beam.open.loads, 0, task, beam.cursor[WORKERS])
            ):
                return False
            word &= word - 1
    return True


@kernel
def _strands_a_required_task(graph: Graph, beam: Beam, depth: int) -> bool:
    """Whether closing the station here would leave one with no later station to go to."""
    rules, station, sets = graph.rules, beam.cursor[STATION], beam.open.plans.sets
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
    plans = beam.open.plans
    if plans.tallies[depth, OWED] == 0:
        _end_plan_here(beam, depth)
    _keep_if_promising(beam, depth)


@kernel
def pass_through(beam: Beam, parent: int) -> None:
    """Takes a plan that is ahead on to the next layer."""
    plans = beam.open.plans
    copy_plan(beam.parents, parent, plans, 0)
    plans.tallies[0, PARENT], plans.sums[0, SPARE] = parent, 0
    plans.tallies[0, AHEAD] -= 1
    _keep_if_promising(beam, 0)


@kernel
def _keep_if_promising(beam: Beam, depth: int) -> None:
    plans = beam.open.plans
    bound = plans.sums[depth, BOUND]
    if bound - plans.sums[depth, SPARE] <= beam.record[CUTOFF]:
        return
    if is_full(beam.children):
        beam.cursor[HAS_DROPPED] = True
        if plans.sums[depth, RANK] <= lowest_rank(beam.children):
            return
    plans.sums[depth, BOUND] -= plans.sums[depth, SPARE]
    entry = admit(beam.children, plans, depth)
    if entry != NONE:
        _write_actions(beam.open, depth, beam.children.plans.sets[entry])
    plans.sums[depth, BOUND] = bound


@kernel
def _end_plan_here(beam: Beam, depth: int) -> None:
    pruning, record = beam.pruning, beam.record
    deficit, value = evaluate(pruning.scoring, beam.open.plans.sums[depth], SCORED)
    if deficit < record[DEFICIT] or (deficit == record[DEFICIT] and value > record[VALUE]):
        record[DEFICIT], record[VALUE], beam.cursor[HAS_ENDING] = deficit, value, True
        if deficit == 0:
            record[CUTOFF] = max(record[CUTOFF], value + pruning.least_gain)
        copy_plan(beam.open.plans, depth, beam.ending, 0)
        _write_actions(beam.open, depth, beam.ending.sets[0])
        copy_plan(beam.open.plans, 0, beam.ending, 1)


@kernel
def _write_actions(station: OpenStation, depth: int, sets: Ints) -> None:
    """Writes the load's actions into a plan's sets. Few loads are kept, so this waits until one is."""
    for bit in range(len(sets) - ACTION_BITS):
        for index in range(depth):
            bits.put(sets[ACTION_BITS + bit], station.moves[index, TASK], station.moves[index, ACTION] >> bit & 1)
