"""The marshmallow fields that the table of fields stands for."""

from collections.abc import Iterable
from typing import Any

from marshmallow import fields

from schemas.common import limits
from schemas.fields.field import Field, Owner, Type
from schemas.wire.strict import Amount, Choice, Count, Flag, Id, Number, StrictSchema, Text, Time, optional, required

_NO_PERCENTAGE = "It is a fraction, not a percentage: write 90% as 0.9."


def schema_of(entries: Iterable[Field]) -> Any:
    """A class to derive a schema from."""
    return StrictSchema.from_dict({each.name: _of_type(each, _documented(each)) for each in entries})


def replacements_schema(entries: Iterable[Field]) -> Any:
    """The same for what a product may replace, where nothing is needed and nothing has a default."""
    return StrictSchema.from_dict(
        {each.name: _of_type(each, optional(each.help, each.example)) for each in entries if each.by_product}
    )


def _documented(field: Field) -> dict[str, Any]:
    if field.is_needed:
        return required(field.help, field.example)
    return optional(field.help, field.example, field.default)


def _of_type(field: Field, documented: dict[str, Any]) -> fields.Field[Any]:
    minimum, meaning = field.minimum or 0, f"{field.id_of}'s id"
    match field.type:
        case Type.ID:
            return Id(meaning, **documented)
        case Type.IDS:
            return fields.List(Id(meaning), **documented)
        case Type.TEXT:
            return Text(limits.MAX_UNIT_LENGTH if field.owner is Owner.UNITS else limits.MAX_NAME_LENGTH, **documented)
        case Type.FLAG:
            return Flag(**documented)
        case Type.CHOICE:
            assert field.choices
            return Choice(field.choices, **documented)
        case Type.TIME:
            return Time(minimum, **documented)
        case Type.AMOUNT:
            return Amount(minimum, **documented)
        case Type.SHARE:
            return Number(minimum, 1, _NO_PERCENTAGE, **documented)
        case Type.COUNT:
            return Count(1, field.maximum or limits.MAX_AMOUNT, **documented)
