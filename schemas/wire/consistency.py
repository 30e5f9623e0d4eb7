"""Rules that span several fields of a request.

They read the raw document and pass over whatever is malformed, so that one answer can list their
faults beside those of single fields.
"""

from collections.abc import Iterator
from typing import Any

from schemas import limits
from schemas.errors import Fault, Place
from schemas.exact import as_time, as_written, common_unit, total
from schemas.instance import ActionKind
from schemas.metrics import Metric
from schemas.precedence import deadlocks
from schemas.request import Model
from schemas.wire.fields import as_id, quoted

_TASKS: Place = ("instance", "tasks")
_LINKS = ("after_all", "after_any")
_LONGEST_LOOP_SHOWN = 30

Object = dict[str, Any]


def size_faults(document: Any) -> Iterator[Fault]:
    """Cheap to find, and found first: a request past these limits is not read any further."""
    instance = _object(_object(document).get("instance"))
    tasks, pairs = _list(instance.get("tasks")), _list(instance.get("keep_apart"))
    if len(tasks) > limits.MAX_TASKS:
        yield Fault(_TASKS, f"There are {len(tasks):,} tasks; the limit is {limits.MAX_TASKS:,}.")
        return
    links = sum(len(_list(_object(task).get(kind))) for task in tasks for kind in _LINKS)
    if len(pairs) <= limits.MAX_LINKS:
        links += sum(max(0, len(_list(pair)) - 2) for pair in pairs)
    if links + len(pairs) > limits.MAX_LINKS:
        yield Fault(("instance",), f"There are more than {limits.MAX_LINKS:,} precedence links and keep_apart pairs.")
    if len(_list(_object(document).get("goals"))) > limits.MAX_FAULTS:
        yield Fault(("goals",), "There are too many goals: each metric may have one.")


def consistency_faults(document: Any) -> Iterator[Fault]:
    request = _object(document)
    instance = _object(request.get("instance"))
    tasks = [_object(task) for task in _list(instance.get("tasks"))]
    position: dict[str, int] = {}
    for index, task in enumerate(tasks):
        if (task_id := as_id(task.get("id"))) is None:
            continue
        if position.setdefault(task_id, index) != index:
            first = position[task_id]
            yield Fault((*_TASKS, index, "id"), f"Duplicate id {quoted(task_id)}: /instance/tasks/{first} has it too.")
    for index, task in enumerate(tasks):
        yield from _actions_can_be_valued((*_TASKS, index), task)
        for kind in _LINKS:
            yield from _ids_are_known((*_TASKS, index, kind), task.get(kind), position)
    for index, pair in enumerate(_list(instance.get("keep_apart"))):
        yield from _pair_is_two_tasks(("instance", "keep_apart", index), _list(pair), position)
    yield from _every_task_is_reachable(tasks, position)
    yield from _times_can_be_counted(tasks)
    yield from _model_has_what_it_needs(request)
    yield from _goals_are_coherent(request)


def _ids_are_known(place: Place, ids: Any, position: dict[str, int]) -> Iterator[Fault]:
    for index, task_id in enumerate(map(as_id, _list(ids))):
        if task_id is not None and task_id not in position:
            yield Fault((*place, index), f"Unknown task {quoted(task_id)}: no task has this id.")


def _pair_is_two_tasks(place: Place, pair: list[Any], position: dict[str, int]) -> Iterator[Fault]:
    yield from _ids_are_known(place, pair, position)
    if len(pair) == 2 and as_id(pair[0]) is not None and as_id(pair[0]) == as_id(pair[1]):
        yield Fault(place, "A task cannot be kept apart from itself.")


def _actions_can_be_valued(place: Place, task: Object) -> Iterator[Fault]:
    actions = task.get("actions")
    if isinstance(actions, dict) and all(action is None for action in actions.values()):
        yield Fault((*place, "actions"), "Needs at least one action: non_destructive or destructive.")
    revenue = {kind: _number(_object(_object(actions).get(kind)).get("revenue")) for kind in ActionKind}
    if any(revenue.values()) and task.get("demand") is None:
        yield Fault((*place, "demand"), "The task has revenue, so it needs a demand.")
    if revenue[ActionKind.DESTRUCTIVE] and task.get("weight") is None:
        yield Fault((*place, "weight"), "The task has destructive revenue, so it needs a weight.")

    demand = _number(task.get("demand")) or 0
    mass = demand * (_number(task.get("weight")) or 0)
    too_large = f"is over {limits.MAX_AMOUNT:g} per period, too large to solve accurately. Use a larger unit."
    if mass > limits.MAX_AMOUNT:
        yield Fault((*place, "weight"), f"The mass (demand times weight) {too_large}")
    for kind, sold in ((ActionKind.NON_DESTRUCTIVE, demand), (ActionKind.DESTRUCTIVE, mass)):
        if abs(revenue[kind] or 0) * sold > limits.MAX_AMOUNT:
            yield Fault((*place, "actions", kind, "revenue"), f"What the action earns {too_large}")


def _every_task_is_reachable(tasks: list[Object], position: dict[str, int]) -> Iterator[Fault]:
    listed = {
        kind: {task: list(map(as_id, _list(tasks[index].get(kind)))) for task, index in position.items()}
        for kind in _LINKS
    }
    # An unknown id is a fault of its own. Taken as done, it raises no false loop.
    after_all = {task: [i for i in ids if i in position] for task, ids in listed["after_all"].items()}
    after_any = {
        task: [i for i in ids if i is not None] if all(i in position for i in ids) else []
        for task, ids in listed["after_any"].items()
    }
    for loop in deadlocks(after_all, after_any):
        task, earlier = loop[0], loop[1 % len(loop)]
        kind = "after_all" if earlier in after_all[task] else "after_any"
        names = [quoted(member) for member in loop[:_LONGEST_LOOP_SHOWN]]
        if len(loop) > _LONGEST_LOOP_SHOWN:
            names.append(f"{len(loop) - _LONGEST_LOOP_SHOWN} more")
        yield Fault(
            (*_TASKS, position[task], kind, listed[kind][task].index(earlier)),
            f"Precedence loop: {' after '.join([*names, quoted(task)])}. No order can reach these tasks.",
        )


def _times_can_be_counted(tasks: list[Object]) -> Iterator[Fault]:
    given = (_number(_object(action).get("time")) for task in tasks for action in _object(task.get("actions")).values())
    times = [as_time(as_written(time)) for time in given if time and 0 < time <= limits.MAX_TIME]
    if total(times) / common_unit(times) > limits.MAX_TICKS:
        yield Fault(_TASKS, "The times span more than 18 digits from their sum to their last decimal. Round them.")


def _model_has_what_it_needs(request: Object) -> Iterator[Fault]:
    model, instance, goals = request.get("model"), request.get("instance"), request.get("goals")
    if model == Model.BASE:
        if isinstance(instance, dict) and instance.get("cycle_time") is None:
            yield Fault(("instance", "cycle_time"), "The base model needs a cycle_time.")
        if goals:
            yield Fault(("goals",), "The base model takes no goals. Use gp or fgp.")
    elif model in (Model.GP, Model.FGP) and goals in (None, []):
        yield Fault(("goals",), f"The {model} model needs at least one goal.")


def _goals_are_coherent(request: Object) -> Iterator[Fault]:
    seen = set()
    for index, goal in enumerate(_list(request.get("goals"))):
        if not isinstance(goal, dict):
            continue
        place: Place = ("goals", index)
        if request.get("model") == Model.FGP and goal.get("limit") is None:
            yield Fault((*place, "limit"), "A fuzzy goal needs a limit.")
        if request.get("model") == Model.GP and goal.get("limit") is not None:
            yield Fault((*place, "limit"), "A precise goal takes no limit. Remove it, or use the fgp model.")
        if goal.get("metric") in list(Metric):
            metric = Metric(goal["metric"])
            if metric in seen:
                yield Fault((*place, "metric"), f"There is already a goal on {metric}.")
            seen.add(metric)
            yield from _levels_suit_the_metric(place, metric, goal)


def _levels_suit_the_metric(place: Place, metric: Metric, goal: Object) -> Iterator[Fault]:
    target, limit = _number(goal.get("target")), _number(goal.get("limit"))
    if target is None:
        return
    if target < 0 and metric is not Metric.PROFIT:
        yield Fault((*place, "target"), f"A target for {metric} must not be negative.")
    if limit is not None and metric.sign * (as_written(target) - as_written(limit)) <= 0:
        side = "below" if metric.sign > 0 else "above"
        yield Fault((*place, "limit"), f"The limit is the worst acceptable {metric}, so it must be {side} the target.")


def _object(value: Any) -> Object:
    return value if isinstance(value, dict) else {}


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _number(value: Any) -> float | None:
    return value if type(value) in (int, float) and abs(value) <= limits.MAX_TARGET else None
