"""Reasons why no plan exists that need no search."""

from schemas.exact import plain
from worker.solver.problem import Problem


def evident_conflict(problem: Problem) -> str | None:
    """A required task that cannot be done at all, in words."""
    cycle_time = problem.instance.cycle_time
    if cycle_time is None:
        return None
    possible = problem.possible_actions(problem.capacity({}))
    for number, task in enumerate(problem.tasks):
        if task.required and not possible[number].any():
            quickest = min(action.time for action in task.actions.values())
            cause = (
                f"takes {plain(quickest)}" if quickest > cycle_time else "comes after a task too long for any station"
            )
            return f"Task {task.id!r} is required, but {cause}, and the cycle time is {plain(cycle_time)}."
    return None


def too_few_stations(problem: Problem) -> str:
    """The one other way to have no plan: with a station for each task, every other rule holds."""
    return (
        f"The required tasks, with those that must come before them, need more stations than "
        f"max_stations ({problem.instance.max_stations}) allows."
    )
