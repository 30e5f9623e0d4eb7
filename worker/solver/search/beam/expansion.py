"""Grows a partial plan by one station, in each promising way, with a depth-first search over the station's loads."""

from worker.solver.search import bits, chance, station_load
from worker.solver.search.beam.changeovers import (
    charge_the_changeovers,
    leaves_room_for,
    order_fits,
    order_for_closing,
    order_the_new_step,
)
from worker.solver.search.beam.layer import (
    BOUND,
    DONE,
    OWED,
    READY,
    SPARE,
)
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
    AISLE,
    CUTOFF,
    FAMILIES,
    HALF,
    POSITION,
    ROOM,
    TASK,
    TRIED,
    WORK,
    WORKERS,
    Beam,
    Guide,
    OpenStation,
)
from worker.solver.search.bits import NONE
from worker.solver.search.exits import pass_needs_back
from worker.solver.search.graph import Graph, has_changeovers, is_ready
from worker.solver.search.jit import kernel, usually


@kernel
def dive(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int, steps: int, skip_chance: int) -> bool:
    """Returns whether it met every load. It passes over tasks at random, `skip_chance` times in 256."""
    station, depth, last_step = beam.open, 0, beam.cursor[WORK] + steps
    _open_station(graph, guide, beam, parent, zone)
    has_filled_one, workers, aisle = False, beam.cursor[WORKERS], beam.cursor[AISLE]
    while True:
        if not _next_move(graph, guide, station, depth):
            if depth == 0:
                return not skip_chance
            depth, has_filled_one = depth - 1, True
            _unplace(graph, guide, beam, depth, zone, workers)
            continue
        task, action = station.moves[depth, TASK], station.moves[depth, ACTION]
        beam.cursor[WORK] += 1
        if beam.cursor[WORK] > last_step and has_filled_one:
            return False
        if not _fits(graph, station, depth, task, action, workers) or (
            skip_chance and chance.below(beam.random_state, 256) < skip_chance
        ):
            continue
        if not may_join(graph, beam, depth, task):
            continue
        if station.plans.sums[depth, BOUND] + guide.step[task, action, BOUND] <= beam.record[CUTOFF]:
            continue
        _place(graph, guide, beam, depth, zone, aisle, workers)
        if has_changeovers(graph) and not station_load.fits(graph, station.loads, 0, workers):
            _unplace(graph, guide, beam, depth, zone, workers)
            continue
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
    if len(guide.tried_last):
        _note_tasks_to_try_first(graph, guide, station, depth)
    charge_the_place(graph, guide, beam, depth)
    if has_changeovers(graph):
        sums = station.plans.sums[depth]
        if sums[BOUND] - sums[SPARE] <= beam.record[CUTOFF] or not order_for_closing(graph, beam, depth):
            return
    if workers > 1 and _fits_in_its_order(graph, station, depth, workers - 1):
        return  # the dive with fewer workers meets this load
    if _is_maximal(graph, beam, depth, zone):
        close_station(graph, beam, depth)


@kernel
def _fits_in_its_order(graph: Graph, station: OpenStation, depth: int, workers: int) -> bool:
    if graph.setups.take_time:
        return order_fits(graph, station, depth, workers)
    return station_load.fits(graph, station.loads, 0, workers)


@kernel
def _open_station(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int) -> None:
    station, plans, workers = beam.open, beam.open.plans, beam.cursor[WORKERS]
    start_from(guide, beam, parent, zone)
    station_load.clear(station.loads, 0)
    fitting = graph.fitting[zone, beam.cursor[AISLE], workers * graph.capacity >> graph.room_shift]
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
def _place(graph: Graph, guide: Guide, beam: Beam, depth: int, zone: int, aisle: int, workers: int) -> None:
    """A task tried at one depth is not tried again below it, so each load is met once."""
    station = beam.open
    task, action, plans = station.moves[depth, TASK], station.moves[depth, ACTION], station.plans
    add_step(graph, guide, plans, depth, task, action)
    done, ready, untried = plans.sets[depth + 1, DONE], plans.sets[depth + 1, READY], station.untried[depth + 1]
    bits.copy(station.untried[depth], untried)
    if usually(not graph.exits.is_open):
        station.moves[depth, HALF] = aisle & (graph.sides - 1)
        update_ready(graph, task, done, done, ready, untried)
    else:
        _place_on_a_leg(graph, station, depth, task)
    if has_changeovers(graph):
        order_the_new_step(graph, station, depth, beam.pruning.is_exact)
    station_load.take(graph, station.loads, 0, task, action, workers, guide.tool[zone], plans.sums[depth + 1])
    room = max(0, station_load.room(graph, station.loads, 0, workers) - guide.held_back)
    fitting = graph.fitting[zone, aisle, room >> graph.room_shift]
    for word in range(len(untried)):
        untried[word] &= fitting[word]
    station.moves[depth + 1, ROOM], station.moves[depth + 1, TRIED] = room, graph.time.shape[1]


@kernel
def _place_on_a_leg(graph: Graph, station: OpenStation, depth: int, task: int) -> None:
    """It takes the entry leg if it can, since that rules nothing out."""
    plans, untried = station.plans, station.untried[depth + 1]
    entered, done, ready = plans.entered[depth + 1], plans.sets[depth + 1, DONE], plans.sets[depth + 1, READY]
    station.moves[depth, HALF] = not is_ready(graph, task, entered, plans.sets[depth, DONE])
    if not station.moves[depth, HALF]:
        bits.add(entered, task)
        update_ready(graph, task, entered, done, ready, untried)
    plans.tallies[depth + 1, OWED] += pass_needs_back(graph.exits, task, done, entered, ready, untried)


@kernel
def _unplace(graph: Graph, guide: Guide, beam: Beam, depth: int, zone: int, workers: int) -> None:
    station = beam.open
    if has_changeovers(graph):
        charge_the_changeovers(graph, station, depth, beam.pruning.is_exact)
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
    if refill.first_family[zone] != NONE:  # the table charges the changeovers itself
        tools |= moves[depth, FAMILIES] << refill.first_family[zone]
        room += 0 if len(refill.size) else graph.setups.least_whole[moves[depth, FAMILIES]]
    for index in range(depth if len(refill.size) else 0):
        room -= refill.size[moves[index, TASK], moves[index, ACTION]]
    most = refill.most[zone, tools, max(0, room) // refill.unit]
    return bool(sums[BOUND] - (sums[SPARE] - most) <= beam.record[CUTOFF])


@kernel
def _note_tasks_to_try_first(graph: Graph, guide: Guide, station: OpenStation, depth: int) -> None:
    first = station.tried_first[depth]
    for word in range(len(first)):
        first[word] = -1
    for row in range(len(guide.tried_last)):
        if row >= len(graph.tool_time):
            is_there = station.moves[depth, FAMILIES] >> row - len(graph.tool_time) & 1
        else:
            is_there = station.loads.tool_users[0, row] if station_load.has_tools(graph) else 1
        for word in range(0 if is_there else len(first)):
            first[word] &= ~guide.tried_last[row, word]


@kernel
def _is_maximal(graph: Graph, beam: Beam, depth: int, zone: int) -> bool:
    """The maximal load rule: a load is skipped if a ready task could join it at no harm to any later station."""
    if beam.cursor[POSITION] < beam.pruning.maximal_from:
        return True
    room, sets = beam.open.moves[depth, ROOM], beam.open.plans.sets
    fitting = graph.fitting[zone, beam.cursor[AISLE], room >> graph.room_shift]
    for index in range(len(fitting)):
        word = sets[depth, READY, index] & fitting[index]
        while word:
            task = bits.lowest(index, word)
            if (
                beam.pruning.maximal_time[task] <= room
                and may_join(graph, beam, depth, task)
                and station_load.takes_with_any_action(graph, beam.open.loads, 0, task, beam.cursor[WORKERS])
                and (not has_changeovers(graph) or leaves_room_for(graph, beam, depth, task))
            ):
                return False
            word &= word - 1
    return True
