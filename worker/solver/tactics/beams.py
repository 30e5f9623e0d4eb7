"""What every beam search of a campaign has in common."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from worker.solver.aim import Criterion
from worker.solver.bounds.prices import Prices
from worker.solver.deadline import Deadline
from worker.solver.problem import NEVER, Floats, Ints, Layout
from worker.solver.search.beam import Outcome, beam_search
from worker.solver.search.graph import Wiring
from worker.solver.search.layer import SCORED
from worker.solver.search.state import Effort, Finish, Guide
from worker.solver.tactics.campaign import Campaign

_MOST_STEPS = 2_000_000  # in one dive, during which the clock is not read


class Course(NamedTuple):
    """What a beam may place: the tasks in the order it tries them, and how they are linked."""

    tasks: Ints
    wiring: Wiring
    backwards: bool = False

    @classmethod
    def by_priority(cls, wiring: Wiring, priority: Floats, backwards: bool = False) -> "Course":
        tasks = np.flatnonzero(wiring.time.min(axis=1) < NEVER)
        return cls(tasks[np.argsort(-priority[tasks], kind="stable")], wiring, backwards)


def base_tables(campaign: Campaign) -> tuple[Floats, Floats]:
    """A guide's `step` and `opening`, with the scored sums filled in."""
    scoring = campaign.scoring
    step, opening = (
        np.zeros((*campaign.possible.shape, SCORED + len(scoring.start))),
        np.zeros((2, SCORED + len(scoring.start))),
    )
    step[..., SCORED:], opening[:, SCORED:] = scoring.step, scoring.per_station
    return step, opening


def finish_to_prove(campaign: Campaign, tasks: Ints, prices: Prices) -> Finish:
    """Looks only for lines that beat the leader, and skips a load only where another is surely as good.

    That is where a ready task fits which every better plan does, or which harms no sum. Doing it now
    can empty a later station, or part it from its group.
    """
    matters = (term for each in (campaign.aim.metric, *campaign.floors) for term in _terms(campaign, each))
    is_harmless = np.logical_and.reduce([campaign.possible, *(term >= 0 for term in matters)]).any(axis=1)
    is_indispensable = campaign.problem.essential | (prices.bound - prices.claims[0] < campaign.cutoff)
    is_sure = (is_harmless | is_indispensable) & ~campaign.problem.rules.is_grouped
    sure_time = np.where(is_sure, campaign.time.max(axis=1), NEVER)
    return finish(campaign, tasks, prices, sure_time)._replace(
        cutoff=campaign.cutoff, sure_from=campaign.numbered_stations
    )


def _terms(campaign: Campaign, criterion: Criterion) -> list[Floats]:
    linear = campaign.linear[criterion]
    return [term.per_action for term in linear.parts or [linear]]


def finish(campaign: Campaign, tasks: Ints, prices: Prices, sure_time: Ints) -> Finish:
    """Returns the best line that it meets, however poor."""
    return Finish(campaign.scoring.of_tasks(tasks), sure_time[tasks], 0, prices.bound, -np.inf, campaign.least_gain)


def run_beam(
    campaign: Campaign, course: Course, guides: Iterable[Guide], ending: Finish, effort: Effort, deadline: Deadline
) -> Outcome:
    """Offers what it finds. The outcome is exhaustive only if the checker agrees about the floors."""
    tasks = course.tasks
    if not len(tasks) or np.count_nonzero(campaign.problem.essential[tasks]) < campaign.problem.essential.sum():
        return Outcome(None, is_exhaustive=False)
    graph = campaign.network.graph(tasks, course.wiring, campaign.capacity, course.backwards)
    effort = Effort(min(effort.width, campaign.widest), min(effort.steps, _MOST_STEPS), effort.dives)
    found, is_exhaustive = beam_search(graph, guides, ending, effort, campaign.seed(), deadline)
    if found is None:
        return Outcome(None, is_exhaustive)
    layout = campaign.problem.empty_layout()
    layout.station[tasks] = len(tasks) + 1 - found.station if course.backwards else found.station
    layout.action[tasks] = found.action
    campaign.offer_if_better(layout)
    return Outcome(layout, is_exhaustive and _is_accounted_for(campaign, layout))


def _is_accounted_for(campaign: Campaign, layout: Layout) -> bool:
    """False for a plan that keeps the floors in floating point, but misses one by a hair."""
    (deficit, value), achieved = campaign.standing(layout), campaign.achieved
    return (
        bool(deficit) or value <= campaign.cutoff or (achieved is not None and value <= achieved + campaign.least_gain)
    )
