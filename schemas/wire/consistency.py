"""Rules that span several fields of an instance. The other `*_consistency` modules have the rest.

They read the raw document and pass over whatever is malformed, so that one answer can list their
faults beside those of single fields.
"""

from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import quoted, task_label
from schemas.inputs.precedence import deadlocks
from schemas.wire.action_consistency import action_faults
from schemas.wire.changeover_consistency import TABLES, changeover_faults
from schemas.wire.changes import Changes
from schemas.wire.layout_consistency import layout_faults
from schemas.wire.plant_consistency import pieces_by_task, plant_faults
from schemas.wire.product_consistency import figure_faults, links_hold_for_every_product
from schemas.wire.raw import Object, as_list, as_number, as_object, duplicate_ids, stations_in
from schemas.wire.strict import as_id

_TASKS: Place = ("instance", "tasks")
_LINKS = ("after_all", "after_any")
_LONGEST_LOOP_SHOWN = 30


def consistency_faults(document: Any, changes: Changes) -> Iterator[Fault]:
    """A rule is passed over if `changes` shows that all it reads has passed it before."""
    request = as_object(document)
    instance = as_object(request.get("instance"))
    tasks = [as_object(task) for task in as_list(instance.get("tasks"))]
    position: dict[str, int] = {}
    for index, task in enumerate(tasks):
        if (task_id := as_id(task.get("id"))) is not None:
            position.setdefault(task_id, index)
    yield from duplicate_ids(instance, "tasks")
    yield from figure_faults(instance, changes)
    has_other_links = changes.in_tasks("id", "splits", "yields", *_LINKS)
    if has_other_links or changes.in_tasks("earliest_station", "latest_station"):
        yield from _faults_of_each_task(tasks, position)
    if changes.in_tasks("id") or changes.in_line("keep_apart", "keep_together"):
        yield from _faults_of_pairs_and_groups(instance, position)
    if has_other_links:
        yield from _every_task_is_reachable(tasks, position)
    has_other_structure = has_other_links or changes.in_tasks("products") or changes.in_line("products")
    if has_other_structure:
        yield from links_hold_for_every_product(instance, position)
    has_other_line = changes.in_line("layout", "mix", "max_workers", "tools")
    if has_other_structure or has_other_line or changes.in_tasks("side", "actions"):
        yield from layout_faults(instance, position)
    if changes.in_tasks("setup") or changes.in_line("layout", "changeover_time", *TABLES):
        yield from changeover_faults(instance)
    yield from plant_faults(instance, position)
    yield from action_faults(request)
    yield from _current_plan_places_known_tasks_once(request, {task: tasks[index] for task, index in position.items()})


def _faults_of_each_task(tasks: list[Object], position: dict[str, int]) -> Iterator[Fault]:
    for index, task in enumerate(tasks):
        yield from _task_does_not_yield_what_it_splits((*_TASKS, index), task)
        yield from _station_limits_leave_room((*_TASKS, index), task)
        for kind in _LINKS:
            yield from _ids_are_known((*_TASKS, index, kind), task.get(kind), position)


def _faults_of_pairs_and_groups(instance: Object, position: dict[str, int]) -> Iterator[Fault]:
    for index, pair in enumerate(as_list(instance.get("keep_apart"))):
        yield from _pair_is_two_tasks(("instance", "keep_apart", index), as_list(pair), position)
    for index, group in enumerate(as_list(instance.get("keep_together"))):
        yield from _group_is_several_tasks(("instance", "keep_together", index), as_list(group), position)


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
    pieces, seen = pieces_by_task(list(tasks.values())), dict[str, int]()
    tasks = {piece: tasks[task] | {"id": piece} for task, own in pieces.items() for piece in own} | tasks
    for index, station in enumerate(stations):
        for turn, step in enumerate(as_list(as_object(station).get("tasks"))):
            place = (*start, index, "tasks", turn, "id")
            if (task := as_id(as_object(step).get("id"))) is None:
                continue
            meant = pieces.get(task, [task])
            if again := next((each for each in meant if each in seen), None):
                detail = f"Task {_label(tasks[again])} is already at station {seen[again]}."
                yield Fault(place, detail, FaultCode.DUPLICATE)
            elif task in tasks:
                seen |= dict.fromkeys(meant, index + 1)
            else:
                yield Fault(place, _unknown(task), FaultCode.UNKNOWN_TASK)


def _label(task: Object) -> str:
    name = task.get("name")
    return task_label(str(task["id"])[: limits.MAX_ID_LENGTH], name if isinstance(name, str) else None)


def _unknown(task: str) -> str:
    return f"Unknown task {quoted(task)}: no task has this id."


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
