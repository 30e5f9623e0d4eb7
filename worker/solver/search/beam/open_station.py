"""What every dive does with the station that it fills: open it, add a step, and close it."""

from worker.solver.problem.arrays import HAZARDOUS, LEFT_IN, Ints
from worker.solver.search import bits
from worker.solver.search.beam.exposure import charge_the_position, charge_the_step, is_overexposed
from worker.solver.search.beam.layer import (
    AHEAD,
    BOUND,
    DONE,
    HASH,
    HAZARDOUS_WORKERS,
    HISTORY,
    NEXT_POSITION,
    OWED,
    PARENT,
    RANK,
    READY,
    SCORED,
    SPARE,
    PartialPlans,
    add_sums,
    admit,
    copy_plan,
    copy_state,
    is_full,
    lowest_rank,
)
from worker.solver.search.beam.state import (
    ACTION,
    ACTION_UNIT,
    CUTOFF,
    DEFICIT,
    ENDING_HISTORY,
    HALF,
    HALF_UNIT,
    HAS_DROPPED,
    HAS_ENDING,
    POSITION,
    TASK,
    TASK_UNIT,
    VALUE,
    WORKERS,
    Beam,
    Guide,
)
from worker.solver.search.bits import NONE
from worker.solver.search.graph import Graph, is_ready, remove_rivals
from worker.solver.search.jit import kernel
from worker.solver.search.links import Links
from worker.solver.search.rules import placement_rule
from worker.solver.search.scoring import counts_exposure, evaluate, is_displaced


@kernel
def _position_of(plan: tuple[Ints, int, int], task: int) -> int:
    """`plan` is the open station's sets, depth and position. Every earlier position gets one number, not its own."""
    sets, depth, position = plan
    if bits.has(sets[0, DONE], task):
        return position + 1
    return position if bits.has(sets[depth, DONE], task) else LEFT_IN


_may_stand = placement_rule(_position_of)


@kernel
def may_join(graph: Graph, beam: Beam, depth: int, task: int) -> bool:
    position = beam.cursor[POSITION]
    return _may_stand(graph.rules, (beam.open.plans.sets, depth, position), task, position)


@kernel
def start_from(guide: Guide, beam: Beam, parent: int, zone: int) -> None:
    """Pays for the new position and its workers."""
    plans, workers = beam.open.plans, beam.cursor[WORKERS]
    copy_plan(beam.parents, parent, plans, 0)
    plans.tallies[0, PARENT], plans.sums[0, SPARE] = parent, 0
    plans.tallies[0, AHEAD] = workers - 1
    plans.tallies[0, NEXT_POSITION] += beam.pruning.counts_positions
    plans.tallies[0, HAZARDOUS_WORKERS] += workers if zone == HAZARDOUS and guide.most_hazardous != NONE else 0
    add_sums(plans.sums[0], guide.opening[zone, workers - 1], plans.sums[0])
    if counts_exposure(beam.pruning.scoring):
        charge_the_position(guide, beam)


@kernel
def add_step(graph: Graph, guide: Guide, plans: PartialPlans, depth: int, task: int, action: int) -> None:
    """Makes the next depth's plan. The step's load, and the tasks that it unlocks, are for the caller."""
    copy_state(plans, depth, plans, depth + 1)
    bits.add(plans.sets[depth + 1, DONE], task)
    bits.remove(plans.sets[depth + 1, READY], task)
    add_sums(plans.sums[depth], guide.step[task, action], plans.sums[depth + 1])
    plans.tallies[depth + 1, HASH] ^= graph.hash_key[task]
    plans.tallies[depth + 1, OWED] += graph.owed_change[task]


@kernel
def update_ready(graph: Graph, task: int, entered: Ints, done: Ints, ready: Ints, untried: Ints) -> None:
    """For a task that has just been done."""
    if graph.routes.applies[task]:
        remove_rivals(graph.routes, task, ready, untried)
    _unlock(graph, graph.before_all, task, entered, done, ready, untried)
    _unlock(graph, graph.before_any, task, entered, done, ready, untried)


@kernel
def _unlock(graph: Graph, followers: Links, task: int, entered: Ints, done: Ints, ready: Ints, untried: Ints) -> None:
    for link in range(followers.start[task], followers.start[task + 1]):
        later = followers.others[link]
        if not bits.has(done, later) and not bits.has(ready, later) and is_ready(graph, later, entered, done):
            bits.add(ready, later)
            bits.add(untried, later)


@kernel
def charge_the_place(graph: Graph, guide: Guide, beam: Beam, depth: int) -> None:
    """Adds what depends on where it stands, for the step that led to this depth."""
    move, scoring = beam.open.moves[depth - 1], beam.pruning.scoring
    if counts_exposure(scoring):
        charge_the_step(guide, beam, depth, graph.exits.is_open and move[HALF] == 1)
    if is_displaced(scoring, move[TASK], move[ACTION], 2 * beam.cursor[POSITION] + move[HALF]):
        sums = beam.open.plans.sums[depth]
        sums[RANK] += guide.displaced_rank
        for which in range(len(scoring.displaced)):
            sums[SCORED + which] += scoring.displaced[which]


@kernel
def _strands_a_required_task(graph: Graph, beam: Beam, depth: int) -> bool:
    """Whether closing the station here would leave one with no later station to go to."""
    rules, position, sets = graph.rules, beam.cursor[POSITION], beam.open.plans.sets
    if not len(rules.due.others) + len(rules.bound_to_group):
        return False
    for link in range(rules.due.start[position], rules.due.start[position + 1]):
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
def close_station(graph: Graph, beam: Beam, depth: int) -> None:
    if _strands_a_required_task(graph, beam, depth):
        return
    plans = beam.open.plans
    if plans.tallies[depth, OWED] == 0:
        _end_plan_here(beam, depth)
    if not (counts_exposure(beam.pruning.scoring) and is_overexposed(graph, beam, depth)):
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
        _note_steps(beam, depth, entry)
    plans.sums[depth, BOUND] = bound


@kernel
def _end_plan_here(beam: Beam, depth: int) -> None:
    pruning, record = beam.pruning, beam.record
    deficit, value = evaluate(pruning.scoring, beam.open.plans.sums[depth], SCORED)
    if deficit < record[DEFICIT] or (deficit == record[DEFICIT] and value > record[VALUE]):
        record[DEFICIT], record[VALUE], beam.cursor[HAS_ENDING] = deficit, value, True
        if deficit == 0:
            record[CUTOFF] = max(record[CUTOFF], value + pruning.least_gain)
        _note_steps(beam, depth, len(beam.last_steps) - 1)
        beam.cursor[ENDING_HISTORY] = beam.open.plans.tallies[0, HISTORY]


@kernel
def _note_steps(beam: Beam, depth: int, row: int) -> None:
    """Where changeovers take time, they are noted in the station's order."""
    orders = beam.open.orders
    for index in range(depth):
        move, turn = beam.open.moves[index], index
        if len(orders.tasks):
            turn = 0
            while orders.tasks[depth, turn] != move[TASK]:
                turn += 1
        beam.last_steps[row, turn] = TASK_UNIT * move[TASK] + ACTION_UNIT * move[ACTION] + HALF_UNIT * move[HALF]
    beam.last_steps[row, depth] = NONE
