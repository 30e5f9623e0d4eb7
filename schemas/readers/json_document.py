"""Strict JSON: no duplicate keys, no NaN, and no nesting or size without end."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

from schemas.common.errors import Fault, FaultCode, MalformedInputError, Place
from schemas.common.limits import MAX_FAULTS, MAX_NESTING
from schemas.common.words import quoted
from schemas.readers.text import decode

_TOO_DEEP = f"The JSON is nested deeper than the limit of {MAX_NESTING} levels."


class _Flaw:
    """Stands in for a value that JSON forbids, so that its place can be found afterwards."""

    def __init__(self, detail: str) -> None:
        self.detail = detail


def parse_json(content: bytes, is_limited: bool = True) -> Any:
    text = decode(content, is_limited)
    flaws: list[_Flaw] = []

    def flaw(detail: str) -> _Flaw:
        flaws.append(_Flaw(detail))
        if len(flaws) > MAX_FAULTS:
            raise MalformedInputError(f"Malformed JSON, in over {MAX_FAULTS} places. {flaws[0].detail}")
        return flaws[-1]

    def build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        built = dict(pairs)
        if len(built) < len(pairs):
            for key, count in Counter(key for key, _ in pairs).items():
                if count > 1:
                    built[key] = flaw(f"Duplicate key {quoted(key)}: it appears {count} times in one object.")
        return built

    try:
        document = json.loads(
            text,
            object_pairs_hook=build_object,
            parse_constant=lambda name: flaw(f"{name} is not a JSON number."),
        )
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise MalformedInputError(f"Malformed JSON at {where}: {error.msg.removesuffix(' at')}.") from None
    except RecursionError:
        raise MalformedInputError(_TOO_DEEP) from None
    except ValueError:
        raise MalformedInputError("The JSON holds an integer with thousands of digits.") from None

    _refuse_deep_nesting(document)
    if flaws:
        raise MalformedInputError(f"Malformed JSON. {flaws[0].detail}", _locate_flaws(document, ()))
    return document


def _refuse_deep_nesting(document: Any) -> None:
    level = [document]
    for _ in range(MAX_NESTING):
        level = [child for parent in level for child in _children(parent) if isinstance(child, dict | list)]
    if level:
        raise MalformedInputError(_TOO_DEEP)


def _children(value: Any) -> Any:
    return value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()


def _locate_flaws(value: Any, place: Place) -> Iterator[Fault]:
    if isinstance(value, _Flaw):
        yield Fault(place, value.detail, FaultCode.MALFORMED)
    elif isinstance(value, dict | list):
        for key, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _locate_flaws(child, (*place, key))


def as_bytes(document: Any) -> bytes:
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False).encode(errors="backslashreplace")
