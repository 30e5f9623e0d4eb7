"""Rules for the volume, the working time and divisible tasks. They read the raw document."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import ONE, as_time, as_written, total
from schemas.common.words import figure, quoted
from schemas.inputs.division import piece_ids
from schemas.inputs.layout import Layout
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import as_id

_TASKS: Place = ("instance", "tasks")


def has_a_cycle_time(instance: Object) -> bool:
    """It is given, or follows from the volume and the working time."""
    return instance.get("cycle_time") is not None or None not in (instance.get("volume"), instance.get("working_time"))


def takt_of(instance: Object) -> Fraction | None:
    """None unless the volume and the working time are both in order."""
    volume, working_time = (as_number(instance.get(name)) or 0 for name in ("volume", "working_time"))
    if volume < limits.MIN_VOLUME or working_time < limits.MIN_TIME:
        return None
    return as_time(as_time(as_written(working_time)) / (as_written(volume) * _busiest_share(instance)))


def _busiest_share(instance: Object) -> Fraction:
    shares = [as_number(as_object(each).get("share")) or 1 for each in as_list(instance.get("products"))]
    if instance.get("layout") != Layout.PARALLEL or min(shares, default=0) <= 0:
        return ONE
    return as_written(max(shares)) / total(map(as_written, shares))


def piece_count(task: Any) -> int:
    """The number of tasks that this one stands for."""
    if not isinstance(task, dict) or task.get("divisible") is not True:
        return 1
    return max(1, int(as_number(task.get("quantity")) or 1))


def count_tasks(instance: Object) -> int:
    return sum(map(piece_count, as_list(instance.get("tasks"))))


def pieces_by_task(tasks: list[Object]) -> dict[str, list[str]]:
    """Call it only for a request that is within the size limits."""
    divisible = ((as_id(task.get("id")), task) for task in tasks if task.get("divisible") is True)
    return {name: piece_ids(name, piece_count(task)) for name, task in divisible if name}


def plant_faults(instance: Object, position: dict[str, int]) -> Iterator[Fault]:
    """`position` has each task's index in the list."""
    tasks = [as_object(task) for task in as_list(instance.get("tasks"))]
    yield from _cycle_time_keeps_up(instance)
    for name, pieces in pieces_by_task(tasks).items():
        place = (*_TASKS, position[name])
        yield from _task_can_be_divided(place, tasks[position[name]])
        yield from _pieces_have_ids_of_their_own(place, name, pieces, position)


def _cycle_time_keeps_up(instance: Object) -> Iterator[Fault]:
    if (takt := takt_of(instance)) is None:
        return
    cycle_time = as_number(instance.get("cycle_time"))
    if takt < as_written(limits.MIN_TIME) or (takt > limits.MAX_TIME and cycle_time is None):
        detail = f"The working_time divided by the volume must be from {limits.MIN_TIME:g} to {limits.MAX_TIME:g}."
        yield Fault(("instance", "volume"), f"{detail} Use another unit of time.", FaultCode.OUT_OF_RANGE)
    elif cycle_time and as_time(as_written(cycle_time)) > takt:
        detail = (
            f"The line would not keep up: a volume of {figure(instance['volume'])} in a working_time of "
            f"{figure(instance['working_time'])} needs a cycle_time of {figure(takt)} or less. "
            "Leave the cycle_time out to use that."
        )
        yield Fault(("instance", "cycle_time"), detail, FaultCode.INCONSISTENT)


def _task_can_be_divided(place: Place, task: Object) -> Iterator[Fault]:
    others = [field for field in ("splits", "yields") if task.get(field) not in (None, [])]
    others += [
        f"a quantity of its own for the product {quoted(product)}"
        for product, entry in as_object(task.get("products")).items()
        if as_object(entry).get("quantity") is not None
    ][:1]
    for other in others:
        detail = f"A task cannot be divisible and have {other}. Leave out one of the two."
        if other not in ("splits", "yields"):
            detail += " Pieces that only some products have can be a task of their own."
        yield Fault((*place, "divisible"), detail, FaultCode.INCONSISTENT)


def _pieces_have_ids_of_their_own(
    place: Place, name: str, pieces: list[str], position: dict[str, int]
) -> Iterator[Fault]:
    if len(name) <= limits.MAX_ID_LENGTH < len(pieces[-1]):
        detail = f"With a piece's number after it, the id is over {limits.MAX_ID_LENGTH} characters long."
        yield Fault((*place, "id"), detail, FaultCode.TOO_LARGE)
    for piece in (piece for piece in pieces if piece in position):
        detail = f"Duplicate id {quoted(piece)}: a piece of the divisible task {quoted(name)} has it too."
        yield Fault((*_TASKS, position[piece], "id"), detail, FaultCode.DUPLICATE)
