"""Rules that span several fields of an instance. The other `*_consistency` modules have the rest.

They read the raw document and pass over whatever is malformed, so that one answer can list their
faults beside those of single fields.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import quoted, task_label
from schemas.inputs.precedence import deadlocks
from schemas.wire.action_consistency import action_faults, count_tool_uses
from schemas.wire.layout_consistency import layout_faults
from schemas.wire.product_consistency import figure_faults, links_hold_for_every_product, too_many_products
from schemas.wire.raw import Object, as_list, as_number, as_object, duplicate_ids, stations_in
from schemas.wire.strict import as_id

_TASKS: Place = ("instance", "tasks")
_LINKS = ("after_all", "after_any")
_LONGEST_LOOP_SHOWN = 30


def size_faults(document: Any) -> Iterator[Fault]:
    """Cheap to find, and found first: a request past these limits is not read any further."""
    instance = as_object(as_object(document).get("instance"))
    tasks, pairs = as_list(instance.get("tasks")), as_list(instance.get("keep_apart"))
    if len(tasks) > limits.MAX_TASKS:
        yield Fault(_TASKS, f"There are {len(tasks):,} tasks; the limit is {limits.MAX_TASKS:,}.", FaultCode.TOO_LARGE)
        return
    links = sum(len(as_list(as_object(task).get(kind))) for task in tasks for kind in _LINKS)
    if len(pairs) <= limits.MAX_LINKS:
        links += sum(max(0, len(as_list(pair)) - 2) for pair in pairs)
    groups = as_list(instance.get("keep_together"))
    links += sum(max(1, len(as_list(group))) for group in groups[: limits.MAX_LINKS + 1])
    if links + len(pairs) + _count_subassembly_links(tasks) + count_tool_uses(tasks) > limits.MAX_LINKS:
        what = "precedence links, keep_apart pairs, keep_together members and uses of tools"
        yield Fault(("instance",), f"There are more than {limits.MAX_LINKS:,} {what}.", FaultCode.TOO_LARGE)
    if len(as_list(instance.get("tools"))) > limits.MAX_TOOLS:
        yield Fault(("instance", "tools"), f"There are more than {limits.MAX_TOOLS} tools.", FaultCode.TOO_LARGE)
    yield from too_many_products(instance)
    for field in ("current_plan", "stations"):
        place, stations = stations_in(as_object(document), field)
        steps = (len(as_list(as_object(station).get("tasks"))) for station in stations)
        if len(stations) > limits.MAX_STEPS or sum(steps) > limits.MAX_STEPS:
            yield Fault(place, f"The line has more than {limits.MAX_STEPS:,} stations or steps.", FaultCode.TOO_LARGE)
    most = min(limits.MAX_VARIATIONS, limits.MAX_RESULT_STEPS // max(1, len(tasks)) - 1)
    if (count := len(as_list(as_object(document).get("variations")))) > most:
        yield Fault(
            ("variations",), f"There are {count:,} variations; this request may have {most}.", FaultCode.TOO_LARGE
        )
    if len(as_list(as_object(document).get("import_notes"))) > limits.MAX_NOTES:
        yield Fault(("import_notes",), f"There are more than {limits.MAX_NOTES} notes.", FaultCode.TOO_LARGE)
    if len(as_list(as_object(document).get("goals"))) > limits.MAX_FAULTS:
        yield Fault(("goals",), "There are too many goals: each metric may have one.", FaultCode.TOO_LARGE)


def consistency_faults(document: Any) -> Iterator[Fault]:
    request = as_object(document)
    instance = as_object(request.get("instance"))
    tasks = [as_object(task) for task in as_list(instance.get("tasks"))]
    position: dict[str, int] = {}
    for index, task in enumerate(tasks):
        if (task_id := as_id(task.get("id"))) is not None:
            position.setdefault(task_id, index)
    yield from duplicate_ids(instance, "tasks")
    yield from figure_faults(instance)
    for index, task in enumerate(tasks):
        yield from _task_does_not_yield_what_it_splits((*_TASKS, index), task)
        yield from _station_limits_leave_room((*_TASKS, index), task)
        for kind in _LINKS:
            yield from _ids_are_known((*_TASKS, index, kind), task.get(kind), position)
    for index, pair in enumerate(as_list(instance.get("keep_apart"))):
        yield from _pair_is_two_tasks(("instance", "keep_apart", index), as_list(pair), position)
    for index, group in enumerate(as_list(instance.get("keep_together"))):
        yield from _group_is_several_tasks(("instance", "keep_together", index), as_list(group), position)
    yield from _every_task_is_reachable(tasks, position)
    yield from links_hold_for_every_product(instance, position)
    yield from layout_faults(instance, position)
    yield from action_faults(request)
    yield from _current_plan_places_known_tasks_once(request, {task: tasks[index] for task, index in position.items()})


def _ids_are_known(place: Place, ids: Any, position: dict[str, int]) -> Iterator[Fault]:
    for index, task_id in enumerate(map(as_id, as_list(ids))):
        if task_id is not None and task_id not in position:
            yield Fault((*place, index), _unknown(task_id), FaultCode.UNKNOWN_TASK)


def _pair_is_two_tasks(place: Place, pair: list[Any], position: dict[str, int]) -> Iterator[Fault]:
    yield from _ids_are_known(place, pair, position)
    if len(pair) == 2 and as_id(pair[0]) is not None and as_id(pair[0]) == as_id(pair[1]):
        yield Fault(place, "A task cannot be kept apart from itself.", FaultCode.INCONSISTENT)


def _group_is_several_tasks(place: Place, group: list[Any], position: dict[str, int]) -> Iterator[Fault]:
    yield from _ids_are_known(place, group, position)
    if len(group) > 1 and as_id(group[0]) is not None and len(set(map(as_id, group))) == 1:
        yield Fault(place, "Must hold at least two different tasks.", FaultCode.INCONSISTENT)


def _station_limits_leave_room(place: Place, task: Object) -> Iterator[Fault]:
    earliest, latest = as_number(task.get("earliest_station")), as_number(task.get("latest_station"))
    if earliest and latest and latest < earliest:
        yield Fault(
            (*place, "latest_station"),
            f"Must not come before earliest_station, which is {earliest:g}.",
            FaultCode.INCONSISTENT,
        )


def _current_plan_places_known_tasks_once(request: Object, tasks: dict[str, Object]) -> Iterator[Fault]:
    """It may break any other rule, since the product or the line may have changed."""
    start, stations = stations_in(request, "current_plan")
    seen: dict[str, int] = {}
    for index, station in enumerate(stations):
        for turn, step in enumerate(as_list(as_object(station).get("tasks"))):
            place, task = (*start, index, "tasks", turn, "id"), as_id(as_object(step).get("id"))
            if task in seen:
                yield Fault(
                    place, f"Task {_label(tasks[task])} is already at station {seen[task]}.", FaultCode.DUPLICATE
                )
            elif task in tasks:
                seen[task] = index + 1
            elif task is not None:
                yield Fault(place, _unknown(task), FaultCode.UNKNOWN_TASK)


def _label(task: Object) -> str:
    name = task.get("name")
    return task_label(str(task["id"])[: limits.MAX_ID_LENGTH], name if isinstance(name, str) else None)


def _unknown(task: str) -> str:
    return f"Unknown task {quoted(task)}: no task has this id."


def _count_subassembly_links(tasks: list[Any]) -> int:
    """Each entry of `yields`, and each pair of a task that yields a subassembly and one that splits it."""
    yields = [as_list(as_object(task).get("yields")) for task in tasks]
    if (entries := sum(map(len, yields))) > limits.MAX_LINKS:
        return entries
    splitters = Counter(as_id(as_object(task).get("splits")) for task in tasks)
    return entries + sum(splitters[name] for names in yields for name in set(map(as_id, names)) - {None})


def _task_does_not_yield_what_it_splits(place: Place, task: Object) -> Iterator[Fault]:
    for index, name in enumerate(map(as_id, as_list(task.get("yields")))):
        if name is not None and name == as_id(task.get("splits")):
            detail = f"A task cannot yield {quoted(name)}, which it splits. Give what remains another id."
            yield Fault((*place, "yields", index), detail, FaultCode.INCONSISTENT)


def _every_task_is_reachable(tasks: list[Object], position: dict[str, int]) -> Iterator[Fault]:
    listed = {
        kind: {task: list(map(as_id, as_list(tasks[index].get(kind)))) for task, index in position.items()}
        for kind in (*_LINKS, "yields")
    }
    splits = {task: as_id(tasks[index].get("splits")) for task, index in position.items()}
    yielders: dict[str | None, list[str]] = {}
    for task, yields in listed["yields"].items():
        for name in set(yields) - {None, splits[task]}:
            yielders.setdefault(name, []).append(task)
    # An unknown id is a fault of its own. Taken as done, it raises no false loop.
    after_all = {task: [i for i in ids if i is not None and i in position] for task, ids in listed["after_all"].items()}
    after_any = {
        task: [i for i in ids if i is not None] if all(i in position for i in ids) else []
        for task, ids in listed["after_any"].items()
    }
    or_lists: dict[str, list[list[str]]] = {
        task: [ids for ids in (after_any[task], yielders.get(splits[task])) if ids] for task in position
    }
    for loop in deadlocks(after_all, or_lists):
        task, earlier = loop[0], loop[1 % len(loop)]
        kind = next((kind for kind in _LINKS if listed[kind][task].count(earlier)), None)
        names = [_label(tasks[position[member]]) for member in loop[:_LONGEST_LOOP_SHOWN]]
        if len(loop) > _LONGEST_LOOP_SHOWN:
            names.append(f"{len(loop) - _LONGEST_LOOP_SHOWN} more")
        field: Place = ("splits",) if kind is None else (kind, listed[kind][task].index(earlier))
        yield Fault(
            (*_TASKS, position[task], *field),
            f"Precedence loop: {' after '.join([*names, names[0]])}. No order can reach these tasks.",
            FaultCode.PRECEDENCE_LOOP,
        )
