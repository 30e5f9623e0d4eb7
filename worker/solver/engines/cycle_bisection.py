"""An aim on the cycle time itself: bisection over subproblems, each of which asks for any plan at one cycle time."""

import math
from collections.abc import Callable

from schemas.inputs.metric import Metric
from worker.solver.aims.aim import Aim, stricter
from worker.solver.pool.plan_pool import PlanPool
from worker.solver.runtime.deadline import Deadline


def shorten_cycle_time(
    pool: PlanPool, aim: Aim, improve: Callable[[Aim, Deadline], object], seconds: float, deadline: Deadline
) -> None:
    """A trial first gets `seconds`. Only a refuted one is a proof, so the others are tried again for longer."""
    tick, low, trials = pool.problem.instance.tick, _least_worth_trying(pool, aim), 0
    while not pool.is_answered(aim) and not deadline.passed:
        best = pool.best_for(aim)
        high = int(best.metrics[Metric.CYCLE_TIME] / tick) - 1 if best else pool.problem.capacity(aim.keep)
        if low > high:
            low, seconds = min(high, _least_worth_trying(pool, aim)), 2 * seconds
        if not trials and aim.enough:
            trial = low
        elif high > 2 * low > 0:
            trial = math.isqrt(low * high)
        else:  # every third trial is just under the best plan's, since refuting that one ends the stage
            trial = high if trials % 3 == 2 else (low + high) // 2
        trials += 1
        reaching = pool.reaching(stricter(aim.keep, {Metric.CYCLE_TIME: trial * tick}))
        improve(reaching, deadline.within(seconds))
        if not pool.best_for(reaching):
            low = trial + 1
        if pool.is_refuted(reaching):
            pool.prove(aim, (trial + 1) * tick)
            if not best and trial == high:
                pool.refute(aim)


def _least_worth_trying(pool: PlanPool, aim: Aim) -> int:
    """In ticks."""
    return int(max(aim.enough or 0, pool.bound(aim) or 0) / pool.problem.instance.tick)
