"""Whether a request is small enough to be read. These rules read the raw document."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.wire.action_consistency import count_tool_uses
from schemas.wire.plant_consistency import count_tasks, piece_count
from schemas.wire.product_consistency import too_many_products
from schemas.wire.raw import as_list, as_object, stations_in
from schemas.wire.strict import as_id

_TASKS: Place = ("instance", "tasks")
_LINKS = ("after_all", "after_any")


def size_faults(document: Any) -> Iterator[Fault]:
    """Cheap to find, and found first: a request past these limits is not read any further."""
    instance = as_object(as_object(document).get("instance"))
    tasks, pairs = as_list(instance.get("tasks")), as_list(instance.get("keep_apart"))
    if (task_count := count_tasks(instance)) > limits.MAX_TASKS:
        counted = "tasks" if task_count == len(tasks) else "tasks, counting each piece of the divisible ones"
        yield Fault(
            _TASKS, f"There are {task_count:,} {counted}; the limit is {limits.MAX_TASKS:,}.", FaultCode.TOO_LARGE
        )
        return
    pieces = {as_id(as_object(task).get("id")): piece_count(task) for task in tasks}
    links = sum(len(as_list(as_object(task).get(kind))) for task in tasks for kind in _LINKS)
    if len(pairs) <= limits.MAX_LINKS:
        links += sum(max(0, len(as_list(pair)) - 2) for pair in pairs)
    groups = as_list(instance.get("keep_together"))[: limits.MAX_LINKS + 1]
    links += sum(max(1, len(as_list(group))) for group in groups)
    if task_count > len(tasks) and links + len(pairs) <= limits.MAX_LINKS:
        links += task_count - len(tasks) + _count_rules_added_by_division(pieces, pairs, groups)
    if links + len(pairs) + _count_subassembly_links(tasks) + count_tool_uses(tasks) > limits.MAX_LINKS:
        what = "precedence links, keep_apart pairs, keep_together members and uses of tools"
        yield Fault(("instance",), f"There are more than {limits.MAX_LINKS:,} {what}.", FaultCode.TOO_LARGE)
    if len(as_list(instance.get("tools"))) > limits.MAX_TOOLS:
        yield Fault(("instance", "tools"), f"There are more than {limits.MAX_TOOLS} tools.", FaultCode.TOO_LARGE)
    yield from too_many_products(instance)
    for field in ("current_plan", "stations"):
        place, stations = stations_in(as_object(document), field)
        steps = (_count_steps(station, pieces) for station in stations)
        if len(stations) > limits.MAX_STEPS or sum(steps) > limits.MAX_STEPS:
            yield Fault(place, f"The line has more than {limits.MAX_STEPS:,} stations or steps.", FaultCode.TOO_LARGE)
    most = min(limits.MAX_VARIATIONS, limits.MAX_RESULT_STEPS // max(1, task_count) - 1)
    if (count := len(as_list(as_object(document).get("variations")))) > most:
        yield Fault(
            ("variations",), f"There are {count:,} variations; this request may have {most}.", FaultCode.TOO_LARGE
        )
    if len(as_list(as_object(document).get("import_notes"))) > limits.MAX_NOTES:
        yield Fault(("import_notes",), f"There are more than {limits.MAX_NOTES} notes.", FaultCode.TOO_LARGE)
    if len(as_list(as_object(document).get("goals"))) > limits.MAX_FAULTS:
        yield Fault(("goals",), "There are too many goals: each metric may have one.", FaultCode.TOO_LARGE)


def result_size_faults(task_count: int) -> Iterator[Fault]:
    """The count is over a request and all its variations, each of which may have more tasks than the request."""
    if task_count > limits.MAX_RESULT_STEPS:
        detail = (
            f"The request and its variations have {task_count:,} tasks together; "
            f"the limit is {limits.MAX_RESULT_STEPS:,}."
        )
        yield Fault(("variations",), detail, FaultCode.TOO_LARGE)


def _count_steps(station: Any, pieces: dict[str | None, int]) -> int:
    return sum(pieces.get(as_id(as_object(step).get("id")), 1) for step in as_list(as_object(station).get("tasks")))


def _count_rules_added_by_division(pieces: dict[str | None, int], pairs: list[Any], groups: list[Any]) -> int:
    def counts(ids: Any) -> list[int]:
        return [pieces.get(as_id(task), 1) for task in as_list(ids)]

    more_pairs = sum(math.prod(counts(pair)[:2]) - 1 for pair in pairs)
    return more_pairs + sum(count - 1 for group in groups for count in counts(group))


def _count_subassembly_links(tasks: list[Any]) -> int:
    """Each entry of `yields`, and each pair of a task that yields a subassembly and one that splits it."""
    yields = [as_list(as_object(task).get("yields")) for task in tasks]
    if (entries := sum(map(len, yields))) > limits.MAX_LINKS:
        return entries
    splitters = Counter(as_id(as_object(task).get("splits")) for task in tasks)
    return entries + sum(splitters[name] for names in yields for name in set(map(as_id, names)) - {None})
