"""`analysis: frontier`: the non-dominated plans over the goals' metrics.

It finds each metric's best, then aims at the widest holes between the plans it has, and then, if
proofs come easily, goes through every box where a plan could still lie.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from schemas.common.limits import MAX_RESULT_STEPS
from schemas.inputs.goals import tiers_of
from schemas.inputs.metric import Metric
from schemas.inputs.request import Request
from schemas.results.evaluated_plan import GoalOutcome
from schemas.results.result import Range, Result, Status
from worker.solver.aims.aim import Aim, Criterion, Levels
from worker.solver.aims.stages import tie_breaks
from worker.solver.analyses.archive import Archive
from worker.solver.analyses.base import BaseAnalysis
from worker.solver.analyses.boxes import Box, Boxes
from worker.solver.analyses.holes import Holes
from worker.solver.analyses.ranking import Ranking
from worker.solver.analyses.schedule import work_through_stages
from worker.solver.engines.base import BaseEngine
from worker.solver.methods.portfolio import FEW_TASKS
from worker.solver.pool.plan_pool import CheckedPlan, PlanPool
from worker.solver.runtime.deadline import Deadline

_STAGES = ("each metric's best", "spreading the plans", "improving the plans", "tie-breaks")
_SPREAD_PLANS, _MOST_PLANS = 40, 5_000
_TARGETS_SHARE, _EXTREMES_SHARE, _SPREAD_SHARE = 0.35, 0.25, 0.5
# What is maximised while the others are held: the more values a metric takes, the fewer boxes it needs.
_LEADS = (
    Metric.PROFIT,
    Metric.RECYCLED,
    Metric.REUSED,
    Metric.OPERATING_COST,
    Metric.EXPOSURE,
    Metric.MOVES,
    Metric.TOOLS,
    Metric.WORKERS,
    Metric.STATIONS,
    Metric.POSITIONS,
)


class Frontier(BaseAnalysis):
    def __init__(self, request: Request, pool: PlanPool) -> None:
        super().__init__(request, pool)
        self._metrics = request.goal_metrics
        self._lead = next((metric for metric in _LEADS if metric in self._metrics), self._metrics[0])
        self._ties = [metric for metric in tie_breaks(request) if metric not in self._metrics]
        self._most_plans = min(_MOST_PLANS, MAX_RESULT_STEPS // pool.problem.size)
        self._archive = Archive(self._metrics, self._ties, self._most_plans)
        self._boxes = Boxes(self._metrics, pool.coefficients)
        self._best_proven: set[Metric] = set()
        self._is_complete = self._is_efficient = False
        pool.collectors.append(self._archive)
        self._ranking = Ranking(request, pool, tiers_of(request.goals)) if request.goals else None

    # Searching

    def resume(self, found: CheckedPlan) -> None:
        self._archive.mark_sought(found)

    def work(self, engine: BaseEngine, deadline: Deadline) -> None:
        def stage(number: int) -> None:
            self.pool.begin(_STAGES[number - 1], number, len(_STAGES))

        pool, is_large = self.pool, self.pool.problem.size > FEW_TASKS
        for found in pool.baselines:
            self._archive.mark_sought(found)
        self._meet_the_targets(engine, deadline.share(_TARGETS_SHARE))
        stage(1)
        engine.expect_turns(2 * len(self._metrics))
        seconds = max(_SPREAD_SHARE * deadline.remaining / _SPREAD_PLANS, engine.shortest_turn)
        self._find_extremes(engine, deadline)
        engine.expect_turns(_SPREAD_PLANS)
        if is_large and len(self._metrics) > 1:
            stage(2)
            if not self._spread(engine, seconds, deadline):
                stage(3)
                self._improve(engine, deadline)
        if is_large and pool.options.gap:  # the boxes would fill in plans that are no better than the gap allows
            return
        stage(3)
        if self._close_boxes(engine, seconds, deadline) and len(self._archive.plans) <= self._most_plans:
            self._is_complete, self._best_proven = True, set(self._metrics)
            self._meet_the_targets(engine, deadline.share(0.5))
            stage(4)
            self._is_efficient = self._break_ties(engine, deadline)

    def _meet_the_targets(self, engine: BaseEngine, deadline: Deadline) -> None:
        if self._ranking:
            work_through_stages([self._ranking], engine, deadline)
            self.pool.proofs.keep()

    def _seek(self, engine: BaseEngine, aim: Aim, deadline: Deadline) -> bool:
        """Returns whether the answer is proven."""
        if not deadline.passed:
            engine.improve(aim, deadline)
        best = self.pool.best_for(aim)
        if best:
            self._archive.mark_sought(best)
        return self.pool.is_settled(aim, aim.metric.of(best.metrics)) if best else self.pool.is_refuted(aim)

    def _find_extremes(self, engine: BaseEngine, deadline: Deadline) -> None:
        """Each metric's best value, and the best that the leading metric can do there."""
        seconds = deadline.remaining * (_EXTREMES_SHARE / len(self._metrics) if len(self._metrics) > 1 else 1)
        for metric in sorted(self._metrics, key=lambda each: each is not self._lead):
            if self._seek(engine, Aim(metric), deadline.within(seconds)):
                self._best_proven.add(metric)
            if metric is not self._lead and (best := self.pool.best_for(Aim(metric))):
                self._seek(engine, Aim(self._lead, {metric: best.metrics[metric]}), deadline.within(seconds / 2))

    def _spread(self, engine: BaseEngine, seconds: float, deadline: Deadline) -> bool:
        """Returns whether most of its answers were proven."""
        holes, proofs = Holes(self._archive, self._lead, engine.rng), list[bool]()
        while len(proofs) < _SPREAD_PLANS and not deadline.passed:
            aim = holes.widest(self._archive.spread(2 * _SPREAD_PLANS))
            proofs.append(self._seek(engine, aim, deadline.within(seconds)))
        return 4 * sum(proofs) >= 3 * len(proofs)

    def _held_at(self, found: CheckedPlan) -> Levels:
        return {metric: found.metrics[metric] for metric in self._metrics if metric is not self._lead}

    def _improve(self, engine: BaseEngine, deadline: Deadline) -> None:
        """Gives the rest of the time to the plans that will be shown, until all of them are proven."""
        while not deadline.passed:
            aims = [Aim(self._lead, self._held_at(found)) for found in self._archive.spread(_SPREAD_PLANS)]
            more_time_helps = False
            for left, aim in zip(range(len(aims), 0, -1), aims, strict=True):
                if not self.pool.is_answered(aim) and not deadline.passed:
                    turn = deadline.within(max(deadline.remaining / left, engine.shortest_turn))
                    more_time_helps |= engine.improve(aim, turn) and not self.pool.is_answered(aim)
            if not more_time_helps:
                return

    def _close_boxes(self, engine: BaseEngine, seconds: float, deadline: Deadline) -> bool:
        """Returns whether every box was closed by a proof."""
        boxes, is_proven = self._boxes, True
        while boxes and not deadline.passed and len(self._archive.plans) <= self._most_plans:
            box = boxes.take()
            if boxes.is_known_empty(box):
                continue
            inside = np.flatnonzero((self._archive.points > box.beyond).all(axis=1) & self._archive.is_sought)
            if len(inside):
                leads = self._archive.points[inside, self._metrics.index(self._lead)]
                boxes.split(box, self._archive.plans[inside[leads.argmax()]])
            else:
                is_proven &= self._search_box(engine, box, deadline.within(seconds * 2**box.visits))
        return is_proven and not boxes

    def _search_box(self, engine: BaseEngine, box: Box, deadline: Deadline) -> bool:
        """Returns False if it has to be given up."""
        pool, boxes, aim = self.pool, self._boxes, Aim(self._lead, box.corner)
        pool.proofs.forget()  # the boxes remember them, and are quicker to search
        more_time_helps = engine.improve(aim, deadline)
        if best := pool.best_for(aim):
            self._archive.mark_sought(best)
            if pool.is_settled(aim, best.metrics[self._lead]):
                boxes.close(boxes.beating(box, best, self._lead))
            boxes.split(box, best)
        elif pool.is_refuted(aim):
            boxes.close(box)
        elif more_time_helps:
            boxes.put(replace(box, visits=box.visits + 1))
        return bool(best) or pool.is_refuted(aim) or more_time_helps

    def _break_ties(self, engine: BaseEngine, deadline: Deadline) -> bool:
        """Of the plans that reach each point, finds the best on the other metrics. Returns whether that is proven."""
        plans, is_proven = list(self._archive.plans), True
        for left, found in zip(range(len(plans), 0, -1), plans, strict=True):
            keep: dict[Criterion, Fraction] = {metric: found.metrics[metric] for metric in self._metrics}
            self.pool.proofs.forget()
            for metric in self._ties:
                aim = Aim(metric, dict(keep))
                turn = deadline.within(max(deadline.remaining / left, engine.shortest_turn))
                is_proven &= self._seek(engine, aim, turn)
                keep[metric] = (self.pool.best_for(aim) or found).metrics[metric]
        return is_proven

    # Reporting

    def result(self, without_plan: Result) -> Result:
        archive = self._archive
        if self.pool.proofs.false_proof:
            self._is_complete, self._is_efficient, self._best_proven = False, False, set()
        if not archive.plans:
            return replace(without_plan, plans=(), complete=without_plan.status is Status.INFEASIBLE, ranges={})
        own = self._ranking.result(self.request.goals, without_plan) if self._ranking else None
        shown, warnings = archive.at_most(self._most_plans, own.evaluated if own else None), without_plan.warnings
        if not self._is_complete and (archive.has_dropped or len(shown) < len(archive.plans)):
            limit = f"At this size a result holds {self._most_plans:,} plans."
            warnings = (*warnings, f"The search found more plans that no other beats than are listed. {limit}")
        shown = sorted(shown, key=lambda found: archive.point(found).tolist(), reverse=True)
        own = own or replace(self._result_of(shown[0]), status=Status.OPTIMAL)
        return replace(
            own,
            status=own.status if self._is_complete else Status.FEASIBLE,
            efficient=own.efficient and self._is_efficient,
            warnings=warnings,
            plans=tuple(map(self._result_of, shown)),
            complete=self._is_complete,
            ranges={metric: self._range(metric, shown) for metric in self._metrics},
        )

    def _result_of(self, found: CheckedPlan) -> Result:
        outcomes = (GoalOutcome(goal, found.metrics[goal.metric]) for goal in self.request.goals)
        goals = tuple(replace(outcome, proven=outcome.achieved) for outcome in outcomes)
        return Result(Status.FEASIBLE, 0, found, goals, efficient=self._is_efficient)

    def _range(self, metric: Metric, plans: list[CheckedPlan]) -> Range:
        values = sorted((found.metrics[metric] for found in plans), key=lambda value: metric.sign * value)
        return Range(values[-1], values[0], metric in self._best_proven)
