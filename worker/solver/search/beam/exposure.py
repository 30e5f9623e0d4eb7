"""The exposure of a partial plan.

Each position is charged for all the urgency that is still in the product when it opens. A step on the entry leg then
takes its own share back. So a partial plan's sum is its exposure if it ends there.
"""

from worker.solver.problem.arrays import NEVER, Ints
from worker.solver.search import bits
from worker.solver.search.beam.layer import DONE, RANK, SCORED
from worker.solver.search.beam.state import CUTOFF, POSITION, TASK, Beam, Guide
from worker.solver.search.graph import Graph
from worker.solver.search.jit import kernel, rare_kernel
from worker.solver.search.scoring import Exposure


@kernel
def charge_the_position(guide: Guide, beam: Beam) -> None:
    exposure, plans = beam.pruning.scoring.exposure, beam.open.plans
    waiting = exposure.elsewhere
    for task in exposure.urgent:
        if not bits.has(plans.sets[0, DONE], task):
            waiting += exposure.if_left_in[task]
        elif plans.entered.shape[1] and not bits.has(plans.entered[0], task):
            waiting += exposure.urgency[task]
    _charge(guide, beam, 0, waiting)


@kernel
def charge_the_step(guide: Guide, beam: Beam, depth: int, is_exit: bool) -> None:
    """The step that led to this depth has been charged as left in at every position so far."""
    exposure, task, passed = beam.pruning.scoring.exposure, beam.open.moves[depth - 1, TASK], beam.cursor[POSITION]
    owed = exposure.urgency[task] * (passed + 1 if is_exit else passed)
    _charge(guide, beam, depth, owed - exposure.if_left_in[task] * (passed + 1))


@kernel
def _charge(guide: Guide, beam: Beam, depth: int, amount: float) -> None:
    sums, exposed = beam.open.plans.sums[depth], beam.pruning.scoring.exposure.weight
    sums[RANK] += guide.exposed_rank * amount
    for which in range(len(exposed)):
        sums[SCORED + which] += exposed[which] * amount


@kernel
def is_overexposed(graph: Graph, beam: Beam, depth: int) -> bool:
    """Whether every longer plan misses a floor on the exposure, or the cutoff if that is the objective."""
    scoring, sums = beam.pruning.scoring, beam.open.plans.sums[depth]
    score = scoring.exposure.score
    if score == bits.NONE or not beam.pruning.is_exact:
        return False
    done, room = beam.open.plans.sets[depth, DONE], max(1, graph.capacity * graph.max_workers * graph.sides)
    allowed = sums[SCORED + scoring.first_sum[score]] - (scoring.floor[score] if score else beam.record[CUTOFF])
    return bool(allowed < 0 or allowed < _least_to_come(graph.time, graph.zone, room, scoring.exposure, done))


@rare_kernel
def _least_to_come(time: Ints, zone: Ints, room: int, exposure: Exposure, done: Ints) -> float:
    """A task waits until the work that it needs is done, or else stays in while the required work is."""
    length = max(1, _positions_for(time, zone, room, exposure.needs[len(exposure.urgent)], done))
    least = exposure.elsewhere * length
    for index in range(len(exposure.urgent)):
        task = exposure.urgent[index]
        if exposure.if_left_in[task] and not bits.has(done, task):
            passed = _positions_for(time, zone, room, exposure.needs[index], done) - 1
            least += exposure.if_left_in[task] * min(length, passed)
    return float(least)


@kernel
def _positions_for(time: Ints, zone: Ints, room: int, tasks: Ints, done: Ints) -> int:
    """The fewest for those of the tasks that are not done."""
    clean, hazardous = bits.NONE, bits.NONE
    for index in range(len(done)):
        word = tasks[index] & ~done[index]
        while word:
            task, quickest = bits.lowest(index, word), NEVER
            for action in range(time.shape[1]):
                quickest = min(quickest, time[task, action])
            if zone[task]:
                hazardous = max(0, hazardous) + quickest
            else:
                clean = max(0, clean) + quickest
            word &= word - 1
    return _positions_of(clean, room) + _positions_of(hazardous, room)


@kernel
def _positions_of(work: int, room: int) -> int:
    return 0 if work == bits.NONE else max(1, -(-work // room))
