"""Rules that tie the tasks to the products. They read the raw document."""

from collections.abc import Collection, Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import as_written
from schemas.common.words import listed, quoted
from schemas.fields import spreads_of
from schemas.wire.action_consistency import actions_can_be_valued, actions_of
from schemas.wire.changes import Changes, some_product_replaces
from schemas.wire.plant_consistency import piece_count
from schemas.wire.raw import Object, as_list, as_number, as_object, duplicate_ids
from schemas.wire.spread_consistency import spread_faults
from schemas.wire.strict import as_id, nearest, suggestion

_TASKS: Place = ("instance", "tasks")
_OF_VALUE = frozenset(("demand", "weight", "revenue", "quantity", "cost"))
_DEMAND = ("demand", *spreads_of("demand"))


def too_many_products(instance: Object) -> Iterator[Fault]:
    tasks, count = as_list(instance.get("tasks")), len(as_list(instance.get("products")))
    entries = sum(piece_count(task) * max(count, len(as_object(as_object(task).get("products")))) for task in tasks)
    if count > limits.MAX_PRODUCTS:
        yield Fault(
            ("instance", "products"), f"There are more than {limits.MAX_PRODUCTS} products.", FaultCode.TOO_LARGE
        )
    elif entries > limits.MAX_TASKS_TIMES_PRODUCTS:
        detail = f"The tasks times the products come to more than {limits.MAX_TASKS_TIMES_PRODUCTS:,}."
        yield Fault(("instance", "products"), detail, FaultCode.TOO_LARGE)


def figure_faults(instance: Object, changes: Changes) -> Iterator[Fault]:
    """Of each task's figures, as they stand and as each product has them."""
    products, confidence = _product_ids(instance), as_number(instance.get("confidence"))
    yield from duplicate_ids(instance, "products")
    may_refuse_spreads = changes.in_line("confidence") and as_written(confidence or 0) == 1
    has_same_rules = not (may_refuse_spreads or changes.in_line("products"))
    has_same_volume = not changes.in_line("volume")
    for index, task in enumerate(map(as_object, as_list(instance.get("tasks")))):
        if has_same_rules and has_same_volume and changes.leave_task(index):
            continue
        entries_hold = (
            has_same_rules and changes.leave_products_of(index) and not some_product_replaces(task, _OF_VALUE)
        )
        place, entries = (*_TASKS, index), {} if entries_hold else _entries(task)
        yield from _spreads_fit(place, task, confidence)
        if not entries or not all(map(_replaces_a_value, entries.values())):
            yield from actions_can_be_valued(place, task, instance.get("volume"))
        if isinstance(task.get("products"), dict) and not (entries or entries_hold):
            detail = "Must name at least one product. Leave the field out if all have the task."
            yield Fault((*place, "products"), detail, FaultCode.MISSING)
        for product, entry in entries.items():
            yield from _entry_fits_its_task(
                (*place, "products", product), task, entry, products, instance.get("volume")
            )
            yield from _spreads_fit((*place, "products", product), entry, confidence)


def _product_ids(instance: Object) -> dict[str, None]:
    return dict.fromkeys(filter(None, (as_id(as_object(each).get("id")) for each in as_list(instance.get("products")))))


def _entries(task: Object) -> dict[str, Object]:
    return {key: as_object(each) for key, each in as_object(task.get("products")).items() if each is not None}


def _spreads_fit(place: Place, holder: Object, confidence: float | None) -> Iterator[Fault]:
    yield from spread_faults(place, holder, "demand", confidence)
    for name, action in actions_of(holder).items():
        yield from spread_faults((*place, "actions", name), action, "time", confidence)


def _replaces_a_value(entry: Object) -> bool:
    return not all(_OF_VALUE.isdisjoint(holder) for holder in (entry, *actions_of(entry).values()))


def _entry_fits_its_task(
    place: Place, task: Object, entry: Object, products: Collection[str], volume: Any
) -> Iterator[Fault]:
    if (product := str(place[-1])) not in products:
        hint = f" Did you mean {meant!r}?" if (meant := nearest(product, products)) else ""
        detail = f"Unknown product {quoted(product)}: instance.products does not list it.{hint}"
        yield Fault(place, detail, FaultCode.UNKNOWN_PRODUCT)
    actions, own = actions_of(task), actions_of(entry)
    for name in own:
        if name not in actions and actions:
            detail = f"The task has no action {quoted(name)}. {suggestion(name, actions)}"
            yield Fault((*place, "actions", name), detail, FaultCode.UNKNOWN_VALUE)
    if _replaces_a_value(entry):
        inherited = task | (dict.fromkeys(_DEMAND) if entry.get("demand") is not None else {})
        merged = {name: action | _given(own.get(name, {})) for name, action in actions.items()}
        yield from actions_can_be_valued(place, inherited | _given(entry) | {"actions": merged or None}, volume)


def _given(holder: Object) -> Object:
    return {name: value for name, value in holder.items() if value is not None}


def links_hold_for_every_product(instance: Object, position: dict[str, int]) -> Iterator[Fault]:
    """A task that may unlock another must be in every product that the other is in."""
    if not (products := list(_product_ids(instance))):
        return
    tasks = [as_object(task) for task in as_list(instance.get("tasks"))]
    has = [set(products).intersection(_entries(task) or products) for task in tasks]
    yielders: dict[str | None, list[int]] = {}
    for index, task in enumerate(tasks):
        for name in set(map(as_id, as_list(task.get("yields")))) - {None}:
            yielders.setdefault(name, []).append(index)
    for index, task in enumerate(tasks):
        links: list[tuple[Place, int, str]] = [
            (("after_any", link), position[earlier], "It is in after_any")
            for link, earlier in enumerate(map(as_id, as_list(task.get("after_any"))))
            if earlier in position
        ]
        links += [
            (("splits",), each, "It yields what this task splits")
            for each in yielders.get(as_id(task.get("splits")), ())
        ]
        for field, earlier, why in links:
            if lacking := has[index] - has[earlier]:
                which = listed((quoted(each) for each in products if each in lacking), "or")
                detail = f"Task {quoted(str(tasks[earlier].get('id')))} is not in {which}."
                detail += f" {why}, so it must be in every product that this task is in."
                yield Fault((*_TASKS, index, *field), detail, FaultCode.INCONSISTENT)
