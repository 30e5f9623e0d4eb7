"""The JSON form of a table of changeovers."""

from fractions import Fraction
from typing import Any

from marshmallow import ValidationError, fields

from schemas.common.errors import FaultCode
from schemas.inputs.changeovers import ChangeoverTable
from schemas.wire.strict import Time, UnknownField, refused

_TIME = Time(0)


class ChangeoverTimes(fields.Dict):
    """Times by the label before and the label after. Null means absent."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(fields.String(), fields.Dict(fields.String(), Time(0)), **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> ChangeoverTable:  # type: ignore[override]
        known: dict[tuple[type, Any], Fraction] = {}  # a large table has few different times, and each is slow to read

        def time_of(given: Any) -> Fraction:
            if not isinstance(given, int | float):
                return _TIME.deserialize(given)
            if (key := (type(given), given)) not in known:
                known[key] = _TIME.deserialize(given)
            return known[key]

        return _by_label(value, lambda row: _by_label(row, time_of))


def _by_label(value: Any, load: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise refused("Must be an object.", FaultCode.WRONG_TYPE)
    loaded, errors = {}, {}
    for label, entry in value.items():
        try:
            if entry is not None:
                loaded[label] = load(entry)
        except ValidationError as error:
            errors[UnknownField(label)] = error.messages
    if errors:
        raise ValidationError(errors)
    return loaded
