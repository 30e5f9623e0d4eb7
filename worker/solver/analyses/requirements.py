"""An instance as a list of requirements. Dropping any of them keeps every valid plan valid."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from schemas.common.errors import Fault, Place
from schemas.common.exact import ZERO
from schemas.common.words import figure, quoted
from schemas.inputs.instance import Instance, Subassembly

_OF_THE_LINE = ("cycle_time", "max_stations")
_NO_SAFETY = Fraction(1, 2)  # at this confidence, every time counts as it is given
_GROUPS = {"keep_apart": "must be kept apart", "keep_together": "must be kept together"}
_CHANGEOVERS = {
    "changeover_time": "a change of setup takes",
    "changeovers": "the listed changeovers take up to",
    "return_changeovers": "the return to a station's first setup takes up to",
}
_LIMITS = {"earliest_station": "or later", "latest_station": "or earlier"}


class Requirement(NamedTuple):
    field: str
    number: int = 0  # of the task, group, tool, subassembly or field of changeovers
    link: int = 0  # within `after_all`


def requirements_of(instance: Instance) -> Iterator[list[Requirement]]:
    """One list for each kind of requirement, in the order in which they should be dropped."""
    tasks = list(enumerate(instance.tasks))
    yield [Requirement("required", index) for index, task in tasks if task.required]
    for field in _GROUPS:
        yield [Requirement(field, index) for index in range(len(getattr(instance, field)))]
    for field in (*_LIMITS, "side", "after_any"):
        yield [Requirement(field, index) for index, task in tasks if getattr(task, field)]
    yield [Requirement("after_all", index, link) for index, task in tasks for link in range(len(task.after_all))]
    yield [Requirement("subassembly", index) for index in range(len(instance.subassembly))]
    yield [Requirement("tools", index) for index, tool in enumerate(instance.tools) if tool.time]
    yield [Requirement("changeovers")] if instance.has_changeovers else []
    yield [Requirement("confidence")] * (
        instance.confidence > _NO_SAFETY and (instance.timings.is_normal or instance.timings.is_fuzzy)
    )
    yield [Requirement("hazardous")] * any(task.hazardous for task in instance.tasks)
    for field in reversed(_OF_THE_LINE):
        yield [Requirement(field)] * (getattr(instance, field) is not None)


def with_only(instance: Instance, kept: Collection[Requirement], detours: Collection[str] = ()) -> Instance:
    """An instance that has a valid plan if, and only if, these requirements can hold together.

    Without its subassembly, a task that was required to split it is no longer required. `detours` are the tasks that
    can shorten a station's changeovers. They stay, although no required task needs them.
    """
    names = {name for index, name in enumerate(instance.subassembly) if ("subassembly", index, 0) in kept}
    tasks = [
        replace(
            task,
            required=("required", index, 0) in kept and (task.splits is None or task.splits in names),
            splits=task.splits if task.splits in names else None,
            yields=tuple(name for name in task.yields if name in names),
            hazardous=task.hazardous and ("hazardous", 0, 0) in kept,
            after_all=tuple(
                earlier for link, earlier in enumerate(task.after_all) if ("after_all", index, link) in kept
            ),
            side=task.side if ("side", index, 0) in kept else None,
            after_any=task.after_any if ("after_any", index, 0) in kept else (),
            earliest_station=task.earliest_station if ("earliest_station", index, 0) in kept else None,
            latest_station=task.latest_station if ("latest_station", index, 0) in kept else None,
        )
        for index, task in enumerate(instance.tasks)
    ]
    has_changeovers = ("changeovers", 0, 0) in kept
    needed = _needed_tasks(Instance(tuple(tasks)), detours if has_changeovers else ())
    if not any(task.earliest_station for task in tasks if task.id in needed):  # or the others may fill stations
        tasks = [task for task in tasks if task.id in needed]
    left, divisible = {task.id for task in tasks}, {task.id for task in tasks if task.divisible}
    apart, together = (
        [
            tuple(task for task in group if task in left)
            for index, group in enumerate(getattr(instance, field))
            if (field, index, 0) in kept
        ]
        for field in _GROUPS
    )
    return Instance(
        tuple(tasks),
        cycle_time=instance.cycle_time if ("cycle_time", 0, 0) in kept else None,
        max_stations=instance.max_stations if ("max_stations", 0, 0) in kept else None,
        confidence=instance.confidence if ("confidence", 0, 0) in kept else _NO_SAFETY,
        products=instance.products,
        mix=instance.mix,
        layout=instance.layout,
        max_workers=instance.max_workers,
        tools=tuple(tool for index, tool in enumerate(instance.tools) if ("tools", index, 0) in kept),
        changeover_time=instance.changeover_time if has_changeovers else ZERO,
        changeovers=instance.changeovers if has_changeovers else None,
        return_changeovers=instance.return_changeovers if has_changeovers else None,
        keep_apart=tuple((pair[0], pair[1]) for pair in apart if len(pair) == 2),
        keep_together=tuple(group for group in together if len(group) > 1 or divisible.intersection(group)),
    )


def _needed_tasks(instance: Instance, detours: Collection[str]) -> set[str]:
    """The required tasks, those that may stand in for them, the detours, and all that may have to come before them."""
    needed = {task.id for task in instance.tasks if task.required}.union(detours)
    needed.update(task for each in instance.subassembly.values() if each.required for task in each.split_by)
    waiting = list(needed)
    while waiting:
        task = instance.task[waiting.pop()]
        fresh = {*task.after_all, *task.after_any, *instance.yielders_before(task)} - needed
        needed |= fresh
        waiting += fresh
    return needed


def longest_changeovers(instance: Instance) -> list[Fraction]:
    """For each field of changeovers. They are dropped together, since a table may lower the usual time too."""
    tables = (instance.changeover.onward, instance.changeover.back)
    return [
        instance.changeover.usual,
        *(max((time for row in table.values() for time in row.values()), default=ZERO) for table in tables),
    ]


def in_words(instance: Instance, requirement: Requirement) -> Fault:
    field, index, _ = requirement
    if field == "cycle_time":
        return _cycle_time_in_words(instance)
    if field == "confidence":
        return Fault(
            ("instance", field), f"each station must finish in time with a confidence of {figure(instance.confidence)}"
        )
    if field == "max_stations":
        return Fault(("instance", field), f"max_stations is {instance.max_stations}")
    if field in _GROUPS:
        return Fault(("instance", field, index), f"{instance.labels(getattr(instance, field)[index])} {_GROUPS[field]}")
    if field == "tools":
        tool = instance.tools[index]
        return Fault(("instance", field, index, "time"), f"the tool {quoted(tool.id)} takes {figure(tool.time)}")
    if field == "changeovers":
        name, words = list(_CHANGEOVERS.items())[index]
        return Fault(("instance", name), f"{words} {figure(longest_changeovers(instance)[index])}")
    if field == "subassembly":
        return _subassembly_in_words(instance, instance.subassemblies[index])
    return _task_requirement_in_words(instance, requirement)


def _cycle_time_in_words(instance: Instance) -> Fault:
    limit = figure(instance.cycle_time or 0)
    if instance.max_workers > 1:
        limit += f", with {instance.max_workers} workers to a station at most"
    if instance.cycle_time_follows_volume:
        return Fault(
            ("instance", "volume"), f"a volume of {figure(instance.volume or 0)} allows a cycle time of {limit}"
        )
    return Fault(("instance", "cycle_time"), f"the cycle time is {limit}")


def _task_requirement_in_words(instance: Instance, requirement: Requirement) -> Fault:
    field, index, link = requirement
    task = instance.tasks[index]
    place: Place = ("instance", "tasks", index, field)
    if field == "after_all":
        return Fault((*place, link), f"{task.label} comes after {instance.task[task.after_all[link]].label}")
    if field == "after_any":
        return Fault(place, f"{task.label} comes after {instance.labels(task.after_any, 'or')}")
    if field == "required" and task.splits is not None:
        return Fault(place, f"{quoted(task.splits)} must be split if it is there, since {task.label} is required")
    if field == "side":
        return Fault(place, f"{task.label} must be done on the {task.side}")
    if field in _LIMITS:
        return Fault(
            place, f"{task.label} must be at {instance.layout.position_word} {getattr(task, field)} {_LIMITS[field]}"
        )
    return Fault(
        place,
        f"{task.label} is {field}"
        + f", so it shares no {instance.layout.position_word} with clean tasks" * (field == "hazardous"),
    )


def _subassembly_in_words(instance: Instance, subassembly: Subassembly) -> Fault:
    """It has no place of its own in the request, so the fault points to a task that names it."""
    task = instance.task[(subassembly.split_by or subassembly.yielded_by)[0]]
    field = ("splits",) if subassembly.split_by else ("yields", task.yields.index(subassembly.id))
    verbs = (("comes from", subassembly.yielded_by), ("is split by", subassembly.split_by))
    ways = [f"{verb} {'one of ' * (len(tasks) > 1)}{instance.labels(tasks)}" for verb, tasks in verbs if tasks]
    return Fault(
        ("instance", "tasks", instance.place_of[task.id], *field), f"{quoted(subassembly.id)} {', and '.join(ways)}"
    )
