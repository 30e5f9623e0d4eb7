"""A request as a workbook. It is read back before it is handed out, so that nothing is lost in silence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from operator import attrgetter
from typing import Any

from schemas.common.errors import Fault, FaultCode, InvalidRequestError, Place, RefusedInputError
from schemas.common.limits import MAX_CELLS
from schemas.fields import fields_of
from schemas.fields.field import Field, Owner, Type
from schemas.inputs.action import ActionVariant, CostBasis
from schemas.inputs.division import piece_ids
from schemas.inputs.request import Request
from schemas.inputs.task import Task, Variant
from schemas.readers.any_file import Reading, read_file, with_every_time
from schemas.readers.json_document import parse_json
from schemas.readers.request import load_request
from schemas.readers.tables.cells.values import says_nothing
from schemas.readers.tables.dialect import Dialect
from schemas.readers.tables.lists.settings import PLACES, UNIT_LABELS
from schemas.wire.changeover_consistency import TABLES
from schemas.wire.plant_consistency import has_a_cycle_time
from schemas.wire.raw import Object, as_object
from service.reports.template import Cells, filled_workbook

_OF_A_TASK, _OF_AN_ACTION = fields_of(Owner.TASK), fields_of(Owner.ACTION)
_CANNOT_HOLD = "A workbook cannot hold this as it is, perhaps for a semicolon or a space in a name. Keep it as JSON."


def request_workbook(content: bytes) -> bytes:
    """The request may lack its cycle time, and times."""
    document = parse_json(content)
    request = load_request(_completed(document))
    if request.variations:
        raise InvalidRequestError([Fault(("variations",), "A workbook holds no variations.", FaultCode.INCONSISTENT)])
    instance, request = document["instance"], _undivided(request)
    actions = [action for task in request.instance.tasks for action in task.actions.values()]
    cost_per = CostBasis.PIECE if any(each.cost_per is CostBasis.PIECE for each in actions) else CostBasis.PERIOD
    sheets = {"Tasks": list(_task_rows(document, request, cost_per)), "Goals": document.get("goals") or ()}
    sheets |= {
        name: [each | {"id": str(each["id"])} for each in instance.get(name.lower()) or ()]
        for name in ("Tools", "Products")
    }
    sheets["Changeovers"] = _changeover_rows(instance)
    workbook = filled_workbook(sheets, _settings(document), "What the columns mean", cost_per)
    try:
        reading = read_file(workbook, "request.xlsx", Dialect(), {})
        places = list(
            _differences(request, _undivided(Reading(_completed(reading.document), reading.findings, True).load()))
        )
    except RefusedInputError as refusal:
        places = [fault.place for fault in refusal.faults] or [()]
    if places:
        raise InvalidRequestError(Fault(place, _CANNOT_HOLD, FaultCode.INVALID_VALUE) for place in places)
    return workbook


def _undivided(request: Request) -> Request:
    """A table has one row for a divisible task, and so one station of today's line for all its pieces."""
    instance = request.instance
    if instance.before_division is None:
        return request
    for task in (task for task in instance.undivided.tasks if task.divisible):
        if len({instance.today.get(piece) for piece in piece_ids(task.id, task.quantity)}) > 1:
            detail = (
                f"Today's line does the pieces of {task.label} in several ways or places, which a workbook cannot hold."
            )
            raise InvalidRequestError([Fault(("current_plan",), f"{detail} Keep it as JSON.", FaultCode.INVALID_VALUE)])
    today = instance.current_plan and tuple(
        replace(
            each,
            steps=tuple(dict.fromkeys(step._replace(task=instance.task[step.task].whole.id) for step in each.steps)),
        )
        for each in instance.current_plan
    )
    return replace(request, instance=replace(instance.undivided, current_plan=today))


def _completed(document: Any) -> Any:
    document = with_every_time(document)
    instance = as_object(document).get("instance")
    if not isinstance(instance, dict) or has_a_cycle_time(instance):
        return document
    return document | {"instance": instance | {"cycle_time": 1}}


def _settings(document: Object) -> Cells:
    settings = {
        name: (as_object(document.get(str(place[0]))) if place[1:] else document).get(str(place[-1]))
        for name, place in PLACES.items()
    }
    units = as_object(document["instance"].get("units"))
    settings |= {label: units.get(kind) for label, kind in UNIT_LABELS.items()}
    return {name: value for name, value in settings.items() if value is not None}


def _listed(names: Iterable[Any] | None) -> str | None:
    return "; ".join(map(str, names or ())) or None


def _given(holder: Any) -> dict[str, Object]:
    return {name: each for name, each in as_object(holder).items() if each is not None}


def _cells(holder: Object, entries: Iterable[Field]) -> Object:
    cells = {}
    for field in entries:
        value = holder.get(field.name)
        if field.type is Type.FLAG:
            value = "yes" if value else "no"
        cells[field.column] = _listed(value) if field.type is Type.IDS else value
    return cells


def _task_rows(document: Object, request: Request, cost_per: CostBasis) -> Iterator[Cells]:
    """A row for each action, and then one for each product that has figures of its own."""
    instance, apart, groups = document["instance"], defaultdict(list), defaultdict(list)
    for one, other in request.instance.keep_apart:
        apart[one].append(other)
    for number, group in enumerate(request.instance.keep_together, 1):
        for member in group:
            groups[member].append(f"group {number}")
    today = _today(request)
    for task in instance["tasks"]:
        task_id, products = str(task["id"]), _given(task.get("products"))
        shared = _cells(task, _OF_A_TASK.values()) | {
            "keep_apart": _listed(apart[task_id]),
            "keep_together": _listed(groups[task_id]),
            "in_products": _listed(products),
        }
        # In a table, one product's figure stands for those that have none, so the defaults are spelled out.
        for name, default in (("weight", 0), ("recyclable_fraction", 1)):
            if shared[name] is None and any(each.get(name) is not None for each in products.values()):
                shared[name] = default
        for name, action in _given(task["actions"]).items():
            row = {"id": task_id, "action": name} | _cells(action, _OF_AN_ACTION.values())
            if cost_per is CostBasis.PIECE:  # or a cost per period would be read as the heading says
                row["cost_per"] = row["cost_per"] or CostBasis.PERIOD.value
            row |= today.get((task_id, name), {})
            yield shared | row | ({"revenue": action.get("revenue") or 0} if products else {})
            shared = {}
            for product, entry in products.items():
                own = {field: entry.get(field) for field in _OF_A_TASK} | _given(entry.get("actions")).get(name, {})
                if any(value is not None for value in own.values()):
                    yield own | {"id": task_id, "action": name, "kind": action.get("kind"), "product": product}


def _changeover_rows(instance: Object) -> list[Cells]:
    pairs: dict[tuple[str, str], Object] = {}
    for name, column in zip(TABLES, ("time", "return_time"), strict=True):
        for earlier, row in _given(instance.get(name)).items():
            for later, time in _given(row).items():
                pairs.setdefault((earlier, later), {"from": earlier, "to": later})[column] = time
        if sum(map(len, pairs.values())) > MAX_CELLS:
            detail = f"There are too many for a workbook, which may have {MAX_CELLS:,} cells. Keep them as JSON."
            raise InvalidRequestError([Fault(("instance", name), detail, FaultCode.TOO_LARGE)])
    return list(pairs.values())


def _today(request: Request) -> dict[tuple[str, str], Object]:
    """By task and action."""
    return {
        (step.task, step.action): {
            "current_station": number,
            "current_step": turn,
            "current_workers": station.workers if station.workers > 1 else None,
            "current_leg": step.leg and step.leg.value,
            "current_position": station.position,
            "current_side": station.side and station.side.value,
        }
        for number, station in enumerate(request.instance.current_plan or (), 1)
        for turn, step in enumerate(station.steps, 1)
    }


def _differences(request: Request, read: Request) -> Iterator[Place]:
    """The order of pairs and of a group's members has no meaning, and neither has a free tool or an empty table."""
    ours, theirs = request.instance, read.instance
    same_meaning: dict[str, Any] = {
        "tasks": lambda instance: len(instance.tasks),
        "keep_apart": lambda instance: set(map(frozenset, instance.keep_apart)),
        "keep_together": lambda instance: set(map(frozenset, instance.keep_together)),
        "tools": lambda instance: {tool for tool in instance.tools if tool.cost or tool.time},
        "current_plan": lambda instance: instance.today,
        "changeovers": lambda instance: {label: row for label, row in instance.changeover.onward.items() if row},
        "return_changeovers": lambda instance: {label: row for label, row in instance.changeover.back.items() if row},
    }
    for name in (each.name for each in fields(ours)):
        view = same_meaning.get(name, attrgetter(name))
        if view(ours) != view(theirs):
            yield (name,) if name == "current_plan" else ("instance", name)
    for index, (task, other) in enumerate(zip(map(_plain, ours.tasks), map(_plain, theirs.tasks), strict=False)):
        yield from (
            ("instance", "tasks", index, each.name)
            for each in fields(task)
            if getattr(task, each.name) != getattr(other, each.name)
        )
    yield from (
        (name,) for name in ("model", "analysis", "goals", "options") if getattr(request, name) != getattr(read, name)
    )


def _plain(task: Task) -> Task:
    """Without what says nothing: an empty text, a deviation of 0, a default, and a product's action with no figures."""

    def plain_action(action: ActionVariant) -> ActionVariant:
        return action._replace(duration=action.duration and action.duration._replace(std=action.duration.std or None))

    def plain_variant(variant: Variant) -> Variant:
        own = {name: plain_action(each) for name, each in variant.actions.items() if each != ActionVariant()}
        return variant._replace(actions=own, quantity=variant.quantity or task.quantity)

    actions = {
        name: replace(each, time_std=each.time_std or None, cost_per=each.cost_per or CostBasis.PERIOD)
        for name, each in task.actions.items()
    }
    task_name, note = (None if says_nothing(text or None) else text for text in (task.name, task.note))
    return replace(
        task,
        name=task_name,
        note=note,
        quantity=1 if task.products else task.quantity,
        actions=actions,
        products={name: plain_variant(each) for name, each in task.products.items()},
    )
