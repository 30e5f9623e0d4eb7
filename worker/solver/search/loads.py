"""Grows a line by one station, in each promising way: a depth-first walk over its loads."""

from worker.solver.search import bits
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph, clashes, is_ready
from worker.solver.search.jit import kernel
from worker.solver.search.layer import (
    BOUND,
    DESTROYED,
    DONE,
    HASH,
    MASS,
    PARENT,
    PROFIT,
    RANK,
    READY,
    REQUIRED_LEFT,
    SUM_COUNT,
    admit,
    copy_line,
    is_full,
    lowest_rank,
)
from worker.solver.search.state import (
    ACTION,
    DEFICIT,
    HAS_ENDING,
    IS_SECOND_TRY,
    RANDOM,
    ROOM,
    STATIONS,
    TASK,
    VALUE,
    WORK,
    Beam,
    Guide,
    Load,
)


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
        if graph.time[task, action] > load.moves[depth, ROOM] or (skip_chance and _random(beam) < skip_chance):
            continue
        if clashes(graph, task, load.lines.sets[depth, DONE], load.lines.sets[0, DONE]):
            continue
        if _is_hopeless(beam, load.lines.sums[depth, BOUND] + guide.step[task, action, BOUND]):
            continue
        _place(graph, guide, load, depth, zone)
        depth += 1
        if not _has_room_to_spare(graph, guide, load, depth, zone):
            _close_station(guide, beam, depth, zone)
    return not skip_chance


@kernel
def _random(beam: Beam) -> int:
    beam.cursor[RANDOM] = beam.cursor[RANDOM] * 6364136223846793005 + 1442695040888963407
    return int(beam.cursor[RANDOM] >> 40 & 255)


@kernel
def _is_hopeless(beam: Beam, bound: float) -> bool:
    return bool(beam.record[DEFICIT] == 0 and bound <= beam.record[VALUE])


@kernel
def _open_station(graph: Graph, guide: Guide, beam: Beam, parent: int, zone: int) -> None:
    load = beam.load
    copy_line(beam.parents, parent, load.lines, 0)
    load.lines.tallies[0, PARENT] = parent
    for which in range(SUM_COUNT):
        load.lines.sums[0, which] += guide.opening[zone, which]
    fitting = graph.fitting[zone, graph.capacity >> graph.room_shift]
    for word in range(len(fitting)):
        load.untried[0, word] = load.lines.sets[0, READY, word] & fitting[word]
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
    task, action, lines = load.moves[depth, TASK], load.moves[depth, ACTION], load.lines
    copy_line(lines, depth, lines, depth + 1)
    done, ready, untried = lines.sets[depth + 1, DONE], lines.sets[depth + 1, READY], load.untried[depth + 1]
    bits.add(done, task)
    bits.remove(ready, task)
    if action:
        bits.add(lines.sets[depth + 1, DESTROYED], task)
    for which in range(SUM_COUNT):
        lines.sums[depth + 1, which] += guide.step[task, action, which]
    lines.tallies[depth + 1, HASH] ^= graph.hash_key[task]
    lines.tallies[depth + 1, REQUIRED_LEFT] -= graph.required[task]

    bits.copy(load.untried[depth], untried)
    for link in range(graph.unlocks.start[task], graph.unlocks.start[task + 1]):
        later = graph.unlocks.others[link]
        if not bits.has(done, later) and not bits.has(ready, later) and is_ready(graph, later, done):
            bits.add(ready, later)
            bits.add(untried, later)
    room = load.moves[depth, ROOM] - graph.time[task, action]
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for word in range(len(untried)):
        untried[word] &= fitting[word]
    load.moves[depth + 1, ROOM], load.moves[depth + 1, IS_SECOND_TRY] = room, True


@kernel
def _has_room_to_spare(graph: Graph, guide: Guide, load: Load, depth: int, zone: int) -> bool:
    """Whether a ready task could join the load at no harm, whatever the rest of the line does."""
    room, sets = load.moves[depth, ROOM], load.lines.sets
    fitting = graph.fitting[zone, room >> graph.room_shift]
    for index in range(len(fitting)):
        word = sets[depth, READY, index] & fitting[index]
        while word:
            task = bits.lowest(index, word)
            if guide.sure_time[task] <= room and not clashes(graph, task, sets[depth, DONE], sets[0, DONE]):
                return True
            word &= word - 1
    return False


@kernel
def _close_station(guide: Guide, beam: Beam, depth: int, zone: int) -> None:
    lines, room = beam.load.lines, beam.load.moves[depth, ROOM]
    if lines.tallies[depth, REQUIRED_LEFT] == 0:
        _end_line_here(guide, beam, depth)
    rank, bound = lines.sums[depth, RANK], lines.sums[depth, BOUND]
    closed_rank, closed_bound = rank + room * guide.idle[zone, RANK], bound + room * guide.idle[zone, BOUND]
    if _is_hopeless(beam, closed_bound) or (is_full(beam.children) and closed_rank <= lowest_rank(beam.children)):
        return
    lines.sums[depth, RANK], lines.sums[depth, BOUND] = closed_rank, closed_bound
    admit(beam.children, lines, depth)
    lines.sums[depth, RANK], lines.sums[depth, BOUND] = rank, bound


@kernel
def _end_line_here(guide: Guide, beam: Beam, depth: int) -> None:
    """Keeps the line if it is the nearest to the floors so far, or as near and worth more."""
    sums = beam.load.lines.sums[depth]
    deficit, value = 0.0, guide.objective_per_station * (beam.cursor[STATIONS] + 1)
    for which in (PROFIT, MASS):
        deficit += max(0.0, guide.floor[which] - sums[which])
        value += guide.objective[which] * sums[which]
    if deficit < beam.record[DEFICIT] or (deficit == beam.record[DEFICIT] and value > beam.record[VALUE]):
        beam.record[DEFICIT], beam.record[VALUE], beam.cursor[HAS_ENDING] = deficit, value, True
        copy_line(beam.load.lines, depth, beam.ending, 0)
        copy_line(beam.load.lines, 0, beam.ending, 1)
