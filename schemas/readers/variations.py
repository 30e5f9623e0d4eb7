"""Makes the request that a variation stands for, by changing a copy of the posted document."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.exact import as_time, as_written, plain
from schemas.common.words import quoted
from schemas.fields import spreads_of
from schemas.fields.task_table import TASK_TABLE
from schemas.inputs.layout import Layout
from schemas.readers.overrides import model_for, without_sides
from schemas.wire.changes import some_product_replaces
from schemas.wire.plant_consistency import takt_of
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import as_id
from schemas.wire.variations import OF_AN_ACTION

_SPREADS = {field.name: spreads_of(field.name) for field in TASK_TABLE}
_RATE = "success_rate"
_NOT_PASSED_ON = ("analysis", "variations", "callback_url", "metadata", "import_notes")


def varied(document: Object, variation: Object) -> Object:
    """Both must have passed their schemas. What comes out may be no valid request."""
    request = {name: value for name, value in document.items() if name not in _NOT_PASSED_ON}
    replaced = variation.get("instance") or {}
    instance = document["instance"] | replaced
    if "cycle_time" not in replaced:
        instance |= _cycle_time_that_follows(document["instance"], instance)
    for change in variation.get("tasks") or ():
        edit = _TaskChange(change)
        instance["tasks"] = [edit.of_task(each) if edit.chooses(each) else each for each in as_list(instance["tasks"])]
    request |= {"name": variation["name"], "instance": instance}
    if (goals := variation.get("goals")) is not None:
        request |= {"goals": goals, "model": model_for([_given(goal) for goal in goals])}
    notes = list(_surprises(instance, variation))
    if "layout" in replaced:
        request, of_sides = without_sides(request, replaced["layout"] or Layout.STRAIGHT.value)
        notes += of_sides
    return request | {"import_notes": notes}


def _cycle_time_that_follows(posted: Object, instance: Object) -> Object:
    """A cycle time that is given keeps its proportion to the takt. Where there was no takt, it is just cut to it."""
    before, after, cycle_time = takt_of(posted), takt_of(instance), as_number(instance.get("cycle_time"))
    if not (after and cycle_time) or after == before:
        return {}
    given = as_time(as_written(cycle_time))
    scaled = as_time(given * after / before) if before else given
    return {"cycle_time": None if scaled >= after else plain(scaled)}


def _surprises(instance: Object, variation: Object) -> Iterator[str]:
    """Changes that bring more pieces, and yet leave the stations as much time for each product as they had."""
    changed = {name for each in variation.get("tasks") or () for name in _given(each.get("scale") or {})}
    if "volume" in (variation.get("instance") or {}) and instance.get("working_time") is None:
        yield "There is no working_time, so the cycle time does not follow the volume."
    if "demand" in changed and instance.get("volume") is None:
        yield "There is no volume, so the demand changes the money and not the cycle time. The line may not keep up."


def change_faults(document: Object, variation: Object, place: Place) -> Iterator[Fault]:
    """A change that would do nothing is a mistake."""
    replaced = variation.get("instance") or {}
    tasks = as_list((document["instance"] | replaced)["tasks"])
    known = {as_id(as_object(task).get("id")) for task in tasks} if variation.get("tasks") else set()
    if "units" in replaced:
        detail = "A variation cannot change the units, since its figures are compared with the request's."
        yield Fault((*place, "instance", "units"), detail, FaultCode.NOT_ALLOWED)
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
        if change.get("action") is not None and not (unknown or any(map(_TaskChange(change).chooses, tasks))):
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


class _TaskChange:
    """One entry of a variation's `tasks`. A new value holds for every product, so the products lose their own."""

    def __init__(self, change: Object) -> None:
        self._ids, self._action = set(map(as_id, change.get("ids") or ())), as_id(change.get("action"))
        values, self._factors = change.get("set") or {}, _given(change.get("scale") or {})
        self._of_action = {name: value for name, value in values.items() if name in OF_AN_ACTION}
        self._of_task = {name: value for name, value in values.items() if name not in OF_AN_ACTION}
        self._factor_of = {
            each: Decimal(str(factor)) for name, factor in self._factors.items() for each in _with_spreads([name])
        }
        self._changed_fields = _with_spreads([*values, *self._factors])

    def chooses(self, task: Any) -> bool:
        is_named = isinstance(task, dict) and (not self._ids or as_id(task.get("id")) in self._ids)
        return is_named and (self._action is None or bool(as_object(task.get("actions")).get(self._action)))

    def of_task(self, task: Object) -> Object:
        task = self._with_actions(self._scaled(task | self._of_task), self._with_new_values)
        if some_product_replaces(task, self._changed_fields):  # if not, the entries need not be read again
            task["products"] = {
                name: self._of_product(each) if isinstance(each, dict) else each
                for name, each in task["products"].items()
            }
        return task

    def _with_new_values(self, action: Object) -> Object:
        action = action | self._of_action
        return {_RATE: 1} | _given(action) if _RATE in self._factors else action

    def _of_product(self, entry: Object) -> Object:
        entry = self._scaled(_without(self._of_task, entry))
        return self._with_actions(entry, partial(_without, self._of_action))

    def _with_actions(self, holder: Object, change: Callable[[Object], Object]) -> Object:
        actions = as_object(holder.get("actions"))
        chosen = (name for name, each in actions.items() if isinstance(each, dict) and self._action in (None, name))
        changed = {name: self._scaled(change(actions[name])) for name in chosen}
        return holder | {"actions": actions | changed} if changed else holder

    def _scaled(self, holder: Object) -> Object:
        scaled = {name: _product(holder[name], factor) for name, factor in self._factor_of.items() if name in holder}
        if (as_number(scaled.get(_RATE)) or 0) > 1:
            scaled[_RATE] = 1
        return holder | scaled


def _with_spreads(names: Iterable[str]) -> set[str]:
    return {each for name in names for each in (name, *_SPREADS.get(name, ()))}


def _without(names: Iterable[str], holder: Object) -> Object:
    dropped = _with_spreads(names)
    return {name: value for name, value in holder.items() if name not in dropped}


def _product(value: Any, factor: Decimal) -> Any:
    """In decimal, so that 10% more than 3 is 3.3. What is no number is left for the schema to refuse."""
    is_a_number = type(value) in (int, float) and Decimal(str(value)).is_finite()
    return float(Decimal(str(value)) * factor) if is_a_number else value
