"""The short form of a what-if analysis: one setting, and the values to try for it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from schemas.common.errors import Fault, FaultCode, InvalidRequestError
from schemas.common.limits import MAX_VARIATIONS
from schemas.common.words import quoted
from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.fields.task_table import TASK_TABLE
from schemas.inputs.metric import Metric
from schemas.inputs.plan import ActionKind
from schemas.inputs.request import Analysis, Model
from schemas.readers.overrides import parse_number
from schemas.readers.request import load_request
from schemas.readers.variations import varied
from schemas.wire.action_consistency import actions_of
from schemas.wire.plant_consistency import has_a_cycle_time
from schemas.wire.raw import Object, as_list, as_number, as_object
from schemas.wire.strict import suggestion

SWEEP_FORM = "SETTING=VALUES"
_OF_THE_LINE = fields_of(Owner.LINE)
_CHOICES = {name: [each.value for each in field.choices] for name, field in _OF_THE_LINE.items() if field.choices}
_OF_TASKS = {field.sweep: field.name for field in TASK_TABLE if field.sweep}
_SETTINGS = (*_OF_THE_LINE, *_OF_TASKS)
_LABELS = {"transport_cost": "cost of a part left in", "max_stations": "most stations", "max_workers": "most workers"}
_SET_THE_TAKT, _RATE = ("volume", "working_time"), "success_rate"
_REUSE = ActionKind.NON_DESTRUCTIVE
_MOST_STEPS = 8  # of a range that names no step
_LONGEST = 1000


class Sweep(NamedTuple):
    setting: str
    values: tuple[Any, ...]  # none for every choice that applies
    is_relative: bool = False  # the values are changes in per cent


def parse_sweep(text: str) -> Sweep:
    """Raises ValueError. The values are a list like 3,4,5, or a range like 120..180 or 120..180:20."""
    if len(text) > _LONGEST:
        raise ValueError(f"It has more than {_LONGEST:,} characters.")
    setting, _, given = (each.strip() for each in text.partition("="))
    if (setting := setting.replace("-", "_")) not in _SETTINGS:
        raise ValueError(f"Unknown setting {quoted(setting)}. {suggestion(setting, _SETTINGS)}")
    parts = [each.strip() for each in given.split(",")]
    if choices := _CHOICES.get(setting):
        if given in ("", "all"):
            return Sweep(setting, ())
        if unknown := [each for each in parts if each not in choices]:
            raise ValueError(f"Unknown {setting} {quoted(unknown[0])}. {suggestion(unknown[0], choices)}")
        return Sweep(setting, tuple(dict.fromkeys(parts)))
    in_per_cent = [each.endswith("%") for each in parts]
    if setting in _OF_TASKS and setting != _RATE and not all(in_per_cent):
        raise ValueError(f"Give the changes in per cent, as in {setting}=-10%,+10%.")
    if not given:
        example = f"{setting}=0.5,0.7,0.9" if setting == _RATE else f"{setting}=3,4,5 or {setting}=120..180"
        raise ValueError(f"Give the values to try, as in {example}.")
    is_relative = setting in (*_OF_TASKS, *_SET_THE_TAKT) and all(in_per_cent)
    numbers = [each.replace("%", "") for each in parts] if is_relative else parts
    values = tuple(dict.fromkeys(value for part in numbers for value in _values_in(part)))
    if is_relative and setting == _RATE and not any(each.startswith(("+", "-")) for each in parts):
        return Sweep(setting, tuple(float(Decimal(str(value)) / 100) for value in values))  # 70% is the rate itself
    return Sweep(setting, values, is_relative)


def _values_in(text: str) -> list[float]:
    if not (match := re.fullmatch(r"(.+?)\.\.([^:]+)(?::(.+))?", text)):
        return [parse_number(text)]
    first, last, *given = (Decimal(str(parse_number(each))) for each in match.groups() if each)
    step = given[0] if given else None
    if not first < last or (step is not None and step <= 0):
        raise ValueError(f"In {quoted(text)}, the first value must be below the last, and the step above 0.")
    step = step or _round_step(last - first, is_whole=first == int(first) and last == int(last))
    if (last - first) / step > MAX_VARIATIONS:
        raise ValueError(f"{quoted(text)} has more than {MAX_VARIATIONS} values. Use a longer step.")
    values = [first + step * count for count in range(int((last - first) / step) + 1)]
    return [parse_number(str(value)) for value in (*values, last)]


def _round_step(span: Decimal, is_whole: bool) -> Decimal:
    steps = (
        digit * Decimal(10) ** power for power in range(span.adjusted() - 1, span.adjusted() + 2) for digit in (1, 2, 5)
    )
    return next(step for step in steps if span / step <= _MOST_STEPS and (step >= 1 or not is_whole))


def with_sweeps(document: Any, sweeps: Sequence[Sweep] | None) -> Any:
    """Adds a variation for each value that the request does not have already. Sweeps are not combined."""
    if not sweeps or not isinstance(as_object(document).get("instance"), dict):
        return document
    if not isinstance(own := document.get("variations") or [], list):
        return document
    for sweep in sweeps:
        completed = document["instance"] | {sweep.setting: next(iter(sweep.values), None)}
        if _lacks_a_cycle_time(document) and not sweep.is_relative and has_a_cycle_time(completed):
            document = document | {"instance": completed}
    added = {each["name"]: each for sweep in sweeps for each in _variations(document, sweep)}
    if not (added or own):
        if not _is_valid(document):
            return document  # its own faults say more
        detail = "There is nothing to compare: no value differs from the request's own and applies to it."
        raise InvalidRequestError([Fault(("vary",), detail, FaultCode.INVALID_VALUE)])
    analysis = (
        document.get("analysis") if document.get("analysis") not in (None, Analysis.PLAN) else Analysis.WHAT_IF.value
    )
    return document | {"analysis": analysis, "variations": [*own, *added.values()]}


def _lacks_a_cycle_time(document: Object) -> bool:
    needs_one = document.get("model") == Model.BASE or document.get("goals") == [{"metric": Metric.STATIONS}]
    return needs_one and not has_a_cycle_time(document["instance"])


def _variations(document: Object, sweep: Sweep) -> list[Object]:
    setting, label = sweep.setting, _LABELS.get(sweep.setting, sweep.setting.replace("_", " "))
    if sweep.is_relative:
        factors = {value: 1 + Decimal(str(value)) / 100 for value in sweep.values if value}
        return [{"name": f"{label} {value:+}%", **_scaled(document, setting, factors[value])} for value in factors]
    if setting == _RATE:
        changes = _actions_with_a_rate(document)
        return [
            {"name": f"{label} {value}", "tasks": [each | {"set": {_RATE: value}} for each in changes]}
            for value in sweep.values
        ]
    own = document["instance"].get(setting, _CHOICES[setting][0] if setting in _CHOICES else None)
    values = [value for value in sweep.values or _CHOICES[setting] if value != own]
    variations = [{"name": f"{label} {str(each).replace('_', '-')}", "instance": {setting: each}} for each in values]
    return variations if sweep.values else [each for each in variations if _is_valid(varied(document, each))]


def _scaled(document: Object, setting: str, factor: Decimal) -> Object:
    """The change that a variation makes."""
    if setting in _OF_TASKS:
        changes = _actions_with_a_rate(document) if setting == _RATE else [{}]
        return {"tasks": [each | {"scale": {_OF_TASKS[setting]: float(factor)}} for each in changes]}
    if (own := as_number(document["instance"].get(setting))) is None:
        detail = f"The request has no {setting} to change by a percentage. Give it one, or list the values to try."
        raise InvalidRequestError([Fault(("vary",), detail, FaultCode.MISSING)])
    return {"instance": {setting: float(Decimal(str(own)) * factor)}}


def _actions_with_a_rate(document: Object) -> list[Object]:
    """Changes that choose the actions which have a success rate. If none has, they choose those for reuse."""
    tasks = [as_object(task) for task in as_list(document["instance"].get("tasks"))]
    actions = [(task.get("id"), name, each) for task in tasks for name, each in actions_of(task).items()]
    chosen = [(task, name) for task, name, each in actions if each.get(_RATE) is not None]
    chosen = chosen or [(task, name) for task, name, each in actions if (each.get("kind") or name) == _REUSE]
    if not chosen:
        detail = "No action has a success_rate or is for reuse, so there is no rate to vary."
        raise InvalidRequestError([Fault(("vary",), detail, FaultCode.MISSING)])
    by_action: defaultdict[str, list[Any]] = defaultdict(list)
    for task, name in chosen:
        by_action[name].append(task)
    return [{"ids": ids, "action": name} for name, ids in by_action.items()]


def _is_valid(document: Object) -> bool:
    try:
        load_request(document)
    except InvalidRequestError:
        return False
    return True
