"""Makes the request that a variation stands for, by changing a copy of the posted document."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import quoted
from schemas.inputs.layout import Layout
from schemas.readers.overrides import model_for, without_sides
from schemas.wire.fields import as_id
from schemas.wire.raw import Object, as_list, as_object
from schemas.wire.variations import OF_AN_ACTION

_SPREADS = {"time": ("time_std", "time_low", "time_high"), "demand": ("demand_low", "demand_high")}
_NOT_PASSED_ON = ("analysis", "variations", "callback_url", "metadata", "import_notes")


def varied(document: Object, variation: Object) -> Object:
    """Both must have passed their schemas. What comes out may be no valid request."""
    request = {name: value for name, value in document.items() if name not in _NOT_PASSED_ON}
    replaced = variation.get("instance") or {}
    instance = document["instance"] | replaced
    for change in variation.get("tasks") or ():
        chosen = _chosen(instance, change)
        instance["tasks"] = [
            _changed(task, change) if id(task) in chosen else task for task in as_list(instance["tasks"])
        ]
    request |= {"name": variation["name"], "instance": instance}
    if (goals := variation.get("goals")) is not None:
        request |= {"goals": goals, "model": model_for([_given(goal) for goal in goals])}
    if "layout" in replaced:
        request, notes = without_sides(request, replaced["layout"] or Layout.STRAIGHT.value)
        request["import_notes"] = notes
    return request


def change_faults(document: Object, variation: Object, place: Place) -> Iterator[Fault]:
    """A change that would do nothing is a mistake."""
    instance = document["instance"] | (variation.get("instance") or {})
    known = {as_id(as_object(task).get("id")) for task in as_list(instance["tasks"])}
    if not (variation.get("instance") or variation.get("tasks") or variation.get("goals") is not None):
        yield Fault(place, "The variation changes nothing. Give it instance, goals or tasks.", FaultCode.MISSING)
    for index, change in enumerate(variation.get("tasks") or ()):
        own = (*place, "tasks", index)
        unknown = [
            (at, as_id(task) or "") for at, task in enumerate(change.get("ids") or ()) if as_id(task) not in known
        ]
        for at, task in unknown:
            yield Fault((*own, "ids", at), f"There is no task {quoted(task)}.", FaultCode.UNKNOWN_TASK)
        if not (change.get("set") or _given(change.get("scale") or {})):
            yield Fault(own, "The change needs a value in set, or a factor in scale.", FaultCode.MISSING)
        if change.get("action") is not None and not (unknown or _chosen(instance, change)):
            detail = f"None of these tasks has an action {quoted(as_id(change.get('action')) or '')}."
            yield Fault((*own, "action"), detail, FaultCode.UNKNOWN_VALUE)


def fault_in_variation(fault: Fault, variation: Object, place: Place) -> Fault:
    """Takes a fault of the varied request, and points it into the request as posted."""
    is_replaced = fault.place[:2] in [("instance", name) for name in variation.get("instance") or ()]
    if is_replaced or (fault.place[:1] == ("goals",) and variation.get("goals") is not None):
        return Fault((*place, *fault.place), fault.detail, fault.code)
    detail = f"With the variation {quoted(variation['name'])}, at {fault.pointer}: {fault.detail}"
    return Fault(place, detail, fault.code)


def _given(holder: Mapping[str, Any]) -> Object:
    return {name: value for name, value in holder.items() if value is not None}


def _chosen(instance: Object, change: Object) -> set[int]:
    """The identities of the tasks' objects."""
    ids, action = set(map(as_id, change.get("ids") or ())), as_id(change.get("action"))
    return {
        id(task)
        for task in as_list(instance["tasks"])
        if isinstance(task, dict)
        and (not ids or as_id(task.get("id")) in ids)
        and (action is None or as_object(task.get("actions")).get(action))
    }


def _changed(task: Object, change: Object) -> Object:
    """A new value holds for every product, so the products lose their own."""
    values, factors, only = change.get("set") or {}, _given(change.get("scale") or {}), as_id(change.get("action"))

    def changed(holder: Object, is_action: bool, is_of_a_product: bool) -> Object:
        new = {name: value for name, value in values.items() if (name in OF_AN_ACTION) == is_action}
        if is_of_a_product:
            dropped = {*new, *(spread for name in new for spread in _SPREADS.get(name, ()))}
            holder = {name: value for name, value in holder.items() if name not in dropped}
        else:
            holder = holder | new
        for name, factor in factors.items():
            holder |= {
                each: _scaled(holder[each], factor) for each in (name, *_SPREADS.get(name, ())) if each in holder
            }
        if not is_action and isinstance(actions := holder.get("actions"), dict):
            holder["actions"] = {
                name: changed(each, True, is_of_a_product) if isinstance(each, dict) and only in (None, name) else each
                for name, each in actions.items()
            }
        return holder

    task = changed(task, is_action=False, is_of_a_product=False)
    if isinstance(products := task.get("products"), dict):
        task["products"] = {
            name: changed(each, False, True) if isinstance(each, dict) else each for name, each in products.items()
        }
    return task


def _scaled(value: Any, factor: float) -> Any:
    """In decimal, so that 10% more than 3 is 3.3."""
    return float(Decimal(str(value)) * Decimal(str(factor))) if type(value) in (int, float) else value
