"""The JSON form of a table of changeovers."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from marshmallow import ValidationError, fields

from schemas.common.errors import FaultCode
from schemas.common.limits import MAX_FAULTS
from schemas.inputs.changeovers import ChangeoverTable
from schemas.wire.strict import Time, UnknownField, refused

Entry = TypeVar("Entry")

_TIME = Time(0)


class LoadedTable(dict[str, Any]):
    """It stands in a document in the place of a table that has been loaded before. No JSON can give one."""


class ChangeoverTimes(fields.Dict):
    """It holds times by the label before and the label after. Null means absent."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(fields.String(), fields.Dict(fields.String(), Time(0)), **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value if isinstance(value, LoadedTable) else _TableReader().read(value)


class _TableReader:
    def __init__(self) -> None:
        self._known: dict[float, Fraction] = {}  # a large table has few different times, and each is slow to read
        self._faults = 0

    def read(self, table: Any) -> ChangeoverTable:
        return self._by_label(table, lambda row: self._by_label(row, self._time))

    def _time(self, given: Any) -> Fraction:
        if type(given) not in (int, float) or given not in self._known:
            self._known[given] = _TIME.deserialize(given)  # it refuses anything but a number
        return self._known[given]

    def _by_label(self, value: Any, load: Callable[[Any], Entry]) -> dict[str, Entry]:
        if not isinstance(value, dict):
            raise refused("Must be an object.", FaultCode.WRONG_TYPE)
        loaded, errors = {}, {}
        for label, entry in value.items():
            try:
                if entry is not None:
                    loaded[label] = load(entry)
            except ValidationError as error:
                errors[UnknownField(label)] = error.messages
                self._faults += 1
                if self._faults > MAX_FAULTS:
                    break
        if errors:
            raise ValidationError(errors)
        return loaded
