"""Reading a document that may be malformed anywhere: what has the wrong type counts as absent."""

from collections.abc import Iterator
from typing import Any

from schemas.common import limits
from schemas.common.errors import Fault, FaultCode, Place
from schemas.common.words import quoted
from schemas.wire.strict import as_id

Object = dict[str, Any]


def as_object(value: Any) -> Object:
    return value if isinstance(value, dict) else {}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def as_number(value: Any) -> float | None:
    return value if type(value) in (int, float) and abs(value) <= limits.MAX_TARGET else None


def stations_in(request: Object, field: str) -> tuple[Place, list[Any]]:
    """The list of a posted line's stations, and where it is."""
    line = request.get(field)
    return ((field, "stations"), as_list(line.get("stations"))) if isinstance(line, dict) else ((field,), as_list(line))


def duplicate_ids(instance: Object, field: str) -> Iterator[Fault]:
    """In one of the instance's lists."""
    position: dict[str, int] = {}
    for index, each in enumerate(as_list(instance.get(field))):
        if (name := as_id(as_object(each).get("id"))) is not None and position.setdefault(name, index) != index:
            detail = f"Duplicate id {quoted(name)}: /instance/{field}/{position[name]} has it too."
            yield Fault(("instance", field, index, "id"), detail, FaultCode.DUPLICATE)
