"""What each layout needs, and what it cannot be combined with. These rules read the raw document."""

from collections.abc import Iterator
from typing import Any

from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import listed, quoted
from schemas.inputs.layout import Layout
from schemas.wire.action_consistency import actions_of
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import as_id

_TASKS: Place = ("instance", "tasks")


def layout_faults(instance: Object, position: dict[str, int]) -> Iterator[Fault]:
    """`position` has each task's index in the list."""
    layout, tasks = instance.get("layout") or Layout.STRAIGHT, list(map(as_object, as_list(instance.get("tasks"))))
    if layout == Layout.TWO_SIDED:
        yield from _two_sides_have_known_times(instance, tasks)
    elif layout in list(Layout):
        for index in (index for index, task in enumerate(tasks) if task.get("side") is not None):
            detail = f"A task has a side only where the layout is two_sided, and here the layout is {layout}."
            yield Fault((*_TASKS, index, "side"), detail, FaultCode.INCONSISTENT)
    if layout == Layout.PARALLEL:
        yield from _each_product_has_its_own_line(instance, tasks, position)


def _two_sides_have_known_times(instance: Object, tasks: list[Object]) -> Iterator[Fault]:
    def refused(place: Place, what: str, why: str) -> Fault:
        return Fault(place, f"The layout two_sided cannot be combined with {what}: {why}.", FaultCode.INCONSISTENT)

    if (as_number(instance.get("max_workers")) or 1) > 1:
        yield refused(("instance", "max_workers"), "max_workers above 1", "both sides work on the same product")
    for index, tool in enumerate(as_list(instance.get("tools"))):
        if as_number(as_object(tool).get("time")):
            yield refused(("instance", "tools", index, "time"), "a time in tools", "add it to the steps' own times")
    for index, task in enumerate(tasks):
        holders: list[tuple[Place, Any]] = [((), task)]
        holders += ((("products", product), entry) for product, entry in as_object(task.get("products")).items())
        for within, holder in holders:
            for name in (name for name, action in actions_of(holder).items() if as_number(action.get("time_std"))):
                place = (*_TASKS, index, *within, "actions", name, "time_std")
                yield refused(place, "time_std", "give the spread as time_low and time_high")


def _each_product_has_its_own_line(instance: Object, tasks: list[Object], position: dict[str, int]) -> Iterator[Fault]:
    if instance.get("mix") is not None:
        detail = "The layout parallel cannot be combined with mix: each product has a line of its own."
        yield Fault(("instance", "mix"), detail, FaultCode.INCONSISTENT)
    if not (products := [as_id(as_object(each).get("id")) or "" for each in as_list(instance.get("products"))]):
        detail = "The layout parallel needs products: each of them gets a line of its own."
        yield Fault(("instance", "products"), detail, FaultCode.MISSING)
        return
    lines = [[key for key, each in as_object(task.get("products")).items() if each is not None] for task in tasks]
    lines = [own or products for own in lines]
    for index, task in enumerate(tasks):
        if len(own := lines[index]) > 1:
            detail = f"With the layout parallel, a task is in one product. This one is in {listed(map(quoted, own))}."
            yield Fault((*_TASKS, index, "products"), detail, FaultCode.INCONSISTENT)
            continue
        for link, earlier in enumerate(map(as_id, as_list(task.get("after_all")))):
            if earlier in position and len(other := lines[position[earlier]]) == 1 and other != own:
                yield Fault((*_TASKS, index, "after_all", link), _crosses(earlier, other[0]), FaultCode.INCONSISTENT)
    yield from _subassemblies_stay_on_one_line(tasks, lines)


def _subassemblies_stay_on_one_line(tasks: list[Object], lines: list[list[str]]) -> Iterator[Fault]:
    """The rules for products already keep `after_any`, and a task that yields what another splits, on one line."""
    first: dict[tuple[str, str], int] = {}
    for index, task in enumerate(tasks):
        for field, names in (("splits", [task.get("splits")]), ("yields", as_list(task.get("yields")))):
            for name in filter(None, map(as_id, names if len(lines[index]) == 1 else ())):
                if lines[rival := first.setdefault((field, name), index)] != lines[index]:
                    detail = f"{_crosses(str(tasks[rival].get('id')), lines[rival][0])} It {field} {quoted(name)} too."
                    yield Fault((*_TASKS, index, field), detail, FaultCode.INCONSISTENT)


def _crosses(task: str, product: str) -> str:
    return f"With the layout parallel, links stay within a product, but task {quoted(task)} is in {quoted(product)}."
