"""The JSON form of the labels for units."""

from typing import Any

from marshmallow import post_load

from schemas.common.limits import MAX_UNIT_LENGTH
from schemas.inputs.units import Units
from schemas.wire.fields import StrictSchema, Text, optional


class UnitsSchema(StrictSchema):
    """Labels that the outputs show beside the figures. Nothing is converted."""

    time = Text(MAX_UNIT_LENGTH, **optional("Of task times and the cycle time.", "s"))
    mass = Text(MAX_UNIT_LENGTH, **optional("Of weights and the recycled mass.", "kg"))
    currency = Text(MAX_UNIT_LENGTH, **optional("Of revenue and costs.", "EUR"))
    period = Text(MAX_UNIT_LENGTH, **optional("What demand and costs are counted over.", "month"))

    @post_load
    def _build(self, data: dict[str, Any], **_: Any) -> Units:
        return Units(**data)
