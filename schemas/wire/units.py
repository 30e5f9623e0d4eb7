"""The JSON form of the labels for units."""

from typing import Any

from marshmallow import post_load

from schemas.fields import fields_of
from schemas.fields.field import Owner
from schemas.inputs.units import Units
from schemas.wire.from_table import schema_of

_UnitFields: Any = schema_of(fields_of(Owner.UNITS).values())


class UnitsSchema(_UnitFields):
    """Labels that the outputs show beside the figures. Nothing is converted."""

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> Units:
        return Units(**data)
