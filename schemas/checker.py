"""The one definition of a valid plan. It shares no code with the solver."""

from collections import Counter
from collections.abc import Iterator

from schemas.exact import plain
from schemas.instance import Instance
from schemas.metrics import Metrics, load, measure
from schemas.plan import Plan


class InvalidPlanError(Exception):
    pass


def check(instance: Instance, plan: Plan) -> Metrics:
    """The plan's metrics, if it keeps every rule."""
    if broken := violations(instance, plan):
        raise InvalidPlanError(" ".join(broken))
    return measure(instance, plan)


def violations(instance: Instance, plan: Plan) -> list[str]:
    """Every broken rule, in words. Steps that name nothing real are reported alone."""
    if unknown := list(_steps_exist(instance, plan)):
        return unknown
    return [violation for rule in _RULES for violation in rule(instance, plan)]


def _steps_exist(instance: Instance, plan: Plan) -> Iterator[str]:
    for station in plan:
        for task, action in station:
            if task not in instance.task:
                yield f"There is no task {task!r}."
            elif action not in instance.task[task].actions:
                yield f"Task {task!r} has no {action} action."


def _tasks_are_done_once(instance: Instance, plan: Plan) -> Iterator[str]:
    times_done = Counter(step.task for station in plan for step in station)
    for task in instance.tasks:
        if times_done[task.id] > 1:
            yield f"Task {task.id!r} is done {times_done[task.id]} times."
        elif task.required and not times_done[task.id]:
            yield f"Task {task.id!r} is required but is not done."


def _predecessors_come_first(instance: Instance, plan: Plan) -> Iterator[str]:
    done: set[str] = set()
    for task in (instance.task[step.task] for station in plan for step in station):
        for earlier in task.after_all:
            if earlier not in done:
                yield f"Task {task.id!r} must come after {earlier!r}."
        if task.after_any and done.isdisjoint(task.after_any):
            yield f"Task {task.id!r} must come after one of {', '.join(map(repr, task.after_any))}."
        done.add(task.id)


def _hazardous_work_is_separate(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if len({instance.task[step.task].hazardous for step in station}) > 1:
            yield f"Station {number} mixes hazardous and non-hazardous tasks."


def _pairs_are_kept_apart(instance: Instance, plan: Plan) -> Iterator[str]:
    place = {step.task: number for number, station in enumerate(plan, 1) for step in station}
    for one, other in instance.keep_apart:
        if one in place and place[one] == place.get(other):
            yield f"Tasks {one!r} and {other!r} must be kept apart but share station {place[one]}."


def _loads_fit_the_cycle_time(instance: Instance, plan: Plan) -> Iterator[str]:
    if instance.cycle_time is None:
        return
    for number, station in enumerate(plan, 1):
        if (work := load(instance, station)) > instance.cycle_time:
            yield (
                f"Station {number} has a load of {plain(work)}, over the cycle time of {plain(instance.cycle_time)}."
            )


def _stations_are_used_and_few_enough(instance: Instance, plan: Plan) -> Iterator[str]:
    for number, station in enumerate(plan, 1):
        if not station:
            yield f"Station {number} is empty."
    if instance.max_stations is not None and len(plan) > instance.max_stations:
        yield f"The plan has {len(plan)} stations, and max_stations is {instance.max_stations}."


_RULES = (
    _tasks_are_done_once,
    _predecessors_come_first,
    _hazardous_work_is_separate,
    _pairs_are_kept_apart,
    _loads_fit_the_cycle_time,
    _stations_are_used_and_few_enough,
)
