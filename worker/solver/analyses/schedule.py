"""Shares the time among the stages of one ranking, or of many."""

from collections.abc import Sequence

from worker.solver.aims.aim import Aim
from worker.solver.aims.stages import Stage
from worker.solver.analyses.ranking import Ranking
from worker.solver.engines.base import BaseEngine
from worker.solver.runtime.deadline import Deadline


def work_through_stages(rankings: Sequence[Ranking], engine: BaseEngine, deadline: Deadline) -> None:
    """Rankings with the same aim share one turn. Time that later stages leave over goes to the open ones again."""
    goals = (goal for tier in rankings[0].tiers for goal in tier)
    engine.try_all_targets({goal.metric: goal.target for goal in goals if goal.has_target}, deadline)
    depth, more_time_helps = len(rankings[0].stages), True
    while more_time_helps and not deadline.passed:
        more_time_helps = False
        for index in range(depth):
            turns = _turns(rankings, index)
            later = sum(stage.weight for each in range(index + 1, depth) for _, stage in _turns(rankings, each))
            for position, (ranking, stage) in enumerate(turns):
                if stage in ranking.worthwhile_stages() and not deadline.passed:
                    order = " > ".join(str(each.metric) for each in ranking.stages if not each.is_tie_break)
                    engine.pool.begin(f"{order}, {stage.label}" if len(rankings) > 1 else stage.label, index + 1, depth)
                    share = stage.weight / (stage.weight * (len(turns) - position) + later)
                    more_time_helps |= _take_turn(ranking, stage, engine, deadline.share(share))


def _turns(rankings: Sequence[Ranking], index: int) -> list[tuple[Ranking, Stage]]:
    turns: dict[Aim, tuple[Ranking, Stage]] = {}
    for ranking in rankings:
        if (stage := ranking.stages[index]) in ranking.worthwhile_stages():
            turns.setdefault(ranking.aim(stage), (ranking, stage))
    return list(turns.values())


def _take_turn(ranking: Ranking, stage: Stage, engine: BaseEngine, deadline: Deadline) -> bool:
    """A plan that gains in an earlier stage changes the aim, and the turn goes on with the new one."""

    def has_changed() -> bool:
        return ranking.aim(stage) != aim

    while True:
        aim = ranking.aim(stage)
        more_time_helps = engine.improve(aim, deadline.unless(has_changed))
        if not has_changed() or deadline.passed or stage not in ranking.worthwhile_stages():
            return more_time_helps or has_changed()
