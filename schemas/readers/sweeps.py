"""The short form of a what-if analysis: one setting, and the values to try for it."""

import re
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
from schemas.inputs.request import Analysis, Model
from schemas.readers.overrides import parse_number
from schemas.readers.request import load_request
from schemas.readers.variations import varied
from schemas.wire.raw import Object, as_object
from schemas.wire.strict import suggestion

SWEEP_FORM = "SETTING=VALUES"
_OF_THE_LINE = fields_of(Owner.LINE)
_CHOICES = {name: [each.value for each in field.choices] for name, field in _OF_THE_LINE.items() if field.choices}
_OF_TASKS = {field.sweep: field.name for field in TASK_TABLE if field.sweep}
_SETTINGS = (*_OF_THE_LINE, *_OF_TASKS)
_LABELS = {"transport_cost": "cost of a part left in", "max_stations": "most stations", "max_workers": "most workers"}
_MOST_STEPS = 8  # of a range that names no step
_LONGEST = 1000


class Sweep(NamedTuple):
    setting: str
    values: tuple[Any, ...]  # for the tasks' figures, changes in per cent; none for every choice that applies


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
    if setting in _OF_TASKS:
        if not all(each.endswith("%") for each in parts):
            raise ValueError(f"Give the changes in per cent, as in {setting}=-10%,+10%.")
        parts = [each.replace("%", "") for each in parts]
    elif not given:
        raise ValueError(f"Give the values to try, as in {setting}=3,4,5 or {setting}=120..180.")
    return Sweep(setting, tuple(dict.fromkeys(value for part in parts for value in _values_in(part))))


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
        if sweep.setting == "cycle_time" and _lacks_a_cycle_time(document):
            document = document | {"instance": document["instance"] | {"cycle_time": sweep.values[0]}}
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
    return needs_one and document["instance"].get("cycle_time") is None


def _variations(document: Object, sweep: Sweep) -> list[Object]:
    setting, label = sweep.setting, _LABELS.get(sweep.setting, sweep.setting.replace("_", " "))
    if field := _OF_TASKS.get(setting):
        factors = {value: float(1 + Decimal(str(value)) / 100) for value in sweep.values if value}
        return [{"name": f"{label} {value:+}%", "tasks": [{"scale": {field: factors[value]}}]} for value in factors]
    own = document["instance"].get(setting, _CHOICES[setting][0] if setting in _CHOICES else None)
    values = [value for value in sweep.values or _CHOICES[setting] if value != own]
    variations = [{"name": f"{label} {str(each).replace('_', '-')}", "instance": {setting: each}} for each in values]
    return variations if sweep.values else [each for each in variations if _is_valid(varied(document, each))]


def _is_valid(document: Object) -> bool:
    try:
        load_request(document)
    except InvalidRequestError:
        return False
    return True
