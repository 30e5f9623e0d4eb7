"""Strict JSON fields: nothing is coerced, and every refusal says what was expected."""

import difflib
import json
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, ClassVar

from marshmallow import EXCLUDE, Schema, ValidationError, fields, pre_load, validates_schema
from marshmallow.exceptions import SCHEMA

from schemas.common.errors import FaultCode
from schemas.common.exact import as_time, as_written, plain
from schemas.common.limits import MAX_AMOUNT, MAX_ID_LENGTH, MAX_METADATA_BYTES, MAX_TIME, MIN_TIME
from schemas.common.words import LONGEST_QUOTE, quoted

_MOST_UNKNOWN_FIELDS = 20


@lru_cache(maxsize=1024)
def _nearest(word: str, known: tuple[str, ...]) -> str | None:
    return next(iter(difflib.get_close_matches(word.lower(), known, n=1)), None)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one may be a misspelling of."""
    return _nearest(word[:LONGEST_QUOTE], tuple(known))


def suggestion(word: str, known: Collection[str]) -> str:
    meant = nearest(word, known)
    return f"Did you mean {meant!r}?" if meant else f"Expected one of: {', '.join(known)}."


class Refusal(str):
    """A message that keeps its code on the way through marshmallow."""

    code: FaultCode

    def __new__(cls, detail: str, code: FaultCode) -> "Refusal":
        refusal = super().__new__(cls, detail)
        refusal.code = code
        return refusal


def refused(detail: str, code: FaultCode, field: str = SCHEMA) -> ValidationError:
    return ValidationError(Refusal(detail, code), field)


class StrictSchema(Schema):
    """An object in which null means absent, and an unknown field is an error."""

    error_messages: ClassVar[dict[str, str]] = {"type": "Must be an object."}  # type: ignore[misc]

    class Meta:
        unknown = EXCLUDE  # reported below, with a suggestion

    @cached_property
    def _known_keys(self) -> Collection[str]:
        return dict.fromkeys(field.data_key or name for name, field in self.fields.items())

    @pre_load
    def _drop_nulls(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        return {key: value for key, value in data.items() if value is not None}

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _refuse_unknown_fields(self, _data: Any, original: Any, **_: Any) -> None:
        if not isinstance(original, Mapping):
            return
        known = self._known_keys
        unknown = (key for key in original if key not in known)
        errors = {
            # Wrapped, so that a field named "_schema" is not taken for marshmallow's own key.
            UnknownField(key): [
                Refusal(f"Unknown field {quoted(key)}. {suggestion(key, known)}", FaultCode.UNKNOWN_FIELD)
            ]
            for key in islice(unknown, _MOST_UNKNOWN_FIELDS)
        }
        if errors:
            raise ValidationError(errors)


class UnknownField:
    """A key that the sender chose."""

    def __init__(self, name: str) -> None:
        self.name = name


class Number(fields.Field[Fraction]):
    """A JSON number within a range, held exactly."""

    def __init__(
        self, minimum: float | None = None, maximum: float | None = None, hint: str = "", **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.minimum, self.maximum, self.hint = minimum, maximum, hint

    def _serialize(self, value: Fraction | None, *_: Any, **__: Any) -> float | None:
        return None if value is None else plain(value)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise refused(
                "Must be a number" + (", without quotes." if isinstance(value, str) else "."), FaultCode.WRONG_TYPE
            )
        if self.minimum is not None and not value >= self.minimum:
            raise refused(
                f"Must be at least {self.minimum:g}." if self.minimum else "Must not be negative.",
                FaultCode.OUT_OF_RANGE,
            )
        if self.maximum is not None and not value <= self.maximum:
            raise refused(f"Must be at most {self.maximum:g}. {self.hint}".strip(), FaultCode.OUT_OF_RANGE)
        return self._convert(value)

    def _convert(self, value: float) -> Any:
        return as_written(value)


class Amount(Number):
    """Money, mass or a number of parts."""

    def __init__(self, minimum: float = 0, **kwargs: Any) -> None:
        super().__init__(minimum, MAX_AMOUNT, "Use a larger unit.", **kwargs)


class Time(Number):
    def __init__(self, minimum: float = 0, **kwargs: Any) -> None:
        super().__init__(minimum, MAX_TIME, "Use a larger unit of time.", **kwargs)

    def _convert(self, value: float) -> Fraction:
        if 0 < value < MIN_TIME:
            raise refused(f"Must be 0 or at least {MIN_TIME:g}. Use a smaller unit of time.", FaultCode.OUT_OF_RANGE)
        return as_time(as_written(value))


class Real(Number):
    """A setting, which needs no exact arithmetic."""

    def _convert(self, value: float) -> float:
        return float(value)


class Count(Number):
    def _convert(self, value: float) -> int:
        if value != int(value):
            raise refused("Must be a whole number.", FaultCode.WRONG_TYPE)
        return int(value)


class Flag(fields.Boolean):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise refused("Must be true or false.", FaultCode.WRONG_TYPE)
        return value


class Text(fields.Field[str]):
    def __init__(self, longest: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.longest = longest

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if not isinstance(value, str):
            raise refused("Must be text.", FaultCode.WRONG_TYPE)
        if len(value) > self.longest:
            raise refused(f"Must be at most {self.longest} characters long.", FaultCode.TOO_LARGE)
        try:
            value.encode()
        except UnicodeEncodeError:
            raise ValidationError("Must be valid Unicode; it holds half a surrogate pair.") from None
        return value


def as_id(value: Any) -> str | None:
    """The id that a JSON value stands for, if any."""
    return str(value) if type(value) in (str, int) and value != "" else None


class Id(Text):
    def __init__(self, meaning: str = "a task's id", **kwargs: Any) -> None:
        super().__init__(MAX_ID_LENGTH, **kwargs)
        self.meaning = meaning

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if (text := as_id(value)) is None:
            raise refused(f"Must be {self.meaning}: text that is not empty, or an integer.", FaultCode.WRONG_TYPE)
        return super()._deserialize(text)


class Choice(fields.Enum[Any]):
    def __init__(self, choices: type[StrEnum], **kwargs: Any) -> None:
        super().__init__(choices, by_value=fields.String, **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        names = [choice.value for choice in self.enum]
        if not isinstance(value, str):
            raise refused(f"Must be one of: {', '.join(names)}.", FaultCode.WRONG_TYPE)
        if value not in names:
            raise refused(f"Unknown value {quoted(value)}. {suggestion(value, names)}", FaultCode.UNKNOWN_VALUE)
        return self.enum(value)


class Metadata(fields.Dict):
    """Any object that is small enough."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, dict):
            raise refused("Must be an object.", FaultCode.WRONG_TYPE)
        try:
            size = len(json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode())
        except ValueError:
            raise refused("Must hold only finite numbers and valid Unicode.", FaultCode.INVALID_VALUE) from None
        if size > MAX_METADATA_BYTES:
            raise refused(f"Must be at most {MAX_METADATA_BYTES:,} bytes of JSON.", FaultCode.TOO_LARGE)
        return value


class OneOf(fields.Raw):
    """Documents a field of an answer that has one of several shapes."""

    def __init__(self, shapes: Iterable[type[Schema]], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.shapes = shapes


def required(description: str, example: Any = None) -> dict[str, Any]:
    """Keyword arguments for a documented field that must be there."""
    return {"required": True, "metadata": _documentation(description, example)}


def nullable(description: str, example: Any = None) -> dict[str, Any]:
    """Keyword arguments for a documented field that is always there, but may be null."""
    return {**required(description, example), "allow_none": True}


def sometimes(description: str, example: Any = None) -> dict[str, Any]:
    """Keyword arguments for a documented field that some answers, or jobs of an earlier release, lack."""
    return {"metadata": _documentation(description, example)}


def optional(description: str, example: Any = None, default: Any = None) -> dict[str, Any]:
    """Keyword arguments for a documented field that may be absent or null.

    The default is documentation: the dataclass that the schema builds applies it.
    """
    defaults = {} if default is None else {"default": default}
    return {"allow_none": True, "metadata": _documentation(description, example) | defaults}


def _documentation(description: str, example: Any) -> dict[str, Any]:
    return {"description": description} | ({} if example is None else {"examples": [example]})
